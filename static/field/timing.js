// The hammer's rhythm, and an open-end diesel's stroke, from the times of the inspector's taps.

import { feetFromBeat } from "./formulas.js";
import { halfUp, sum, tidy } from "./numbers.js";

// A tap this share of a beat after the last is no new blow.
const DOUBLED_UNDER = 0.5;
// A gap this share of a beat over the usual one is not timed, however uneven the taps are.
const MOST_LATE = 0.4;
const LEAST_LATE = 0.1;
// A longer gap is the hammer stopping, not the inspector missing blows.
const MOST_BEATS_IN_A_GAP = 3;
const FEWEST_STROKES = 5;
// With more slips a stroke than this, the beat found may be the inspector's and not the hammer's.
const MOST_SLIPS = 0.3;
const SHORTEST_BEAT_MS = 150;
const LONGEST_BEAT_MS = 20_000;
// Margins of error, as shares of the beat: good enough to look no further, and too wide to use.
const CLOSE_MARGIN = 0.005;
const WIDEST_MARGIN = 0.04;

const USUAL_TAPS = 11;
/** How many taps from earlier feet are kept, to time a foot whose own are few or uneven. */
export const TAPS_KEPT = 31;

// Of two middle values take the lower: it gives the lower stroke, and so the lower bearing.
const median = (values) => [...values].sort((a, b) => a - b)[(values.length - 1) >> 1];

/**
 * Fit a steady beat to `taps` (ms). Null until there is one. Otherwise `seconds` is the likeliest
 * beat, `least` the shortest that taps this uneven allow, and `missed` and `doubled` the taps at
 * which a slip is suspected.
 */
export function rhythmOf(taps) {
  const gaps = taps
    .slice(1)
    .map((tap, index) => tap - taps[index])
    .filter((gap) => gap >= SHORTEST_BEAT_MS && gap <= LONGEST_BEAT_MS);
  if (!gaps.length) return null;
  const usual = median(gaps);
  const scatter = median(gaps.map((gap) => Math.abs(gap / usual - 1)));
  const late = Math.min(MOST_LATE, LEAST_LATE + 6 * scatter);
  const { runs, missed, doubled } = unbrokenRuns(taps, usual, late);

  const strokes = sum(runs.map((run) => run.length - 1));
  const slips = doubled.length + runs.length - 1;
  if (strokes < FEWEST_STROKES || slips > MOST_SLIPS * strokes) return null;
  const { beat, margin } = fitBeat(runs, strokes);
  if (margin > WIDEST_MARGIN * beat) return null;
  return { seconds: beat / 1000, least: (beat - margin) / 1000, missed, doubled };
}

/** Split the taps wherever one is missed or the hammer stops, so that no gap lengthens the beat. */
function unbrokenRuns(taps, beat, late) {
  const [runs, missed, doubled] = [[[taps[0]]], [], []];
  for (let index = 1; index < taps.length; index++) {
    const [tap, last] = [taps[index], runs.at(-1).at(-1)];
    const [beats, next] = [tap, taps[index + 1] ?? Infinity].map((at) => (at - last) / beat);
    const nextFitsBetter = next <= 1 + MOST_LATE && Math.abs(next - 1) < Math.abs(beats - 1);
    if (beats >= 0 && (beats < DOUBLED_UNDER || nextFitsBetter)) {
      doubled.push(tap);
    } else if (beats >= 0 && beats <= 1 + late) {
      runs.at(-1).push(tap);
    } else {
      const whole = Math.round(beats);
      if (whole <= MOST_BEATS_IN_A_GAP) for (let n = 1; n < whole; n++) missed.push(tap);
      runs.push([tap]);
    }
  }
  return { runs, missed, doubled };
}

/** Least squares: one slope through every run, and how far chance could have moved it. */
function fitBeat(runs, strokes) {
  const points = runs.flatMap((run) => {
    const mean = sum(run.map((tap) => tap - run[0])) / run.length;
    return run.map((tap, index) => [index - (run.length - 1) / 2, tap - run[0] - mean]);
  });
  const spread = sum(points.map(([x]) => x * x));
  const beat = sum(points.map(([x, y]) => x * y)) / spread;
  const freedom = strokes - 1;
  const variance = sum(points.map(([x, y]) => (y - beat * x) ** 2)) / freedom;
  // Close to Student's t for one chance in a thousand.
  const errors = 3.1 + 12 / freedom;
  return { beat, margin: errors * Math.sqrt(variance / spread) };
}

/** The rhythm of this foot's `taps`, with as many `earlier` ones as it takes to be sure of it. */
export function rhythmNow({ earlier, taps }) {
  const all = [...earlier, ...taps];
  const latest = (count) => rhythmOf(all.slice(-Math.max(count, taps.length)));
  const own = latest(USUAL_TAPS);
  if (taps.length >= TAPS_KEPT || (own && own.least >= own.seconds * (1 - CLOSE_MARGIN)))
    return own;
  const longer = latest(TAPS_KEPT);
  // A stroke that has just dropped must not be propped up by the feet before.
  return !longer || own?.seconds < longer.least ? own : longer;
}

/** The suspected slips among this foot's own taps. */
export function slipsIn({ taps }, rhythm) {
  const own = (suspects = []) => suspects.filter((tap) => tap >= taps[0]);
  return { missed: own(rhythm?.missed).filter((tap) => tap > taps[0]), doubled: own(rhythm?.doubled) };
}

/** In ft or mm. Null where the beat gives no stroke that a hammer could have. */
export function strokeFrom(secondsPerStroke, timing, [lowest, highest]) {
  const feet = feetFromBeat(secondsPerStroke, timing);
  const stroke = tidy(halfUp((feet * timing.per_foot) / timing.step) * timing.step);
  return stroke >= lowest && stroke <= highest ? stroke : null;
}
