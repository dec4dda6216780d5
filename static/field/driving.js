// What an inspector does to a pile. Each action takes {pile, run} and gives the next {pile, run},
// changing neither. `leads` is the PileInLeads of the state passed in.

import { dateOf } from "./clock.js";
import { depthOf, withoutBlanks } from "./draft.js";
import { resume, sameShift, start, stopClock } from "./driving-time.js";
import { canBeTimed } from "./formulas.js";
import { counted, halfUp, plain, sum, tidy } from "./numbers.js";
import { TAPS_KEPT, rhythmNow, slipsIn, strokeFrom } from "./timing.js";

// A carried stroke older than this many blows is not offered for a set.
const OLDEST_STROKE_FOR_A_SET = 20;
// What a new set replaces on an extension. The rest is about the splice.
const READING_KEYS = [
  ...["stroke", "stroke_timed", "stroke_carried", "bounce", "energy", "blows_per_minute"],
  ...["set", "blows", "counted", "penetration", "weight", "reported_bearing", "note", "confirmed"],
];

/** The next mark, or null while no mark has been given. */
export function nextDepth(state, leads) {
  const depth = depthOf(state);
  return depth === null ? null : tidy(depth + leads.measures.interval);
}

/**
 * The part of a reading that says what the hammer is doing now. A timed stroke is the least that
 * the taps allow, so uneven taps cannot lift a bearing. When they give none, the last is carried.
 */
export function hammerNow({ run }, leads, rhythm = rhythmNow(run)) {
  const { timing, usual } = leads.job;
  const seconds = rhythm?.least ?? run.beat?.seconds;
  const stroke = seconds && canBeTimed(leads) ? strokeFrom(seconds, timing, usual.stroke) : null;
  const how = rhythm ? { stroke_timed: true } : { stroke_carried: true };
  // A beat that gave no stroke here must not give one on the report.
  const trusted = rhythm && (stroke || run.typed || !canBeTimed(leads));
  return withoutBlanks({
    ...(run.typed ?? (stroke && { stroke, ...how })),
    blows_per_minute: trusted ? halfUp(60 / rhythm.seconds) : null,
    weight: run.weight,
  });
}

/** The hammer for a row or a set whose blows may be typed. With no taps, nothing was timed. */
export function hammerToOffer(state, leads) {
  const { taps, beat, measuring } = state.run;
  const rhythm = taps.length ? rhythmNow(state.run) : null;
  const stale = measuring && beat?.age > OLDEST_STROKE_FOR_A_SET;
  return hammerNow({ run: { ...state.run, beat: stale ? null : beat } }, leads, rhythm);
}

// The log

/** `tap` is on a clock that never jumps; `now` is on the wall. */
export function blow(state, tap, now, heard = false) {
  const { pile, run } = state.run.measuring ? state : start(state, now);
  // A heard blow comes late, perhaps after the tap for the next.
  const taps = heard ? [...run.taps, tap].sort((a, b) => a - b) : [...run.taps, tap];
  const next = { ...drivingOn(pile, run), taps, lastBlowAt: now, activeAt: now };
  next.heard ||= heard;
  const rhythm = rhythmNow(next);
  const beat = rhythm ? { seconds: rhythm.least, age: 0 } : aged(run.beat, 1);
  return { pile, run: { ...next, beat } };
}

const aged = (beat, blows) => (beat ? { ...beat, age: beat.age + blows } : null);

/** A set says more than the rows before it, so driving on must earn a Stop of its own. */
function drivingOn(pile, run) {
  if (run.driving || run.measuring) return run;
  const hasSet = pile.final || pile.redrives?.length || pile.extensions?.length;
  return { ...run, driving: true, rowsOutdated: hasSet ? (pile.log?.length ?? 0) : 0 };
}

function clearTaps(run) {
  const earlier = [...run.earlier, ...run.taps].slice(-TAPS_KEPT);
  return { ...run, taps: [], earlier, heard: false, deafened: null };
}

/** How `blows` were counted, if `run` holds the taps for them. */
export function countedBy({ taps, heard }, blows) {
  if (!blows) return null;
  return blows !== taps.length ? "typed" : heard ? "heard" : "tapped";
}

const forgetBeat = (run) => ({ ...run, earlier: [], beat: null });

