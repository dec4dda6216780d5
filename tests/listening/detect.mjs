// Runs the detector for detector.py. Its argument is JSON: {rate, chunk, seed}. The sound is that
// seed's scene from scenes.mjs or, with no seed, 32-bit floats on standard input.

import { readFileSync } from "node:fs";
import { drive } from "./scenes.mjs";

// Loaded from its text, which also shows that it imports nothing.
const source = readFileSync(new URL("../../static/field/blow-detector.js", import.meta.url));
const { BlowDetector } = await import(`data:text/javascript;base64,${source.toString("base64")}`);

const { rate, chunk, seed } = JSON.parse(process.argv[2]);
const { samples, blows } =
  seed === null ? { samples: new Float32Array(new Uint8Array(readFileSync(0)).buffer) } : drive(seed, rate);

const detector = new BlowDetector(rate);
const [found, delays, troubles] = [[], [], {}];
const started = process.cpuUsage();
for (let at = 0; at < samples.length; at += chunk) {
  for (const time of detector.push(samples.subarray(at, at + chunk))) {
    found.push(time);
    delays.push((at + chunk) / rate - time);
  }
  const { trouble } = detector;
  if (trouble) troubles[trouble] ??= at / rate;
}
const { user, system } = process.cpuUsage(started);
console.log(JSON.stringify({ blows, found, delays, troubles, cpu_seconds: (user + system) / 1e6 }));
