// Whether to stop the hammer. Every signal on the screen is decided here, and nothing here touches
// the page. When in doubt, withhold the green: a false doubt costs a tap, a false Stop a pile.
//
// A signal is {kind, title, detail, offers}. `offers` names the buttons shown with it, and `kind` is
// one of: ready, drive, caution, take-set, stop, refusal, pass, fail, unconfirmed, measure, counted,
// paused, deafened.

import { NO_ENERGY } from "./bearings.js";
import {
  FEWEST_BLOWS_QUERIED,
  countBefore,
  isByMarks,
  jumps,
  refusalCount,
  stalledCount,
} from "./counts.js";
import { doubtsOf } from "./doubts.js";
import { belowCutoff } from "./driving.js";
import { canBeTimed, verticalShare } from "./formulas.js";
import { counted, fixed, plain, tidy } from "./numbers.js";

/** The signals that call for the inspector at once. */
export const ALARMS = ["stop", "refusal", "take-set", "unconfirmed", "counted", "deafened"];

// Uneven taps need this many blows to give a first stroke.
const BLOWS_TO_TIME = 20;

export const signal = (kind, title, detail, ...offers) => ({ kind, title, detail, offers });

/** Whether a worked-out reading gives `bearing` or more. */
export const reaches = (result, bearing) =>
  result.refusal || (result.bearing !== null && result.bearing >= bearing);

/**
 * Each takes (state, leads, figures), and gives the signal to show in place of a Stop or a Pass,
 * or nothing. `figures.latest` is the reading, `figures.from` is "set", "row" or "open" (the
 * unfinished foot), and `figures.bears` says whether it reaches the target. The first one wins.
 */
const REASONS_TO_WITHHOLD = [
  stalledPile,
  deafenedRow,
  missedMark,
  assumedEnergy,
  carriedStroke,
  doubledTaps,
  unfinishedFoot,
  doubtedFigure,
];

export function signalOf(state, leads, figures) {
  const found = signalByReadings(state, leads, figures);
  const { deafened, pause } = state.run;
  if (!deafened || pause || found.kind === "refusal") return found;
  return signal("deafened", "Tap the blows", `${deafened} The count so far is kept.`);
}

function signalByReadings(state, leads, figures) {
  const { run } = state;
  if (run.pause) return signal("paused", "Paused", run.pause.reason || "The next blow resumes.");
  if (run.measuring) return measuringSignal(run, leads, figures);
  const now = figures.latest
    ? readingSignal(state, leads, figures)
    : startingSignal(state, leads, figures);
  if (figures.from !== "open" || !figures.row || now.kind === "refusal") return now;
  // A Stop that the last row earned stands, whatever the unfinished foot may turn out to be.
  const byRow = readingSignal(state, leads, { ...figures, latest: figures.row, from: "row" });
  return ["stop", "refusal"].includes(byRow.kind) ? byRow : now;
}

function readingSignal(state, leads, given) {
  const { latest, from, target } = given;
  const figures = { ...given, bears: reaches(latest, target.bearing) };
  if (from === "set" && (latest.bearing !== null || latest.belowTable) && !figures.bears) {
    return signal("fail", "Under bearing", `Drive on, splice or ${leads.job.redrive}.`);
  }
  const withheld = REASONS_TO_WITHHOLD.reduce(
    (found, reason) => found || reason(state, leads, figures),
    null,
  );
  const toGo = stillToGo(leads, figures.tip);
  const short = `${plain(toGo, 2)} ${leads.measures.length} to minimum tip.`;

  // A pile that does not move is at refusal, whatever else is in doubt.
  const unmoving = latest.set !== null && latest.set <= leads.measures.refusal_set;
  if (withheld && (from === "set" || !unmoving)) return withheld;
  if (from === "set" ? latest.refusal : unmoving || atRefusalBearing(leads, latest)) {
    const advice =
      from === "set"
        ? "The pile did not move. Tell the engineer."
        : figures.bears
          ? "Stop the hammer. Take the final set."
          : "Under bearing. Stop and call the engineer.";
    return signal("refusal", "Refusal", toGo ? `${short} Call the engineer.` : advice);
  }
  if (latest.problem && latest.set !== null) return signal("caution", "No bearing", latest.problem);
  if (!figures.bears) return underBearing(leads, figures, toGo);
  if (toGo === null) {
    const needed = leads.cutoffElevation === null ? "cut-off elevation" : "depth or the cut-off";
    return signal("caution", "Bearing reached", `Depth unknown: give the ${needed}.`);
  }
  if (toGo > 0) {
    const hard = latest.set * refusalCount(leads.measures) <= leads.measures.interval_penetration;
    const why = hard ? "At practical refusal: call the engineer." : "Bearing reached.";
    return signal("caution", "Not deep enough", `${why} ${short}`);
  }
  return from === "set" ? passSignal(leads, figures) : stopSignal(state, leads, figures);
}

