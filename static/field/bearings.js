// One pile under its foundation's rules: what it weighs, and what a reading on it means.
// Mirrors agencies/bearings.py.

import {
  DrivingSystem,
  batterFactor,
  energyOf,
  setOf,
  verticalShare,
  weightOf,
} from "./formulas.js";
import { halfUp, sum, tidy } from "./numbers.js";

export const NO_ENERGY = "Give a stroke or a measured energy.";

const BEFORE_ANY_DATE = "0000";
const AFTER_ANY_DATE = "9999";

export class PileInLeads {
  /** `job` is the foundation as the server sent it; `pile` is in the record format. */
  constructor(job, pile, uid) {
    this.job = job;
    this.pile = pile;
    this.measures = job.measures;
    const known = job.piles.find((entry) => entry.uid === uid);
    this.rig = job.rigs[known?.rig ?? 0];
    this.length = pile.length ?? (known ?? job).assumed_length;
    this.log = pile.log ?? [];
    this.extensions = pile.extensions ?? [];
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

  /** A row that follows the first `above` rows of the log. */
  logRow(row, above = this.log.length) {
    let length = row.length;
    for (let index = above - 1; length == null && index >= 0; index--)
      length = this.log[index].length;
    length ??= this.length;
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
      set,
      observed,
      bearing: null,
      refusal: false,
      system: null,
      energy: null,
    };
    if (rig.equation === null) return { ...blank, problem: rig.problem };

    let pileWeight = reading.weight ?? this.pile.weight;
    if (pileWeight == null && length && rig.weights)
      pileWeight = tidy(weightOf(rig.weights, length));
    if (pileWeight == null && rig.uses_weights) {
      return {
        ...blank,
        problem: `Give the pile’s ${rig.weights ? "length" : "weight"}, under More, Pile details.`,
      };
    }
    const ratedShare = onRock ? 1 : job.rated_share;
    const energy = energyOf(reading, rig, measures, ratedShare);
    if (energy === null) return { ...blank, problem: NO_ENERGY };

    const battered = rig.applies_batter_factor && this.pile.batter != null;
    const system = new DrivingSystem({
      rig,
      measures,
      pileWeight: pileWeight ?? 0,
      batterFactor: battered ? batterFactor(this.pile.batter, job.batter_friction) : 1,
    });
    const result = { ...blank, system, energy, ratedShare };
    if (set === null) return result;
    const exact = system.bearing(energy, set);
    if (exact === null) return { ...result, refusal: true };
    return { ...result, bearing: halfUp(exact, job.bearing_places) };
  }
}
