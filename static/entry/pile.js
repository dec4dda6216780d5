// One pile on the page: its rows, its log and its verdict.

import { Row, clone, element, heading } from "./row.js";
import { Saver } from "./saver.js";

export const LISTS = ["redrives", "extensions", "log"];
const NO_RESULTS = { rows: {}, order: [], tone: "pending", notes: [], pay: [] };

export class Pile {
  #said;

  constructor(grid, stored) {
    Object.assign(this, { grid, uid: stored.uid, expanded: false, madeHere: stored.version === null });
    this.editable = grid.editable && !stored.locked;
    this.element = clone("pile");
    this.element.id = `pile-${this.uid}`;
    this.element.pile = this;
    for (const name of ["redrives", "extensions"]) this.button(name).hidden = !this.editable;
    this.part("[data-action=next-row]").hidden = !this.editable;
    this.saver = new Saver(this);
    this.load(stored);
  }

  part(selector) {
    return this.element.querySelector(selector);
  }

  button(action) {
    return this.part(`.pile-actions [data-action=${action}]`);
  }

  /** Replaces everything on the page with what the server has. */
  load(stored) {
    const make = (kind) => stored.rows[kind]?.map((values) => new Row(this, kind, values));
    this.main = new Row(this, "pile", stored.rows.pile);
    Object.assign(this, { redrives: make("redrives"), extensions: make("extensions"), log: make("log") });
    this.logRows = stored.log_rows ?? 0;
    this.#said = undefined;
    this.grid.undo.forget(this);
    this.#layOut();
    this.#layOutLog();
    this.identify(stored);
    this.saver.reset(stored.version);
    if (stored.results) this.show(stored);
  }

  /** Adds the log to a pile whose other rows may have been typed in since. */
  loadLog(stored) {
    this.log = stored.rows.log.map((values) => new Row(this, "log", values));
    this.#layOutLog();
    this.log.forEach((row, index) => row.showResult(stored.results.rows.log[index]));
    this.part(".plot").innerHTML = stored.plot;
  }

  identify({ pk, test }) {
    const link = this.part(".details");
    link.hidden = !pk;
    link.href = this.grid.pileUrl.replace("/0/", `/${pk}/`);
    this.test = test;
    this.element.classList.toggle("new", !pk);
  }

