// Keeps one pile in step with the server: bearings while typing, a save on leaving a row.

import { clone, element } from "./row.js";
import { Trouble, ask } from "./server.js";

const TYPING_PAUSE_MS = 120;
const RETRY_MS = 5000;

/** Each box that differs between two sets of rows, as [kind, index, name, one, other]. */
function differences(one, other) {
  const found = [];
  for (const kind of Object.keys(other).filter((name) => name in one)) {
    const [left, right] = [[one[kind]].flat(), [other[kind]].flat()];
    for (let index = 0; index < Math.max(left.length, right.length); index++) {
      const [a, b] = [left[index] ?? {}, right[index] ?? {}];
      const names = Object.keys({ ...a, ...b }).filter((name) => a[name] !== b[name]);
      found.push(...names.map((name) => [kind, index, name, a[name], b[name]]));
    }
  }
  return found;
}

export class Saver {
  #queue = Promise.resolve();
  #timer;
  #conflict = null;

  constructor(pile) {
    this.pile = pile;
    this.url = `${pile.grid.url}rows/${pile.uid}/`;
  }

  reset(version) {
    this.version = version;
    this.saved = this.pile.typed; // As typed here.
    this.stored = this.pile.typed; // As the server writes it.
    this.shown = JSON.stringify(this.saved); // What the bearings on the page were worked from.
    this.#closeConflict();
    this.#say("");
  }

  get unsaved() {
    return differences(this.saved, this.pile.typed).length > 0;
  }

  #say(text, tone = "") {
    Object.assign(this.pile.part(".state"), { textContent: text, className: `state ${tone}` });
    if (Boolean(this.refused) === (tone === "fail")) return;
    this.refused = tone === "fail";
    this.pile.grid.listRefused();
  }

  /** One request at a time, so that answers cannot cross. */
  #inTurn(work) {
    clearTimeout(this.#timer);
    this.#queue = this.#queue.then(work).catch((error) => {
      if (!(error instanceof Trouble)) return reportError(error);
      if (JSON.stringify(this.pile.typed) !== this.shown) this.pile.withdrawResults();
      this.#say(`Not saved. ${error.message}`, "fail");
      this.#timer = setTimeout(() => this.save(), RETRY_MS);
    });
    return this.#queue;
  }

  typing() {
    if (!this.#conflict) this.#say(this.unsaved ? "Editing" : "");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#inTurn(() => this.#send(false)), TYPING_PAUSE_MS);
  }

  save() {
    return this.#inTurn(() => this.#send(this.unsaved && !this.#conflict));
  }

  /** A new pile whose typing has all been undone goes again. */
  saveOrRemove() {
    const empty = this.pile.main.blank && !Object.values(this.pile.filled).flat().length;
    if (!empty || !this.pile.madeHere) return this.save();
    return this.#inTurn(async () => {
      if (this.version !== null) {
        const { status, body } = await ask(this.url, { rows: { pile: {} }, version: this.version, remove: true });
        if (status === 409) return this.#clash(body);
        this.pile.grid.changed();
      }
      this.#say("");
      this.pile.grid.drop(this.pile);
    });
  }

  /** Vouches for one reading, but only if its doubt was shown for these very figures. */
  confirm(reading) {
    const [seen, shown] = [JSON.stringify(this.pile.typed), this.shown];
    return this.#inTurn(() => {
      const same = seen === shown && seen === JSON.stringify(this.pile.typed);
      return this.#send(!this.#conflict, same ? reading : undefined);
    });
  }

  /** Takes what someone else has saved, unless the pile is being typed in. */
  reload() {
    return this.#inTurn(async () => {
      const reply = await ask(this.url).catch(() => null);
      if (!reply || this.unsaved || reply.body.version === this.version) return;
      if (!differences(this.stored, reply.body.rows).length) {
        this.version = reply.body.version;
        this.pile.logRows = reply.body.log_rows;
        this.pile.showResults(reply.body.results);
      } else if (!this.pile.element.contains(document.activeElement)) {
        this.pile.load(reply.body);
      }
    });
  }

  fetchLog() {
    return this.#inTurn(async () => this.pile.log || this.takeLog((await ask(this.url)).body));
  }

  takeLog(stored) {
    this.pile.loadLog(stored);
    const current = this.shown === JSON.stringify({ ...this.pile.typed, log: undefined });
    this.saved.log = this.stored.log = stored.rows.log;
    if (current) this.shown = JSON.stringify(this.pile.typed);
  }

  async #send(save, confirm) {
    const [rows, sent] = [this.pile.typed, this.pile.filled];
    if (!save && (this.pile.main.blank || JSON.stringify(rows) === this.shown)) return;
    const summary = save && this.pile.grid.wantsSummary;
    const { status, body } = await ask(this.url, { rows, version: this.version, save, confirm, summary });
    if (status === 409) return this.#clash(body);
    this.shown = JSON.stringify(rows);
    this.pile.show(body, sent);
    if (!save) return;
    if (body.errors) return this.#say("Not saved: see the marked box.", "fail");
    this.version = body.version;
    // Laid over, since the log may have been opened while waiting.
    Object.assign(this.saved, rows);
    Object.assign(this.stored, body.rows);
    this.pile.identify(body);
    this.#say(this.unsaved ? "" : "Saved");
    this.pile.grid.changed(body.summary);
  }

  #clash({ detail, theirs }) {
    // A move on the sketch, say, touches none of these boxes and is kept by the server.
    if (theirs && !differences(this.stored, theirs.rows).length) {
      this.version = theirs.version;
      this.pile.logRows = theirs.log_rows;
      return this.#send(true);
    }
    const panel = (this.#conflict = clone("conflict"));
    panel.querySelector(".why").textContent = detail;
    // A box that neither changed may still be spelled two ways, as 5/24/06 and 05/24/2006 are.
    const box = ([kind, index, name]) => `${kind} ${index} ${name}`;
    const [rows, typed] = [theirs?.rows ?? {}, this.pile.typed];
    const changed = new Set([...differences(this.stored, rows), ...differences(this.saved, typed)].map(box));
    for (const [kind, index, name, ...values] of differences(rows, typed).filter((each) => changed.has(box(each)))) {
      const title = kind === "pile" ? "" : `${document.getElementById(`row-${kind}`).dataset.title} ${index + 1}: `;
      const label = (this.pile[kind]?.[0] ?? this.pile.main).labelOf(name);
      const line = panel.querySelector("tbody").insertRow();
      line.append(element("th", "", title + label), ...values.map((value) => element("td", "", value ?? "blank")));
    }
    panel.querySelector("[data-action=theirs]").addEventListener("click", () => {
      if (theirs) this.pile.load(theirs);
      else this.pile.grid.drop(this.pile);
    });
    panel.querySelector("[data-action=mine]").addEventListener("click", () => {
      this.version = theirs?.version ?? null;
      this.pile.logRows = theirs?.log_rows ?? 0;
      this.#closeConflict();
      this.#inTurn(() => this.#send(true));
    });
    this.pile.part(".notes").after(panel);
    this.#say("Not saved: choose below.", "fail");
    return this.#send(false); // The bearing shown must be that of the figures shown.
  }

  #closeConflict() {
    this.#conflict?.remove();
    this.#conflict = null;
  }
}
