// The entry screen: builds the table, and gives it a spreadsheet's keys.

import { offered } from "./carry.js";
import { Pile } from "./pile.js";
import { heading } from "./row.js";
import { ask, newId } from "./server.js";

const SUMMARY_PAUSE_MS = 500;
const SHORTCUTS = { KeyR: "redrives", KeyX: "extensions", KeyL: "log", KeyM: "more", KeyI: "insert" };

const data = JSON.parse(document.getElementById("entry").textContent);
const table = document.getElementById("sheet");
const summary = document.getElementById("summary");
const notSaved = document.getElementById("not-saved");
const fromPaper = document.getElementById("from-paper");
let summaryTimer;
let startColumn; // Enter returns to the column where typing in the row began.

const sheet = {
  editable: data.editable,
  length: data.length,
  testLength: data.test_length,
  logStep: data.log_step,
  url: table.dataset.url,
  pileUrl: table.dataset.pileUrl,
  piles: [],
  // Read from the switch, which may have been turned on before this script arrived.
  get fromPaper() {
    return fromPaper.checked;
  },
  changed() {
    clearTimeout(summaryTimer);
    summaryTimer = setTimeout(refreshSummary, SUMMARY_PAUSE_MS);
  },
  drop(pile) {
    this.piles.splice(this.piles.indexOf(pile), 1);
    pile.element.remove();
    this.listRefused();
  },
  /** A pile's own message may be far up the page by the time that it comes. */
  listRefused() {
    const names = this.piles.filter((pile) => pile.saver.refused).map((pile) => pile.main.element.ariaLabel);
    notSaved.textContent = `Still to save: ${names.join(", ")}`;
    notSaved.hidden = !names.length;
  },
};

function append(stored) {
  const pile = new Pile(sheet, stored);
  sheet.piles.push(pile);
  table.append(pile.element);
}

function keepSpareRow() {
  if (!sheet.editable || sheet.piles.at(-1)?.main.blank) return;
  append({ uid: newId(), version: null, rows: { pile: {}, redrives: [], extensions: [] } });
  sheet.piles.at(-1).main.input("number").placeholder = "New";
}

async function refreshSummary() {
  const reply = await ask(summary.dataset.url).catch(() => null);
  summary.classList.toggle("outdated", !reply);
  if (!reply) return;
  // Every bearing on the page came from the old hammer or formula.
  if (reply.body.setup_version !== data.setup_version && !unsaved().length) return location.reload();
  summary.innerHTML = reply.body.html;
  for (const pile of sheet.piles) {
    const verdict = reply.body.verdicts[pile.uid];
    if (verdict && !pile.saver.unsaved) pile.showVerdict(verdict);
  }
}

function act(pile, action, row) {
  if (action === "log") pile.toggleLog();
  else if (action === "more") pile.toggleExtras();
  else if (!pile.editable) return;
  else if (action === "redrives" || action === "extensions") pile.add(action).focus();
  else if (action === "insert" && row?.kind === "log") pile.insertAbove(row).focus();
  else if (action === "remove" && (row.blank || confirm(`Remove ${row.element.ariaLabel}?`))) pile.remove(row);
}

/** The row above or below, among the log's rows or the piles' first lines. */
function neighbour(row, step) {
  const { pile } = row;
  if (row.kind === "log") {
    const next = pile.log[pile.log.indexOf(row) + step];
    // A doubled Enter stays in the log, or the counts that follow would land in other piles.
    return next ?? (step > 0 && pile.editable && !row.blank ? pile.add("log") : undefined);
  }
  if (step < 0 && row !== pile.main) return pile.main;
  return sheet.piles[sheet.piles.indexOf(pile) + step]?.main;
}

table.addEventListener("keydown", (event) => {
  const pile = event.target.closest(".pile")?.pile;
  const row = event.target.closest(".line")?.row;
  // Keys meant for a log that is on its way must not change the final drive.
  if (pile?.openingLog && !event.ctrlKey && !event.metaKey) return event.preventDefault();
  if (pile && event.altKey && !event.ctrlKey && event.code in SHORTCUTS) {
    event.preventDefault();
    return act(pile, SHORTCUTS[event.code], row);
  }
  if (!row || !event.target.matches("input") || event.isComposing) return;
  const listed = event.target.list && event.key !== "Enter";
  const step = listed ? 0 : { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const next = neighbour(row, step);
  if (!next) return pile.saver.save();
  if (event.key !== "Enter") return next.focus(event.target.name);
  next.focus(next.kind === row.kind ? (startColumn ?? event.target.name) : "cutoff");
});

table.addEventListener("input", ({ target }) => {
  const { row } = target.closest(".line");
  // Numbers, dates and depths carry down, so the next row starts past them.
  if (!["number", "date", "depth"].includes(target.name)) startColumn ??= target.name;
  // Naming a pile does not say that it was driven.
  row.read(target.name === "number" ? [target] : undefined);
  row.pile.saver.typing();
  keepSpareRow();
});

table.addEventListener("focusin", ({ target, relatedTarget }) => {
  const row = target.closest(".line")?.row;
  if (!row?.pile.editable || row.element.contains(relatedTarget)) return;
  startColumn = undefined;
  row.carry(offered(row, sheet));
  if (target.classList.contains("carried")) target.select();
});

table.addEventListener("focusout", ({ target, relatedTarget }) => {
  const row = target.closest(".line")?.row;
  if (!row || row.element.contains(relatedTarget)) return;
  row.dropCarried();
  if (row.pile.saver.unsaved) row.pile.saver.save();
});

table.addEventListener("click", ({ target }) => {
  const action = target.closest(".pile-actions, .tools") && target.dataset.action;
  if (action) act(target.closest(".pile").pile, action, target.closest(".line")?.row);
});

notSaved.addEventListener("click", () => {
  const pile = sheet.piles.find((each) => each.saver.refused);
  (pile.part(".is-invalid") ?? pile.part("input")).focus();
});

fromPaper.addEventListener("change", () => sheet.piles.forEach((pile) => pile.showExtras()));

const unsaved = () => sheet.piles.filter((pile) => pile.saver.unsaved);
const saveAll = () => Promise.all(unsaved().map((pile) => pile.saver.save()));

// A report printed straight after typing must have the last figure in it.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]");
  if (!link || event.ctrlKey || event.metaKey || !unsaved().length) return;
  event.preventDefault();
  await saveAll();
  if (unsaved().length) location.assign(link.href); // The browser then asks before leaving.
  else link.click();
});
// Signing out first would leave nobody to save it as.
document.addEventListener("submit", async (event) => {
  if (!unsaved().length) return;
  event.preventDefault();
  await saveAll();
  event.target.submit();
});
document.addEventListener("visibilitychange", saveAll);
addEventListener("focus", () => sheet.changed());
addEventListener("online", saveAll);
addEventListener("beforeunload", (event) => {
  if (!unsaved().length) return;
  saveAll();
  event.preventDefault();
});

table.append(heading("pile"));
data.piles.forEach(append);
keepSpareRow();
refreshSummary();
document.getElementById(location.hash.slice(1))?.pile?.main.focus();
