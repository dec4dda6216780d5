// What an inspector does to a pile. Each action takes {pile, run} and gives the next {pile, run},
// changing neither. `leads` is the PileInLeads of the state passed in.

import { dateOf } from "./clock.js";
import { depthOf, withoutBlanks } from "./draft.js";
import { resume, sameShift, start, stopClock } from "./driving-time.js";
import { counted, halfUp, plain, sum, tidy } from "./numbers.js";
import { rhythmOf, strokeFrom } from "./timing.js";

export const nextDepth = (state, leads) => tidy((depthOf(state) ?? 0) + leads.measures.interval);

export function canBeTimed({ rig, pile, job }) {
  return rig.timed && (pile.batter ?? Infinity) >= job.timing.flattest_batter;
}

/** The beat of this foot's taps, with enough earlier ones to make ten strokes. */
export function rhythmNow({ run }, { job }) {
  const wanted = Math.max(run.taps.length, job.timing.strokes) + 1;
  return rhythmOf([...run.earlier, ...run.taps].slice(-wanted));
}

/** The part of a reading that says what the hammer is doing now. */
export function hammerNow(state, leads) {
  const rhythm = rhythmNow(state, leads);
  const { timing, usual } = leads.job;
  const stroke =
    rhythm && canBeTimed(leads) ? strokeFrom(rhythm.seconds, timing, usual.stroke) : null;
  return withoutBlanks({
    ...(state.run.typed ?? (stroke && { stroke, stroke_timed: true })),
    blows_per_minute: rhythm && halfUp(60 / rhythm.seconds),
    weight: state.run.weight,
  });
}

// The log

/** `tap` is on a clock that never jumps; `now` is on the wall. */
export function blow(state, tap, now) {
  const { pile, run } = state.run.measuring ? state : start(state, now);
  const driving = run.driving || !run.measuring;
  return { pile, run: { ...run, taps: [...run.taps, tap], lastBlowAt: now, driving } };
}

function clearTaps(run, { job }) {
  return {
    ...run,
    taps: [],
    earlier: [...run.earlier, ...run.taps].slice(-job.timing.strokes - 1),
  };
}

export function addRow(state, leads, row, now) {
  const { pile, run } = start(resume(state, leads, now), now);
  const log = [...leads.log, withoutBlanks({ ...row, length: run.length })];
  const next = { ...clearTaps(run, leads), depth: null, length: null, driving: true };
  return stopClock({ pile: { ...pile, log }, run: next }, now);
}

export function closeFoot(state, leads, now) {
  const blows = state.run.taps.length;
  const hammer = blows ? hammerNow(state, leads) : {};
  const { pile, run } = addRow(
    state,
    leads,
    { depth: nextDepth(state, leads), blows, ...hammer },
    now,
  );
  if (!hammer.stroke_timed) return { pile, run };
  return { pile: { ...pile, log: withStrokeAbove(pile.log, state.run.earlier.length) }, run };
}

/** The first soft feet take too few blows to time. They get the first stroke that is timed. */
function withStrokeAbove(log, tapsKept) {
  const { stroke, stroke_timed, blows_per_minute } = log.at(-1);
  const rows = [...log];
  for (let index = rows.length - 2; index >= 0; index--) {
    const row = rows[index];
    tapsKept -= row.blows ?? Infinity;
    if (row.stroke || row.energy || tapsKept < 0) break;
    if (row.blows) rows[index] = { ...row, stroke, stroke_timed, blows_per_minute };
  }
  return rows;
}

export const setDepth = ({ pile, run }, depth) => ({ pile, run: { ...run, depth } });

/** Move every row alike, so that the last is at `depth`. */
export function shiftLog({ pile, run }, depth) {
  const by = depth - pile.log.at(-1).depth;
  const log = pile.log.map((row) => ({ ...row, depth: tidy(row.depth + by) }));
  return setDepth({ pile: { ...pile, log }, run }, null);
}

/** A null `row` removes it, and hands any splice that it marked to the next row. */
export function correctRow({ pile, run }, index, row) {
  const log = [...pile.log];
  const [{ length }] = row ? log.splice(index, 1, withoutBlanks(row)) : log.splice(index, 1);
  if (!row && length && log[index]) log[index] = { length, ...log[index] };
  const pending = !row && !log[index] ? (run.length ?? length ?? null) : run.length;
  return { pile: { ...pile, log }, run: { ...run, length: pending } };
}

// The last blows

/** A set replaces the last only on the day that one was taken. Any later, it is a redrive. */
export function nextSetIsRedrive(state, leads, now) {
  const { observed, stage, reading } = leads.timeline().at(-1) ?? {};
  if (!observed) return false;
  if (stage === "final") return !sameShift(state, now);
  return stage === "redrives" || reading.date !== dateOf(now);
}

