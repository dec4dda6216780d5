// Finds a pile hammer's blows in sound. It imports nothing and touches no DOM, so the same file
// runs in an AudioWorklet and under Node.
//
//   Spectrogram    samples → the power in 16 bands, every 8 ms
//   ImpactFinder   those frames → every sudden sound, with its spectrum as it dies away
//   Beat           a run of impacts that are evenly spaced and sound alike
//   BlowDetector   which beat is the hammer's, and not its echo, its ram or a truck's beeper
//
// Every test is of one sound against another, so nothing depends on the microphone's level.

const BAND_EDGES = [
  90, 220, 350, 500, 680, 880, 1120, 1400, 1720, 2100, 2550, 3100, 3750, 4500, 5400, 6400, 7600,
];
const BANDS = BAND_EDGES.length - 1;
const FRAME_SECONDS = 0.008;
// An impact is described by its power in each band over these spans of frames from its onset.
const SPANS = [[-1, 3], [3, 8], [8, 15], [15, 26]];
const CELLS = SPANS.length * BANDS;
const FRAMES_AHEAD = SPANS.at(-1)[1];
const FRAMES_KEPT = 4096;
const SILENCE = 1e-14;

// How sudden a sound is: the sum over the bands of its squared rise, in standard deviations.
const LEAST_ONSET = 9;
const LEAST_ONSET_OF_A_BEAT = 22;
const FAINT_ONSET = 45;

// Seconds. The periods leave a margin around 0.7 to 1.6.
const SHORTEST_PERIOD = 0.6;
const LONGEST_PERIOD = 1.85;
const LONGEST_ECHO = 0.38;
const MEMORY = 20;

// dB. No blow differs more than this from the one before.
const LOOSEST_MISFIT = 4.2;

const BLOWS_TO_START = 5;
const BLOWS_TO_RESUME = 3;
const MOST_BEATS_IN_A_GAP = 3;

const decibels = (ratio) => 10 * Math.log10(ratio);
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
const mostly = (items, test) => 2 * items.filter(test).length > items.length;
const pairs = (items, apart = 1) => items.slice(apart).map((item, index) => [items[index], item]);

/** Cuts samples into half-overlapping windows, and gives `onFrame` the power in each band. */
class Spectrogram {
  #filled = 0;
  #rumble = 0;

  constructor(sampleRate, onFrame) {
    this.onFrame = onFrame;
    this.hop = Math.round(sampleRate * FRAME_SECONDS);
    this.samples = new Float64Array(2 * this.hop);
    this.taper = this.samples.map((_, at) => Math.sin((Math.PI * (at + 0.5)) / (2 * this.hop)) ** 2);
    this.rumbleRate = 1 - Math.exp((-2 * Math.PI * BAND_EDGES[0]) / sampleRate);

    const bits = Math.ceil(Math.log2(this.samples.length));
    const size = 2 ** bits;
    this.real = new Float64Array(size);
    this.imaginary = new Float64Array(size);
    this.cosines = this.real.map((_, at) => Math.cos((2 * Math.PI * at) / size));
    this.sines = this.real.map((_, at) => -Math.sin((2 * Math.PI * at) / size));
    this.reversed = new Uint32Array(size);
    for (let at = 1; at < size; at++) {
      this.reversed[at] = (this.reversed[at >> 1] >> 1) | ((at & 1) << (bits - 1));
    }
    this.edges = BAND_EDGES.map((hertz) => Math.min(size / 2, Math.ceil((hertz * size) / sampleRate)));
    this.power = new Float64Array(BANDS);
  }

