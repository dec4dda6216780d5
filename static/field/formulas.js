// Bearing from set, and set from bearing. Mirrors engineering/{equations,driving,readings}.py.
// Every constant comes from the server; tests/field/test_parity.py holds the two sides together.

import { halfUp, roundDown, tidy } from "./numbers.js";

const SHAPES = {
  impact({ k, c, r, energy_unit }, ram, driven) {
    const numerator = (energy) =>
      k * (energy / energy_unit) * ((ram + r * driven) / (ram + driven));
    return {
      force: (energy, set) => numerator(energy) / (set + c),
      setFor: (force, energy) => numerator(energy) / force - c,
    };
  },
  logarithmic({ k, power, offset, energy_cap }) {
    const slope = (energy) => k * Math.min(energy, energy_cap ?? Infinity) ** power;
    return {
      force: (energy, set) =>
        set === 0 ? null : Math.max(0, slope(energy) * (1 - Math.log10(set)) - offset),
      setFor: (force, energy) => 10 ** (1 - (force + offset) / slope(energy)),
    };
  },
};

/** Everything in a bearing except the energy and the set. */
export class DrivingSystem {
  constructor({ rig, measures, pileWeight, batterFactor }) {
    const driven = pileWeight + rig.cap_weight + rig.anvil_weight;
    this.equation = SHAPES[rig.equation.shape](rig.equation, rig.ram_weight, driven);
    this.rig = rig;
    this.measures = measures;
    this.pileWeight = pileWeight;
    this.batterFactor = batterFactor;
  }

  /** Unrounded, in tons or kN. Null means refusal: the formula has no value at S = 0. */
  bearing(energy, set) {
    const force = this.equation.force(energy, set);
    return force === null ? null : (force * this.batterFactor) / this.measures.force_per_bearing;
  }

  /** The largest printed set that reaches `required`. Null when this energy cannot. */
  passingSet(required, energy) {
    const force = (required * this.measures.force_per_bearing) / this.batterFactor;
    const set = roundDown(this.equation.setFor(force, energy), this.measures.set_places);
    return set > 0 ? set : null;
  }

  /** The fewest blows per foot or 0.25 m whose printed set reaches `required`. */
  passingBlows(required, energy) {
    const set = this.passingSet(required, energy);
    if (set === null) return null;
    const { interval_penetration: moved, set_places: places } = this.measures;
    let blows = Math.max(1, Math.floor(moved / (set + 0.5 / 10 ** places)));
    while (halfUp(moved / blows, places) > set) blows += 1;
    return blows;
  }
}

/** S: typed, or penetration / blows rounded as the form prints it. Null without a blow. */
export function setOf(reading, measures) {
  return reading.blows === 0 ? null : (reading.set ?? countedSet(reading, measures));
}

/** The set that the blow count alone gives. */
export function countedSet({ blows, penetration }, measures) {
  if (!blows) return null;
  return halfUp((penetration ?? measures.interval_penetration) / blows, measures.set_places);
}

/** Timing gives only an open-end diesel's stroke, and not on a flat batter. */
export function canBeTimed({ rig, pile, job }) {
  return rig.timed && (pile.batter ?? Infinity) >= job.timing.flattest_batter;
}

/** An open-end diesel's stroke in feet, unrounded. */
export const feetFromBeat = (seconds, timing) =>
  timing.coefficient * (timing.strokes * seconds) ** 2 - timing.offset;

/** As it was read, or as the blows per minute give it. */
export function strokeOf({ stroke, blows_per_minute: rate }, leads) {
  if (stroke != null) return stroke;
  if (rate == null || !canBeTimed(leads)) return null;
  const { timing } = leads.job;
  return tidy(halfUp(feetFromBeat(60 / rate, timing), 1) * timing.per_foot);
}

/** W x H, with twice any bounce taken off the stroke. */
export function fallingEnergy(stroke, { bounce }, { rig, measures }) {
  return rig.ram_weight * (stroke - 2 * (bounce ?? 0)) * measures.energy_per_weight_stroke;
}

/**
 * E, as {energy, source, stroke}, or null. `source` is "stroke", "measured" or "rated".
 * A powered ram's measured energy comes before its stroke, which gives no more than a share of the
 * rating. Any other's is W x H; then the measured energy; then by its blows per minute; then rated.
 */
export function energyOf(reading, leads, onRock) {
  const { rig, job } = leads;
  if (reading.energy != null && (rig.powered || reading.stroke == null)) {
    return { energy: reading.energy, source: "measured", stroke: reading.stroke ?? null };
  }
  const stroke = strokeOf(reading, leads);
  const allowed = rig.rated_energy && rig.rated_energy * job.rated_share;
  if (stroke === null) {
    return allowed && { energy: onRock ? rig.rated_energy : allowed, source: "rated", stroke };
  }
  const energy = fallingEnergy(stroke, reading, leads);
  if (energy <= 0) return null;
  if (rig.powered && allowed && energy > allowed) return { energy: allowed, source: "rated", stroke };
  return { energy, source: "stroke", stroke };
}

export const batterFactor = (batter, friction) =>
  (batter - friction) / Math.sqrt(1 + batter * batter);

/** How far down one unit of length along the pile goes. */
export const verticalShare = (batter) =>
  batter == null ? 1 : batter / Math.sqrt(1 + batter * batter);

/** The weight of `length` of pile, from the server's [length, weight] points. */
export function weightOf(points, length) {
  const next = points.findIndex(([at]) => at >= length);
  const index = next < 0 ? points.length - 1 : Math.max(next, 1);
  const [[shorter, lighter], [longer, heavier]] = [points[index - 1], points[index]];
  return lighter + ((heavier - lighter) * (length - shorter)) / (longer - shorter);
}
