// The figures on the screen. stop.js turns them into the signal.

import { depthOf } from "./draft.js";
import { belowCutoff, hammerNow } from "./driving.js";
import { reaches, signalOf } from "./stop.js";
import { rhythmNow, slipsIn } from "./timing.js";

export function figuresOf(state, leads) {
  const { run } = state;
  const rhythm = rhythmNow(run);
  const hammer = hammerNow(state, leads, rhythm);
  const blows = run.taps.length;
  const open = run.measuring
    ? leads.latestSet(hammer)
    : leads.logRow({ ...hammer, length: run.length, blows: blows || null });
  const system = open.assumed ? null : open.system;
  const target = leads.target(run.measuring?.redrive);
  const reading = latestReading(state, leads, open, target);
  const cut = run.driving ? null : leads.depthAt(belowCutoff(leads));
  // A set is judged at the depth that the report has, which a mark with no row is not.
  const depth = cut ?? (reading.from === "set" ? (leads.log.at(-1)?.depth ?? null) : depthOf(state));
  const figures = {
    blows,
    hammer,
    slips: slipsIn(run, rhythm),
    open,
    target,
    depth,
    tip: leads.elevationAt(depth),
    passingBlows: system?.passingBlows(target.bearing, open.energy) ?? null,
    passingSet: system?.passingSet(target.bearing, open.energy) ?? null,
    ...reading,
  };
  return { ...figures, signal: signalOf(state, leads, figures) };
}

/** The reading that "bearing now" comes from, and whether it is a set, a row or this foot. */
function latestReading({ pile, run }, leads, open, target) {
  const set = run.driving ? null : leads.timeline().at(-1);
  if (set) return set.observed ? { latest: set, from: "set" } : { latest: null, from: null };
  const last = leads.log.length - 1;
  const row = last >= (run.rowsOutdated ?? 0) ? leads.logRow(leads.log[last], last) : null;
  // The foot is not finished, so its blows so far show the least that the pile now bears.
  // With no mark to count from, they may have moved it any distance.
  const fromAMark = !run.measuring && depthOf({ pile, run }) !== null;
  const overtakes =
    !row || row.assumed || reaches(open, Math.min(row.bearing ?? 0, target.bearing));
  if (fromAMark && open.bearing !== null && overtakes) return { latest: open, from: "open", row };
  return { latest: row, from: row && "row", row };
}