  push(input) {
    const { samples, hop } = this;
    for (let at = 0; at < input.length; at++) {
      const sample = Number.isFinite(input[at]) ? input[at] : 0;
      // Wind is mostly below the lowest band, and would leak into the others.
      this.#rumble += this.rumbleRate * (sample - this.#rumble) + 1e-20;
      samples[this.#filled++] = sample - this.#rumble;
      if (this.#filled < samples.length) continue;
      this.#measure();
      samples.copyWithin(0, hop);
      this.#filled = hop;
    }
  }

  #measure() {
    const { samples, taper, real, imaginary, reversed, edges, power } = this;
    real.fill(0);
    imaginary.fill(0);
    for (let at = 0; at < samples.length; at++) real[reversed[at]] = samples[at] * taper[at];
    this.#transform();
    for (let band = 0; band < BANDS; band++) {
      let total = 0;
      for (let bin = edges[band]; bin < edges[band + 1]; bin++) {
        total += real[bin] * real[bin] + imaginary[bin] * imaginary[bin];
      }
      power[band] = total / (real.length * samples.length) + SILENCE;
    }
    this.onFrame(power);
  }

  /** A radix-2 fast Fourier transform, in place, of input in bit-reversed order. */
  #transform() {
    const { real, imaginary, cosines, sines } = this;
    const size = real.length;
    for (let half = 1, stride = size >> 1; half < size; half <<= 1, stride >>= 1) {
      for (let offset = 0; offset < half; offset++) {
        const cosine = cosines[offset * stride];
        const sine = sines[offset * stride];
        for (let low = offset; low < size; low += 2 * half) {
          const high = low + half;
          const x = real[high] * cosine - imaginary[high] * sine;
          const y = real[high] * sine + imaginary[high] * cosine;
          real[high] = real[low] - x;
          imaginary[high] = imaginary[low] - y;
          real[low] += x;
          imaginary[low] += y;
        }
      }
    }
  }
}

/** Gives `onImpact` each sudden sound, once it has had a fifth of a second to die away. */
class ImpactFinder {
  frames = 0;
  #power = new Float64Array(FRAMES_KEPT * BANDS);
  #onsets = new Float64Array(FRAMES_KEPT);
  /** The median size of each band's rises and falls, in dB. */
  #flutter = new Float64Array(BANDS).fill(1.5);

  constructor(frameSeconds, onImpact) {
    this.frameSeconds = frameSeconds;
    this.onImpact = onImpact;
  }

  /** The time up to which every impact has been given. */
  get now() {
    return (this.frames - FRAMES_AHEAD + 0.5) * this.frameSeconds;
  }

  push(power) {
    this.#power.set(power, (this.frames++ % FRAMES_KEPT) * BANDS);
    if (this.frames >= 3) this.#scoreOnset(this.frames - 3);
    const frame = this.frames - FRAMES_AHEAD;
    if (frame >= 0 && this.#isPeak(frame)) this.onImpact(this.#describe(frame));
  }

  /** The sound from each frame between two times, whether or not anything stood out there. */
  between(from, to) {
    const first = Math.max(0, Math.round(from / this.frameSeconds - 0.5));
    const last = Math.min(this.frames - FRAMES_AHEAD, Math.round(to / this.frameSeconds - 0.5));
    return Array.from({ length: last - first + 1 }, (_, index) => this.#describe(first + index));
  }

  #mean(band, from, to) {
    let total = 0;
    const first = Math.max(0, from);
    for (let frame = first; frame < to; frame++) {
      total += this.#power[(frame % FRAMES_KEPT) * BANDS + band];
    }
    return to > first ? total / (to - first) : SILENCE;
  }

  #scoreOnset(frame) {
    let onset = 0;
    for (let band = 0; band < BANDS; band++) {
      const rise = decibels(this.#mean(band, frame, frame + 3) / this.#mean(band, frame - 7, frame - 1));
      const flutter = this.#flutter[band];
      this.#flutter[band] = Math.max(0.5, flutter * (Math.abs(rise) > flutter ? 1.01 : 0.99));
      onset += Math.max(0, rise / (1.5 * flutter) - 1) ** 2;
    }
    this.#onsets[frame % FRAMES_KEPT] = onset;
  }

  #isPeak(frame) {
    const onset = this.#onsets[frame % FRAMES_KEPT];
    if (onset < LEAST_ONSET) return false;
    for (let other = Math.max(0, frame - 3); other <= frame + 3; other++) {
      const rival = this.#onsets[other % FRAMES_KEPT];
      if (rival > onset || (rival === onset && other < frame)) return false;
    }
    return true;
  }