function stopSignal({ run }, { job }, { from, latest }) {
  const heard = from === "open" ? run.heard : latest.reading.counted === "heard";
  const reached = job.minimum_tip_elevation === null ? "Bearing" : "Bearing and depth";
  return signal("stop", "Stop", heard ? "By sound. Measure the final set." : `${reached} reached.`);
}

function passSignal(leads, { latest }) {
  const title = reaches(latest, leads.job.required_bearing) ? "Pass" : "Pass with set-up";
  const next = belowCutoff(leads) === null ? "Record the cut-off." : "Go on to the next pile.";
  return signal("pass", title, next);
}

function underBearing({ job, measures, lengthInLeads }, { latest, target, depth }, toGo) {
  if (lengthInLeads && depth >= lengthInLeads) {
    return signal("caution", "Out of pile", "The top is at cut-off, under bearing. Splice it.");
  }
  if (latest.belowTable) return signal("drive", "Keep driving", "Below the criteria’s table.");
  const toBear = fixed(target.bearing - (latest.bearing ?? 0), job.bearing_places);
  const toSink = toGo ? ` and ${plain(toGo, 2)} ${measures.length}` : "";
  return signal("drive", "Keep driving", `${toBear} ${measures.bearing}${toSink} to go.`);
}

/** Before any reading has a bearing. */
function startingSignal(state, leads, figures) {
  const { open } = figures;
  if (!state.run.driving) {
    const next = leads.extensions.length
      ? "Spliced. Drive on."
      : "Press Start, or take the final set.";
    return signal("ready", "Ready", next);
  }
  const counting = { ...figures, latest: open, from: "open" };
  if (open.problem && !(open.problem === NO_ENERGY && stillTiming(state, leads))) {
    return signal("caution", "No bearing", open.problem);
  }
  return (
    stalledPile(state, leads, counting) ||
    assumedEnergy(state, leads, counting) ||
    signal("drive", "Counting", "Tap each blow and each mark.")
  );
}

function measuringSignal(run, { rig, job }, { blows }) {
  if (rig.last_blows.includes(blows)) {
    return signal("counted", counted(blows, "blow"), "Mark the pile and measure.");
  }
  return signal(
    "measure",
    run.measuring.redrive ? job.redrive : "Final set",
    `Mark the pile, then count ${rig.last_blows.join(" or ")} blows.`,
  );
}

/** How much further the tip must go, along the pile: 0 when it need not, null when unknown. */
function stillToGo({ job, pile }, tip) {
  if (job.minimum_tip_elevation === null) return 0;
  if (tip === null) return null;
  return Math.max(0, tidy((tip - job.minimum_tip_elevation) / verticalShare(pile.batter)));
}

const atRefusalBearing = ({ job }, result) =>
  job.refusal_bearing !== null && reaches(result, job.refusal_bearing);

// Reasons to withhold

const rowIndex = ({ log }, from) => (from === "open" ? log.length : log.length - 1);

/** So many blows without a mark can ruin a pile, and only a set can tell whether it is moving. */
function stalledPile(_, leads, { from, latest, blows, passingBlows, tip, bears }) {
  if (from === "set") return null;
  const before = countBefore(leads, leads.log.length);
  // With no rows to go by, a foot that has reached bearing has earned its Stop.
  if (before === null && bears && stillToGo(leads, tip) === 0) return null;
  if (blows >= stalledCount(leads.measures, before ?? passingBlows)) {
    const detail = `${blows} blows with no mark: it may be at refusal. Take a set, or check the mark.`;
    return signal("take-set", "Take a set", detail);
  }
  const hard = from === "row" && isByMarks(latest.reading);
  if (!hard || latest.reading.blows < refusalCount(leads.measures)) return null;
  if (bears && stillToGo(leads, tip) === 0) return null;
  return signal("take-set", "Take a set", `${latest.reading.blows} blows is practical refusal.`);
}

function deafenedRow({ run }, _, { from, bears }) {
  if (from !== "row" || !bears || !run.rowDeafened) return null;
  return signal("take-set", "Check the count", "Listening failed in that row. Tap one more, or take a set.");
}

