// A visit to one foundation: which pile is in the leads, and the one way to change it.

import { confirm, withStandingConfirmations } from "./confirmations.js";
import { advance, isStarted, newPile, reopenFoot, step, undo } from "./draft.js";
import { pauseOf, resume } from "./driving-time.js";
import { blow } from "./driving.js";

/** It fires "step" after each one, with its label. */
export class Visit extends EventTarget {
  #notebook;
  #sync;
  #foundation;

  constructor(notebook, sync, foundation) {
    super();
    this.#notebook = notebook;
    this.#sync = sync;
    this.#foundation = foundation;
    sync.addEventListener(
      "moved",
      ({ detail }) => detail.from === this.#uid && this.choose(detail.to),
    );
  }

  get #uid() {
    return this.#notebook.setting(`pile at ${this.#foundation}`);
  }

  get job() {
    return this.#notebook.foundations.get(this.#foundation);
  }

  get piles() {
    return this.#notebook.pilesOf(this.#foundation);
  }

  /** The pile in the leads, or undefined if none is chosen or it has gone. */
  get draft() {
    return this.#notebook.drafts.get(this.#uid) ?? this.piles.find(({ uid }) => uid === this.#uid);
  }

  get leads() {
    return this.#notebook.leadsOf(this.draft);
  }

  /** A signed report covers it. Work is still taken, and waits for a person to choose. */
  get signed() {
    return this.job.locked || Boolean(this.#notebook.onServer(this.draft)?.locked);
  }

  /** The next pile not yet begun, going on from this one. */
  get nextPile() {
    const { piles } = this;
    const here = piles.findIndex(({ uid }) => uid === this.#uid);
    const ahead = [...piles.slice(here + 1), ...piles.slice(0, Math.max(here, 0))];
    return ahead.find(({ pile }) => !pile.final && !pile.log?.length && !pile.extensions?.length);
  }

  /** Every pile has a set, so the report can be signed. */
  get allDriven() {
    return this.piles.every((each) => this.#notebook.leadsOf(each).timeline().some((x) => x.observed));
  }

  /** The state's cut-offs that were in stock at the last signal, less any spliced in here since. */
  get stock() {
    const pieces = [...this.#notebook.drafts.values()].flatMap(({ pile }) => pile.state_cutoffs ?? []);
    const used = new Set(pieces.map((piece) => piece.from));
    return (this.#notebook.setting(`stock at ${this.job.uid}`) ?? []).filter(({ label }) => !used.has(label));
  }

  choose(uid) {
    this.#notebook.remember(`pile at ${this.#foundation}`, uid);
  }

  /** Choose a pile to drive next with the same hammer, so a stroke that must be typed carries on. */
  moveOn(next) {
    const { run } = this.draft;
    const { rig, hammer } = this.leads;
    const same = JSON.stringify(this.#notebook.leadsOf(next).hammer) === JSON.stringify(hammer);
    if (run.typed && !rig.timed && same) {
      this.#notebook.keep({ ...next, run: { ...next.run, typed: run.typed } });
    }
    this.choose(next.uid);
  }

  /** Give `hammer` to the piles started from now on, until the office changes the foundation's. */
  useHammer(hammer) {
    const inPlaceOf = JSON.stringify(this.job.hammer);
    this.#notebook.remember(`hammer at ${this.job.uid}`, { hammer, inPlaceOf });
  }

  /** A pile keeps the hammer that it was started with, whatever the office sets before it is sent. */
  #withItsHammer(draft) {
    const { job } = this;
    if (isStarted(this.draft.pile) || !isStarted(draft.pile)) return draft;
    const { hammer, inPlaceOf } = this.#notebook.setting(`hammer at ${job.uid}`) ?? {};
    const changed = hammer && inPlaceOf === JSON.stringify(job.hammer);
    const pile = changed ? { hammer, ...draft.pile } : draft.pile;
    return { ...draft, pile, drivenWith: job.hammer };
  }

  addPile(pile) {
    const draft = newPile(this.#foundation, pile);
    this.#notebook.keep(draft);
    this.choose(draft.uid);
    this.#sync.soon();
  }

  /** Do `action(state, leads, now)` as one step, which Undo will call `label`. */
  act(label, action) {
    const { draft, leads, job } = this;
    const next = action(draft, leads, Date.now());
    const pile = withStandingConfirmations(draft.pile, next.pile, job.confirmed_figures);
    this.#keep(step(draft, label, { ...next, pile }), { driving: label === "row" });
    this.dispatchEvent(new CustomEvent("step", { detail: label }));
  }

  /** Vouch for one doubted reading. */
  confirm(reading) {
    this.#keep(step(this.draft, "confirm", confirm(this.draft, reading)));
  }

  /** Change something without a step of its own to undo. */
  adjust(action, options) {
    this.#keep(advance(this.draft, action(this.draft, this.leads, Date.now())), options);
  }

  blow(tap, { heard = false } = {}) {
    if (pauseOf(this.draft, Date.now())) this.act("resume", resume);
    const { draft } = this;
    const next = blow(draft, tap, Date.now(), heard);
    // A first blow starts the clock, and undoing it must stop the clock again.
    const first = next.pile !== draft.pile || next.run.driving !== draft.run.driving;
    this.#keep(first ? step(draft, "blow", next) : advance(draft, next), { driving: true });
  }

  undo() {
    this.#keep(undo(this.draft));
    this.dispatchEvent(new CustomEvent("step", { detail: "undo" }));
  }

  reopenFoot() {
    this.#keep(reopenFoot(this.draft) ?? this.draft);
    this.dispatchEvent(new CustomEvent("step", { detail: "undo" }));
  }

  #keep(draft, options) {
    const changed = draft.revision !== this.draft.revision;
    this.#notebook.keep(this.#withItsHammer(draft));
    if (changed) this.#sync.soon(options);
  }
}
