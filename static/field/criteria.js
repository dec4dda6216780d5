// Reading a bearing from driving criteria. Mirrors engineering/criteria_reading.py: every kind of
// table comes down to one curve of [blows, bearing] at the stroke seen, and nothing is extrapolated.

import { countedSet, setOf } from "./formulas.js";
import { roundDown, tidy } from "./numbers.js";

const NOISE = 1e-9;

const sorted = (points) => points.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
const along = ([x0, y0], [x1, y1], x) => y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);

/** Null before the first point. Past the last, the last holds. */
function interpolate(points, x) {
  if (!points.length || x + NOISE < points[0][0]) return null;
  const next = points.findIndex(([at]) => at > x + NOISE);
  if (next < 0) return points.at(-1)[1];
  return x <= points[next - 1][0] ? points[next - 1][1] : along(points[next - 1], points[next], x);
}

function firstReaching(points, y) {
  const at = points.findIndex(([, value]) => value + NOISE >= y);
  if (at <= 0) return at < 0 ? null : points[0][0];
  const [low, high] = [points[at - 1], points[at]].map(([x, value]) => [value, x]);
  return Math.min(points[at][0], along(low, high, y));
}

const graphOf = (rows) => sorted(rows.map(({ blows, bearing }) => [blows, bearing]));

const CURVES = {
  curves({ rows }, stroke) {
    const strokes = rows.map((row) => row.stroke).sort((a, b) => a - b);
    const below = strokes.findLast((each) => each <= stroke + NOISE);
    if (below === undefined) return [];
    const above = strokes.find((each) => each >= stroke - NOISE) ?? strokes.at(-1);
    const [lower, higher] = [below, above].map((at) => graphOf(rows.filter((row) => row.stroke === at)));
    if (above === below) return lower;
    const counts = [...new Set([...lower, ...higher].map(([blows]) => blows))].sort((a, b) => a - b);
    return counts.flatMap((blows) => {
      const [low, high] = [interpolate(lower, blows), interpolate(higher, blows)];
      return low === null || high === null ? [] : [[blows, along([below, low], [above, high], stroke)]];
    });
  },
  graph({ rows }, stroke, share) {
    const graph = graphOf(rows);
    const most = interpolate(sorted(rows.map((row) => [share * row.stroke, row.bearing])), stroke);
    const blows = most && firstReaching(graph, most);
    return blows ? [...graph.filter(([, bearing]) => bearing < most), [blows, most]] : [];
  },
  "stroke-table"({ rows }, stroke) {
    const blows = interpolate(sorted(rows.map((row) => [row.stroke, row.blows])), stroke);
    return blows ? [[blows, rows[0].bearing]] : [];
  },
};

/** The blows per foot or 0.25 m, unrounded. A typed set wins, unless it is only the count's. */
export function blowCount(reading, measures) {
  const [set, interval] = [setOf(reading, measures), measures.interval_penetration];
  if (!reading.blows || set !== countedSet(reading, measures)) return interval / set;
  return (reading.blows * interval) / (reading.penetration ?? interval);
}

/** One table at one stroke. It answers as a DrivingSystem does. */
export class Lookup {
  constructor(criteria, stroke, job) {
    this.curve = CURVES[criteria.kind](criteria, stroke, job.graph_stroke_share);
    this.most = criteria.kind === "stroke-table" ? job.required_bearing : Infinity;
    this.measures = job.measures;
  }

  /** Unrounded, or null below the table. */
  bearingAt(blows) {
    const found = interpolate(this.curve, blows);
    return found && Math.min(found, this.most);
  }

  bearing(_, set) {
    return this.bearingAt(this.measures.interval_penetration / set) ?? 0;
  }

  passingBlows(required) {
    const blows = firstReaching(this.curve, required);
    return blows && Math.ceil(tidy(blows));
  }

  passingSet(required) {
    const blows = firstReaching(this.curve, required);
    return blows && roundDown(this.measures.interval_penetration / blows, this.measures.set_places);
  }
}

const bare = (value) => String(value).toLowerCase().replaceAll("×", "x").replace(/[\s-]/g, "");

/** Mirrors agencies/criteria_equipment.py. A figure that either leaves blank is no difference. */
export const isAnotherHammer = (one, other, figures) =>
  figures.some((name) => one[name] && other[name] && bare(one[name]) !== bare(other[name]));