export function addRow(state, leads, row, now) {
  const { pile, run } = start(resume(state, leads, now), now);
  const note = run.unplaced ? `${counted(run.unplaced, "blow")} before the first mark.` : null;
  const log = [...leads.log, withoutBlanks({ note, ...row, length: run.length })];
  const next = { ...clearTaps(run), depth: null, length: null, unplaced: 0, extraTaps: 0 };
  const rowDeafened = Boolean(run.deafened);
  return stopClock({ pile: { ...pile, log }, run: { ...next, driving: true, activeAt: now, rowDeafened } }, now);
}

/** A typed row takes the place of the first `tapped` taps. Any since belong to the next foot. */
export function addTypedRow(state, leads, row, tapped, now) {
  const { taps } = state.run;
  const before = { ...state, run: { ...state.run, taps: taps.slice(0, tapped) } };
  const { pile, run } = addRow(before, leads, { counted: countedBy(before.run, row.blows), ...row }, now);
  const beat = aged(run.beat, Math.max(0, (row.blows ?? 0) - tapped));
  return { pile, run: { ...run, taps: taps.slice(tapped), heard: state.run.heard && taps.length > tapped, beat, ...(!tapped && { earlier: [] }) } };
}

export function closeFoot(state, leads, now) {
  const blows = state.run.taps.length;
  const rhythm = rhythmNow(state.run);
  const hammer = blows ? hammerNow(state, leads, rhythm) : {};
  const { missed, doubled } = slipsIn(state.run, rhythm);
  const row = { depth: nextDepth(state, leads), blows, counted: countedBy(state.run, blows), ...hammer };
  const { pile, run } = addRow(state, leads, row, now);
  const log = hammer.stroke_timed ? withStrokeAbove(pile.log, state.run.earlier.length) : pile.log;
  return { pile: { ...pile, log }, run: { ...run, extraTaps: doubled.length - missed.length } };
}

/** The first soft feet take too few blows to time. The first timed stroke is carried up to them. */
function withStrokeAbove(log, tapsKept) {
  const { stroke } = log.at(-1);
  const rows = [...log];
  for (let index = rows.length - 2; index >= 0; index--) {
    const row = rows[index];
    tapsKept -= row.blows ?? Infinity;
    if (row.stroke || row.energy || tapsKept < 0) break;
    if (row.blows) rows[index] = { ...row, stroke, stroke_carried: true };
  }
  return rows;
}

/** Blows from no known mark moved the pile an unknown distance, so they make no row. */
export function firstMark({ pile, run }) {
  if (run.measuring || depthOf({ pile, run }) !== null) return { pile, run };
  return { pile, run: { ...clearTaps(run), unplaced: (run.unplaced ?? 0) + run.taps.length } };
}

/**
 * Make two rows of one that hid a missed mark. Unless its depth already allows for both, the rows
 * from there on were logged a mark short, and move down.
 */
export function splitRow({ pile, run }, { measures: { interval } }, index) {
  const { confirmed, reported_bearing, ...row } = pile.log[index];
  const by = row.depth - pile.log[index - 1]?.depth > 1.5 * interval ? 0 : interval;
  const lower = (each) => ({ ...each, depth: tidy(each.depth + by) });
  const note = `Half of ${row.blows} blows: a mark was missed.`;
  const half = Math.ceil(row.blows / 2);
  const log = [
    ...pile.log.slice(0, index),
    { note, ...row, depth: tidy(row.depth + by - interval), blows: half },
    { ...lower(row), note, blows: row.blows - half },
    ...pile.log.slice(index + 1).map(lower),
  ];
  const rowsOutdated = run.rowsOutdated > index ? run.rowsOutdated + 1 : run.rowsOutdated;
  return { pile: { ...pile, log }, run: { ...run, rowsOutdated, extraTaps: 0 } };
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
  const rowsOutdated = !row && run.rowsOutdated > index ? run.rowsOutdated - 1 : run.rowsOutdated;
  const extraTaps = index === pile.log.length - 1 ? 0 : run.extraTaps;
  return { pile: { ...pile, log }, run: { ...run, length: pending, rowsOutdated, extraTaps } };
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
  const measuring = { redrive, partFoot: run.measuring?.partFoot ?? run.taps, partHeard: run.measuring?.partHeard ?? run.heard };
  // Yesterday's beat says nothing of today's stroke.
  const next = redrive ? forgetBeat(clearTaps(run)) : clearTaps(run);
  return { pile, run: { ...next, measuring, lastBlowAt: null } };
}

