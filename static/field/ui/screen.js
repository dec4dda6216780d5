// The driving screen. Its cost does not grow with the log: only the last few rows are worked out.

import { dateOf, stopwatch } from "../clock.js";
import { depthOf, undoLabel } from "../draft.js";
import { canPause } from "../driving-time.js";
import { belowCutoff, nextDepth, nextSetIsRedrive } from "../driving.js";
import { canBeTimed } from "../formulas.js";
import { counted, fixed, plain } from "../numbers.js";
import { ALARMS } from "../stop.js";
import { byId, capital, element, showText } from "./dom.js";
import { listeningNote } from "./listening.js";
import { bearingText, logHeadings, perInterval } from "./words.js";

const BLANK = "–";
const RECENT_ROWS = 5;

/** What the wide button above Blow does now. */
export function footRole({ pile, run }, { job }) {
  if (run.pause) return "resume";
  if (run.measuring) return "measure";
  if (pile.log?.length >= job.limits.log_rows) return "full";
  if (!(run.driving || pile.start_time || pile.final || pile.log?.length)) return "start";
  return depthOf({ pile, run }) === null ? "mark" : "foot";
}

/** The likeliest next thing to record, which gets a button of its own. */
export function nextStep(visit, figures) {
  const { pile, run } = visit.draft;
  const { leads } = visit;
  if (run.measuring) return "cancel";
  const redrive = nextSetIsRedrive({ pile, run }, leads, Date.now());
  if (figures.from !== "set") return redrive ? "redrive" : "set";
  if (figures.signal.kind === "fail")
    return redrive && figures.latest.reading.date !== dateOf(Date.now()) ? "redrive" : "splice";
  if (belowCutoff(leads) === null) return "cutoff";
  return !visit.nextPile && visit.allDriven ? "sign" : "next";
}

const STEP_LABELS = {
  cancel: "Cancel set",
  set: "Final set",
  splice: "Splice",
  cutoff: "Cut-off",
  next: "Next pile",
  sign: "Sign",
};

function bearingTexts({ job, measures }, { latest, from, target, signal }) {
  // While driving, a figure from an assumed energy would only mislead.
  const shown = latest && !(latest.assumed && from !== "set") && bearingText(latest, job);
  const source = { set: "Bearing", row: "Bearing now", open: "At least" }[from] ?? "Bearing now";
  return {
    "bearing-label": `${source}, ${measures.bearing}`,
    bearing: shown ? shown + (signal.doubt ? "?" : "") : BLANK,
    "bearing-note": `of ${plain(target.bearing)}${target.withSetup ? " with set-up" : ""} · ${job.formula}`,
  };
}

function neededTexts({ run }, { rig, measures }, { open, passingBlows, passingSet, hammer }) {
  const none = open.system && !open.assumed ? "none at this stroke" : "not known yet";
  if (run.measuring) {
    const [blows] = rig.last_blows;
    return {
      "needed-label": `Penetration, ${measures.set}`,
      needed: passingSet === null ? BLANK : plain(passingSet * blows),
      "needed-note": passingSet === null ? none : `at most, in ${blows} blows`,
    };
  }
  const basis = hammer.energy ? "at this energy" : "at this stroke";
  return {
    "needed-label": `Blows/${perInterval(measures)} needed`,
    needed: passingBlows === null ? BLANK : String(passingBlows),
    "needed-note": passingBlows === null ? none : basis,
  };
}

function strokeTexts({ run }, leads, { hammer }) {
  const { measures } = leads;
  const label = `Stroke, ${measures.stroke}`;
  if (hammer.stroke) {
    const how = hammer.stroke_timed
      ? `timed, ${hammer.blows_per_minute}/min`
      : hammer.stroke_carried
        ? `${counted(run.beat.age, "blow")} ago`
        : "typed";
    const note = hammer.stroke > leads.longestStroke ? "over maximum!" : how;
    return { "stroke-label": label, stroke: plain(hammer.stroke, 2), "stroke-note": note };
  }
  if (hammer.energy) {
    return {
      "stroke-label": `Energy, ${measures.energy}`,
      stroke: plain(hammer.energy, 0),
      "stroke-note": "typed",
    };
  }
  return {
    "stroke-label": label,
    stroke: BLANK,
    "stroke-note": canBeTimed(leads) ? "from the beat" : "tap to type",
  };
}

function depthTexts({ job, measures, lengthInLeads }, { depth, tip }) {
  const lowest = job.minimum_tip_elevation;
  return {
    "depth-label": `Depth, ${measures.length}`,
    depth: plain(depth, 2) || BLANK,
    "depth-note": lengthInLeads
      ? `${plain(lengthInLeads, 2)} ${measures.length} pile`
      : "no length",
    tip: fixed(tip, measures.interval < 1 ? 2 : 1) || BLANK,
    "tip-note": lowest === null ? "no minimum" : `min. ${plain(lowest, 2)}`,
  };
}

