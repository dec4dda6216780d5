// Dialogs of choices: the other things to record, the piles, the log, and the reason for a pause.

import { shownDate, shownTime } from "../clock.js";
import { holdsWork, reopenFoot } from "../draft.js";
import { downMinutes, netMinutes, pause } from "../driving-time.js";
import { beginSet } from "../driving.js";
import { figuresOf } from "../figures.js";
import { counted, plain } from "../numbers.js";
import { ROOT } from "../server.js";
import { asBuiltDialog } from "./as-built-forms.js";
import {
  button,
  capital,
  choices,
  closeDialog,
  element,
  link,
  openDialog,
  paragraph,
  dialogBody,
} from "./dom.js";
import { openForm } from "./form.js";
import { hammerDialog } from "./hammer-forms.js";
import { listenSwitch } from "./listening.js";
import { photographsDialog } from "./photographs.js";
import { cutOffForm, detailsForm, newPileForm, noteForm } from "./pile-forms.js";
import { correctionForm } from "./reading-forms.js";
import { spliceForm } from "./splice-forms.js";
import { bearingText, bearingWithUnit, logHeadings } from "./words.js";

const PAUSE_REASONS = [
  "Splicing",
  "Hammer trouble",
  "Changing cushion",
  "Moving the rig",
  "Waiting for the engineer",
  "Weather",
  "Break",
];

const andClose = (action) => () => {
  action();
  closeDialog();
};

export function toNextPile(visit) {
  if (!visit.nextPile) return newPileForm(visit);
  visit.moveOn(visit.nextPile);
  closeDialog();
}

export function moreDialog(app) {
  const { visit, notebook } = app;
  const { draft, job, leads } = visit;
  const hasSet = leads.timeline().some((each) => each.observed);
  const begin = (label, redrive) =>
    andClose(() => visit.act(label, (state, leads, now) => beginSet(state, leads, now, redrive)));
  const sound = notebook.setting("sound") ?? true;
  const toggleSound = () => {
    notebook.remember("sound", !sound);
    moreDialog(app);
  };
  openDialog(
    `Pile ${draft.pile.number}`,
    dialogBody(
      choices(
        button("Log", () => logDialog(app), { detail: counted(leads.log.length, "row") }),
        button("Final set", begin("final set", false)),
        button(capital(job.redrive), begin(job.redrive, true), { disabled: !hasSet }),
        button("Splice", () => spliceForm(visit)),
        button("Cut-off", () => cutOffForm(visit)),
        button("Note", () => noteForm(visit)),
        button("Pile details", () => detailsForm(visit)),
        button("Hammer", () => hammerDialog(visit)),
        button("As built", () => asBuiltDialog(visit)),
        button("Photographs", () => photographsDialog(app)),
        listenSwitch(app),
        button("Next pile", () => toNextPile(visit), {
          detail: visit.nextPile?.pile.number ?? "add one",
        }),
        button(sound ? "Sound is on" : "Sound is off", toggleSound),
        draft.run.taps.length > 0 &&
          reopenFoot(draft) &&
          button(
            "Take back the last mark",
            andClose(() => visit.reopenFoot()),
            { detail: "and keep the blows since" },
          ),
      ),
      job.cautions.map((text) => paragraph(text, "doubt")),
    ),
  );
}

export function pauseDialog({ visit }) {
  const because = (reason) =>
    visit.adjust((state, _, now) => (state.run.pause ? pause(state, now, reason) : state));
  const other = () =>
    openForm({
      title: "Why the stop?",
      limits: visit.job.limits,
      fields: [{ name: "reason", label: "Reason", kind: "text", required: true }],
      save: ({ reason }) => because(reason),
    });
  const reasons = PAUSE_REASONS.map((reason) =>
    button(
      reason,
      andClose(() => because(reason)),
    ),
  );
  openDialog(
    "Why the stop?",
    dialogBody(paragraph("Down time is running."), choices(reasons, button("Other…", other))),
  );
}

function summary(draft, leads) {
  const { latest, from, signal } = figuresOf(draft, leads);
  if (from === "set") return `${bearingWithUnit(latest, leads.job)} · ${signal.title}`;
  if (leads.log.length)
    return `Logged to ${plain(leads.log.at(-1).depth)} ${leads.measures.length}`;
  return draft.pile.date ? "Started" : "Not driven";
}

export function pileChoices({ visit, notebook }) {
  const piles = visit.piles.map((draft) =>
    button(
      draft.pile.number,
      andClose(() => visit.choose(draft.uid)),
      {
        detail: summary(draft, notebook.leadsOf(draft)) + (holdsWork(draft) ? " · not sent" : ""),
        className: draft.uid === visit.draft?.uid ? "primary" : "",
      },
    ),
  );
  return [
    choices(
      piles,
      button("Add a pile", () => newPileForm(visit)),
    ),
    choices(
      link("Other foundations", ROOT),
      link("Office pages", visit.job.office_url, { detail: "need a signal" }),
    ),
  ];
}

export function pilesDialog(app) {
  const { name, project } = app.visit.job;
  openDialog([name, project].filter(Boolean).join(" · "), dialogBody(pileChoices(app)));
}

function times(pile) {
  const net = netMinutes(pile);
  const clock =
    pile.start_time &&
    `${shownTime(pile.start_time)} to ${pile.end_time ? shownTime(pile.end_time) : "now"}`;
  const parts = [
    pile.date && shownDate(pile.date),
    clock,
    pile.stoppages?.length && `down ${plain(downMinutes(pile))} min`,
    net != null && `net ${net} min`,
  ];
  return parts.filter(Boolean).join(" · ");
}

function setLine({ stage, reading, set, ...result }, { job, measures }) {
  const name = {
    final: "Final drive",
    redrives: capital(job.redrive),
    extensions: `Extension of ${plain(reading.added)} ${measures.length}`,
  }[stage];
  const measured =
    set === null
      ? "no set yet"
      : `set ${plain(set)} ${measures.set}, ${bearingWithUnit(result, job) || "no bearing"}`;
  return paragraph(`${name}: ${measured}`);
}

function logDialog(app) {
  const { visit } = app;
  const { leads, job } = visit;
  const rows = leads.log.map((row, index) => {
    const texts = [
      plain(row.depth),
      plain(row.blows),
      plain(row.stroke),
      bearingText(leads.logRow(row, index), job),
    ];
    const correct = () => correctionForm(visit, index, () => logDialog(app));
    return element(
      "button",
      { className: "log-row", onclick: correct },
      texts.map((text) => element("span", {}, text || "–")),
    );
  });
  const headings = element(
    "div",
    { className: "log-row" },
    logHeadings(job).map((text) => element("span", {}, text)),
  );
  openDialog(
    `Log of pile ${leads.pile.number}`,
    dialogBody(
      paragraph(times(leads.pile)),
      leads.timeline().map((result) => setLine(result, leads)),
      paragraph(
        rows.length ? `Bearings by ${job.formula}. Tap a row to correct it.` : "There are no rows.",
      ),
      rows.length > 0 && element("div", { className: "log" }, headings, rows.reverse()),
    ),
  );
}
