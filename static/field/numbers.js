// Rounding as it is done on paper, and numbers as inspectors write them.
// The rounding mirrors engineering/rounding.py.

// Binary floats land a hair under a true half (48.25 may be 48.2499999999), so nudge them over.
const NUDGE = 1e-7;

export function halfUp(value, places = 0) {
  const scale = 10 ** places;
  return (Math.sign(value) * Math.floor(Math.abs(value) * scale + 0.5 + NUDGE)) / scale + 0;
}

export function roundDown(value, places = 0) {
  const scale = 10 ** places;
  return Math.floor(value * scale + NUDGE) / scale + 0;
}

/** Drop the binary noise from a sum of typed decimals. */
export const tidy = (value) => halfUp(value, 6);

export const sum = (values) => values.reduce((total, value) => total + (value ?? 0), 0);

/** Exactly `places` decimals. A blank stays blank. */
export function fixed(value, places) {
  return value == null ? "" : halfUp(value, places).toFixed(places).replace("-", "−");
}

/** As many decimals as the figure has, up to `most`. */
export function plain(value, most = 3) {
  return value == null ? "" : String(halfUp(value, most)).replace("-", "−");
}

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class Unreadable extends Error {}

const DECIMAL = /^(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)$/;
const FRACTION = /^(?:(\d+)(?: ?- ?| ))?(\d+) ?\/ ?(\d+)$/;
const FEET_AND_INCHES = /^([^'"]+?) ?' ?-? ?(?:([^'"]+?) ?"?)?$/;

function magnitude(text, typed) {
  if (DECIMAL.test(text)) return Number(text.replaceAll(",", ""));
  const fraction = FRACTION.exec(text);
  if (!fraction) throw new Unreadable(`“${typed}” is not a number.`);
  const [whole, above, below] = fraction.slice(1).map((part) => Number(part ?? 0));
  if (below === 0) throw new Unreadable(`“${typed}” divides by zero.`);
  if (above >= below) {
    throw new Unreadable(`“${typed}” is unclear. Leave a space after the whole number: 1 1/2.`);
  }
  return whole + above / below;
}

/** A decimal or a fraction; where `unit` is ft, also feet and inches. Throws Unreadable. */
export function parseNumber(text, unit = "") {
  const typed = text.trim();
  const cleaned = typed
    .replace(/[−–]/g, "-")
    .replace(/[′’‘]/g, "'")
    .replace(/[″”“]/g, '"')
    .replace(/\s+/g, " ");
  const sign = cleaned.startsWith("-") ? -1 : 1;
  const unsigned = cleaned.replace(/^[+-] ?/, "");
  const feet = unit === "ft" && FEET_AND_INCHES.exec(unsigned);
  if (!feet)
    return sign * magnitude(unit === "in" ? unsigned.replace(/ ?"$/, "") : unsigned, typed) + 0;
  const inches = feet[2] ? magnitude(feet[2], typed) : 0;
  if (inches >= 12) throw new Unreadable(`“${typed}” has 12 or more inches after the feet.`);
  return tidy(sign * (magnitude(feet[1], typed) + inches / 12));
}
