// One pile under its foundation's rules: what it weighs, and what a reading on it means.
// Mirrors agencies/bearings.py.

import { Lookup, blowCount } from "./criteria.js";
import {
  DrivingSystem,
  batterFactor,
  energyOf,
  fallingEnergy,
  setOf,
  strokeOf,
  verticalShare,
  weightOf,
} from "./formulas.js";
import { halfUp, sum, tidy } from "./numbers.js";

export const NO_ENERGY = "Give a stroke or a measured energy.";

const BEFORE_ANY_DATE = "0000";
const AFTER_ANY_DATE = "9999";

/** `rig` with `hammer` in the leads. Each constant under `kinds` is a share of the hammer's own. */
function withHammer(rig, hammer) {
  const kind = rig.kinds[hammer.kind];
  const { equation } = kind;
  const rated = hammer.rated_energy ?? null;
  return {
    ...rig,
    ...kind,
    equation: equation?.energy_cap
      ? { ...equation, energy_cap: rated && rated * equation.energy_cap }
      : equation,
    ram_weight: hammer.ram_weight,
    rated_energy: rated,
    max_stroke: hammer.max_stroke ?? null,
    cap_weight: kind.cap_weight * (hammer.cap_weight ?? 0),
    anvil_weight: kind.anvil_weight * (hammer.anvil_weight ?? 0),
  };
}

export class PileInLeads {
  #others;

  /**
   * `job` is the foundation as the server sent it; `pile` is in the record format. `drivenWith` is
   * the foundation's hammer as it was, and `others()` gives its other piles as this device has them.
   */
  constructor(job, pile, uid, { drivenWith, others } = {}) {
    this.job = job;
    this.pile = pile;
    this.uid = uid;
    this.measures = job.measures;
    this.onServer = job.piles.find((entry) => entry.uid === uid);
    const hammer = pile.hammer ?? drivenWith ?? job.hammer;
    this.hammer = pile.cap_weight == null ? hammer : { ...hammer, cap_weight: pile.cap_weight };
    const rig = job.rigs[this.onServer?.rig ?? 0];
    // A job that the first release stored has no `kinds`.
    this.rig = rig.kinds ? withHammer(rig, this.hammer) : rig;
    this.length = pile.length ?? (this.onServer ?? job).assumed_length;
    this.criteria = this.onServer?.criteria ?? job.criteria ?? null;
    this.log = pile.log ?? [];
    this.extensions = pile.extensions ?? [];
    this.#others = others;
  }