function footTexts(draft, leads) {
  const { measures, log } = leads;
  const last = log.at(-1)?.blows;
  const [title, detail] = {
    resume: () => ["Resume", `Down ${stopwatch(draft.run.pause.since, Date.now())}`],
    measure: () => ["Measure", "Type the penetration"],
    full: () => ["Log full", "Take the final set"],
    start: () => ["Start", "Depth, length and the clock"],
    mark: () => [`${capital(measures.interval_name)} ▸ ?`, "Press at a mark, and give its depth"],
    foot: () => [
      `${capital(measures.interval_name)} ▸ ${plain(nextDepth(draft, leads), 2)}`,
      last == null ? "Press at each mark" : `Last: ${counted(last, "blow")}`,
    ],
  }[footRole(draft, leads)]();
  return { "foot-title": title, "foot-detail": detail };
}

/** The count stays as tapped. Saying what the timing saw lets the inspector put it right. */
function tapNote({ slips }) {
  const [missed, doubled] = [slips.missed.length, slips.doubled.length];
  return [doubled && `${doubled} doubled?`, missed && `${missed} missed?`]
    .filter(Boolean)
    .join(" ");
}

let shownRows = {};

function showRecentRows(leads) {
  const { job, pile, log } = leads;
  if (shownRows.pile === pile && shownRows.job === job) return;
  shownRows = { pile, job };
  const cells = (tag, texts) =>
    element(
      "tr",
      {},
      texts.map((text) => element(tag, {}, text)),
    );
  const rows = log
    .slice(-RECENT_ROWS)
    .reverse()
    .map((row, back) => {
      const result = leads.logRow(row, log.length - 1 - back);
      return cells("td", [
        plain(row.depth),
        plain(row.blows),
        plain(row.stroke),
        bearingText(result, job),
      ]);
    });
  byId("recent-head").replaceChildren(cells("th", logHeadings(job)));
  byId("recent").replaceChildren(...rows);
}

function showOffers({ offers }) {
  for (const offer of byId("offers").children) offer.hidden = !offers.includes(offer.value);
  byId("screen").classList.toggle("offering", offers.length > 0);
}

/** A clicker counts on under a dialog, so the dialog shows the count, and any call to stop. */
function showOverDialog({ blows, signal }) {
  const line = byId("dialog-count");
  if (!line || !byId("dialog").open) return;
  const alarm = ALARMS.includes(signal.kind);
  if (!line.textContent && byId("blows").textContent === String(blows)) return;
  line.textContent = [alarm && signal.title, counted(blows, "blow")].filter(Boolean).join(" · ");
  line.dataset.signal = alarm ? signal.kind : "";
}

export function showScreen({ visit, listener }, figures) {
  const { draft, leads, job } = visit;
  const { signal } = figures;
  const undoable = undoLabel(draft);
  const step = nextStep(visit, figures);
  showOverDialog(figures);
  showText({
    "pile-name": `Pile ${draft.pile.number}`,
    "job-name": visit.signed ? `Signed · ${job.name}` : job.name,
    "signal-title": signal.title,
    "signal-detail": step === "sign" && signal.kind === "pass" ? "Every pile is done. Press Sign." : signal.detail,
    ...bearingTexts(leads, figures),
    ...neededTexts(draft, leads, figures),
    ...depthTexts(leads, figures),
    ...strokeTexts(draft, leads, figures),
    ...footTexts(draft, leads),
    blows: String(figures.blows),
    "blow-title": listener.on ? "Heard" : "Blow",
    "blow-note": listeningNote(listener) || tapNote(figures),
    "undo-label": undoable ?? "",
    pause: draft.run.pause ? "Reason" : "Pause",
    "next-step": STEP_LABELS[step] ?? capital(job.redrive),
  });
  showRecentRows(leads);
  showOffers(signal);
  byId("undo").disabled = undoable === null;
  byId("pause").disabled = !draft.run.pause && !canPause(draft, Date.now());
  byId("bearing").classList.toggle("word", Boolean(figures.latest?.refusal || figures.latest?.belowTable));
  byId("piles").classList.toggle("signed", visit.signed);
  byId("screen").classList.toggle("alarm", ALARMS.includes(signal.kind));
  if (byId("screen").dataset.signal !== signal.kind) byId("screen").dataset.signal = signal.kind;
  byId("notice").hidden = true;
  byId("screen").hidden = false;
}