  #layOut() {
    this.part(".lines").replaceChildren(...[this.main, ...this.redrives, ...this.extensions].map((row) => row.element));
  }

  #layOutLog() {
    if (this.log) this.part(".log-lines").replaceChildren(heading("log"), ...this.log.map((row) => row.element));
    this.#name();
  }

  #name() {
    const name = this.main.values.number ? `Pile ${this.main.values.number}` : "New pile";
    this.main.element.ariaLabel = name;
    for (const kind of LISTS) {
      this[kind]?.forEach(({ element, title }, index) => {
        const label = `${name}, ${title} ${index + 1}`;
        if (element.ariaLabel !== label) element.ariaLabel = label;
      });
    }
    const count = this.log ? this.log.filter((row) => !row.blank).length : this.logRows;
    this.button("log").textContent = count ? `Log (${count})` : "Log";
  }

  /** The rows that have something in them, by kind. */
  get filled() {
    const lists = LISTS.filter((kind) => this[kind]);
    return Object.fromEntries(lists.map((kind) => [kind, this[kind].filter((row) => !row.blank)]));
  }

  get typed() {
    const lists = Object.entries(this.filled).map(([kind, rows]) => [kind, rows.map((row) => row.values)]);
    return structuredClone({ pile: this.main.values, ...Object.fromEntries(lists) });
  }

  get started() {
    return Object.keys(this.main.values).some((name) => ["date", "set", "blows", "cutoff"].includes(name));
  }

  add(kind, index = this[kind].length) {
    return this.insert(new Row(this, kind), index);
  }

  insert(row, index) {
    const below = this[row.kind][index];
    this[row.kind].splice(index, 0, row);
    if (below) below.element.before(row.element);
    else this.part(row.kind === "log" ? ".log-lines" : ".lines").append(row.element);
    this.#name();
    return row;
  }

  remove(row) {
    const rows = this[row.kind];
    const index = rows.indexOf(row);
    rows.splice(index, 1);
    (rows[index] ?? rows.at(-1) ?? this.main).focus();
    row.element.remove();
    this.#name();
    this.saver.save();
  }

  toggleExtras() {
    const focused = document.activeElement;
    const row = focused.closest(".line")?.row;
    this.expanded = !this.expanded;
    this.button("more").ariaExpanded = String(this.expanded);
    this.showExtras();
    if (row && !focused.isConnected) row.focus(focused.name);
  }

  showExtras() {
    for (const row of [this.main, ...LISTS.flatMap((kind) => this[kind] ?? [])]) row.showExtras(this.expanded);
  }

  async toggleLog() {
    const panel = this.part(".log");
    if (!this.log && !this.logRows) this.saver.takeLog({ rows: { log: [] }, plot: "" });
    if (!this.log) {
      this.openingLog = true;
      await this.saver.fetchLog();
      this.openingLog = false;
      if (!this.log) return;
    }
    panel.hidden = !panel.hidden;
    this.button("log").ariaExpanded = String(!panel.hidden);
    if (panel.hidden) return this.main.focus();
    if (this.editable) this.goToNewLogRow();
  }

  goToNewLogRow() {
    const row = this.log.at(-1)?.blank ? this.log.at(-1) : this.add("log");
    row.focus(this.log.length === 1 ? "depth" : row.input("blows")?.closest(".cells") ? "blows" : "set");
  }

  /** `rows` are those that were sent, since more may have been added while waiting. */
  show({ results, plot, errors = {} }, rows = this.filled) {
    const within = (prefix) =>
      Object.fromEntries(
        Object.entries(errors)
          .filter(([path]) => path.startsWith(prefix))
          .map(([path, message]) => [path.slice(prefix.length), message]),
      );
    this.main.showErrors(within("pile."));
    for (const [kind, sent] of Object.entries(rows)) {
      for (const row of this[kind].filter((each) => each.blank)) {
        row.showResult(null);
        row.showErrors({});
      }
      sent.forEach((row, index) => {
        const own = within(`${kind}[${index}].`);
        // A long log keeps its other figures while one row is being fixed.
        const kept = !results && kind === "log" && !row.edited && !Object.keys(own).length;
        if (!results && !kept) row.showResult(null);
        row.edited = false;
        row.showErrors(own);
      });
    }
    const general = LISTS.filter((kind) => errors[kind]).map((kind) => ({ level: "error", message: errors[kind] }));
    this.showResults(results ?? { ...NO_RESULTS, notes: general }, rows);
    if (plot !== undefined) this.part(".plot").innerHTML = plot;
    this.#name();
  }

  /** For when the figures have changed: an old Pass must not stand beside them. */
  withdrawResults() {
    for (const row of Object.values(this.filled).flat()) row.showResult(null);
    this.showResults(NO_RESULTS);
    this.saver.shown = undefined;
  }

  showResults(results, rows = this.filled) {
    this.main.showResult(results.rows.pile);
    for (const [kind, sent] of Object.entries(rows)) {
      results.rows[kind]?.forEach((result, index) => sent[index]?.showResult(result));
    }
    this.#showInOrder(results.order.map(([kind, index]) => rows[kind][index]));
    this.#showVerdict(results);
    const said = JSON.stringify([results.pay, results.notes, results.doubt]);
    // Redrawing a button between its press and its release would lose the click.
    if (said === this.#said) return;
    this.#said = said;
    this.main.element.querySelectorAll(".pay > span").forEach((cell, at) => (cell.textContent = results.pay[at] ?? ""));
    const notes = results.notes.map((note) => element("p", note.level, note.message));
    // The notes stand above the log, and must not push the box being typed in out of sight.
    const typing = this.part(".log :focus");
    const top = typing?.getBoundingClientRect().top;
    this.part(".notes").replaceChildren(...(results.doubt ? [this.#doubt(results.doubt)] : []), ...notes);
    if (typing) scrollBy({ top: typing.getBoundingClientRect().top - top, behavior: "instant" });
  }

  /** Redrives and extensions stand in the order in which they happened, but never move under the cursor. */
  #showInOrder(rows) {
    const lines = this.part(".lines");
    const shown = [...lines.children].map(({ row }) => row).filter((row) => rows.includes(row));
    if (shown.every((row, index) => row === rows[index]) || lines.contains(document.activeElement)) return;
    this.main.element.after(...rows.map((row) => row.element));
  }

  #doubt({ message, correct, owner, confirm }) {
    const panel = clone("doubt");
    const pile = this.grid.piles.find((each) => each.uid === owner) ?? this;
    const [link, button] = [panel.querySelector("a"), panel.querySelector("button")];
    panel.querySelector(".why").textContent = message;
    Object.assign(link, { href: correct, hidden: !this.editable });
    button.hidden = !confirm || !pile.editable;
    button.addEventListener("click", () => pile.saver.confirm(confirm));
    return panel;
  }

  /** The pile's own verdict is worth saying only where its first line does not say it all. */
  #showVerdict({ verdict, tone }) {
    const plain = !this.redrives.length && !this.extensions.length && ["Pass", "Fail", "Unconfirmed"].includes(verdict);
    const shown = this.part(".verdict");
    shown.textContent = tone === "pending" || plain ? "" : `Pile: ${verdict}`;
    shown.className = `verdict ${tone}`;
    this.element.dataset.tone = tone;
    this.element.classList.toggle("superseded", tone === "pass" && !plain);
  }
}