  #describe(frame) {
    const heard = new Float64Array(CELLS);
    const added = new Float64Array(CELLS);
    const before = new Float64Array(BANDS);
    const lull = new Float64Array(BANDS);
    let [risen, faded, energy, struck, cracks, switched, ended] = [0, 0, SILENCE, 0, 0, 0, 0];
    for (let band = 0; band < BANDS; band++) {
      before[band] = this.#mean(band, frame - 9, frame - 2);
      const [first, second, third, last] = SPANS.map(([from, to], span) => {
        const cell = span * BANDS + band;
        heard[cell] = this.#mean(band, frame + from, frame + to);
        added[cell] = Math.max(0, heard[cell] - before[band]);
        return heard[cell];
      });
      lull[band] = Math.min(before[band], third, last);
      const peak = Math.max(first, second);
      const rise = Math.max(0, peak - 3 * before[band]);
      risen += rise;
      if (Math.min(third, last) < 0.65 * peak) {
        faded += rise;
        SPANS.forEach(([from, to], span) => {
          energy += (to - from) * clamp(heard[span * BANDS + band] - 1.5 * before[band], 0, rise);
        });
      }
      if (first > 2.5 * Math.max(before[band], third)) cracks++;
      struck += Math.max(0, first - 2 * Math.max(before[band], third));
      // A tone that comes on and holds, or one that goes off with a click.
      const holds = third > 0.8 * second && third < 1.25 * second;
      if (holds && BAND_EDGES[band] >= 350) {
        switched = Math.max(switched, third - 4 * before[band], before[band] - 4 * third);
      }
      if (BAND_EDGES[band] >= 350) ended = Math.max(ended, before[band] - 10 * third);
    }
    switched = Math.max(switched, ended);
    return {
      time: (frame + 0.5) * this.frameSeconds,
      onset: this.#onsets[frame % FRAMES_KEPT],
      // Over its whole length, since a clank may begin as loudly as a blow.
      loudness: decibels(energy),
      // A blow dies away, or rings on after a crack. A beeper, a horn or a voice holds its note.
      percussive:
        (faded > 0.3 * risen && struck > 0.15 * switched) || (cracks >= 6 && struck > 0.05 * risen),
      endsNote: ended > 2 * risen,
      heard,
      added,
      before,
      lull,
    };
  }
}

/**
 * Compares an impact with a `sound`: the power that a blow adds to each cell. All three are in dB.
 *
 *   gain      how much louder the impact is
 *   misfit    how far its shape differs, at that gain
 *   lacking   how much of the sound is absent, at its usual level. Other noise can only add.
 */
function compare(sound, { heard, added, before, lull }) {
  const gains = [];
  const weights = [];
  const loudest = Math.max(...sound);
  // What is 35 dB under the loudest cell is the site's noise more than the blow's.
  const floor = loudest / 3000 + SILENCE;
  for (let cell = 0; cell < CELLS; cell++) {
    const noise = before[cell % BANDS] + floor;
    gains.push((added[cell] + 0.1 * noise) / (sound[cell] + 0.1 * noise));
    weights.push((sound[cell] / (sound[cell] + 2 * noise)) ** 2);
  }
  const gain = weightedMedian(gains, weights);

  let [misfit, weight, lacking, expectedWeight] = [0, SILENCE, 0, SILENCE];
  for (let cell = 0; cell < CELLS; cell++) {
    const [least, most] = [lull[cell % BANDS], before[cell % BANDS]];
    const expected = gain * (sound[cell] + floor);
    const found = heard[cell] + gain * floor;
    const under = clamp(decibels((expected + least) / found), 0, 12);
    const over = clamp(decibels(found / (expected + most)), 0, 7);
    const own = Math.max(gain * sound[cell], added[cell]);
    const share = own / (own + 2 * most + gain * floor);
    misfit += share * (under + over) ** 2;
    weight += share;
    const absent = clamp(decibels((sound[cell] + floor) / (heard[cell] + floor)), 0, 12);
    lacking += weights[cell] * absent ** 2;
    expectedWeight += weights[cell];
  }
  return {
    gain: decibels(gain),
    misfit: Math.sqrt(misfit / weight),
    lacking: Math.sqrt(lacking / expectedWeight),
  };
}

