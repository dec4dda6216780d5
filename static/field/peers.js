// What a reading is held against: the foundation's piles, as this device has them.
// Mirrors agencies/doubts/peers.py.

import { setOf } from "./formulas.js";

function median(values) {
  const known = values.filter((value) => value != null).sort((a, b) => a - b);
  return known.length ? (known[(known.length - 1) >> 1] + known[known.length >> 1]) / 2 : null;
}

// A tap changes no other pile, so each is worked out once.
const remembered = new WeakMap();

function governing(leads) {
  if (remembered.get(leads.pile)?.job !== leads.job) {
    const result = leads.timeline().findLast((each) => each.observed);
    remembered.set(leads.pile, { job: leads.job, result });
  }
  return remembered.get(leads.pile).result;
}

/** The foundation's medians, with `result` as this pile's governing reading. */
export function peersOf(leads, result) {
  const { others } = leads;
  const { fewest_others: fewest } = leads.job.doubt_limits;
  const results = others.map(governing).filter(Boolean);
  const sets = results.map((each) => each.set).filter((set) => set !== null);
  const unitWeights = [leads, ...others]
    .map(({ pile }) => !pile.pile_type && pile.weight / pile.length)
    .filter(Boolean);
  return {
    alone: !results.length,
    set: sets.length < fewest ? null : median(sets),
    bearing: median([result, ...results].map((each) => each.bearing)),
    unitWeight: unitWeights.length > fewest ? median(unitWeights) : null,
    energy: () => median(others.map(lastMeasuredEnergy)),
  };
}

export function lastMeasuredEnergy(leads) {
  const measured = ({ energy, source }) => energy && source !== "rated";
  const row = () => {
    const index = leads.log.findLastIndex((each, at) => measured(leads.logRow(each, at)));
    return index < 0 ? null : leads.logRow(leads.log[index], index);
  };
  return (leads.timeline().findLast(measured) ?? row())?.energy ?? null;
}

export function lastLoggedSet({ log, measures }) {
  const row = log.findLast((each) => setOf(each, measures) !== null);
  return row ? setOf(row, measures) : null;
}
