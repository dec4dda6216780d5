// The page that the home screen's icon opens: the foundations on this device, and the others.

import { holdsWork } from "../draft.js";
import { counted } from "../numbers.js";
import { ROOT } from "../server.js";
import { button, choices, element, link, paragraph, showNotice } from "./dom.js";
import { signInLink, statusDialog } from "./status.js";
import { strandedDialog } from "./stranded.js";

const foundationLink = ({ id, name, project }, note) =>
  link(name || "Foundation", `${ROOT}${id}/`, {
    detail: [project, note].filter(Boolean).join(" · "),
  });

export function showStartPage(app, offered) {
  const { notebook, sync } = app;
  const here = [...notebook.foundations.values()].flatMap((job) => {
    const unsent = notebook.draftsOf(job.id).filter(holdsWork).length;
    // Signed or gone, and kept only in case the server loses its work.
    if (!unsent && (job.id < 0 || (offered.length && !offered.some(({ id }) => id === job.id)))) return [];
    if (job.id < 0 || sync.stranded.includes(job)) {
      return button(job.name || "Foundation", () => strandedDialog(app, job), { detail: "cannot be sent" });
    }
    return foundationLink(job, unsent && `${counted(unsent, "pile")} only here`);
  });
  const others = offered
    .filter(({ id, uid }) => notebook.foundations.get(id)?.uid !== uid)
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