/** Back to the log. Blows counted for a final set still drove the pile, so they join the foot's. */
export function cancelSet({ pile, run }) {
  const { redrive, partFoot, partHeard } = run.measuring;
  const taps = redrive ? partFoot : [...partFoot, ...run.taps];
  return { pile, run: { ...run, taps, earlier: [], measuring: null, heard: run.heard || partHeard } };
}

/** `moved` is how far the pile went in the unfinished foot before the set, if that was measured. */
export function recordSet(state, leads, reading, moved, now) {
  const stage = state.run.measuring.redrive
    ? "redrives"
    : (leads.timeline().at(-1)?.stage ?? "final");
  const partFoot = state.run.measuring.partFoot.length;
  const uncounted = partFoot + (state.run.unplaced ?? 0);
  const endedAt = state.run.lastBlowAt ?? now;
  let next = state;
  reading = { ...reading, counted: countedBy(state.run, reading.blows) };
  if (partFoot && moved != null) {
    const depth = halfUp(depthOf(state) + moved / leads.measures.set_per_length, 2);
    const hammer = hammerNow(
      { run: { ...state.run, earlier: [], taps: state.run.measuring.partFoot } },
      leads,
    );
    const how = state.run.measuring.partHeard ? "heard" : "tapped";
    const row = { depth, blows: partFoot, counted: how, penetration: moved, ...hammer };
    next = addRow(state, leads, row, endedAt);
  } else if (uncounted) {
    const past =
      depthOf(state) === null ? "" : ` past ${plain(depthOf(state))} ${leads.measures.length}`;
    reading = { ...reading, note: `${counted(uncounted, "blow")}${past} before this set.` };
  }
  const pile = { date: dateOf(now), ...stopClock(next, endedAt).pile };
  if (stage === "final") {
    pile.final = reading;
  } else if (stage === "redrives") {
    pile.redrives = [...(pile.redrives ?? []), { ...reading, date: dateOf(now) }];
  } else {
    const blanks = Object.fromEntries(READING_KEYS.map((key) => [key, null]));
    const extension = withoutBlanks({ ...leads.extensions.at(-1), ...blanks, ...reading });
    pile.extensions = [...leads.extensions.slice(0, -1), extension];
  }
  return { pile, run: { ...clearTaps(next.run), measuring: null, driving: false, unplaced: 0 } };
}

/** Put `reading` in the place of the latest set. */
export function correctSet({ pile, run }, leads, reading) {
  const { stage, reading: old } = leads.timeline().at(-1);
  const replace = (each) => (each === old ? withoutBlanks(reading) : each);
  const corrected = stage === "final" ? replace(old) : pile[stage].map(replace);
  return { pile: { ...pile, [stage]: corrected }, run };
}

// The pile itself

/** Where a form has no table of extensions, a splice before the final set just lengthens the pile. */
export const spliceIsExtension = ({ job, pile }) => job.lists_extensions || Boolean(pile.final);

/** A log begun in the office may give the whole length, though only a first piece is in the leads. */
export function lengthToSplice({ run }, leads) {
  if (spliceIsExtension(leads)) return leads.lengthInLeads;
  return run.length ?? leads.log.findLast((row) => row.length)?.length ?? leads.length;
}

/** `piece` is a state-owned cut-off, as {from, length, heat_number}, if that is what is added. */
export function splice(state, leads, { added, piece, ...weld }, now) {
  const pile = { ...state.pile, length: leads.length };
  const length = tidy(lengthToSplice(state, leads) + added);
  if (piece) pile.state_cutoffs = [...(pile.state_cutoffs ?? []), withoutBlanks(piece)];
  if (spliceIsExtension(leads)) {
    pile.extensions = [...leads.extensions, withoutBlanks({ added, ...weld, date: dateOf(now) })];
  } else {
    // With no extension to hold them, the heat and the welder go on the pile.
    const heats = [pile.heat_numbers, weld.added_heat].filter(Boolean).join(", ");
    Object.assign(pile, withoutBlanks({ heat_numbers: heats, splice_welder: weld.welder }));
    const [first, ...rest] = leads.log;
    if (first) pile.log = [{ length: leads.length, ...first }, ...rest];
    pile.length = Math.max(leads.length, length);
    // A typed weight stands for the first length, which only a log can keep.
    if (pile.weight && !first) pile.weight = leads.weightAt(pile.length);
  }
  const run = { ...forgetBeat(state.run), length, weight: null };
  return { pile, run: { ...run, rowsOutdated: leads.log.length } };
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
