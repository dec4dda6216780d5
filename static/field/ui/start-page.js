// The page that the home screen's icon opens: the foundations on this device, and the others.

import { holdsWork } from "../draft.js";
import { counted } from "../numbers.js";
import { ROOT } from "../server.js";
import { button, choices, element, link, paragraph, showNotice } from "./dom.js";
import { signInLink, statusDialog } from "./status.js";

const foundationLink = ({ id, name, project }, note) =>
  link(name || "Foundation", `${ROOT}${id}/`, {
    detail: [project, note].filter(Boolean).join(" · "),
  });

export function showStartPage(app, offered) {
  const { notebook, sync } = app;
  const here = [...notebook.foundations.values()].map((job) => {
    const unsent = notebook.draftsOf(job.id).filter(holdsWork).length;
    return foundationLink(job, unsent && `${counted(unsent, "pile")} only here`);
  });
  const others = offered
    .filter(({ id }) => !notebook.foundations.has(id))
    .map((job) => foundationLink(job));
  const trouble =
    app.evicted ||
    notebook.storageError ||
    ["insecure", "unavailable"].includes(app.device.offline);
  showNotice(
    "Field mode",
    element("h2", {}, "On this device"),
    here.length
      ? choices(here)
      : paragraph(
          "Nothing yet. Open a foundation once with a signal, and it will then open with none.",
        ),
    others.length > 0 && [element("h2", {}, "Open while you have a signal"), choices(others)],
    choices(
      sync.state === "signed-out" && signInLink(),
      button("Device and server", () => statusDialog(app), {
        detail: trouble
          ? "needs attention"
          : notebook.held.length
            ? "some work is only here"
            : "all on the server",
      }),
      link("Office pages", "/", { detail: "need a signal" }),
    ),
  );
}
