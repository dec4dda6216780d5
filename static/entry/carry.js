// What an empty row is offered from the rows above it. Never a reading: nobody saw it on this pile.

import { today } from "../forms/dates.js";

export function following(number = "0") {
  return number.replace(/\d+(?!.*\d)/, (digits) => String(Number(digits) + 1).padStart(digits.length, "0"));
}

function forPile(pile, grid) {
  const above = grid.piles.slice(0, grid.piles.indexOf(pile)).reverse();
  const nearest = (name, piles = above) => piles.find((each) => each.main.values[name])?.main.values[name];
  const alike = above.filter((each) => Boolean(each.test) === Boolean(pile.test));
  const number = following(nearest("number", alike));
  return {
    number: grid.numbered(number) ? "" : number,
    date: nearest("date") ?? today(),
    length: nearest("length", alike) ?? (pile.test ? grid.testLength : grid.length),
    heat_numbers: above.find((each) => each.started)?.main.values.heat_numbers,
  };
}

function forLog(row, grid) {
  const rows = row.pile.log;
  const index = rows.indexOf(row);
  const [before, last] = [rows[index - 2]?.values ?? {}, rows[index - 1]?.values];
  if (!last) return {};
  // Blows are counted over a fixed step; sets may be read at any regular one.
  const gap = Number(last.depth) - Number(before.depth);
  const step = !last.blows && gap > 0 ? gap : grid.logStep;
  const depth = Number((Number(last.depth) + step).toFixed(3));
  return { depth: depth > 0 ? String(depth) : "" };
}

function forSameKind(row, grid) {
  const rows = grid.piles.flatMap((pile) => pile[row.kind]);
  const { date = today(), welds, welder, authorized_by } = rows[rows.indexOf(row) - 1]?.values ?? {};
  return { date, welds, welder, authorized_by };
}

export function offered(row, grid) {
  if (row.kind === "pile") return row.pile.started ? {} : forPile(row.pile, grid);
  if (!row.blank) return {};
  return row.kind === "log" ? forLog(row, grid) : forSameKind(row, grid);
}