function missedMark(_, leads, { from, latest: { reading }, bears }) {
  if (from === "set") return null;
  const before = countBefore(leads, rowIndex(leads, from));
  if (!jumps(reading, before) || (!bears && reading.blows < FEWEST_BLOWS_QUERIED)) return null;
  return signal(
    bears ? "take-set" : "caution",
    "Count jumped",
    `${reading.blows} blows after ${plain(before, 0)}. Take a set, or check the mark.`,
    ...(from === "row" ? ["split"] : []),
  );
}

const stillTiming = ({ run }, leads) =>
  canBeTimed(leads) && run.earlier.length + run.taps.length <= BLOWS_TO_TIME;

function assumedEnergy(state, leads, figures) {
  const { from, latest } = figures;
  if (!latest.assumed || (from === "row" && latest.set === null)) return null;
  // No one can vouch for a stroke that is not there.
  const doubted = from === "set" && doubtedFigure(state, leads, figures);
  if (doubted) return { ...doubted, offers: ["stroke"] };
  const tapped = state.run.taps.length + state.run.earlier.length > 0;
  if (from !== "set" && (tapped || !leads.log.length) && stillTiming(state, leads)) {
    return signal("drive", "Counting", tapped ? "Timing the stroke." : "Tap each blow and each mark.");
  }
  const why =
    from === "set" || !leads.rig.timed
      ? leads.criteria
        ? "The criteria are read by stroke."
        : "The energy is only assumed."
      : canBeTimed(leads)
        ? "The taps give none."
        : "Timing does not hold on this batter.";
  return signal("caution", "Stroke needed", why, "stroke");
}

function carriedStroke(_, leads, { from, latest: { reading }, bears }) {
  if (!bears || from === "set" || !reading.stroke_carried || reading.confirmed) return null;
  const stroke = `${plain(reading.stroke)} ${leads.measures.stroke}`;
  const detail = `It bears only if the stroke is still ${stroke}.`;
  return signal("take-set", "Stroke needed", detail, "stroke");
}

function doubledTaps({ run }, leads, { from, latest: { reading }, bears, slips, target }) {
  if (!bears || from === "set") return null;
  const extra = from === "open" ? slips.doubled.length - slips.missed.length : run.extraTaps;
  if (!(extra > 0)) return null;
  const sure = leads.logRow({ ...reading, blows: reading.blows - extra }, rowIndex(leads, from));
  if (reaches(sure, target.bearing)) return null;
  const detail = `It bears only with ${counted(extra, "tap")} that may be doubled.`;
  return signal("caution", "Check the count", detail);
}

/** Until its mark, a foot that has outrun the last two cannot be told from two feet. */
function unfinishedFoot(_, leads, { from, blows, bears, tip }) {
  if (from !== "open" || !bears || stillToGo(leads, tip) !== 0) return null;
  if (blows <= (countBefore(leads, leads.log.length) ?? Infinity)) return null;
  return signal("drive", "Drive to the mark", "It bears, unless a mark was missed.");
}

/** As on the report: a pile that would pass on a doubted figure is Unconfirmed. */
function doubtedFigure(_, leads, { from, latest, target, bears, tip }) {
  if (!bears || stillToGo(leads, tip) > 0) return null;
  const isSet = from === "set";
  const own = doubtsOf(leads, latest, { target, isSet });
  const graver = own[0]?.kind === "doubtful" ? null : own[0];
  const doubt = graver ?? (isSet ? (unknownTip(leads, tip) ?? own[0] ?? serversDoubt(leads)) : own[0]);
  if (!doubt) return null;
  const ours = (doubt.pile ?? leads.pile.number) === leads.pile.number;
  const confirmable = doubt.kind === "doubtful" && ours && from !== "open";
  const offers = [doubt.field !== "job" && "correct", confirmable && "confirm"].filter(Boolean);
  return { ...signal("unconfirmed", "Unconfirmed", doubt.message, ...offers), doubt };
}

function unknownTip(leads, tip) {
  if (stillToGo(leads, tip) !== null) return null;
  const [field, what] =
    leads.cutoffElevation === null
      ? ["pile.cutoff_elevation", "cut-off elevation"]
      : ["pile.cutoff", "cut-off"];
  const message = `Without the ${what}, the tip cannot be checked against its minimum.`;
  return { code: "tip-unknown", kind: "missing", field, message };
}

/** The server may know of a doubt that this device cannot work out. */
function serversDoubt({ onServer, pile }) {
  return onServer?.doubt && JSON.stringify(onServer.pile) === JSON.stringify(pile) && onServer.doubt;
}
