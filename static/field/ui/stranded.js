// Ways out for work whose foundation the server no longer has, or no longer lets this person log.

import { holdsWork } from "../draft.js";
import { counted } from "../numbers.js";
import { ROOT } from "../server.js";
import { moveWork } from "../standing.js";
import { workFile } from "../work-file.js";
import { button, choices, dialogBody, download, openDialog, paragraph } from "./dom.js";

const titleOf = ({ name, project }) => [name || "Foundation", project].filter(Boolean).join(", ");

export function strandedDialog(app, job, saved = false) {
  const { notebook, sync, album } = app;
  const piles = counted(notebook.draftsOf(job.id).filter(holdsWork).length, "pile");
  const leaveFor = (path) => notebook.stored().then(() => location.assign(ROOT + path));
  const save = () => {
    download(workFile(notebook, Date.now()));
    strandedDialog(app, job, true);
  };
  const moveTo = (other) => () => {
    for (const moved of moveWork(notebook, job.id, other.id)) album.move(moved);
    sync.now().then(() => leaveFor(`${other.id}/`));
  };
  const remove = () => {
    notebook.forget(job.id);
    leaveFor("");
  };
  const others = [...notebook.foundations.values()].filter(
    (other) => sync.takes(other) && other.measures.length === job.measures.length,
  );
  openDialog(
    titleOf(job),
    dialogBody(
      paragraph(`The foundation was removed, or you are no longer on its project. This device has ${piles} for it.`, "doubt"),
      paragraph("Save a file and give it to the project engineer, who imports it on a foundation’s page: More, Import field work."),
      choices(
        button("Save to a file", save, { className: "primary" }),
        button("Remove from this device", remove, { disabled: !saved, detail: "once it is in a file" }),
      ),
      paragraph("Or, if it has been set up again, open it once, and then move the piles to it here."),
      choices(others.map((other) => button(`Move to ${titleOf(other)}`, moveTo(other)))),
    ),
  );
}