export function beginSet(state, leads, now, asRedrive = false) {
  const { pile, run } = resume(state, leads, now);
  const redrive = asRedrive || nextSetIsRedrive(state, leads, now);
  const measuring = { redrive, partFoot: run.measuring?.partFoot ?? run.taps };
  // Yesterday's beat says nothing of today's stroke.
  const next = clearTaps(redrive ? { ...run, earlier: [] } : run, leads);
  return { pile, run: { ...next, measuring, lastBlowAt: null } };
}

/** Back to the log. Blows counted for a final set still drove the pile, so they join the foot's. */
export function cancelSet({ pile, run }) {
  const { redrive, partFoot } = run.measuring;
  const taps = redrive ? partFoot : [...partFoot, ...run.taps];
  return { pile, run: { ...run, taps, earlier: [], measuring: null } };
}

/** `moved` is how far the pile went in the unfinished foot before the set, if that was measured. */
export function recordSet(state, leads, reading, moved, now) {
  const stage = state.run.measuring.redrive
    ? "redrives"
    : (leads.timeline().at(-1)?.stage ?? "final");
  const partFoot = state.run.measuring.partFoot.length;
  const endedAt = state.run.lastBlowAt ?? now;
  let next = state;
  if (partFoot && moved != null) {
    const depth = halfUp(depthOf(state) + moved / leads.measures.set_per_length, 2);
    const hammer = hammerNow(
      { run: { ...state.run, earlier: [], taps: state.run.measuring.partFoot } },
      leads,
    );
    next = addRow(state, leads, { depth, blows: partFoot, penetration: moved, ...hammer }, endedAt);
  } else if (partFoot) {
    const past =
      depthOf(state) === null ? "" : ` past ${plain(depthOf(state))} ${leads.measures.length}`;
    reading = { ...reading, note: `${counted(partFoot, "blow")}${past} before this set.` };
  }
  const pile = { date: dateOf(now), ...stopClock(next, endedAt).pile };
  if (stage === "final") {
    pile.final = reading;
  } else if (stage === "redrives") {
    pile.redrives = [...(pile.redrives ?? []), { ...reading, date: dateOf(now) }];
  } else {
    const { added, cutoff, welds, date, welder, authorized_by } = leads.extensions.at(-1);
    const extension = withoutBlanks({
      added,
      cutoff,
      welds,
      date,
      welder,
      authorized_by,
      ...reading,
    });
    pile.extensions = [...leads.extensions.slice(0, -1), extension];
  }
  return { pile, run: { ...clearTaps(next.run, leads), measuring: null, driving: false } };
}

// The pile itself

/** Where a form has no table of extensions, a splice before the final set just lengthens the pile. */
export const spliceIsExtension = ({ job, pile }) => job.lists_extensions || Boolean(pile.final);

/** A log begun in the office may give the whole length, though only a first piece is in the leads. */
export function lengthToSplice({ run }, leads) {
  if (spliceIsExtension(leads)) return leads.lengthInLeads;
  return run.length ?? leads.log.findLast((row) => row.length)?.length ?? leads.length;
}

export function splice(state, leads, { added, weight, ...weld }, now) {
  const pile = { ...state.pile, length: leads.length };
  const length = tidy(lengthToSplice(state, leads) + added);
  if (spliceIsExtension(leads)) {
    pile.extensions = [...leads.extensions, withoutBlanks({ added, ...weld, date: dateOf(now) })];
  } else {
    const [first, ...rest] = leads.log;
    if (first) pile.log = [{ length: leads.length, ...first }, ...rest];
    pile.length = Math.max(leads.length, length);
  }
  return { pile, run: { ...state.run, length, weight: weight ?? null, earlier: [] } };
}

/** The piece on top is the one that is cut. */
export const topPiece = (pile) => pile.extensions?.at(-1) ?? pile;

export function cutOff({ pile, run }, cutoff) {
  if (!pile.extensions?.length) return { pile: { ...pile, cutoff }, run };
  const extensions = [...pile.extensions.slice(0, -1), { ...topPiece(pile), cutoff }];
  return { pile: { ...pile, extensions }, run };
}

/** The length under the cut-off elevation, once the pile has been cut. */
export function belowCutoff({ pile, extensions, lengthInLeads }) {
  if (topPiece(pile).cutoff == null || !lengthInLeads) return null;
  return tidy(lengthInLeads - sum([pile, ...extensions].map((piece) => piece.cutoff)));
}
