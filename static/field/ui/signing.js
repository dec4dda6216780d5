// From the last pile to the signing page, once the server has everything.

import { isUnsent } from "../draft.js";
import { button, choices, dialogBody, openDialog, paragraph } from "./dom.js";
import { newPileForm } from "./pile-forms.js";
import { statusDialog } from "./status.js";

export async function goToSigning(app) {
  const { visit, sync, notebook, album } = app;
  const show = (said, ...more) =>
    openDialog(
      "Check and sign",
      dialogBody(paragraph(said), choices(...more, button("Add a pile", () => newPileForm(visit)))),
    );
  show("Sending the piles…");
  await sync.now();
  await album.send();
  const piles = notebook.draftsOf(visit.job.id);
  const unsent = piles.some(isUnsent) || album.unsent.some(({ pile }) => visit.piles.some(({ uid }) => uid === pile));
  if (sync.state === "offline") {
    const again = button("Try again", () => goToSigning(app), { className: "primary" });
    return show("Every pile is done, and kept on this device. Signing needs a signal.", again);
  }
  if (sync.state !== "online" || unsent) return statusDialog(app, "Signing waits until the server has everything.");
  await notebook.stored();
  location.assign(visit.job.sign_url);
}
