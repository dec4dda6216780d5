// A pile's sound with its taps and marks, as a WAV file that any player opens. The taps and marks
// are JSON in a chunk named "taps", in seconds from the first sample.

import { BlowDetector } from "../blow-detector.js";

const LONGEST_SECONDS = 45 * 60;
const RECOUNT_RATE = 16_000;

export class Recording {
  taps = [];
  marks = [];
  #pieces = [];
  #samples = 0;
  #rate;
  #began;

  constructor(uid, number) {
    Object.assign(this, { uid, number });
  }

  get seconds() {
    return this.#samples && this.#samples / this.#rate;
  }

  /** `samples` end at `time`. While the microphone was off, the recording is silent. */
  add(samples, rate, time) {
    this.#rate ??= rate;
    this.#began ??= time - (1000 * samples.length) / rate;
    const end = Math.round(((time - this.#began) * rate) / 1000);
    if (rate !== this.#rate || end > LONGEST_SECONDS * rate) return;
    const gap = end - samples.length - this.#samples;
    for (const piece of gap > rate / 10 ? [new Int16Array(gap), samples] : [samples]) {
      this.#pieces.push(piece);
      this.#samples += piece.length;
    }
  }

  file() {
    const seconds = (time) => Math.round(time - this.#began) / 1000;
    const marks = this.marks.map(({ at, depth }) => ({ at: seconds(at), depth }));
    const notes = JSON.stringify({ format: 1, taps: this.taps.map(seconds), marks });
    const rate = Math.round(this.#rate);
    const format = [Uint16Array.of(1, 1), Uint32Array.of(rate, 2 * rate), Uint16Array.of(2, 16)];
    const chunks = [
      chunk("fmt ", format),
      chunk("data", this.#pieces),
      chunk("taps", [notes.length % 2 ? `${notes} ` : notes]),
    ];
    const name = `pile-${this.number.replace(/[^\w-]/g, "-")}-sound.wav`;
    return new File([chunk("RIFF", ["WAVE", ...chunks])], name, { type: "audio/wav" });
  }
}

function chunk(name, parts) {
  const body = new Blob(parts);
  return new Blob([name, Uint32Array.of(body.size), body]);
}

function notesIn(buffer) {
  const text = (from, length) => new TextDecoder().decode(buffer.slice(from, from + length));
  const view = new DataView(buffer);
  for (let at = 12; text(0, 4) === "RIFF" && at + 8 <= buffer.byteLength; ) {
    const size = view.getUint32(at + 4, true);
    if (text(at, 4) === "taps") return JSON.parse(text(at + 8, size));
    at += 8 + size + (size % 2);
  }
  return { taps: [], marks: [] };
}

/**
 * Count any sound file again. Gives {heard, tapped, feet: [{depth, heard, tapped}]}, and rejects
 * if the browser cannot play it.
 */
export async function recount(file) {
  const buffer = await file.arrayBuffer();
  const { taps, marks } = notesIn(buffer);
  const sound = await new OfflineAudioContext(1, 1, RECOUNT_RATE).decodeAudioData(buffer);
  const [samples, detector] = [sound.getChannelData(0), new BlowDetector(RECOUNT_RATE)];
  const blows = [];
  for (let at = 0; at < samples.length; at += 10 * RECOUNT_RATE) {
    blows.push(...detector.push(samples.subarray(at, at + 10 * RECOUNT_RATE)));
    await new Promise((resolve) => setTimeout(resolve)); // So that the page still answers.
  }
  const feet = marks.map(({ at, depth }, index) => {
    const count = (times) => times.filter((time) => time > (marks[index - 1]?.at ?? -1) && time <= at).length;
    return { depth, heard: count(blows), tapped: count(taps) };
  });
  return { heard: blows.length, tapped: taps.length, feet };
}