  /** The foundation's other piles. */
  get others() {
    if (this.#others) return this.#others();
    const entries = this.job.piles.filter(({ uid }) => uid !== this.uid);
    return entries.map(({ pile, uid }) => new PileInLeads(this.job, pile, uid));
  }

  /** The bearing to drive to: less than required once the engineer has accepted set-up. */
  target(redrive = false) {
    const { required_bearing: required, bearing_with_setup: least } = this.job;
    const redriven = () => this.pile.redrives?.some((each) => each.blows != null || each.set != null);
    if (least === null || redrive || redriven()) return { bearing: required, withSetup: false };
    // Only the server works out set-up, and a redrive that it has not seen may withdraw it.
    const withSetup = least > required || !this.others.some((other) => other.#changesSetup);
    return { bearing: withSetup ? least : required, withSetup };
  }

  get #changesSetup() {
    const sent = this.onServer?.pile;
    if (this.pile === sent || !(this.pile.redrives?.length || sent?.redrives?.length)) return false;
    const sets = ({ final, redrives, extensions }) => JSON.stringify([final, redrives, extensions]);
    return sets(this.pile) !== sets(sent ?? {});
  }

  /** With its extensions. */
  get lengthInLeads() {
    return this.length && tidy(this.length + sum(this.extensions.map((each) => each.added)));
  }

  get longestStroke() {
    return this.rig.max_stroke ?? this.job.usual.stroke[1];
  }

  get cutoffElevation() {
    return this.pile.cutoff_elevation ?? this.job.cutoff_elevation;
  }

  /** Of the tip, at a depth in the log. */
  elevationAt(depth) {
    const top = this.pile.log_top_elevation ?? this.cutoffElevation;
    if (top === null || depth === null) return null;
    return halfUp(top - depth * verticalShare(this.pile.batter), 3);
  }

  /** A distance below the cut-off, as a depth in the log. */
  depthAt(belowCutoff) {
    const top = this.pile.log_top_elevation ?? null;
    if (top === null || belowCutoff === null) return belowCutoff;
    if (this.cutoffElevation === null) return null;
    return tidy(belowCutoff + (top - this.cutoffElevation) / verticalShare(this.pile.batter));
  }

  /** The length whose weight enters the formula once `added` has been welded on. */
  weighedLength(added) {
    return (
      this.length && (added > this.job.extensions_ignored_up_to ? this.length + added : this.length)
    );
  }

  /** Of `length` of this pile, or null. A typed weight is its first length's, and grows with it. */
  weightAt(length) {
    const { weights, uniform } = this.rig;
    const table = (at) => tidy(weightOf(weights, at));
    const typed = this.pile.weight;
    if (typed == null) return length && weights ? table(length) : null;
    const first = Math.min(this.length ?? Infinity, this.log[0]?.length ?? Infinity);
    if (!(length > first)) return typed;
    const added =
      uniform && weights ? table(length) - table(first) : ((length - first) * typed) / first;
    return tidy(typed + added);
  }

  /** A row that follows the first `above` rows of the log. */
  logRow(row, above = this.log.length) {
    let { length } = this;
    for (let index = 0; index <= above; index++) {
      const { length: typed, depth } = index < above ? this.log[index] : row;
      // The length added, typed for the whole, would lighten the pile and lift its bearing.
      const misread = typed && typed < length && (index > 0 || typed < depth);
      length = misread ? Math.max(length, this.length ?? 0) : (typed ?? length);
    }
    const spliced = length && this.length && length > this.length;
    return this.#workOut(row, spliced ? this.weighedLength(length - this.length) : length, false);
  }

  /** A set taken now, with every extension on. */
  latestSet(reading) {
    return this.#set(reading, sum(this.extensions.map((each) => each.added)));
  }

  /** By date. On one day: final drive, redrive, extension. An undated extension is last. */
  timeline() {
    const driven = this.pile.date ?? BEFORE_ANY_DATE;
    const steps = this.pile.final
      ? [{ stage: "final", when: driven, reading: this.pile.final }]
      : [];
    let latest = driven;
    for (const reading of this.pile.redrives ?? []) {
      if (reading.date > latest) latest = reading.date;
      steps.push({ stage: "redrives", when: reading.date ?? latest, reading });
    }
    for (const reading of this.extensions) {
      steps.push({ stage: "extensions", when: reading.date ?? AFTER_ANY_DATE, reading });
    }
    let added = 0;
    return steps
      .sort((a, b) => (a.when > b.when) - (a.when < b.when))
      .map(({ stage, reading }) => {
        added += reading.added ?? 0;
        return { stage, ...this.#set(reading, added) };
      });
  }

  #set(reading, added) {
    const onRock = this.job.full_rating_on_rock && this.pile.tip_on_rock;
    return this.#workOut(reading, this.weighedLength(tidy(added)), onRock);
  }

  #workOut(reading, length, onRock) {
    const { job, rig, measures } = this;
    const set = setOf(reading, measures);
    const observed = set !== null || reading.blows === 0;
    const blank = {
      reading,
      length,
      set,
      observed,
      bearing: null,
      refusal: false,
      system: null,
      energy: null,
      assumed: false,
    };
    if (this.criteria && !rig.problem) return this.#lookUp(blank);
    if (rig.equation === null) return { ...blank, problem: rig.problem };

    const pileWeight = reading.weight ?? this.weightAt(length);
    if (pileWeight == null && rig.uses_weights) {
      return {
        ...blank,
        problem: `Give the pile’s ${rig.weights ? "length" : "weight"}, under More, Pile details.`,
      };
    }
    const blow = energyOf(reading, this, onRock);
    if (!blow) return { ...blank, problem: NO_ENERGY };

    const battered = rig.applies_batter_factor && this.pile.batter != null;
    const system = new DrivingSystem({
      rig,
      measures,
      pileWeight: pileWeight ?? 0,
      batterFactor: battered ? batterFactor(this.pile.batter, job.batter_friction) : 1,
    });
    // A powered ram's stroke, held down to a share of the rating, was still seen.
    const assumed = blow.source === "rated" && blow.stroke === null;
    const result = { ...blank, ...blow, system, pileWeight, assumed };
    if (set === null) return result;
    const exact = system.bearing(blow.energy, set);
    if (exact === null) return { ...result, refusal: true };
    return { ...result, bearing: halfUp(exact, job.bearing_places) };
  }

  /** No rating or measured energy stands in for a missing stroke. */
  #lookUp(blank) {
    const { job, measures } = this;
    const { reading, set } = blank;
    const stroke = strokeOf(reading, this);
    const drop = stroke && tidy(stroke - 2 * (reading.bounce ?? 0));
    if (!(drop > 0)) return { ...blank, assumed: true };
    const system = new Lookup(this.criteria, drop, job);
    const energy = fallingEnergy(stroke, reading, this);
    const result = { ...blank, system, energy, stroke, source: "stroke" };
    if (set === null) return result;
    const exact = system.bearingAt(blowCount(reading, measures));
    if (exact === null) return { ...result, belowTable: true };
    const bearing = halfUp(exact, job.bearing_places);
    return { ...result, bearing: exact === job.required_bearing ? Math.max(exact, bearing) : bearing };
  }
}
