// Seeded, made-up sound of a pile being driven, built unlike scenes.py: each sound is noise or
// pulses through resonant filters, the site reverberates, and the hammer's level and timbre change.

function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (least = 0, most = 1) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return least + ((most - least) * ((bits ^ (bits >>> 14)) >>> 0)) / 2 ** 32;
  };
}

export function drive(seed, rate, seconds = 80) {
  const random = seeded(seed);
  const build = (length, sample) => {
    const sound = new Float32Array(Math.round(length * rate));
    for (let at = 0; at < sound.length; at++) sound[at] = sample(at / rate);
    return sound;
  };
  const mix = (track, time, sound, level) => {
    const start = Math.round(time * rate);
    const room = Math.min(sound.length, track.length - start);
    for (let at = 0; at < room; at++) track[start + at] += level * sound[at];
  };
  const toPeak = (sound) => {
    const peak = sound.reduce((most, sample) => Math.max(most, Math.abs(sample)), 1e-9);
    return sound.map((sample) => sample / peak);
  };
  const resonator = (hertz, width) => {
    const radius = Math.exp((-Math.PI * width) / rate);
    const turn = 2 * radius * Math.cos((2 * Math.PI * hertz) / rate);
    const scale = Math.sqrt(1 - radius) * Math.sin((2 * Math.PI * hertz) / rate);
    let [last, older] = [0, 0];
    return (input) => {
      const output = scale * input + turn * last - radius * radius * older;
      older = last;
      return (last = output);
    };
  };
  const knock = ({ tones, width, decay, thud = 0, puff = 0 }, tuning = 1) => {
    const filters = tones.map((hertz) => resonator(hertz * tuning, width));
    const body = toPeak(
      build(0.45, (t) => {
        const exhaust = t > 0.04 ? puff * Math.exp((0.04 - t) / 0.05) : 0;
        const push = random(-1, 1) * (Math.exp(-t / decay) + exhaust);
        return filters.reduce((total, filter) => total + filter(push), 0.02 * push);
      }),
    );
    mix(body, 0, build(0.45, (t) => Math.sin(440 * t) * Math.exp(-t / 0.07)), thud);
    return toPeak(body);
  };
  const timbre = (low, high, longest) => ({
    tones: Array.from({ length: 2 + Math.floor(random(0, 3)) }, () => low * (high / low) ** random()),
    width: 30 * 40 ** random(),
    decay: random(0.006, longest),
  });

  const blows = [];
  const pause = (seconds - 20) * random(0.3, 0.7);
  const [middle, swing, turn, jitter] = [random(0.75, 1.55), random(0, 0.25), random(0.03, 0.15), random(0, 0.04)];
  for (let time = random(0.05, 6); time < seconds - 0.5; ) {
    if (time < pause || time > pause + 20) blows.push(time);
    time += Math.min(1.6, Math.max(0.7, middle + swing * Math.sin(turn * time) + random(-jitter, jitter)));
  }

  const dry = new Float32Array(Math.round(seconds * rate));
  const hammer = { ...timbre(200, 4000, 0.07), thud: random(0, 1.2), puff: random(-0.3, 0.4) };
  const ram = timbre(600, 5000, 0.02);
  const [delay, echo, place, clank] = [random(0.08, 0.33), random(0.1, 0.6), random(0.4, 0.6), random(0.1, 0.45)];
  const [fade, rise] = [random(-0.9, 0.3), random(-0.2, 0.3)];
  blows.forEach((time, index) => {
    const level = Math.exp((fade * time) / seconds) * random(0.65, 1.2);
    const blow = knock(hammer, 1 + (rise * time) / seconds);
    mix(dry, time, blow, level);
    mix(dry, time + delay, blow, level * echo);
    const gap = blows[index + 1] - time;
    if (gap < 2) mix(dry, time + gap * (place + random(-0.05, 0.05)), knock(ram), level * clank);
  });

  const chain = timbre(1500, 6000, 0.015);
  for (let time = random(0, 8); time < seconds; time += random(0.5, 10)) {
    const level = random(0.3, 1.2);
    for (let links = random(0, 7), at = time; links > 0; links--, at += random(0.03, 0.1)) {
      mix(dry, at, knock(chain, random(0.85, 1.15)), level * random(0.3, 1));
    }
  }
  for (let time = random(0, 8); time < seconds; time += random(1, 12)) {
    const formants = [random(500, 900), random(1100, 1900), 2600].map((hertz) => resonator(hertz, 110));
    const [pitch, length, syllables] = [random(140, 300), random(0.3, 1.2), Math.ceil(random(0, 3))];
    const shout = build(length, (t) => {
      const pulse = (t * pitch * (1 - 0.1 * t)) % 1 < pitch / rate ? 1 : 0;
      const voice = formants.reduce((total, formant) => total + formant(pulse), 0);
      return voice * Math.abs(Math.sin((Math.PI * syllables * t) / length)) ** 0.4;
    });
    mix(dry, time, toPeak(shout), random(0.2, 1));
  }
  const [pitch, every, on, loud] = [random(900, 2600), random(0.75, 1.2), random(0.3, 0.5), random(0.08, 0.5)];
  const beep = build(every * on, (t) => Math.sin(2 * Math.PI * pitch * t) + 0.3 * Math.sin(4 * Math.PI * pitch * t));
  for (let time = random(0, pause); time < pause + 25; time += every) mix(dry, time, beep, loud);

  const samples = dry.slice();
  const wet = random(0, 0.25);
  for (const lag of [0.023, 0.037, 0.053].map((time) => Math.round(time * rate))) {
    const tail = new Float32Array(dry.length);
    for (let at = lag; at < dry.length; at++) tail[at] = dry[at - lag] + 0.5 * tail[at - lag];
    mix(samples, 0, tail, wet);
  }

  const [firing, engine, wind] = [random(9, 35), random(0.02, 0.15), random(0.1, 0.8)];
  const [block, gust] = [resonator(random(90, 400), 150), resonator(40, random(60, 250))];
  const level = 10 ** random(-1.7, 0.8);
  const noise = toPeak(build(seconds, (t) => block(random(-1, 1) * Math.exp(-6 * ((t * firing) % 1)))));
  const air = toPeak(build(seconds, (t) => gust(random(-1, 1)) * (1.2 + Math.sin(0.9 * t) * Math.sin(0.23 * t))));
  for (let at = 0; at < samples.length; at++) {
    const heard = level * (samples[at] + engine * noise[at] + wind * air[at]) + random(-0.001, 0.001);
    samples[at] = Math.max(-1, Math.min(1, heard));
  }
  return { samples, blows };
}
