// The Listen switch, and what the driving screen shows while it is on.

import { recount } from "../listening/recording.js";
import { counted, plain } from "../numbers.js";
import {
  button,
  byId,
  choices,
  chooseFile,
  closeDialog,
  dialogBody,
  download,
  element,
  openDialog,
  paragraph,
} from "./dom.js";

const UNTRIED = "Tried only on made-up sound, never on a real hammer.";

export const listenSwitch = (app) =>
  button(app.listener.on ? "Listening" : "Listen", () => listenDialog(app), {
    detail: "tried only on made-up sound",
  });

function listenDialog(app, ...said) {
  const { listener } = app;
  const toggle = () => {
    if (listener.on) listener.stop();
    else listener.start();
    closeDialog();
  };
  const load = async (file) => {
    listenDialog(app, paragraph("Counting…", "outcome"));
    const failed = () => paragraph("That file is damaged, or is not sound.", "doubt");
    listenDialog(app, await recount(file).then(recounted, failed));
  };
  openDialog(
    "Listen",
    dialogBody(
      paragraph("The microphone counts the blows and times the stroke. You mark the feet."),
      paragraph(`${UNTRIED} On the first pile, tap a foot as well, and compare the two counts.`, "doubt"),
      choices(
        button(listener.on ? "Stop listening" : "Start listening", toggle, { className: "primary" }),
        button("Save the sound", () => download(listener.recording.file()), {
          detail: listener.recording && `of pile ${listener.recording.number}, with its taps`,
          disabled: !listener.recording?.seconds,
        }),
        button("Recount a file", () => chooseFile("audio/*", load)),
      ),
      ...said.flat(),
    ),
  );
}

function recounted({ heard, tapped, feet }) {
  const row = (...texts) =>
    element("div", { className: "log-row counts" }, texts.map((text) => element("span", {}, text)));
  const rows = feet.map((foot) => row(plain(foot.depth), `${foot.heard}`, `${foot.tapped}`));
  return [
    paragraph(`Heard ${counted(heard, "blow")}, and ${tapped} tapped. The log is not changed.`, "outcome"),
    rows.length > 0 && element("div", { className: "log" }, row("Depth", "Heard", "Tapped"), rows),
  ];
}

/** What stands on the Blow button while the microphone counts. */
export function listeningNote({ on, compared, checked }) {
  if (!on) return "";
  if (compared) return `Last foot: heard ${compared.heard}, tapped ${compared.tapped}`;
  return checked ? "" : "Tap one foot too, to check it";
}

export function flash() {
  byId("blow").animate([{ background: "#ffd500", color: "#000", offset: 0 }], 250);
}
