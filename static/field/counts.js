// What a blow count says beside the rows before it: a missed mark, or a pile that has stopped.

// Two feet logged as one double the count. Real ground does this to about one foot in 40.
const JUMP = 1.6;
// Soft feet jump about by nature, so a smaller count is queried only if it would stop the pile.
export const FEWEST_BLOWS_QUERIED = 20;
// Practical refusal is 10 blows an inch, for no more than 3 in (FHWA GEC 12).
const REFUSAL_BLOWS_PER_INCH = 10;
const REFUSAL_BLOWS = 30;
const MM_PER_INCH = 25.4;

/** A row's blows per foot or 0.25 m. Null if it gives neither blows nor a set. */
function blowsPerInterval({ blows, penetration, set }, { interval_penetration: interval }) {
  if (set != null && blows !== 0) return interval / set;
  if (blows == null) return null;
  return blows && (blows * interval) / (penetration ?? interval);
}

/** The greater count of the two rows above row `index`, or null where there are none. */
export function countBefore({ log, measures }, index) {
  const counts = log
    .slice(Math.max(0, index - 2), index)
    .map((row) => blowsPerInterval(row, measures))
    .filter((count) => count !== null);
  return counts.length ? Math.max(...counts) : null;
}

/** Its blows were counted from one mark to the next, not over a measured distance. */
export const isByMarks = (row) => row.blows > 0 && row.penetration == null && row.set == null;

export const jumps = (row, before) => before !== null && isByMarks(row) && row.blows > JUMP * before;

/** The count in one foot or 0.25 m that is practical refusal. */
export function refusalCount({ set, interval_penetration: interval }) {
  return Math.ceil((REFUSAL_BLOWS_PER_INCH * interval) / (set === "mm" ? MM_PER_INCH : 1));
}

/** The count at which a foot that should take `usual` blows may be standing at refusal. */
export const stalledCount = (measures, usual) =>
  Math.min(refusalCount(measures), (usual ?? Infinity) + REFUSAL_BLOWS);
