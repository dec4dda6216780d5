// One pile on the page: its rows, its log and its verdict.

import { Row, clone, element, heading } from "./row.js";
import { Saver } from "./saver.js";

export const LISTS = ["redrives", "extensions", "log"];

export class Pile {
  constructor(sheet, stored) {
    Object.assign(this, { sheet, uid: stored.uid, expanded: false });
    this.editable = sheet.editable && !stored.locked;
    this.element = clone("pile");
    this.element.id = `pile-${this.uid}`;
    this.element.pile = this;
    for (const name of ["redrives", "extensions"]) this.button(name).hidden = !this.editable;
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
    link.href = this.sheet.pileUrl.replace("/0/", `/${pk}/`);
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

  add(kind) {
    const row = new Row(this, kind);
    const last = this[kind].at(-1) ?? (kind === "extensions" ? this.redrives.at(-1) : null);
    this[kind].push(row);
    (last?.element ?? (kind === "log" ? this.part(".log-lines .head") : this.main.element)).after(row.element);
    this.#name();
    return row;
  }

  insertAbove(below) {
    const row = new Row(this, below.kind);
    this[row.kind].splice(this[row.kind].indexOf(below), 0, row);
    below.element.before(row.element);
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
    if (!this.editable) return;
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
    this.main.showResult(results?.rows.pile);
    this.main.showErrors(within("pile."));
    for (const [kind, sent] of Object.entries(rows)) {
      for (const row of this[kind].filter((each) => each.blank)) {
        row.showResult(null);
        row.showErrors({});
      }
      sent.forEach((row, index) => {
        const own = within(`${kind}[${index}].`);
        // A long log keeps its other figures while one row is being mended.
        const kept = !results && kind === "log" && !row.edited && !Object.keys(own).length;
        if (!kept) row.showResult(results?.rows[kind][index]);
        row.edited = false;
        row.showErrors(own);
      });
    }
    const general = LISTS.filter((kind) => errors[kind]).map((kind) => ({ level: "error", message: errors[kind] }));
    const notes = [...(results?.notes ?? []), ...general];
    this.part(".notes").replaceChildren(...notes.map((note) => element("p", note.level, note.message)));
    this.showVerdict(results ?? { tone: "pending" });
    if (plot !== undefined) this.part(".plot").innerHTML = plot;
    this.#name();
  }

  /** For when the server cannot answer: an old Pass must not stand beside new figures. */
  withdrawResults() {
    for (const row of [this.main, ...Object.values(this.filled).flat()]) row.showResult(null);
    this.showVerdict({ tone: "pending" });
  }

  /** The pile's own verdict is worth saying only where its first line does not say it all. */
  showVerdict({ verdict, tone }) {
    const plain = !this.redrives.length && !this.extensions.length && ["Pass", "Fail"].includes(verdict);
    const shown = this.part(".verdict");
    shown.textContent = tone === "pending" || plain ? "" : `Pile: ${verdict}`;
    shown.className = `verdict ${tone}`;
    this.element.dataset.tone = tone;
    this.element.classList.toggle("superseded", tone === "pass" && !plain);
  }
}
