// The hammer's rhythm, and an open-end diesel's stroke, from the times of the inspector's taps.

import { halfUp, tidy } from "./numbers.js";

// A tap may be this share of a beat early or late.
const SLACK = 0.25;
// A longer gap is the hammer stopping, not the inspector missing blows.
const MOST_BEATS_IN_A_GAP = 3;
const FEWEST_STROKES = 5;
// With more slips a stroke than this, the beat found may be the inspector's and not the hammer's.
const MOST_SLIPS = 0.3;
const SHORTEST_BEAT_MS = 150;
const LONGEST_BEAT_MS = 20_000;

/**
 * Fit a steady beat to `taps` (ms). A gap of two or three beats counts as that many strokes, a
 * tap between beats is passed over, and a stop is left out. Null until there is a steady beat.
 */
export function rhythmOf(taps) {
  const gaps = taps
    .slice(1)
    .map((tap, index) => tap - taps[index])
    .filter((gap) => gap >= SHORTEST_BEAT_MS && gap <= LONGEST_BEAT_MS)
    .sort((a, b) => a - b);
  if (!gaps.length) return null;
  // Of two middle gaps take the shorter: it gives the lower stroke, and so the lower bearing.
  const beat = gaps[(gaps.length - 1) >> 1];

  const missed = [];
  const doubled = [];
  let [strokes, elapsed, offBeat, last] = [0, 0, 0, taps[0]];
  for (const tap of taps.slice(1)) {
    const beats = (tap - last) / beat;
    const whole = Math.round(beats);
    if (beats >= 0 && beats < 1 - SLACK) {
      doubled.push(tap);
      continue;
    }
    if (whole >= 1 && whole <= MOST_BEATS_IN_A_GAP && Math.abs(beats - whole) <= SLACK) {
      strokes += whole;
      elapsed += tap - last;
      for (let skipped = 1; skipped < whole; skipped++) missed.push(tap);
    } else {
      offBeat += 1;
    }
    last = tap;
  }
  const steady =
    strokes >= FEWEST_STROKES && missed.length + doubled.length + offBeat <= MOST_SLIPS * strokes;
  return steady ? { seconds: elapsed / strokes / 1000, missed, doubled } : null;
}

/** In ft or mm. Null where the beat gives no stroke that a hammer could have. */
export function strokeFrom(secondsPerStroke, timing, [lowest, highest]) {
  const feet = timing.coefficient * (timing.strokes * secondsPerStroke) ** 2 - timing.offset;
  const stroke = tidy(halfUp((feet * timing.per_foot) / timing.step) * timing.step);
  return stroke >= lowest && stroke <= highest ? stroke : null;
}
