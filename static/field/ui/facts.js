// The labels, units and help of a pile's fields, from their declarations in record.py.
//
// They come with the page, not with a job, so they always match this code, even offline.

let declared;

/** The boxes of "pile", "final", "log", "redrives", "extensions" or "stoppages", by name. */
export function boxesOf(part) {
  declared ??= JSON.parse(document.getElementById("facts").textContent);
  return declared[part];
}

/** One field for `openForm`, in the job's units. `more` adds its value, or overrides. */
export function box(job, part, name, more = {}) {
  const { unit, ...rest } = boxesOf(part)[name];
  const filled = unit?.replace(/\{(\w+)\}/g, (_, measure) => job.measures[measure]);
  return { name, ...rest, unit: filled, usual: job.usual[name], ...more };
}
