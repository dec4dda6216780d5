// Finds a pile hammer's blows in sound. It imports nothing and touches no DOM, so the same file
// runs in an AudioWorklet and under Node.
//
//   Spectrogram    samples → the power at each frequency, every 8 ms
//   ToneFinder     the steady tones near a moment, such as a truck's beeper
//   ImpactFinder   every sudden sound, with its power in 16 bands as it dies away
//   Beat           one guess at a run of impacts, scored for even spacing and likeness
//   BlowDetector   keeps many guesses, and counts a blow once the best is well ahead
//
// Every test is of one sound against another, so nothing depends on the microphone's level.
// Scores are rough log odds: a clean blow on the beat earns about 6. The weights were set on
// made-up sound, and `python -m benchmarks listening` measures a change to them.

const BAND_EDGES = [
  90, 220, 350, 500, 680, 880, 1120, 1400, 1720, 2100, 2550, 3100, 3750, 4500, 5400, 6400, 7600,
];
const BANDS = BAND_EDGES.length - 1;
const FRAME_SECONDS = 0.008;
// An impact is described by its power in each band over these spans of frames from its onset.
const SPANS = [[-1, 3], [3, 8], [8, 15], [15, 26]];
const SPAN_BEFORE = [-9, -2];
const CELLS = SPANS.length * BANDS;
const FRAMES_AHEAD = SPANS.at(-1)[1];
const FRAMES_KEPT = 4096;
const SPECTRA_KEPT = 64;
const SILENCE = 1e-14;
const NO_TONES = { tones: new Float64Array(BANDS), switched: 0 };

// How sudden a sound is: the sum over the bands of its squared rise, in standard deviations.
const LEAST_ONSET = 9;
const FAINT_ONSET = 45;

// Seconds. The periods leave a margin around 0.7 to 1.6.
const SHORTEST_PERIOD = 0.6;
const LONGEST_PERIOD = 1.85;
const CLOSEST_BLOWS = 0.9 * SHORTEST_PERIOD;
const LONGEST_ECHO = 0.36;
const MEMORY = 20;
/** A score falls to about a third in this long, so that a beat stands on its recent blows. */
const FADING = 14;

const MOST_BEATS_IN_A_GAP = 4;
const BLOWS_IN_A_SOUND = 7;
const GUESSES_FOR_AN_IMPACT = 3;
/** How far off the beat a blow usually lands, as a share of the period, until a run shows. */
const USUAL_WOBBLE = 0.04;
/** About four clean blows. Chance can line up three noises. */
const SCORE_TO_START = 14;

const decibels = (ratio) => 10 * Math.log10(ratio);
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
const pairs = (items) => items.slice(1).map((item, index) => [items[index], item]);
const loudest = (impacts) => Math.max(...impacts.map(({ loudness }) => loudness));

