// Counting by ear: which row a heard blow belongs to, and which tap it already is.
// It fires "change" when it starts, stops or has compared a foot, and "heard" at each blow.

import { listen, tapTime } from "./microphone.js";
import { Recording } from "./recording.js";

// A tap this near a heard blow is that blow: half the quickest beat, or most of half a slower one.
const SAME_BLOW_MS = 350;
const SAME_BLOW_OF_A_BEAT = 0.45;
// The first blows of a run are found together, so they may belong several marks back.
const MARKS_KEPT = 8;
const BLOWS_KEPT = 400;
// The last blow of a foot is reported within this long, unless other noise made it doubtful.
const LATEST_MS = 700;
const FEWEST_COMPARED = 5;
/** Steps after which the count goes on. Any other begins a new one. */
const COUNT_GOES_ON = ["row", "note", "stroke", "details", "resume", "as built", "confirm"];

export class Listener extends EventTarget {
  /** The pile's sound, taps and marks, to save as a file. */
  recording = null;
  /** {heard, tapped} for the last foot that was counted both ways. */
  compared = null;

  #visit;
  #notebook;
  #stop = null;
  #since = 0;
  #marks = [];
  #heard = [];
  #tapped = [];

  constructor(visit, notebook) {
    super();
    this.#visit = visit;
    this.#notebook = notebook;
    visit.addEventListener("step", ({ detail }) => this.on && this.#afterStep(detail));
  }

  get on() {
    return this.#stop !== null;
  }

  /** A foot has been tapped beside it on this foundation, and the two counts agreed. */
  get checked() {
    return Boolean(this.#notebook.setting(`heard right at ${this.#visit.job.uid}`));
  }

  start() {
    this.#beginCount();
    this.compared = null;
    this.#stop = listen({
      onBlow: (time) => this.#hear(time),
      onSound: (...sound) => this.#pileRecording()?.add(...sound),
      onTrouble: (why) => this.#giveUp(why),
    });
    this.#changed();
  }

  stop() {
    this.#stop?.();
    this.#stop = null;
    this.#changed();
  }

  /** Count a tap, unless its blow has already been heard. */
  tap(time) {
    if (this.on) {
      this.#pileRecording()?.taps.push(time);
      const again = this.#near(this.#tapped, time) !== undefined;
      this.#tapped = [...this.#tapped, time].slice(-BLOWS_KEPT);
      const { taps, earlier } = this.#visit.draft.run;
      const heard = this.#near(this.#heard, time);
      if (again || taps.includes(heard) || earlier.includes(heard)) return;
    }
    this.#visit.blow(time);
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }

  #pileRecording() {
    const { draft } = this.#visit;
    if (draft && this.recording?.uid !== draft.uid) {
      this.recording = new Recording(draft.uid, draft.pile.number);
      this.#beginCount();
    }
    return this.recording;
  }

  #beginCount() {
    [this.#since, this.#marks] = [tapTime(), []];
  }

  #afterStep(label) {
    if (!COUNT_GOES_ON.includes(label)) return this.#beginCount();
    if (label !== "row") return;
    const [from, at] = [this.#marks.at(-1)?.at ?? this.#since, tapTime()];
    const { log } = this.#visit.leads;
    this.#marks.push({ at, index: log.length - 1, depth: log.at(-1).depth });
    if (this.#marks.length > MARKS_KEPT) this.#since = this.#marks.shift().at;
    this.#pileRecording().marks.push({ at, depth: log.at(-1).depth });
    setTimeout(() => this.#compare(from, at), LATEST_MS);
  }

  #compare(from, to) {
    const count = (times) => times.filter((time) => time > from && time <= to).length;
    const [heard, tapped] = [count(this.#heard), count(this.#tapped)];
    this.compared = tapped >= FEWEST_COMPARED ? { heard, tapped } : null;
    // A blow at the mark may fall on either side of it.
    if (this.compared && Math.abs(heard - tapped) <= 1) {
      this.#notebook.remember(`heard right at ${this.#visit.job.uid}`, true);
    }
    this.#changed();
  }

  #near(times, time) {
    const beat = 1000 * (this.#visit.draft.run.beat?.seconds ?? 0);
    const reach = Math.max(SAME_BLOW_MS, SAME_BLOW_OF_A_BEAT * beat);
    return times.findLast((other) => Math.abs(other - time) < reach);
  }

  #hear(time) {
    const visit = this.#visit;
    this.dispatchEvent(new Event("heard"));
    if (!visit.draft || time < this.#since) return;
    this.#heard = [...this.#heard, time].slice(-BLOWS_KEPT);
    const { run } = visit.draft;
    const tap = this.#near(this.#tapped, time);
    if (tap !== undefined) return this.#retime(tap, time);
    // Sound never starts a pile, and never runs a set past the blows that it is measured over.
    if (run.measuring ? run.taps.length >= visit.leads.rig.last_blows[0] : !run.driving) return;
    const mark = this.#marks.find(({ at }) => time <= at);
    if (mark) this.#addToRow(mark, time);
    else visit.blow(time, { heard: true });
  }

  /** The sound says when the blow fell better than a thumb does. */
  #retime(tap, time) {
    const swap = (taps) => taps.map((each) => (each === tap ? time : each));
    this.#visit.adjust(({ pile, run }) => ({
      pile,
      run: { ...run, taps: swap(run.taps), earlier: swap(run.earlier) },
    }));
  }

  /** A blow that was found only after its foot had been marked. */
  #addToRow({ index, depth }, time) {
    const add = ({ pile, run }) => {
      const row = pile.log?.[index];
      if (row?.depth !== depth) return { pile, run };
      const log = pile.log.with(index, { ...row, blows: row.blows + 1, counted: "heard" });
      const earlier = [...run.earlier, time].sort((a, b) => a - b);
      return { pile: { ...pile, log }, run: { ...run, earlier } };
    };
    this.#visit.adjust(add, { driving: true });
  }

  #giveUp(why) {
    this.#stop = null;
    if (this.#visit.draft) {
      this.#visit.adjust(({ pile, run }) => ({ pile, run: { ...run, deafened: why } }));
    }
    this.#changed();
  }
}
