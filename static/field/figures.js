// The figures on the screen, and whether to stop the hammer.

import { NO_ENERGY } from "./bearings.js";
import { depthOf } from "./draft.js";
import { belowCutoff, canBeTimed, hammerNow, rhythmNow } from "./driving.js";
import { verticalShare } from "./formulas.js";
import { counted, fixed, plain, tidy } from "./numbers.js";

/** The signals that call for the inspector at once. */
export const ALARMS = ["stop", "refusal", "counted"];

/** The bearing to drive to: less than required once the engineer has accepted set-up. */
export function targetOf({ job, pile }, redrive) {
  const withSetup = job.bearing_with_setup !== null && !redrive && !pile.redrives?.length;
  return { bearing: withSetup ? job.bearing_with_setup : job.required_bearing, withSetup };
}

export function figuresOf(state, leads) {
  const { run } = state;
  const hammer = hammerNow(state, leads);
  const blows = run.taps.length;
  const open = run.measuring
    ? leads.latestSet(hammer)
    : leads.logRow({ ...hammer, length: run.length, blows: blows || null });
  const target = targetOf(leads, run.measuring?.redrive);
  const depth = (run.driving ? null : leads.depthAt(belowCutoff(leads))) ?? depthOf(state);
  const figures = {
    blows,
    hammer,
    rhythm: rhythmNow(state, leads),
    open,
    target,
    depth,
    tip: leads.elevationAt(depth),
    passingBlows: open.system?.passingBlows(target.bearing, open.energy) ?? null,
    passingSet: open.system?.passingSet(target.bearing, open.energy) ?? null,
    ...latestReading(state, leads, open),
  };
  return { ...figures, signal: signalOf(state, leads, figures) };
}

/** The reading that "bearing now" comes from, and whether it is a set, a row or this foot. */
function latestReading({ pile, run }, leads, open) {
  const set = run.driving ? null : leads.timeline().at(-1);
  if (set) return set.observed ? { latest: set, from: "set" } : { latest: null, from: null };
  const row = leads.log.length ? leads.logRow(leads.log.at(-1), leads.log.length - 1) : null;
  // The foot is not finished, so its blows so far show the least that the pile now bears.
  // With no mark to count from, they may have moved it any distance.
  const fromAMark = !run.measuring && depthOf({ pile, run }) !== null;
  if (fromAMark && open.bearing !== null && open.bearing >= (row?.bearing ?? 0)) {
    return { latest: open, from: "open" };
  }
  return { latest: row, from: row && "row" };
}

/** How much further the tip must go, along the pile: 0 when it need not, null when unknown. */
function stillToGo({ job, pile }, tip) {
  if (job.minimum_tip_elevation === null) return 0;
  if (tip === null) return null;
  return Math.max(0, tidy((tip - job.minimum_tip_elevation) / verticalShare(pile.batter)));
}

function atRefusal({ job, measures }, { refusal, set, bearing }) {
  if (refusal || (set !== null && set <= measures.refusal_set)) return true;
  return job.refusal_bearing !== null && bearing !== null && bearing >= job.refusal_bearing;
}

const signal = (kind, title, detail) => ({ kind, title, detail });

/** Its kind is one of: ready, drive, caution, stop, refusal, pass, fail, measure, counted, paused. */
function signalOf(state, leads, figures) {
  const { run } = state;
  const { latest, from, open, target } = figures;
  if (run.pause) return signal("paused", "Paused", run.pause.reason || "The next blow resumes.");
  if (run.measuring) return measuringSignal(run, leads, figures);
  if (!latest) {
    const timing =
      open.problem === NO_ENERGY && canBeTimed(leads) && figures.blows <= leads.job.timing.strokes;
    if (run.driving && open.problem && !timing)
      return signal("caution", "No bearing", open.problem);
    if (run.driving) return signal("drive", "Counting", "Tap each blow and each mark.");
    return signal(
      "ready",
      "Ready",
      leads.extensions.length ? "Spliced. Drive on." : "Press Start, or take the final set.",
    );
  }

  const toGo = stillToGo(leads, figures.tip);
  const short = `${plain(toGo, 2)} ${leads.measures.length} to minimum tip.`;
  const bears = latest.refusal || (latest.bearing !== null && latest.bearing >= target.bearing);
  if (from === "set" && latest.bearing !== null && !bears) {
    return signal("fail", "Under bearing", `Drive on, splice or ${leads.job.redrive}.`);
  }
  if (bears && latest.reading.stroke > leads.longestStroke) {
    return signal(
      "caution",
      "Check the stroke",
      "It is too long for the hammer, and overstates the bearing.",
    );
  }
  if (atRefusal(leads, latest) && (from !== "set" || latest.refusal)) {
    const advice = bears
      ? "Stop the hammer. Take the final set."
      : "Under bearing. Stop and call the engineer.";
    const detail = from === "set" ? "The pile did not move. Tell the engineer." : advice;
    return signal("refusal", "Refusal", toGo ? `${short} Call the engineer.` : detail);
  }
  if (latest.problem && latest.set !== null) return signal("caution", "No bearing", latest.problem);
  if (bears && toGo === null) {
    return signal(
      "caution",
      "Bearing reached",
      `Depth unknown: give the ${leads.cutoffElevation === null ? "cut-off elevation" : "depth or the cut-off"}.`,
    );
  }
  if (bears && toGo > 0) return signal("caution", "Not deep enough", `Bearing reached. ${short}`);
  if (bears && from === "set") {
    const title =
      target.withSetup && latest.bearing < leads.job.required_bearing ? "Pass with set-up" : "Pass";
    return signal(
      "pass",
      title,
      belowCutoff(leads) === null ? "Record the cut-off." : "Go on to the next pile.",
    );
  }
  if (bears) {
    const reached = leads.job.minimum_tip_elevation === null ? "Bearing" : "Bearing and depth";
    return signal("stop", "Stop", `${reached} reached.`);
  }
  if (leads.lengthInLeads && figures.depth >= leads.lengthInLeads) {
    return signal("caution", "Out of pile", "The top is at cut-off, under bearing. Splice it.");
  }
  const toBear = `${fixed(target.bearing - (latest.bearing ?? 0), leads.job.bearing_places)} ${leads.measures.bearing}`;
  return signal(
    "drive",
    "Keep driving",
    `${toBear}${toGo ? ` and ${plain(toGo, 2)} ${leads.measures.length}` : ""} to go.`,
  );
}

function measuringSignal(run, { rig, job }, { blows }) {
  if (rig.last_blows.includes(blows)) {
    return signal("counted", counted(blows, "blow"), "Mark the pile and measure.");
  }
  const title = run.measuring.redrive ? job.redrive : "Final set";
  return signal(
    "measure",
    title,
    `Mark the pile, then count ${rig.last_blows.join(" or ")} blows.`,
  );
}
