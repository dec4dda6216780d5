// A confirmation belongs to the figures that were confirmed: changing one clears it.
// Mirrors agencies/confirmations.py, whose lists of figures come with the job.

import { withoutBlanks } from "./draft.js";

const LISTS = ["log", "redrives", "extensions"];

const confirmedIn = (pile) =>
  [pile.final, ...LISTS.flatMap((name) => pile[name] ?? [])].filter((each) => each?.confirmed);

function withReadings(pile, change) {
  const lists = LISTS.map((name) => [name, pile[name]?.map(change)]);
  return withoutBlanks({ ...pile, final: pile.final && change(pile.final), ...Object.fromEntries(lists) });
}

/** Vouch for one of the pile's readings. */
export function confirm({ pile, run }, reading) {
  const vouch = (each) => (each === reading ? { ...each, confirmed: true } : each);
  return { pile: withReadings(pile, vouch), run };
}

/** `after`, confirmed only where `before` confirmed the same figures. */
export function withStandingConfirmations(before, after, figures) {
  if (before === after || !figures || !confirmedIn(after).length) return after;
  const key = (pile, reading) =>
    JSON.stringify([figures.reading.map((x) => reading[x]), figures.pile.map((x) => pile[x])]);
  const standing = new Set(confirmedIn(before).map((each) => key(before, each)));
  return withReadings(after, (each) =>
    each.confirmed && !standing.has(key(after, each))
      ? withoutBlanks({ ...each, confirmed: null })
      : each,
  );
}
