// What a pile as built says about its readings. Mirrors agencies/as_built.py.

import { sum, tidy } from "./numbers.js";

/** The blows known to have struck a new cushion before `reading`, if too few. Otherwise null. */
export function tooFewCushionBlows({ pile, log, job, measures }, reading, isSet) {
  const { new_cushion_depth: depth, new_cushion_blows: typed } = pile;
  if (depth == null && typed == null) return null;
  const last = log.at(-1);
  // A log often ends with the reading itself, whose blows did not come before it.
  const repeated = isSet
    ? last && last.blows === reading.blows && last.penetration === reading.penetration
    : last === reading;
  const rows = repeated ? log.slice(0, -1) : log;
  const top = (index) => rows[index - 1]?.depth ?? Math.max(0, tidy(rows[0].depth - measures.interval));
  const logged = () => sum(rows.filter((_, index) => top(index) >= depth).map((row) => row.blows));
  const blows = depth == null || (isSet && typed != null) ? typed : logged();
  return blows < job.tolerances.cushion_blows ? blows : null;
}

/** It rose more than is allowed, and is not known to have been struck since. */
export function unseatedHeave(leads) {
  const { heave, heave_date: measured } = leads.pile;
  if (!(heave > leads.job.tolerances?.heave)) return false;
  const since = ({ stage, observed, reading }) => stage !== "final" && observed && reading.date >= measured;
  return !leads.timeline().some(since);
}
