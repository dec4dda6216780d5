// How piles and readings are put into words, wherever they appear.

import { fixed } from "../numbers.js";

export const bearingText = ({ bearing, refusal, belowTable }, job) =>
  refusal ? "Refusal" : belowTable ? "Too low" : fixed(bearing, job.bearing_places);

export function bearingWithUnit(result, job) {
  return result.bearing === null
    ? bearingText(result, job)
    : `${bearingText(result, job)} ${job.measures.bearing}`;
}

/** "ft" or "0.25 m". */
export const perInterval = ({ interval, length }) =>
  interval === 1 ? length : `${interval} ${length}`;

export const logHeadings = ({ measures }) => [
  `Depth, ${measures.length}`,
  "Blows",
  `Stroke, ${measures.stroke}`,
  `Bearing, ${measures.bearing}`,
];
