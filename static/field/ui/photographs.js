// Taking a pile's photographs, and seeing which are still on the device.

import { dateOf, timeOf } from "../clock.js";
import { NoRoom } from "../photographs/album.js";
import { shrink } from "../photographs/shrink.js";
import { button, choices, chooseFile, dialogBody, download, element, openDialog, paragraph } from "./dom.js";
import { openForm } from "./form.js";

const CAPTIONS = ["Mill stencil", "Weld", "Damage", "Cut-off"];
const FULL = "The photograph is not kept: this device has no room for it. Blows are still stored.";

export function photographsDialog(app, problem) {
  const { pile, uid } = app.visit.draft;
  openDialog(
    `Photographs of pile ${pile.number}`,
    dialogBody(
      problem && paragraph(problem, "doubt"),
      choices(
        button("Take a photograph", () => choose(app, true), { className: "primary" }),
        button("Attach one", () => choose(app, false)),
      ),
      app.album.of(uid).map((each) => photographCard(app, each, () => photographsDialog(app))),
    ),
  );
}

function choose(app, camera) {
  const use = async (file) => {
    const small = await shrink(file).catch(() => null);
    if (!small) return photographsDialog(app, "That file is damaged, or is not a picture.");
    const now = camera ? `${dateOf(Date.now())}T${timeOf(Date.now())}` : null;
    captionForm(app, { jpeg: small.jpeg, taken: small.taken ?? now });
  };
  chooseFile("image/*", use, camera ? { capture: "environment" } : {});
}

function captionForm(app, picture) {
  const { visit, album } = app;
  const { uid, pile } = visit.draft;
  const refuse = (error) => (error instanceof NoRoom ? FULL : Promise.reject(error));
  openForm({
    title: "Photograph",
    limits: visit.job.limits,
    fields: [
      { name: "caption", label: "Caption", kind: "text", suggestions: CAPTIONS },
      { name: "inReport", label: "Print it in the report", kind: "flag", value: true },
    ],
    save: (values) =>
      album
        .add({ ...picture, ...values, pile: uid, number: pile.number })
        .catch(refuse)
        .then((problem) => photographsDialog(app, problem)),
  });
}

/** `redraw` is called once it has been removed. */
export function photographCard({ album }, photograph, redraw) {
  const { number, caption, sentAt, refused } = photograph;
  const file = new File([photograph.jpeg], `pile-${number}-photograph.jpg`, { type: "image/jpeg" });
  const image = element("img", { src: URL.createObjectURL(file), alt: caption ?? "Photograph" });
  image.onload = () => URL.revokeObjectURL(image.src);
  return element(
    "section",
    { className: "photograph" },
    image,
    paragraph(`Pile ${number}${caption ? `: ${caption}` : ""}. ${sentAt ? "On the server" : "Only here"}.`),
    refused && paragraph(`Refused: ${refused}`, "doubt"),
    !sentAt &&
      choices(
        button("Save a copy", () => download(file)),
        button("Remove", () => album.remove(photograph).then(redraw)),
      ),
  );
}
