// A change of hammer at the pile. Actions are as in driving.js.

import { depthOf, withoutBlanks } from "./draft.js";
import { plain } from "./numbers.js";

export const hammerName = (hammer, { weight }) =>
  hammer.name || `${plain(hammer.ram_weight)} ${weight} ram`;

/** The pile with its own `hammer`. A cap that the office gave this pile stays the office's. */
export const correctHammer = ({ pile, run }, hammer) => ({ pile: { ...pile, hammer }, run });

/** A record holds one hammer for each pile, so a change part-way is noted in its remarks. */
export function changeHammer(state, leads, hammer) {
  const { pile, run } = correctHammer(state, hammer);
  const { log, measures } = leads;
  const at = depthOf(state) === null ? "" : ` to ${plain(depthOf(state))} ${measures.length}`;
  const note = (log.length || pile.final) && `Driven${at} with ${hammerName(leads.hammer, measures)}.`;
  const remarks = [pile.remarks, note].filter(Boolean).join("\n");
  // The last hammer's stroke and rows say nothing of this one.
  const fresh = { typed: null, earlier: [], beat: null, rowsOutdated: log.length };
  return { pile: withoutBlanks({ ...pile, remarks }), run: { ...run, ...fresh } };
}
