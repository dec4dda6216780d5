// Runs on the audio thread: feeds the microphone to the detector, and reports ten times a second.

import { BlowDetector } from "../blow-detector.js";

const REPORT_SECONDS = 0.1;
// The detector uses nothing above 8 kHz, so the sound is kept at about this rate.
const KEPT_RATE = 16_000;

class Ear extends AudioWorkletProcessor {
  #detector = new BlowDetector(sampleRate);
  #step = Math.max(1, Math.floor(sampleRate / KEPT_RATE));
  #frames = 0;
  #total = 0;
  #sound = [];
  #blows = [];

  process([[samples]]) {
    if (!samples) return true;
    this.#blows.push(...this.#detector.push(samples));
    for (const sample of samples) {
      this.#total += sample;
      if (++this.#frames % this.#step) continue;
      this.#sound.push(32_767 * Math.max(-1, Math.min(1, this.#total / this.#step)));
      this.#total = 0;
    }
    const rate = sampleRate / this.#step;
    if (this.#blows.length || this.#sound.length >= REPORT_SECONDS * rate) {
      this.port.postMessage({
        now: this.#frames / sampleRate,
        blows: this.#blows.splice(0),
        trouble: this.#detector.trouble,
        sound: Int16Array.from(this.#sound.splice(0)),
        rate,
      });
    }
    return true;
  }
}

registerProcessor("ear", Ear);
