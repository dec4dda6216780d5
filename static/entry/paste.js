// Pasting a block from a spreadsheet. Nothing changes until the preview is accepted.

import { following } from "./carry.js";
import { clone, element } from "./row.js";

const MOST_ROWS = 500;

/** Spreadsheets copy cells between tabs, and quote those that hold a line break. */
function cellsOf(text) {
  const rows = [[]];
  const cell = /(?:"((?:[^"]|"")*)"(?=\t|\n|$)|([^\t\n]*))(\t|\n|$)/g;
  for (const [, quoted, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").matchAll(cell)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).trim());
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

const isFigure = (text) => /^[-+.]?\d/.test(text);

class Block {
  constructor(cells, start, name, grid) {
    Object.assign(this, { start, grid });
    // Headings are shown and never read: one that means something else could turn Fail into Pass.
    const headed = cells.length > 1 && !cells[0].some(isFigure) && cells[1].some(isFigure);
    this.headings = headed ? cells[0] : null;
    this.cells = cells.slice(headed ? 1 : 0);
    const names = start.names;
    const width = Math.max(...cells.map((row) => row.length));
    this.names = Array.from({ length: width }, (_, index) => names[names.indexOf(name) + index] ?? "");
  }

  /** For each line that has something in it: its values, and the row that takes them, if it exists. */
  get lines() {
    const { start, grid } = this;
    const rows = start.kind === "log" ? start.pile.log : grid.piles.map((pile) => pile.main);
    const below = rows.slice(rows.indexOf(start)).filter((row) => !row.blank);
    const byNumber = this.names.includes("number");
    const taken = new Set(grid.piles.map((pile) => pile.main.values.number));
    let number = rows.findLast((row) => row.values.number)?.values.number;
    return this.cells.flatMap((cells, index) => {
      const values = Object.fromEntries(this.names.map((name, at) => [name, cells[at]]).filter(([a, b]) => a && b));
      if (!Object.keys(values).length) return [];
      const row = byNumber ? grid.numbered(values.number)?.main : below[index];
      if (!row && !byNumber && start.kind === "pile") {
        do number = following(number);
        while (taken.has(number) && /\d/.test(number));
        values.number = number;
      }
      return [{ cells, values, row }];
    });
  }

  get problem() {
    const { lines } = this;
    const names = this.names.filter(Boolean);
    const numbers = lines.map(({ values }) => values.number?.toLowerCase());
    const signed = lines.find(({ row }) => row && !row.pile.editable);
    if (!lines.length) return "Choose where a column goes.";
    if (lines.length > MOST_ROWS) return `Paste at most ${MOST_ROWS} rows at once, or import the file.`;
    if (new Set(names).size < names.length) return "Two columns go to the same box.";
    if (signed) return `${signed.row.element.ariaLabel} is signed, so it cannot change.`;
    if (!names.includes("number")) return "";
    if (numbers.includes(undefined)) return "A row has no pile number.";
    return new Set(numbers).size < numbers.length ? "Two rows have the same pile number." : "";
  }

  apply() {
    const { start, grid, lines } = this;
    if (start.kind === "log" && start.pile.log.at(-1).blank) start.pile.log.pop().element.remove();
    const rows = lines.map(({ row }) => row ?? (start.kind === "log" ? start.pile.add("log") : grid.addPile().main));
    grid.undo.remember(rows);
    rows.forEach((row, index) => row.put(lines[index].values));
    grid.say(`Pasted ${rows.length} ${rows.length === 1 ? "row" : "rows"}.`);
    grid.save(rows);
    return rows;
  }
}

function chooser(block, index, redraw) {
  const list = element("select", "form-select form-select-sm", "");
  list.ariaLabel = `Column ${index + 1} goes to`;
  list.append(new Option("Leave out", ""), ...block.start.names.map((name) => new Option(block.start.labelOf(name), name)));
  list.value = block.names[index];
  list.addEventListener("change", () => {
    block.names[index] = list.value;
    redraw();
  });
  const heading = element("th", "", "");
  heading.append(list);
  return heading;
}

function previewLine({ cells, values, row }, block) {
  const line = document.createElement("tr");
  const added = block.start.kind === "log" ? "New row" : `New pile ${values.number ?? ""}`;
  line.append(element("th", "", row?.element.ariaLabel ?? added));
  block.names.forEach((name, index) => {
    const [now, was] = [cells[index] ?? "", row?.values[name]];
    const cell = line.appendChild(element("td", name ? "" : "left-out", now));
    if (now && was && was !== now) cell.append(" ", element("small", "replaced", `(was ${was})`));
  });
  return line;
}

/** Returns false for a single value, which the browser pastes as usual. */
export function previewPaste(text, row, name, grid) {
  const cells = cellsOf(text);
  if ((cells.length === 1 && cells[0].length === 1) || !["pile", "log"].includes(row.kind)) return false;
  if (name === "remarks" && !text.includes("\t")) return false;
  const block = new Block(cells, row, name, grid);
  const dialog = document.body.appendChild(clone("paste"));
  const part = (selector) => dialog.querySelector(selector);
  const redraw = () => {
    part("tbody").replaceChildren(...block.lines.slice(0, MOST_ROWS).map((line) => previewLine(line, block)));
    part(".problem").textContent = block.problem;
    part("[value=paste]").disabled = Boolean(block.problem);
  };
  part("thead tr").append(...block.names.map((_, index) => chooser(block, index, redraw)));
  part(".headed").hidden = !block.headings;
  if (block.headings) {
    const theirs = block.headings.map((heading) => element("td", "", heading));
    part("thead").insertRow().append(element("th", "", "Your heading"), ...theirs);
  }
  redraw();
  dialog.addEventListener("close", () => {
    dialog.remove();
    (dialog.returnValue === "paste" ? block.apply()[0] : row).focus(name);
  });
  dialog.showModal();
  return true;
}
