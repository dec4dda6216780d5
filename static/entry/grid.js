// The table of piles, and the summary under it.

import { Pile } from "./pile.js";
import { heading } from "./row.js";
import { ask, newId } from "./server.js";
import { Undo } from "./undo.js";

const SUMMARY_PAUSE_MS = 500;
const MOST_PILES_SUMMED_AT_ONCE = 100; // Beyond this, the summary waits for a pause in the typing.

const byId = (id) => document.getElementById(id);

export class Grid {
  piles = [];
  undo = new Undo(byId("undo") ?? {});
  #summaryTimer;
  #saving = Promise.resolve();
  #waiting = 0;

  constructor(table, data) {
    Object.assign(this, {
      table,
      editable: data.editable,
      length: data.length,
      testLength: data.test_length,
      logStep: data.log_step,
      settingsVersion: data.setup_version,
      url: table.dataset.url,
      pileUrl: table.dataset.pileUrl,
    });
    table.append(heading("pile"));
    data.piles.forEach((stored) => this.#append(stored));
    this.keepSpareRow();
  }

  // Read from the switch, which may have been turned on before this script arrived.
  get fromPaper() {
    return byId("from-paper").checked;
  }

  get unsaved() {
    return this.piles.filter((pile) => pile.saver.unsaved);
  }

  get wantsSummary() {
    return this.piles.length <= MOST_PILES_SUMMED_AT_ONCE && this.#waiting <= 1;
  }

  numbered(number) {
    return number && this.piles.find((pile) => pile.main.values.number?.toLowerCase() === number.toLowerCase());
  }

  #append(stored = { uid: newId(), version: null, rows: { pile: {}, redrives: [], extensions: [] } }) {
    const pile = new Pile(this, stored);
    this.piles.push(pile);
    this.table.append(pile.element);
    return pile;
  }

  keepSpareRow() {
    if (!this.editable || this.piles.at(-1)?.main.blank) return;
    this.#append().main.input("number").placeholder = "New";
  }

  /** Returns a new, empty pile, above the spare row. */
  addPile() {
    const spare = this.piles.at(-1);
    this.#append().main.input("number").placeholder = "New";
    return spare;
  }

  drop(pile) {
    this.piles.splice(this.piles.indexOf(pile), 1);
    pile.element.remove();
    this.undo.forget(pile);
    this.keepSpareRow();
    this.listRefused();
  }

  /** A box in `row` has changed, and the person is still there. */
  typed(row) {
    row.pile.saver.typing();
    this.keepSpareRow();
  }

  /** One pile at a time, so that new ones are stored in the order shown. */
  save(rows) {
    for (const pile of new Set(rows.map((row) => row.pile))) {
      pile.withdrawResults();
      this.#waiting++;
      this.#saving = this.#saving.then(() => pile.saver.saveOrRemove()).finally(() => this.#waiting--);
    }
    this.keepSpareRow();
  }

  async saveAll() {
    await this.#saving;
    await Promise.all(this.unsaved.map((pile) => pile.saver.save()));
  }

  say(text) {
    byId("grid-news").textContent = text;
  }

  /** A pile's own message may be far up the page by the time that it comes. */
  listRefused() {
    const names = this.piles.filter((pile) => pile.saver.refused).map((pile) => pile.main.element.ariaLabel);
    Object.assign(byId("not-saved"), { textContent: `Still to save: ${names.join(", ")}`, hidden: !names.length });
  }

  /** Something was saved. `summary` is there if the server's answer brought it. */
  changed(summary) {
    clearTimeout(this.#summaryTimer);
    if (summary) return this.#showSummary(summary);
    this.#summaryTimer = setTimeout(async () => {
      const reply = await ask(byId("summary").dataset.url).catch(() => null);
      this.#showSummary(reply?.body);
    }, SUMMARY_PAUSE_MS);
  }

  #showSummary(summary) {
    byId("summary").classList.toggle("outdated", !summary);
    if (!summary) return;
    // Answers can cross, and an older one must not have the last word.
    if (this.piles.some((pile) => pile.saver.version > (summary.versions[pile.uid] ?? Infinity))) return this.changed();
    // Every bearing on the page came from the old hammer or formula.
    if (summary.setup_version !== this.settingsVersion && !this.unsaved.length) return location.reload();
    byId("summary").innerHTML = summary.html;
    for (const pile of this.piles.filter((each) => each.uid in summary.versions && !each.saver.unsaved)) {
      if (summary.versions[pile.uid] === pile.saver.version) pile.showResults(summary.verdicts[pile.uid]);
      else pile.saver.reload();
    }
  }
}