/** How much of the rise that `sound` would make over the noise is there: 1 all, −1 none. */
function support(sound, { heard, before }) {
  let [found, wanted] = [0, 20];
  for (let band = 0; band < BANDS; band++) {
    const expected = Math.min(15, decibels(1 + (0.7 * sound[band]) / before[band]));
    const rise = clamp(decibels(heard[band] / before[band]), 0, expected);
    found += expected * (2 * rise - expected);
    wanted += expected ** 2;
  }
  return found / wanted;
}

function weightedMedian(values, weights) {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  let rest = sum(weights) / 2;
  return values[order.find((index) => (rest -= weights[index]) <= 0) ?? order.at(-1)];
}

/** The sound that these impacts share, without what only some of them had over it. */
const soundOf = (impacts) =>
  impacts[0].added.map((_, cell) => {
    const powers = impacts.map(({ added }) => added[cell]).sort((a, b) => a - b);
    return (powers[(powers.length - 1) >> 1] + powers[powers.length >> 1]) / 2;
  });

/** True for one pitch that is held, as a beeper's is even where echoes blur its ends. */
function isNote(sound) {
  const inSpan = (span) => sound.slice(span * BANDS, (span + 1) * BANDS);
  const band = inSpan(1).indexOf(Math.max(...inSpan(1)));
  const [first, second, third, last] = SPANS.map((_, span) => inSpan(span)[band]);
  const narrow = sum(inSpan(0).slice(band - 1, band + 2)) > 0.6 * sum(inSpan(0));
  return BAND_EDGES[band] >= 500 && narrow && Math.min(third, last) > 0.45 * Math.max(first, second);
}

/** A run of impacts, evenly spaced and alike. It grows forward in time, or backward. */
class Beat {
  /** In the order found, with those that were drowned in other noise. */
  impacts;
  /** The ones that were surely this beat's. */
  sure;
  /** For each beat that has passed, whether an impact was found on it. */
  found = [];
  #periods;
  #misfits = [];
  #slips = [];

  #finder;

  constructor(finder, first, second) {
    this.#finder = finder;
    this.impacts = [first, second];
    this.sure = [first, second];
    this.#periods = [second.time - first.time];
    this.sound = soundOf(this.sure);
  }

  /** The same run, ready to grow the other way. */
  reversed() {
    this.impacts.reverse();
    this.sure.reverse();
    this.found.reverse();
    this.#periods = this.#periods.map((period) => -period).reverse();
    this.sound = soundOf(this.sure.slice(-7));
    return this;
  }

  get last() {
    return this.impacts.at(-1);
  }

  /** Seconds, and negative while the run grows backward. */
  get period() {
    const recent = this.#periods.slice(-3);
    return sum(recent) / recent.length;
  }

  get loudness() {
    return median(this.sure.slice(-7).map(({ loudness }) => loudness));
  }

