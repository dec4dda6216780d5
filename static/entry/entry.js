// The entry screen: gives the grid a spreadsheet's keys.

import { offered } from "./carry.js";
import { fillDown } from "./fill.js";
import { Grid } from "./grid.js";
import { previewPaste } from "./paste.js";
import { BOXES } from "./row.js";

const SHORTCUTS = { KeyR: "redrives", KeyX: "extensions", KeyL: "log", KeyM: "more", KeyI: "insert" };
const CARRIED_DOWN = ["number", "date", "depth"];
const PLANNED = ["number", "batter", "remarks"]; // Typing these does not say that the pile was driven.

const byId = (id) => document.getElementById(id);
const table = byId("grid");
const grid = new Grid(table, JSON.parse(byId("entry").textContent));
let startColumn; // Enter returns to the column where typing in the row began.
let lastBox; // For the toolbar, whose buttons take the focus.

const rowOf = (target) => target?.closest(".line")?.row;

function act(pile, action, row) {
  if (action === "log") pile.toggleLog();
  else if (action === "more") pile.toggleExtras();
  else if (!pile.editable) return;
  else if (action === "redrives" || action === "extensions") pile.add(action).focus();
  else if (action === "next-row") pile.goToNewLogRow();
  else if (action === "insert" && row?.kind === "log") pile.add("log", pile.log.indexOf(row)).focus();
  else if (action === "remove" && (row.blank || confirm(`Remove ${row.element.ariaLabel}?`))) {
    if (!row.blank) grid.undo.rememberRemoval(row);
    pile.remove(row);
  }
}

/** The row above or below, among the log's rows or the piles' first lines. */
function neighbor(row, step) {
  const { pile } = row;
  if (row.kind === "log") {
    const next = pile.log[pile.log.indexOf(row) + step];
    // A doubled Enter stays in the log, or the counts that follow would land in other piles.
    return next ?? (step > 0 && pile.editable && !row.blank ? pile.add("log") : undefined);
  }
  if (step < 0 && row !== pile.main) return pile.main;
  return grid.piles[grid.piles.indexOf(pile) + step]?.main;
}

function undo(box) {
  const typing = grid.undo.isTyping(box);
  const rows = grid.undo.takeBack();
  if (!typing) return grid.save(rows);
  // Still in the row, so it is saved on leaving like any other typing.
  rows[0].carry(offered(rows[0], grid));
  box.select?.();
  grid.typed(rows[0]);
}

function move(event, row) {
  const { key, shiftKey, target } = event;
  const listed = (target.list || target.matches("select")) && key !== "Enter";
  const step = listed || event.altKey ? 0 : { Enter: shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[key];
  if (!step) return;
  event.preventDefault();
  const next = neighbor(row, step);
  if (!next) return row.pile.saver.save();
  const wanted = key !== "Enter" ? target.name : next.kind === row.kind && (startColumn ?? target.name);
  // Never the pile's number for want of a better box: the next keys would rename it.
  next.focus(next.input(wanted) ? wanted : next.kind === "log" ? "set" : "cutoff");
}

table.addEventListener("keydown", (event) => {
  const { target } = event;
  const [pile, row] = [target.closest(".pile")?.pile, rowOf(target)];
  const command = (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey && event.key.toLowerCase();
  // Keys meant for a log that is on its way must not change the final drive.
  if (pile?.openingLog && !command) return event.preventDefault();
  if (pile && event.altKey && !event.ctrlKey && event.code in SHORTCUTS) {
    event.preventDefault();
    return act(pile, SHORTCUTS[event.code], row);
  }
  if (!row || !target.matches(BOXES) || event.isComposing) return;
  if (command === "z" || (event.key === "Escape" && grid.undo.isTyping(target))) {
    event.preventDefault();
    undo(target);
  } else if (command === "d" && pile.editable) {
    event.preventDefault();
    fillDown(row, target.name, grid);
  } else {
    move(event, row);
  }
});

table.addEventListener("input", ({ target }) => {
  const row = rowOf(target);
  if (!grid.undo.isTyping(target)) grid.undo.remember([row], target);
  if (!CARRIED_DOWN.includes(target.name)) startColumn ??= target.name;
  const planning = row.kind === "pile" && PLANNED.includes(target.name);
  row.read(planning ? [target, row.input("number")] : undefined);
  grid.typed(row);
});

table.addEventListener("paste", (event) => {
  const row = rowOf(event.target);
  const text = event.clipboardData.getData("text/plain");
  if (row?.pile.editable && previewPaste(text, row, event.target.name, grid)) event.preventDefault();
});

table.addEventListener("focusin", ({ target, relatedTarget }) => {
  const row = rowOf(target);
  if (row?.pile.editable && target.matches(BOXES)) lastBox = target;
  if (!row?.pile.editable || row.element.contains(relatedTarget)) return;
  startColumn = undefined;
  row.carry(offered(row, grid));
  if (target.classList.contains("carried")) target.select();
});

table.addEventListener("focusout", ({ target, relatedTarget }) => {
  const row = rowOf(target);
  grid.undo.settle();
  if (!row || row.element.contains(relatedTarget)) return;
  row.dropCarried();
  if (row.pile.saver.unsaved) row.pile.saver.save();
});

table.addEventListener("click", (event) => {
  const { target } = event;
  const action = target.closest(".pile-actions, .tools") && target.dataset.action;
  if (action) act(target.closest(".pile").pile, action, rowOf(target));
  if (target.matches("a") && target.pathname === location.pathname && goTo(target.hash)) event.preventDefault();
});

/** #pile-UID is a pile, and #pile-UID:redrives[0].set is one of its boxes. */
function goTo(hash) {
  const [, id, kind, index, name] = decodeURI(hash).match(/^#([^:]+)(?::(\w+)(?:\[(\d+)])?\.(\w+))?$/) ?? [];
  const pile = byId(id)?.pile;
  const row = pile?.filled[kind]?.[index] ?? pile?.main;
  if (name && row && !row.input(name)) row.showExtras(true);
  row?.focus(name);
  return Boolean(row);
}

byId("not-saved").addEventListener("click", () => {
  const pile = grid.piles.find((each) => each.saver.refused);
  (pile.part(".is-invalid") ?? pile.part("input")).focus();
});
byId("from-paper").addEventListener("change", () => grid.piles.forEach((pile) => pile.showExtras()));
byId("undo")?.addEventListener("click", () => grid.save(grid.undo.takeBack()));
byId("fill-down")?.addEventListener("click", () => {
  if (!lastBox?.isConnected) return grid.say("First choose the box to fill from.");
  lastBox.focus();
  fillDown(rowOf(lastBox), lastBox.name, grid);
});

// A report printed straight after typing must have the last figure in it.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]");
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || !grid.unsaved.length) return;
  event.preventDefault();
  await grid.saveAll();
  // The browser asks before leaving what is unsaved. A save may also have redrawn the link.
  if (grid.unsaved.length || !link.isConnected) location.assign(link.href);
  else link.click();
});
// Signing out first would leave nobody to save it as.
document.addEventListener("submit", async (event) => {
  if (!grid.unsaved.length || event.target.method === "dialog") return;
  event.preventDefault();
  await grid.saveAll();
  event.target.submit();
});
document.addEventListener("visibilitychange", () => grid.saveAll());
addEventListener("focus", () => grid.changed());
addEventListener("online", () => grid.saveAll());
addEventListener("beforeunload", (event) => {
  if (!grid.unsaved.length) return;
  grid.saveAll();
  event.preventDefault();
});

goTo(location.hash);
