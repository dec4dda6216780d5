// What an inspector does to a pile. Each action takes {pile, run} and gives the next {pile, run},
// changing neither. `leads` is the PileInLeads of the state passed in.

import { dateOf, minutesBetween, minutesOnTheClock, timeOf, wholeMinutesBetween } from "./clock.js";
import { counted, halfUp, plain, sum, tidy } from "./numbers.js";
import { rhythmOf, strokeFrom } from "./timing.js";

export const withoutBlanks = (values) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value != null && value !== ""));

export const depthOf = ({ pile, run }) => run.depth ?? pile.log?.at(-1)?.depth ?? null;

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
  const stroke = rhythm && canBeTimed(leads) ? strokeFrom(rhythm.seconds, timing, usual.stroke) : null;
  return withoutBlanks({
    ...(state.run.typed ?? (stroke && { stroke, stroke_timed: true })),
    blows_per_minute: rhythm && halfUp(60 / rhythm.seconds),
    weight: state.run.weight,
  });
}

// The clock

/** Start, end and down time belong to the first drive, not to a redrive or an extension's. */
export function clockRuns({ pile, run }, now) {
  const later = run.measuring?.redrive || pile.redrives?.length || (pile.final && pile.extensions?.length);
  if (later || !pile.start_time) return false;
  return run.startedAt !== null || pile.date === dateOf(now);
}

export function start({ pile, run }, now) {
  if (pile.start_time || pile.final || pile.log?.length) return { pile, run };
  return {
    pile: { ...pile, date: dateOf(now), start_time: timeOf(now) },
    run: { ...run, startedAt: now },
  };
}

function stopClock(state, now) {
  if (!clockRuns(state, now)) return state;
  const { pile, run } = state;
  const end = { end_time: timeOf(now), driving_minutes: null };
  // The report works net time out from the clock times, which is wrong if the clocks changed.
  if (run.startedAt !== null && timeOf(run.startedAt) === pile.start_time) {
    const elapsed = wholeMinutesBetween(run.startedAt, now);
    if (elapsed !== minutesOnTheClock(pile.start_time, end.end_time)) {
      end.driving_minutes = Math.max(0, halfUp(elapsed - downMinutes(pile)));
    }
  }
  return { pile: withoutBlanks({ ...pile, ...end }), run };
}

export const downMinutes = (pile) => tidy(sum((pile.stoppages ?? []).map((each) => each.minutes)));

export function netMinutes(pile) {
  if (pile.driving_minutes != null || !pile.start_time || !pile.end_time) return pile.driving_minutes;
  const net = minutesOnTheClock(pile.start_time, pile.end_time) - downMinutes(pile);
  return net >= 0 ? halfUp(net) : null;
}

export function pause({ pile, run }, now, reason = "") {
  return { pile, run: { ...run, pause: { since: run.pause?.since ?? now, reason } } };
}

export function resume(state, leads, now) {
  const { pile, run } = state;
  if (!run.pause) return state;
  const stoppages = [...(pile.stoppages ?? [])];
  let minutes = halfUp(minutesBetween(run.pause.since, now), 1);
  let { reason } = run.pause;
  if (stoppages.length === leads.job.limits.per_pile) {
    minutes = tidy(minutes + stoppages.pop().minutes);
    reason = "Several stops";
  }
  if (minutes > 0) stoppages.push(withoutBlanks({ minutes, reason, depth: depthOf(state) }));
  const resumed = { ...run, pause: null, lastBlowAt: null };
  return stopClock({ pile: minutes > 0 ? { ...pile, stoppages } : pile, run: resumed }, now);
}

// The log

/** `tap` is on a clock that never jumps; `now` is on the wall. */
export function blow(state, tap, now) {
  const { pile, run } = state.run.measuring ? state : start(state, now);
  const driving = run.driving || !run.measuring;
  return { pile, run: { ...run, taps: [...run.taps, tap], lastBlowAt: now, driving } };
}

function clearTaps(run, { job }) {
  return { ...run, taps: [], earlier: [...run.earlier, ...run.taps].slice(-job.timing.strokes - 1) };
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
  return addRow(state, leads, { depth: nextDepth(state, leads), blows, ...hammer }, now);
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

export function beginSet(state, leads, now, { redrive = false } = {}) {
  const { pile, run } = resume(state, leads, now);
  const measuring = { redrive, partFoot: run.measuring?.partFoot ?? run.taps };
  const next = { ...clearTaps(run, leads), measuring, lastBlowAt: null };
  // Yesterday's beat says nothing of today's stroke.
  return { pile, run: redrive ? { ...next, earlier: [] } : next };
}

/** Back to the log. Blows counted for a final set still drove the pile, so they join the foot's. */
export function cancelSet({ pile, run }) {
  const { redrive, partFoot } = run.measuring;
  const taps = redrive ? partFoot : [...partFoot, ...run.taps];
  return { pile, run: { ...run, taps, earlier: [], measuring: null } };
}

/** Where the next set goes: a new redrive, the latest extension, or the final drive. */
export function stageOfNextSet({ run }, leads) {
  return run.measuring?.redrive ? "redrives" : (leads.timeline().at(-1)?.stage ?? "final");
}

/** `moved` is how far the pile went in the unfinished foot before the set, if that was measured. */
export function recordSet(state, leads, reading, moved, now) {
  const stage = stageOfNextSet(state, leads);
  const partFoot = state.run.measuring.partFoot.length;
  const endedAt = state.run.lastBlowAt ?? now;
  let next = state;
  if (partFoot && moved != null) {
    const depth = halfUp((depthOf(state) ?? 0) + moved / leads.measures.set_per_length, 2);
    const hammer = hammerNow({ run: { ...state.run, earlier: [], taps: state.run.measuring.partFoot } }, leads);
    next = addRow(state, leads, { depth, blows: partFoot, penetration: moved, ...hammer }, endedAt);
  } else if (partFoot) {
    const past = `${plain(depthOf(state) ?? 0)} ${leads.measures.length}`;
    reading = { ...reading, note: `${counted(partFoot, "blow")} past ${past} before this set.` };
  }
  const pile = { date: dateOf(now), ...stopClock(next, endedAt).pile };
  if (stage === "final") {
    pile.final = reading;
  } else if (stage === "redrives") {
    pile.redrives = [...(pile.redrives ?? []), { ...reading, date: dateOf(now) }];
  } else {
    const { added, cutoff, welds, date, welder, authorized_by } = leads.extensions.at(-1);
    const extension = withoutBlanks({ added, cutoff, welds, date, welder, authorized_by, ...reading });
    pile.extensions = [...leads.extensions.slice(0, -1), extension];
  }
  return { pile, run: { ...clearTaps(next.run, leads), measuring: null, driving: false } };
}

// The pile itself

/** Where a form has no table of extensions, a splice before the final set just lengthens the pile. */
export const spliceIsExtension = ({ job, pile }) => job.lists_extensions || Boolean(pile.final);

export function splice(state, leads, { added, weight, ...weld }, now) {
  const pile = { ...state.pile, length: leads.length };
  if (spliceIsExtension(leads)) {
    pile.extensions = [...leads.extensions, withoutBlanks({ added, ...weld, date: dateOf(now) })];
  } else {
    const [first, ...rest] = leads.log;
    if (first) pile.log = [{ length: leads.length, ...first }, ...rest];
    pile.length = tidy(leads.length + added);
  }
  const length = tidy(leads.lengthInLeads + added);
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