  /** The most that a sure blow may differ, learned from how much these blows do. */
  get misfitLimit() {
    if (this.#misfits.length < 3) return LOOSEST_MISFIT;
    return clamp(1.4 * median(this.#misfits.slice(-9)) + 0.9, 2.6, LOOSEST_MISFIT + 0.8);
  }

  /** How far off the beat a blow may land, as a share of the period. */
  get slack() {
    if (this.#slips.length < 3) return 0.15;
    return clamp(0.08 + 4 * median(this.#slips.slice(-9)), 0.1, 0.25);
  }

  /** True for a machine's own beat, and false for clanks that happened to line up. */
  get tight() {
    return this.slack < 0.19 && this.sure.length - this.gaps > BLOWS_TO_START;
  }

  get #lastLevels() {
    return this.sure.slice(-BLOWS_TO_START).map(({ loudness }) => loudness);
  }

  /** True for a run that keeps poor time, and is uneven in loudness or has gaps, as stray noises in a row are. */
  get ragged() {
    const levels = this.#lastLevels;
    const uneven = Math.max(...levels) - Math.min(...levels) > 9 || this.gaps > 0.2 * this.sure.length;
    return this.slack > 0.2 && uneven;
  }

  /** True for one pitch, repeated at just the same level, as a beeper's is and no hammer's. */
  get electronic() {
    const levels = this.#lastLevels;
    const level = levels.filter((each) => Math.abs(each - median(levels)) < 0.5).length >= levels.length - 1;
    const spectrum = this.sound.slice(BANDS, 2 * BANDS);
    const band = spectrum.indexOf(Math.max(...spectrum));
    return level && BAND_EDGES[band] >= 500 && sum(spectrum.slice(band - 1, band + 2)) > 0.7 * sum(spectrum);
  }

  /** True where it keeps poor time, or two of its last six were only found under other noise. */
  get shaky() {
    return this.slack > 0.2 || this.impacts.slice(-6).filter((each) => !this.sure.includes(each)).length > 1;
  }

  /** How many beats passed without a sure impact. */
  get gaps() {
    return this.found.length + 2 - this.sure.length;
  }

  /** Which beat after the last an impact falls on, and its `doubt`: under 1 for a sure blow. */
  judge(impact) {
    const elapsed = (impact.time - this.last.time) / this.period;
    const beats = Math.round(elapsed);
    const slip = Math.abs(elapsed - beats) / Math.sqrt(beats);
    const period = Math.abs(impact.time - this.last.time) / beats;
    const possible = beats >= 1 && beats <= MOST_BEATS_IN_A_GAP && slip <= this.slack;
    if (!possible || period < SHORTEST_PERIOD || period > LONGEST_PERIOD) return { doubt: Infinity };
    const { gain, misfit, lacking } = compare(this.sound, impact);
    const doubt =
      0.55 * (misfit / this.misfitLimit) ** 2 +
      0.5 * (slip / this.slack) ** 2 +
      (Math.max(0, gain) / 10) ** 2 +
      (lacking / 7) ** 2 +
      (10 / impact.onset) ** 2 +
      0.15 * (beats - 1);
    return { impact, beats, slip, misfit, doubt };
  }

  /** Adds a sure impact, and any that were drowned in noise on the beats passed over. */
  add({ impact, beats, slip, misfit }) {
    const from = this.last.time;
    const period = (impact.time - from) / beats;
    for (let beat = 1; beat < beats; beat++) {
      const drowned = this.#drownedAt(from + beat * period);
      if (drowned) this.impacts.push(drowned);
      this.found.push(Boolean(drowned));
    }
    this.impacts.push(impact);
    this.sure.push(impact);
    this.found.push(true);
    this.#periods.push(period);
    this.#misfits.push(misfit);
    this.#slips.push(slip);
    this.sound = soundOf(this.sure.slice(-7));
  }

  /** With a sure blow on both sides, it is enough that the sound is there under the noise. */
  #drownedAt(time) {
    const reach = 0.6 * this.slack * Math.abs(this.period);
    const scored = this.#finder.between(time - reach, time + reach).map((impact) => {
      const { lacking, misfit } = compare(this.sound, impact);
      const there = support(this.sound, impact);
      const cost = ((impact.time - time) / reach) ** 2 + misfit / 5 + lacking / 8 - there;
      return { impact, cost, there, lacking };
    });
    scored.sort((a, b) => a.cost - b.cost);
    const [best] = scored;
    // The time matters as much as the count, so a blow that could be in two places is left out.
    const rival = scored.find(({ impact }) => Math.abs(impact.time - best.impact.time) > 0.035);
    const clear = !rival || rival.cost - best.cost > 0.2;
    return clear && best.there > 0.1 && best.lacking < 6.5 ? best.impact : null;
  }

  /** Takes in every impact that continues the run, nearest first. */
  extend(impacts) {
    for (;;) {
      const [best] = impacts
        .map((impact) => this.judge(impact))
        .filter(({ doubt }) => doubt < 1)
        .sort((a, b) => a.beats - b.beats || a.doubt - b.doubt);
      if (!best) return this;
      this.add(best);
    }
  }

  /** Drops all but the latest, so that a long drive takes no more memory than a short one. */
  trim() {
    for (const list of [this.impacts, this.sure, this.found, this.#periods, this.#misfits, this.#slips]) {
      list.splice(0, list.length - 32);
    }
  }
}

/** True where every other impact is a different sound: a blow, the ram's clank, a blow. */
function alternates(impacts) {
  if (impacts.length < 4) return false;
  const differences = (apart) =>
    pairs(impacts, apart).map(([one, other]) => {
      const { gain, misfit } = compare(one.added, other);
      return Math.hypot(gain / 2, misfit);
    });
  return median(differences(1)) > 1.35 * median(differences(2)) + 0.8;
}

export class BlowDetector {
  #spectrogram;
  #finder;
  /** Every impact of the last `MEMORY` seconds. */
  #impacts = [];
  /** The hammer's beat. It outlasts a pause, so that the hammer is known again. */
  #beat = null;
  /** The sounds of other beats that were heard beside the hammer's. */
  #bystanders = [];
  #lastReported = -Infinity;
  #secondRigAt = -Infinity;
  /** The times of impacts that sounded just like a blow, but were on no beat. */
  #strays = [];
  /** A doubtful blow, held for a moment in case a better one follows on the same beat. */
  #held = null;
  #news = [];

  constructor(sampleRate) {
    if (!(sampleRate >= 8000 && sampleRate <= 384_000)) {
      throw new RangeError(`The sample rate must be 8,000 to 384,000 Hz, not ${sampleRate}.`);
    }
    this.#spectrogram = new Spectrogram(sampleRate, (power) => {
      this.#finder.push(power);
      if (this.#held && this.#finder.now - this.#held.impact.time > 0.12) this.#accept();
    });
    this.#finder = new ImpactFinder(this.#spectrogram.hop / sampleRate, (impact) => this.#hear(impact));
  }

  /**
   * Returns the times of the blows newly found, in order, in seconds from the first sample.
   * A blow comes about 0.2 s late. The first few of a run come together, once they make a beat.
   */
  push(samples) {
    this.#spectrogram.push(samples);
    return this.#news.splice(0);
  }

  /** True while blows are arriving on a beat. */
  get following() {
    return this.#beat !== null && this.#finder.now - this.#beat.last.time < 2.3 * this.#beat.period;
  }

  /** Why the count cannot be trusted now: "second-rig", "faint", "irregular" or null. */
  get trouble() {
    const { now } = this.#finder;
    if (now - this.#secondRigAt < 5) return "second-rig";
    if (this.#strays.filter((time) => now - time < 10).length >= 5) return "irregular";
    if (!this.following) return null;
    const onset = (blows) => median(this.#beat.sure.slice(-blows).map((blow) => blow.onset));
    // A fading hammer is lost within a few blows, so the last three can decide it.
    if (onset(7) < FAINT_ONSET * (onset(3) < FAINT_ONSET ? 2 : 1)) return "faint";
    return this.#beat.found.slice(-10).filter((found) => !found).length >= 3 ? "irregular" : null;
  }

  #hear(impact) {
    this.#impacts.push(impact);
    while (impact.time - this.#impacts[0].time > MEMORY) this.#impacts.shift();

    const judged = this.#beat?.judge(impact);
    if (judged?.doubt < 1) {
      if (!(this.#held?.doubt < judged.doubt)) this.#held = judged;
      if (judged.doubt < 0.35) this.#accept();
    }
    if (judged?.doubt < 1 || this.#held) return;
    if (!impact.percussive || impact.onset < LEAST_ONSET_OF_A_BEAT) return;
    const beat = this.#atTwiceTheRate(impact) ?? this.#truerBeat(impact) ?? this.#newHammer(impact);
    if (beat) {
      this.#beat = beat;
      this.#report();
    } else if (this.#beat && !this.following && this.#soundsLikeHammer(impact, 0.8)) {
      const apart = impact.time - (this.#strays.at(-1) ?? -Infinity) > SHORTEST_PERIOD;
      if (apart) this.#strays = [...this.#strays.slice(-9), impact.time];
    }
  }

  #accept() {
    this.#beat.add(this.#withoutEcho(this.#held));
    this.#held = null;
    this.#report();
  }

  #newHammer(impact) {
    const free = this.#impacts.filter((other) => !(this.following && other.counted));
    const beat = this.#beatEndingAt(impact, free);
    return beat && this.#isHammer(beat) ? beat : null;
  }

  /** Noise can hide every other one of the first blows, and so halve the beat that is found. */
  #atTwiceTheRate(impact) {
    if (!this.following) return null;
    const { last, period } = this.#beat;
    const halfway = Math.abs((impact.time - last.time) / period - 0.5) < 0.04;
    if (!halfway || !this.#soundsLikeHammer(impact, 0.8)) return null;
    const beat = this.#beatEndingAt(impact, this.#impacts);
    const quicker = beat && beat.period < 0.6 * period && beat.sure.length >= 8;
    return quicker && !alternates(beat.impacts) ? beat : null;
  }

  /** A beat can stray onto echoes. The hammer's own sound, in better time, takes it back. */
  #truerBeat(impact) {
    if (!this.following || !this.#beat.shaky || !this.#soundsLikeHammer(impact)) return null;
    const beat = this.#beatEndingAt(impact, this.#impacts);
    const truer = beat && !beat.shaky && beat.loudness > this.#beat.loudness - 1;
    return truer && this.#standsOut(beat) ? beat : null;
  }

  /** A blow that was spoiled by noise may be passed over for its own close echo. */
  #withoutEcho(judged) {
    const { impact } = judged;
    const source = this.#impacts.find(
      (other) => impact.time - other.time < 0.2 && other.loudness > impact.loudness + 2,
    );
    if (!source) return judged;
    const earlier = this.#beat.judge(source);
    const better = earlier.slip < judged.slip && compare(this.#beat.sound, source).lacking < 3;
    return better ? earlier : judged;
  }

  #report() {
    for (const impact of this.#beat.impacts) {
      if (impact.time - this.#lastReported < 0.9 * SHORTEST_PERIOD) continue;
      impact.counted = true;
      this.#news.push((this.#lastReported = impact.time));
    }
    this.#strays = [];
    this.#beat.trim();
  }

  #soundsLikeHammer(impact, leeway = 1) {
    const { gain, misfit } = compare(this.#beat.sound, impact);
    return misfit < leeway * this.#beat.misfitLimit && Math.abs(gain) < leeway * 5;
  }

  /** The quickest run of percussive, like sounds that ends at this impact, if there is one. */
  #beatEndingAt(impact, earlier) {
    for (const previous of earlier.slice().reverse()) {
      const period = impact.time - previous.time;
      if (period < SHORTEST_PERIOD || !previous.percussive) continue;
      if (period > LONGEST_PERIOD) break;
      const { gain, misfit } = compare(impact.added, previous);
      if (misfit > LOOSEST_MISFIT || Math.abs(gain) > 8) continue;
      const beat = new Beat(this.#finder, impact, previous).extend(earlier).reversed();
      if (this.#isSteady(beat)) return beat;
    }
    return null;
  }

  #isSteady(beat) {
    const { sure, gaps, period } = beat;
    const resumes =
      this.#beat &&
      !this.following &&
      Math.abs(Math.log(period / this.#beat.period)) < 0.3 &&
      sure.slice(-BLOWS_TO_RESUME).every((impact) => this.#soundsLikeHammer(impact));
    // Chance can line up a few sounds, the more easily when gaps are allowed.
    return (
      sure.length - 0.75 * gaps >= (resumes ? BLOWS_TO_RESUME : BLOWS_TO_START) &&
      !beat.ragged &&
      !isNote(beat.sound) &&
      !mostly(sure, ({ endsNote }) => endsNote) &&
      mostly(sure, ({ percussive, onset }) => percussive && onset >= LEAST_ONSET_OF_A_BEAT) &&
      !(2 * period < LONGEST_PERIOD && alternates(beat.impacts.slice(-8)))
    );
  }

  #isHammer(beat) {
    if (this.following) {
      const louder = beat.loudness > this.#beat.loudness + 3 && !beat.electronic;
      if (beat.tight && this.#slidesPastHammer(beat)) this.#secondRigAt = beat.last.time;
      if (!louder) this.#bystanders = [...this.#bystanders.slice(-7), beat.sound];
      return louder && this.#standsOut(beat);
    }
    return this.#standsOut(beat) && !this.#isBystander(beat);
  }

  /** An echo or a clank keeps its place between the blows. Another hammer does not. */
  #slidesPastHammer({ sure }) {
    const blows = this.#beat.impacts;
    const places = sure.flatMap(({ time, percussive }) => {
      const [from, to] = pairs(blows).find(([, next]) => next.time > time) ?? [];
      const beside = from?.time < time && to.time - from.time < 1.3 * this.#beat.period;
      return beside && percussive ? [(2 * Math.PI * (time - from.time)) / (to.time - from.time)] : [];
    });
    if (places.length <= BLOWS_TO_START) return false;
    const bunching = (turns) =>
      Math.hypot(...[Math.cos, Math.sin].map((part) => sum(places.map((place) => part(turns * place)))));
    // An echo and a clank by turns make a beat too, with two places.
    return Math.max(bunching(1), bunching(2)) < 0.7 * places.length;
  }

  /** False for an echo, a clank, a link of a falling chain, an engine's knock or every other blow. */
  #standsOut(beat) {
    const level = beat.loudness;
    const others = this.#impacts.filter((other) => other.loudness > level - 5);
    const cycles = pairs(beat.impacts.slice(-7)).map(([from, to]) =>
      others
        .filter(({ time }) => time > from.time + 0.06 && time < to.time - 0.04)
        .map((other) => {
          const { gain, misfit, lacking } = compare(beat.sound, other);
          return {
            louder: other.loudness > level + 2,
            alike: misfit < beat.misfitLimit && gain > -3,
            covers: lacking < 3.5,
            lead: to.time - other.time,
            place: (other.time - from.time) / (to.time - from.time),
          };
        }),
    );
    const usually = (test) => mostly(cycles, (cycle) => cycle.some(test));
    const louderAt = cycles.flat().filter(({ louder }) => louder);
    const halfway = ({ covers, place }) => covers && Math.abs(place - 0.5) < 0.04;
    return !(
      louderAt.some(({ place }) => usually((other) => other.louder && Math.abs(other.place - place) < 0.12)) ||
      usually(({ alike, lead }) => alike && lead < Math.min(LONGEST_ECHO, 0.48 * beat.period)) ||
      mostly(cycles, (cycle) => cycle.filter(({ alike }) => alike).length > 2) ||
      (beat.period > 2 * SHORTEST_PERIOD && usually(halfway) && !(beat.period < 1.7 && this.#alternatesWith(beat, others)))
    );
  }

  #alternatesWith(beat, others) {
    const both = pairs(beat.impacts.slice(-5)).flatMap(([from, to]) => {
      const middle = (from.time + to.time) / 2;
      const between = others.find(({ time }) => Math.abs(time - middle) < 0.04 * beat.period);
      return between ? [from, between] : [];
    });
    return alternates(both);
  }

  /** True for a beat that went on beside the hammer, and goes on now that the hammer has stopped. */
  #isBystander(beat) {
    if (!this.#beat) return false;
    const recent = beat.sure.slice(-5);
    const like = (sound, limit, loudness) =>
      mostly(recent, (impact) => {
        const { gain, misfit } = compare(sound, impact);
        return misfit < limit && Math.abs(gain) < loudness;
      });
    const { sound, misfitLimit } = this.#beat;
    // The listener may have moved, so the hammer's own sound is welcome at any level.
    const anyLevel = this.#secondRigAt < this.#beat.last.time - MEMORY;
    if (like(sound, misfitLimit, anyLevel ? Infinity : 4)) return false;
    if (this.#bystanders.some((other) => like(other, misfitLimit, 4))) return true;
    return beat.sure.length < BLOWS_TO_START + 2 || beat.loudness < this.#beat.loudness - 10;
  }
}
