// One line of the table: its boxes, and the result beside them. The server works out every figure.

export const BOXES = "input, select, textarea";
const FOR_THE_RECORD = ["reported_bearing", "blows_per_minute", "stroke_timed", "counted", "driving_minutes"];
const OUTCOMES = { pass: "✓ Pass", fail: "✗ Fail", unconfirmed: "? Unconfirmed" };
let boxesMade = 0;

export function clone(id) {
  return document.getElementById(id).content.firstElementChild.cloneNode(true);
}

export function element(tag, className, text) {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

export function heading(kind) {
  const head = clone(`head-${kind}`);
  head.querySelector(".formula").textContent = document.getElementById("grid").dataset.formula;
  return head;
}

export class Row {
  #shown;

  /** `values` holds every box's text, including boxes that are not on the page. */
  constructor(pile, kind, values = {}) {
    Object.assign(this, { pile, kind, values: { ...values } });
    this.title = document.getElementById(`row-${kind}`).dataset.title;
    this.element = clone(`row-${kind}`);
    this.element.row = this;
    this.element.querySelectorAll(".cell:not(.tag)").forEach((cell) => this.#adopt(cell));
    this.element.querySelector(".tools").hidden = !pile.editable;
    this.showExtras(pile.expanded);
  }

  #adopt(cell) {
    const input = cell.querySelector(BOXES);
    input.id = cell.querySelector("label").htmlFor = `box-${++boxesMade}`;
    input.parentElement.removeAttribute("id");
    input.enterKeyHint = "next";
    input[input.matches("select, [type=checkbox]") ? "disabled" : "readOnly"] = !this.pile.editable;
    this.#write(input);
    return cell;
  }

  #write(input) {
    const value = this.values[input.name];
    input.classList.remove("carried");
    if (input.type === "checkbox") input.checked = Boolean(value);
    else input.value = value ?? "";
  }

  /** The names of the boxes that text can go in, from left to right, then the rest. */
  get names() {
    const cells = [...this.element.querySelectorAll(":is(.cells, .after) > .cell"), ...this.#spareCells];
    return cells.filter((cell) => cell.querySelector("input[type=text], textarea")).map((cell) => cell.dataset.column);
  }

  /** Sets some boxes, and leaves the rest. */
  put(values) {
    const hidden = Object.keys(values).some((name) => !this.input(name));
    Object.assign(this.values, values);
    this.edited = true;
    if (hidden) this.showExtras(this.pile.expanded);
    for (const input of Object.keys(values).map((name) => this.input(name))) if (input) this.#write(input);
  }

  replace(values) {
    Object.assign(this, { values: { ...values }, edited: true });
    this.element.querySelectorAll(BOXES).forEach((input) => this.#write(input));
  }

  get #spareCells() {
    return [...document.getElementById(`extras-${this.kind}`).content.children];
  }

  /** A filled box shows by itself if it may change the bearing. */
  showExtras(all) {
    const wanted = this.#spareCells.filter(({ dataset: { column } }) => {
      if (column === "reported_bearing" && this.pile.grid.fromPaper) return true;
      return all || (this.values[column] && !FOR_THE_RECORD.includes(column));
    });
    const cells = wanted.map((cell) => this.#adopt(cell.cloneNode(true)));
    this.element.querySelector(".extras").replaceChildren(...cells);
  }

  input(name) {
    return this.element.querySelector(`[name="${name}"]`);
  }

  labelOf(name) {
    const spare = this.#spareCells.find((cell) => cell.dataset.column === name);
    const cell = this.input(name)?.closest(".cell") ?? spare;
    return cell?.querySelector("label").textContent.trim() ?? name;
  }

  get blank() {
    return !Object.values(this.values).some(Boolean);
  }

  /** Offers values from the row above. They count only once something is typed beside them. */
  carry(offered) {
    for (const [name, value] of Object.entries(offered)) {
      const input = this.input(name);
      if (value && input && !input.value) {
        input.value = value;
        input.classList.add("carried");
      }
    }
  }

  dropCarried() {
    for (const input of this.element.querySelectorAll(".carried")) {
      input.value = "";
      input.classList.remove("carried");
    }
  }

  /** Takes in what is in the boxes, carried values included. */
  read(inputs = this.element.querySelectorAll(BOXES)) {
    this.edited = true; // Since its bearing was last worked out.
    for (const input of inputs) {
      const value = input.type === "checkbox" ? input.checked : input.value.trim();
      input.classList.remove("carried");
      if (value) this.values[input.name] = value;
      else delete this.values[input.name];
    }
  }

  focus(name) {
    const input = this.input(name) ?? this.element.querySelector("input");
    input.focus();
    input.select?.();
  }

  showResult(result) {
    // Most of a long log is unchanged, and redrawing it would hold up the keys.
    const shown = JSON.stringify(result ?? null);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const box = this.element.querySelector(".result");
    const [bearing, outcome, needs] = box.children;
    bearing.textContent = result?.bearing ?? "";
    bearing.dataset.unit = /\d/.test(bearing.textContent) ? box.dataset.unit : "";
    // A log row on the way down has not failed: it is not there yet.
    const under = this.kind === "log" && result?.tone === "fail";
    outcome.textContent = under ? "Under" : (OUTCOMES[result?.tone] ?? "");
    outcome.className = `outcome ${under ? "" : (result?.tone ?? "")}`;
    needs.textContent = result?.needs ?? "";
    if (result?.blows) {
      const counted = this.element.querySelector(".cells input[name=blows]");
      needs.textContent = counted ? `≥ ${result.blows} blows` : `${result.needs} ${box.dataset.setUnit}`;
    }
    if (result?.confirmed) needs.textContent = "";
    needs.classList.toggle("confirmed", Boolean(result?.confirmed));
    this.input("set").placeholder = result?.set ?? "";
  }

  /** `errors` maps box names to messages. */
  showErrors(errors) {
    const list = this.element.querySelector(".errors");
    if (!list.firstChild && !Object.keys(errors).length) return;
    if (Object.keys(errors).some((name) => !this.input(name))) this.showExtras(true);
    list.id ||= `errors-${++boxesMade}`;
    for (const input of this.element.querySelectorAll(BOXES)) {
      const wrong = input.name in errors;
      input.classList.toggle("is-invalid", wrong);
      input.ariaInvalid = String(wrong);
      if (wrong) input.setAttribute("aria-describedby", list.id);
      else input.removeAttribute("aria-describedby");
    }
    const lines = Object.entries(errors).map(([name, text]) => `${this.labelOf(name)}: ${text}`);
    list.replaceChildren(...lines.map((line) => element("div", "", line)));
  }
}
