// Sound and vibration, for someone who is watching the pile and not the screen.

// `buzz` is ms on, off, on...; each note is [Hz, seconds]. They are high, to carry over a hammer.
const QUERY = {
  buzz: [300, 150, 300],
  notes: [
    [1800, 0.3],
    [1300, 0.3],
  ],
};
const PATTERNS = {
  blow: { buzz: [20], notes: [] },
  foot: { buzz: [60, 60, 60], notes: [[1300, 0.12]] },
  undo: { buzz: [120], notes: [[500, 0.12]] },
  counted: { buzz: [400], notes: [[1800, 0.5]] },
  "take-set": QUERY,
  unconfirmed: QUERY,
  deafened: QUERY,
  stop: {
    buzz: [500, 150, 500, 150, 500],
    notes: [
      [1400, 0.3],
      [1800, 0.3],
      [2400, 0.7],
    ],
  },
  refusal: {
    buzz: [150, 80, 150, 80, 150, 80, 150, 80, 900],
    notes: [
      [2600, 0.2],
      [1600, 0.2],
      [2600, 0.2],
      [1600, 0.2],
      [2600, 0.2],
      [1600, 0.6],
    ],
  },
};

let audio;
let busyUntil = 0;

// Browsers open the speaker only during a touch or a key press, and close it again at a lock.
for (const type of ["pointerup", "keyup"]) {
  addEventListener(type, () => {
    audio ??= new AudioContext();
    if (audio.state !== "running") audio.resume().catch(() => {});
  });
}

export function feedback(name, { sound }) {
  const pattern = PATTERNS[name];
  // A new vibration cancels the last, and the next blow must not cut an alarm short.
  if (!pattern || (name === "blow" && performance.now() < busyUntil)) return;
  if (navigator.userActivation?.hasBeenActive === false) return;
  busyUntil = performance.now() + pattern.buzz.reduce((total, ms) => total + ms);
  navigator.vibrate?.(pattern.buzz);
  if (sound && audio?.state === "running") play(pattern.notes);
}

function play(notes) {
  let at = audio.currentTime;
  for (const [frequency, seconds] of notes) {
    const tone = new OscillatorNode(audio, { type: "square", frequency });
    tone.connect(new GainNode(audio, { gain: 0.5 })).connect(audio.destination);
    tone.start(at);
    tone.stop((at += seconds));
  }
}