/** Cuts samples into half-overlapping windows, and gives `onFrame` the power at each frequency. */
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
    this.binHertz = sampleRate / size;
    /** The first bin of each band. */
    this.edges = BAND_EDGES.map((hertz) => Math.min(size / 2, Math.ceil(hertz / this.binHertz)));
    this.power = new Float64Array(this.edges.at(-1));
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
    const { samples, taper, real, imaginary, reversed, power } = this;
    real.fill(0);
    imaginary.fill(0);
    for (let at = 0; at < samples.length; at++) real[reversed[at]] = samples[at] * taper[at];
    this.#transform();
    for (let bin = 0; bin < power.length; bin++) {
      power[bin] = (real[bin] ** 2 + imaginary[bin] ** 2) / (real.length * samples.length);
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

/** Finds pitches that hold their level for a tenth of a second, as struck steel's do not. */
class ToneFinder {
  #frames = 0;
  #spectra;

  constructor({ edges, binHertz }) {
    this.edges = edges;
    this.width = Math.ceil(120 / binHertz);
    this.#spectra = Array.from({ length: SPECTRA_KEPT }, () => new Float64Array(edges.at(-1)));
  }

  push(spectrum) {
    this.#spectra[this.#frames++ % SPECTRA_KEPT].set(spectrum);
  }

  /** `tones` is the strongest in each band. `switched` is the power that came on or went off. */
  around(frame) {
    const { edges, width } = this;
    const tones = new Float64Array(BANDS);
    const [before, after] = [SPAN_BEFORE, SPANS.at(-1)].map(([from, to]) => this.#mean(frame + from, frame + to));
    let switched = 0;
    // Echoes blur both ends of a beep, so look twice on each side.
    for (const [start, otherSide] of [[8, before], [14, before], [-14, after], [-22, after]]) {
      let change = 0;
      for (const [bin, power] of this.#heldFrom(frame + start)) {
        change += Math.max(0, power - 2 * otherSide[bin]);
        tones.forEach((tone, band) => {
          if (edges[band] <= bin + width && edges[band + 1] > bin - width) tones[band] = Math.max(tone, power);
        });
      }
      switched = Math.max(switched, change);
    }
    return { tones, switched };
  }

  *#heldFrom(frame) {
    const whole = this.#mean(frame, frame + 12);
    const [first, middle, last] = [0, 4, 8].map((at) => this.#mean(frame + at, frame + at + 4));
    const beside = 2 * this.width;
    for (let bin = Math.max(beside, this.edges[2]); bin < whole.length; bin++) {
      const narrow = whole[bin] > 6 * Math.max(whole[bin - beside], whole[bin + beside] ?? 0);
      const most = Math.max(first[bin], middle[bin], last[bin]);
      if (narrow && last[bin] > 0.5 * most && Math.min(first[bin], middle[bin]) > 0.2 * most) yield [bin, whole[bin]];
    }
  }

  #mean(from, to) {
    const mean = new Float64Array(this.edges.at(-1));
    for (let frame = Math.max(0, from); frame < to; frame++) {
      const spectrum = this.#spectra[frame % SPECTRA_KEPT];
      for (let bin = 0; bin < mean.length; bin++) mean[bin] += spectrum[bin] / (to - from);
    }
    return mean;
  }
}

/** Gives `onImpact` each sudden sound, once it has had a fifth of a second to die away. */
class ImpactFinder {
  frames = 0;
  #tones;
  #power = new Float64Array(FRAMES_KEPT * BANDS);
  #onsets = new Float64Array(FRAMES_KEPT);
  /** The median size of each band's rises and falls, in dB. */
  #flutter = new Float64Array(BANDS).fill(1.5);

  constructor(spectrogram, frameSeconds, onImpact) {
    this.#tones = new ToneFinder(spectrogram);
    this.edges = spectrogram.edges;
    this.frameSeconds = frameSeconds;
    this.onImpact = onImpact;
  }

  /** The time up to which every impact has been given. */
  get now() {
    return (this.frames - FRAMES_AHEAD + 0.5) * this.frameSeconds;
  }

  push(spectrum) {
    this.#tones.push(spectrum);
    const row = (this.frames++ % FRAMES_KEPT) * BANDS;
    for (let band = 0; band < BANDS; band++) {
      let total = SILENCE;
      for (let bin = this.edges[band]; bin < this.edges[band + 1]; bin++) total += spectrum[bin];
      this.#power[row + band] = total;
    }
    // The first frames have nothing before them to rise from.
    if (this.frames >= 5) this.#scoreOnset(this.frames - 3);
    const frame = this.frames - FRAMES_AHEAD;
    if (frame >= 0 && this.#isPeak(frame)) this.onImpact(this.#describe(frame, this.#tones.around(frame)));
  }

  /** The sound from each frame between two times, whether or not anything stood out there. */
  between(from, to) {
    const first = Math.max(0, Math.round(from / this.frameSeconds - 0.5));
    const last = Math.min(this.frames - FRAMES_AHEAD, Math.round(to / this.frameSeconds - 0.5));
    return Array.from({ length: last - first + 1 }, (_, index) => this.#describe(first + index, NO_TONES));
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

  /**
   * `heard` is the power in each cell, and `added` is the impact's own part of it. The noise under
   * it lies between `least`, by band, and `most`, by cell. The rest are in dB:
   *
   *   loudness   over its whole length, since a clank may begin as loudly as a blow
   *   crack      its first burst against any tone that switched there. A beeper's click is far under.
   *   fade       how far it died away. A hiss, a horn or a voice does not.
   */
  #describe(frame, { tones, switched }) {
    const [heard, added, most] = [CELLS, CELLS, CELLS].map((size) => new Float64Array(size));
    const [before, least] = [BANDS, BANDS].map((size) => new Float64Array(size));
    let [energy, burst, fade, risen] = [SILENCE, SILENCE, 0, 0];
    for (let band = 0; band < BANDS; band++) {
      const over = ([from, to]) => this.#mean(band, frame + from, frame + to);
      const powers = SPANS.map(over);
      const [first, second, third, last] = powers;
      const [peak, late] = [Math.max(first, second), Math.min(third, last)];
      before[band] = over(SPAN_BEFORE);
      least[band] = Math.min(before[band], late);
      // Echoes can make a tone begin several times louder than it goes on.
      const tone = 8 * tones[band];
      const struck = peak > 4 * before[band] + tone;
      powers.forEach((power, span) => {
        const cell = span * BANDS + band;
        heard[cell] = power;
        most[cell] = Math.max(before[band], tone > peak ? third : 0);
        added[cell] = Math.max(0, power - most[cell]);
        const [from, to] = SPANS[span];
        if (struck && late < 0.65 * peak) energy += (to - from) * clamp(added[cell] - tone, 0, peak);
      });
      burst += Math.max(0, first - 2 * before[band] - tone);
      if (!struck) continue;
      fade += clamp(decibels(peak / late), -3, 10);
      risen++;
    }
    return {
      time: (frame + 0.5) * this.frameSeconds,
      onset: this.#onsets[frame % FRAMES_KEPT],
      loudness: decibels(energy),
      crack: clamp(decibels(burst / (switched + SILENCE)), -40, 20),
      fade: fade / Math.max(1, risen),
      counted: false,
      heard,
      added,
      before,
      least,
      most,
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
function compare(sound, { heard, added, least, most }) {
  const gains = [];
  const weights = [];
  // What is 35 dB under the loudest cell is the site's noise more than the blow's.
  const floor = Math.max(...sound) / 3000 + SILENCE;
  for (let cell = 0; cell < CELLS; cell++) {
    const noise = most[cell] + floor;
    gains.push((added[cell] + 0.1 * noise) / (sound[cell] + 0.1 * noise));
    weights.push((sound[cell] / (sound[cell] + 2 * noise)) ** 2);
  }
  const gain = weightedMedian(gains, weights);

  let [misfit, weight, lacking, expectedWeight] = [0, SILENCE, 0, SILENCE];
  for (let cell = 0; cell < CELLS; cell++) {
    const expected = gain * (sound[cell] + floor);
    const found = heard[cell] + gain * floor;
    const under = clamp(decibels((expected + least[cell % BANDS]) / found), 0, 12);
    const over = clamp(decibels(found / (expected + most[cell])), 0, 7);
    const own = Math.max(gain * sound[cell], added[cell]);
    const share = own / (own + 2 * most[cell] + gain * floor);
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

/** The `score` for sounding like `sound`, and the `gain`. Fainter costs most, since an echo is. */
function likeness(sound, impact, usualGain = 0) {
  const { gain, misfit } = compare(sound, impact);
  const level = gain < 0 ? Math.min(9, 0.11 * Math.min(0, gain - usualGain) ** 2) : 0.02 * gain ** 2;
  return { gain, score: 1.1 + 3 * support(sound, impact) - 0.17 * misfit ** 2 - level };
}

/** The dB by which every other impact is louder, as blows are beside the ram's clanks. */
function alternation(impacts) {
  const steps = pairs(impacts).map(([one, next]) => clamp(next.loudness - one.loudness, -9, 9));
  const zigzags = pairs(steps).map(([up, down]) => (up * down < 0 ? Math.min(Math.abs(up), Math.abs(down)) : 0));
  return sum(zigzags) / Math.max(2, zigzags.length);
}

/** The score for being sharp and sudden at all. At best it is 0. */
const sharpness = ({ crack, onset }) => clamp((crack + 12) / 6, -2, 0) - Math.min(2.5, 20 / onset);

/** How an interval fits a period: the beats that it spans, its slip off the last, and its score. */
function timing(interval, period, wobble) {
  const beats = Math.max(1, Math.round(interval / period));
  const slip = (interval / period - beats) / beats ** 0.75;
  // Student's t, so that one stumble does not end a run.
  const cost = 2.5 * Math.log1p((slip / wobble) ** 2 / 4) + Math.max(0, Math.log(wobble / USUAL_WOBBLE));
  return { beats, slip, score: 2.5 - cost - 1.5 * (beats - 1) };
}

/** The period to expect next, leaning toward the latest so that it follows a drift. */
const nextPeriod = (period, latest) => 0.6 * period + 0.4 * latest;

/** One guess at a run of blows. It never changes: each further impact makes a new one. */
class Beat {
  /** The latest impacts, each as {impact, period, earned}. */
  links;
  /** The impacts that its sound is taken from. */
  models;
  /** Seconds, or null until there are two impacts. */
  period = null;
  /** The hammer's last period, where this begins with the hammer's sound. */
  formerPeriod = null;
  wobble = USUAL_WOBBLE;
  /** The dB by which its blows have lately been louder than its sound, as when the listener moves. */
  trend = 0;
  /** For even spacing and likeness, which an echo or a clank has too. */
  score;
  /** What is taken off the score for being beside something louder. */
  shade = 0;
  #sound;
  #softness;

  /** A run of one. It has a head start if it sounds like `hammer`, the beat last counted. */
  static beginningAt(impact, hammer) {
    const fit = hammer ? likeness(hammer.sound, impact).score : 0;
    const known = fit > 0;
    const score = sharpness(impact) + (known ? 1 + fit : hammer ? -3 : 0);
    return Object.assign(new Beat(), {
      links: [{ impact, period: null, earned: score }],
      models: known ? [...hammer.models.slice(-4), impact] : [impact],
      formerPeriod: known ? hammer.period : null,
      score,
    });
  }

  get last() {
    return this.links.at(-1).impact;
  }

  get sound() {
    return (this.#sound ??= soundOf(this.models));
  }

  /** The figure that this share of its blows are under. */
  usual(figure, share = 0.5) {
    const figures = this.models.map((impact) => impact[figure]).sort((a, b) => a - b);
    return figures[Math.floor(share * figures.length)];
  }

  /** True for a quick run that goes loud, soft, loud, too slightly to say which are the blows. */
  get mayHoldClanks() {
    const impacts = this.links.slice(-12).map(({ impact }) => impact);
    return 2 * this.period < LONGEST_PERIOD && impacts.length === 12 && alternation(impacts) > 3.6;
  }

  worthAt(time) {
    return (this.score - this.shade) * Math.exp((this.last.time - time) / FADING);
  }

  isOverAt(time) {
    return time - this.last.time > (this.period ? (MOST_BEATS_IN_A_GAP + 0.3) * this.period : LONGEST_PERIOD);
  }

  /** The run with one more impact, or null if that cannot be its next. `recent` is all else heard. */
  followedBy(impact, recent) {
    const interval = impact.time - this.last.time;
    const { beats, slip, score: onTime } = this.#timing(interval);
    const period = interval / beats;
    if (period < SHORTEST_PERIOD || period > LONGEST_PERIOD || Math.abs(slip) > 0.25) return null;
    const { gain, score: alike } = likeness(this.sound, impact, Math.min(0, this.trend));
    const models = [...this.models, impact].slice(-BLOWS_IN_A_SOUND);
    const byTurns = 2 * period < LONGEST_PERIOD ? clamp(2 * (alternation(models) - 3), 0, 6) : 0;
    const step = onTime + alike + sharpness(impact) - byTurns - this.#unlikeAHammer;
    if (step < -4) return null;

    // Blows and clanks by turns come twice as often, and must not earn twice as much for it.
    const weight = Math.sqrt(period);
    const shade = this.#shadeOver(impact, period, recent);
    const kept = Math.exp(-interval / FADING);
    const next = Object.assign(new Beat(), {
      models,
      trend: 0.75 * this.trend + 0.25 * clamp(gain, -6, 6),
      period,
      score: kept * this.score + weight * step,
      shade: kept * this.shade + weight * shade,
    });
    if (this.period) {
      next.period = nextPeriod(this.period, period);
      const latest = Math.min(Math.abs(slip), 3 * this.wobble);
      next.wobble = Math.max(0.025, Math.sqrt(0.8 * this.wobble ** 2 + 0.2 * latest ** 2));
    }
    const links = this.links.filter((link) => impact.time - link.impact.time < MEMORY);
    next.links = [...links, { impact, period: next.period, earned: weight * (step - shade) }];
    return next;
  }

  #timing(interval) {
    if (this.period) return timing(interval, this.period, this.wobble);
    const resumes = this.formerPeriod && Math.abs(Math.log(interval / this.formerPeriod)) < 0.25;
    return { beats: 1, slip: 0, score: resumes ? 1 : 0 };
  }

  /** What each step loses if the run is mostly a beeper's clicks, its hiss, or an engine's knock. */
  get #unlikeAHammer() {
    return (this.#softness ??=
      clamp(-12 - this.usual("crack", 0.75), 0, 8) +
      clamp(2 * (4 - this.usual("fade")), 0, 7) +
      clamp((40 - this.usual("onset")) / 7, 0, 3));
  }

  /** An echo or a clank has something louder at the same place in every cycle. A blow seldom has. */
  #shadeOver(impact, period, recent) {
    const own = this.usual("loudness");
    const level = this.models.length > 2 ? own : (own + impact.loudness) / 2;
    const rivals = recent.filter((other) => other.loudness > level - 4 && !this.models.includes(other));
    const ahead = (from, to) => rivals.filter(({ time }) => impact.time - time > from && impact.time - time < to);
    const inCycle = ahead(0.05, Math.max(period, 1) - 0.05);
    const locked = inCycle.flatMap((rival) => {
      const lead = impact.time - rival.time;
      // Clipping evens out levels, so it also counts which of the two could be the other's echo.
      const reach = Math.min(LONGEST_ECHO, period / 2);
      const order = lead < reach ? 1.5 : period - lead < reach ? -1.5 : 0;
      return rivals
        .filter(({ time }) => this.models.slice(-2).some((model) => Math.abs(model.time - time - lead) < 0.07))
        .map(({ loudness }) => (loudness + rival.loudness) / 2 + order);
    });
    const steadily = Math.min(loudest(ahead(0.05, 1.7)), loudest(ahead(1.7, 3.4)));
    return (
      Math.max(clamp(1.2 * (Math.max(...locked) - level + 0.5), 0, 6), clamp(0.5 * (steadily - level - 1), 0, 3)) +
      (inCycle.length ? 0.5 : 0)
    );
  }
}

export class BlowDetector {
  #spectrogram;
  #finder;
  /** Every impact of the last `MEMORY` seconds. */
  #impacts = [];
  /** Every guess that could still go on. */
  #beats = [];
  /** The beat last counted. It outlasts a pause, so that the hammer is known again. */
  #hammer = null;
  /** For the last ten beats of this run, whether a blow was found. */
  #found = [];
  #secondRigAt = -Infinity;
  #doubtedAt = -Infinity;
  /** The times of impacts that sounded just like a blow, but were on no beat. */
  #strays = [];
  #news = [];

  constructor(sampleRate) {
    if (!(sampleRate >= 8000 && sampleRate <= 384_000)) {
      throw new RangeError(`The sample rate must be 8,000 to 384,000 Hz, not ${sampleRate}.`);
    }
    this.#spectrogram = new Spectrogram(sampleRate, (spectrum) => {
      this.#finder.push(spectrum);
      if (this.#finder.frames % 4 === 0) this.#decide();
    });
    const frameSeconds = this.#spectrogram.hop / sampleRate;
    this.#finder = new ImpactFinder(this.#spectrogram, frameSeconds, (impact) => this.#hear(impact));
  }

  /**
   * Returns the times of the blows newly found, in order, in seconds from the first sample.
   * A clear blow comes about 0.25 s late. A doubtful one waits for the next, and the first few of
   * a run come together, once they make a beat.
   */
  push(samples) {
    this.#spectrogram.push(samples);
    return this.#news.splice(0);
  }

  /** True while blows are arriving on a beat. */
  get following() {
    return this.#hammer !== null && this.#finder.now - this.#countedTo < 2.3 * this.#hammer.period;
  }

  /** Why the count cannot be trusted now: "second-rig", "faint", "irregular" or null. */
  get trouble() {
    const { now } = this.#finder;
    if (now - this.#secondRigAt < 5) return "second-rig";
    if (now - this.#doubtedAt < 5) return "irregular";
    if (this.#strays.filter((time) => now - time < 10).length >= 6) return "irregular";
    if (!this.#hammer) return null;
    if (this.following && this.#hammer.mayHoldClanks) return "irregular";
    const onset = (blows) => median(this.#hammer.models.slice(-blows).map((blow) => blow.onset));
    // A hammer that was fading when it was lost has probably not stopped.
    if (!this.following) return this.#hammer.trend < -2.5 && onset(3) < 5 * FAINT_ONSET ? "faint" : null;
    // A fading hammer is lost within a few blows, so the last three can decide it.
    if (onset(BLOWS_IN_A_SOUND) < FAINT_ONSET * (onset(3) < FAINT_ONSET ? 2 : 1)) return "faint";
    return this.#found.filter((found) => !found).length >= 3 ? "irregular" : null;
  }

  get #countedTo() {
    return this.#hammer?.last.time ?? -Infinity;
  }

  #isNew({ time }) {
    return time - this.#countedTo > CLOSEST_BLOWS;
  }

  #hear(impact) {
    const { time } = impact;
    this.#impacts = this.#impacts.filter((other) => time - other.time < MEMORY);
    this.#beats = this.#beats.filter((beat) => !beat.isOverAt(time));
    const recent = this.#impacts.filter((other) => time - other.time < 4 * LONGEST_PERIOD);
    const grown = this.#beats
      .flatMap((beat) => beat.followedBy(impact, recent) ?? [])
      .filter(({ score }) => score > -4)
      .sort((a, b) => b.worthAt(time) - a.worthAt(time));
    // Guesses that share their last two impacts have the same future, so the best will do.
    const previous = grown.map(({ links }) => links.at(-2).impact);
    const kept = grown.filter((_, at) => previous.indexOf(previous[at]) === at).slice(0, GUESSES_FOR_AN_IMPACT);
    // A second rig may be too faint to be a best guess, and must still be followed.
    const [bystander] = grown
      .filter(({ models }) => !models.some(({ counted }) => counted))
      .sort((a, b) => b.score - a.score);
    if (bystander && !kept.includes(bystander)) kept.push(bystander);
    this.#beats.push(...kept, Beat.beginningAt(impact, this.#hammer));
    this.#impacts.push(impact);

    if (kept.some((beat) => this.#isSecondRig(beat))) this.#secondRigAt = time;
    if (this.#isStray(impact, kept)) this.#strays = [...this.#strays.slice(-9), time];
  }

  /** True for the hammer's sound, off every beat. */
  #isStray(impact, beats) {
    if (!this.#hammer || this.following || impact.time - this.#strays.at(-1) < SHORTEST_PERIOD) return false;
    const onABeat = beats.some(({ links }) => links.length > 2 && links.at(-1).earned > 3.5);
    return !onABeat && likeness(this.#hammer.sound, impact).score > 1;
  }

  /** An echo or a clank keeps its place between the blows. Another hammer does not. */
  #isSecondRig(beat) {
    if (beat.score < 1.3 * SCORE_TO_START || !this.following) return false;
    if (beat.usual("crack") < -10 || beat.usual("onset") < FAINT_ONSET) return false;
    const cycles = pairs(this.#hammer.links.map(({ impact }) => impact.time));
    const places = beat.links.slice(-10).flatMap(({ impact: { time, counted } }) => {
      const [from, to] = cycles.find(([, next]) => next > time) ?? [];
      const beside = !counted && from < time && to - from < 1.3 * this.#hammer.period;
      return beside ? [(2 * Math.PI * (time - from)) / (to - from)] : [];
    });
    const bunching = (turns) =>
      Math.hypot(...[Math.cos, Math.sin].map((part) => sum(places.map((place) => part(turns * place)))));
    const slide = median(pairs(places).map(([one, next]) => Math.abs(Math.sin((next - one) / 2))));
    // A run of echoes and clanks has two places, whether it takes them by turns or jumps once.
    return places.length > 5 && slide > 0.1 && Math.max(bunching(1), bunching(2)) < 0.7 * places.length;
  }

  #decide() {
    const { now } = this.#finder;
    const worths = this.#beats.map((beat) => beat.worthAt(now));
    const worth = Math.max(...worths);
    const best = this.#beats[worths.indexOf(worth)];
    if (worth < 6 || !this.#isNew(best.last)) return;
    const lead = worth - Math.max(0, ...worths.filter((_, at) => this.#beats[at].last !== best.last));
    // A better impact may still land on the same beat.
    if (lead < (now - best.last.time < 0.12 ? 4 : 2)) return;

    const links = best.links.filter(({ impact }) => this.#isNew(impact));
    const earned = sum(links.map((link) => link.earned));
    const goesOn = best.links.some(({ impact }) => impact === this.#hammer?.last);
    if (goesOn ? earned < 1 : Math.min(worth, earned) < this.#scoreToTakeOver(best)) return;
    const blows = this.#sureBlows(best, links, goesOn);
    if (!goesOn) {
      blows.unshift(...this.#blowsBefore(blows[0], best.sound));
      if (this.#ranBesideTheCount(best)) this.#doubtedAt = now;
    }
    this.#count(blows, best);
    if (this.#mayBeEveryOtherBlow(best)) this.#doubtedAt = now;
  }

  /** A beat needs more where it is unlike the hammer that was heard before, or fainter. */
  #scoreToTakeOver(beat) {
    if (!this.#hammer) return SCORE_TO_START;
    const unlike = median(beat.models.slice(-3).map((impact) => compare(this.#hammer.sound, impact).misfit)) > 3.8;
    const fainter = this.#hammer.usual("loudness") - beat.usual("loudness");
    return SCORE_TO_START + (unlike ? 8 : 0) + clamp(1.5 * (fainter + (unlike ? 1 : -3)), 0, 14);
  }

  /** Judges the links again, now that the sound is better known. Gives [{impact, period}]. */
  #sureBlows({ sound, last }, links, goesOn) {
    const sure = [];
    for (const [at, { impact }] of links.entries()) {
      const fit = likeness(sound, impact).score;
      const isSource = (other) =>
        other.time < impact.time && impact.time - other.time < LONGEST_ECHO && likeness(sound, other).score > fit;
      if (impact === last || (fit > (goesOn || sure.length ? -1 : 0.5) && !this.#impacts.some(isSource))) {
        sure.push({ impact, period: links[at].period ?? links[at + 1].period });
      }
    }
    return sure;
  }

  /** The first blows of a run, which noise kept from making a beat when they were heard. */
  #blowsBefore({ impact: first, period }, sound) {
    const [best] = this.#impacts
      .filter((impact) => this.#isNew(impact) && first.time - impact.time > SHORTEST_PERIOD)
      .flatMap((impact) => {
        const { beats, score } = timing(first.time - impact.time, period, 0.05);
        const step = beats <= 2 ? score + likeness(sound, impact).score + sharpness(impact) : 0;
        return step > 1.5 ? [{ impact, beats, step }] : [];
      })
      .sort((a, b) => a.beats - b.beats || b.step - a.step);
    if (!best) return [];
    const blow = { impact: best.impact, period: nextPeriod(period, (first.time - best.impact.time) / best.beats) };
    return [...this.#blowsBefore(blow, sound), blow];
  }

  /** If the new beat ran beside the one that was counted, one of them was not the hammer. */
  #ranBesideTheCount({ links }) {
    return links.filter(({ impact, earned }) => !this.#isNew(impact) && !impact.counted && earned > 0).length >= 3;
  }

  /** A like sound halfway may be a soft blow. Leaving those out would lengthen the stroke. */
  #mayBeEveryOtherBlow({ links, sound }) {
    const cycles = pairs(links.slice(-6).map(({ impact }) => impact.time));
    const halved = cycles.filter(([from, to]) =>
      this.#impacts.some((impact) => {
        const halfway = Math.abs((impact.time - from) / (to - from) - 0.5) < 0.04;
        if (!halfway || impact.time - from < SHORTEST_PERIOD) return false;
        const { gain, misfit } = compare(sound, impact);
        return misfit < 2.8 && gain > -12;
      }),
    );
    return halved.length >= 3;
  }

  #count(blows, beat) {
    let from = this.#countedTo;
    for (const { impact, period } of blows) {
      const { beats, slip } = timing(impact.time - from, period, beat.wobble);
      if (beats > MOST_BEATS_IN_A_GAP) this.#found = [];
      for (let passed = 1; passed < beats && beats <= MOST_BEATS_IN_A_GAP; passed++) {
        const drowned = Math.abs(slip) < 0.18 && this.#drownedAt(from + (passed * (impact.time - from)) / beats, beat);
        if (drowned) this.#news.push(drowned.time);
        this.#found.push(Boolean(drowned));
      }
      impact.counted = true;
      this.#news.push((from = impact.time));
      this.#found = [...this.#found, true].slice(-10);
    }
    this.#hammer = beat;
    this.#strays = [];
  }

  /** With a sure blow on both sides, it is enough that the sound is there under the noise. */
  #drownedAt(time, { sound, wobble, period }) {
    const reach = Math.min(3 * wobble, 0.2) * period;
    const scored = this.#finder.between(time - reach, time + reach).map((impact) => {
      const { lacking, misfit } = compare(sound, impact);
      const there = support(sound, impact);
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
}
