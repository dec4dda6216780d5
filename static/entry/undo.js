// Taking back changes to the grid, the latest first. Each step may cover many rows.

const MOST_STEPS = 200;

export class Undo {
  #steps = [];

  constructor(button) {
    this.button = button;
  }

  /** Call before changing `rows`. `box` is the one being typed in, so that Escape can find it. */
  remember(rows, box) {
    this.#push({ box, changes: rows.map((row) => ({ row, values: { ...row.values } })) });
  }

  /** Call before taking a redrive, extension or log row out. */
  rememberRemoval(row) {
    this.#push({ changes: [{ row, values: { ...row.values }, index: row.pile[row.kind].indexOf(row) }] });
  }

  #push(step) {
    this.#steps = [...this.#steps.slice(1 - MOST_STEPS), step];
    this.button.disabled = false;
  }

  isTyping(box) {
    return this.#steps.at(-1)?.box === box;
  }

  /** The box has been left, so more typing in it is a new step. */
  settle() {
    delete this.#steps.at(-1)?.box;
  }

  /** Someone else's figures have replaced this pile's rows. */
  forget(pile) {
    for (const step of this.#steps) step.changes = step.changes.filter(({ row }) => row.pile !== pile);
    this.#steps = this.#steps.filter((step) => step.changes.length);
    this.button.disabled = !this.#steps.length;
  }

  /** Puts the boxes back, and returns the rows that changed. */
  takeBack() {
    const changes = this.#steps.pop()?.changes ?? [];
    for (const { row, values, index } of changes) {
      if (index !== undefined) row.pile.insert(row, index);
      row.replace(values);
    }
    this.button.disabled = !this.#steps.length;
    return changes.map(({ row }) => row);
  }
}
