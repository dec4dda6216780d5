// What an empty row is offered from the rows above it.

function following(number = "0") {
  return number.replace(/\d+(?!.*\d)/, (digits) => String(Number(digits) + 1).padStart(digits.length, "0"));
}

function forPile(pile, sheet) {
  const above = sheet.piles.slice(0, sheet.piles.indexOf(pile)).reverse();
  const nearest = (name, piles = above) => piles.find((each) => each.main.values[name])?.main.values[name];
  const alike = above.filter((each) => Boolean(each.test) === Boolean(pile.test));
  const number = following(nearest("number", alike));
  return {
    number: sheet.piles.some((each) => each.main.values.number === number) ? "" : number,
    date: nearest("date"),
    length: nearest("length", alike) ?? (pile.test ? sheet.testLength : sheet.length),
    stroke: nearest("stroke"),
  };
}

function forLog(row, sheet) {
  const rows = row.pile.log;
  const index = rows.indexOf(row);
  const [before, last] = [rows[index - 2]?.values ?? {}, rows[index - 1]?.values];
  if (!last) return {};
  // Blows are counted over a fixed step; sets may be read at any regular one.
  const gap = Number(last.depth) - Number(before.depth);
  const step = !last.blows && gap > 0 ? gap : sheet.logStep;
  const depth = Number((Number(last.depth) + step).toFixed(3));
  return { depth: depth > 0 ? String(depth) : "", stroke: last.stroke };
}

function forSameKind(row, sheet) {
  const rows = sheet.piles.flatMap((pile) => pile[row.kind]);
  const { date, stroke, welds, welder, authorized_by } = rows[rows.indexOf(row) - 1]?.values ?? {};
  return { date, stroke, welds, welder, authorized_by };
}

export function offered(row, sheet) {
  if (row.kind === "pile") return row.pile.started ? {} : forPile(row.pile, sheet);
  if (!row.blank) return {};
  return row.kind === "log" ? forLog(row, sheet) : forSameKind(row, sheet);
}
