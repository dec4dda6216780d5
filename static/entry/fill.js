// Fill down: one value for the boxes below it.

// These belong to one pile or one blow, so a copy could only be wrong.
const NEVER_FILLED = ["number", "depth", "set", "blows", "penetration", "reported_bearing"];

function column(row, grid) {
  if (row.kind === "log") return row.pile.log;
  return grid.piles.filter((pile) => pile.editable).flatMap((pile) => (row.kind === "pile" ? pile.main : pile[row.kind]));
}

/** An empty box takes the value above it. A filled one gives its own to the empty boxes below. */
export function fillDown(row, name, grid) {
  if (NEVER_FILLED.includes(name)) return grid.say(`${row.labelOf(name)} is not filled down: type each one.`);
  const rows = column(row, grid);
  const index = rows.indexOf(row);
  const value = row.values[name] ?? rows.slice(0, index).findLast((each) => each.values[name])?.values[name];
  const below = rows.slice(index + 1).filter((each) => !each.blank && !each.values[name]);
  const targets = row.values[name] ? below : [row];
  if (!value || !targets.length) return grid.say("There is nothing to fill.");
  grid.undo.remember(targets);
  for (const each of targets) each.put({ [name]: value });
  if (targets[0] === row) {
    row.read();
    return grid.typed(row);
  }
  grid.say(`Filled ${targets.length} ${targets.length === 1 ? "box" : "boxes"}.`);
  grid.save(targets);
}
