// A form on a dialog, with a keypad big enough for gloves.
//
// Numbers are typed into text boxes: a number box changes when scrolled over, and phones give it a
// keypad with no minus key. A field is {name, label, value, hint, required, first, ...} and one of:
//   kind: "positive" (the default), "zero-up", "signed" or "count"; with `unit`, and `usual: [low, high]`
//   kind: "text" or "paragraph"; with `longest`, and `suggestions`
//   kind: "flag", "date" or "time"
//   kind: "choice"; with `choices: [[value, label]]`
// With `many`, a number box takes several, separated by spaces.

import { Unreadable, parseNumber, plain } from "../numbers.js";
import { button, byId, closeDialog, element, openDialog, paragraph, dialogBody } from "./dom.js";

const KEYS = ["7", "8", "9", "⌫", "4", "5", "6", "/", "1", "2", "3", " ", "−", "0", ".", "Next"];
const KEY_NAMES = { "⌫": "Delete", "/": "Fraction bar", " ": "Space", "−": "Minus", ".": "Point" };
const MOST_COUNTED = 100_000;
const DATES = { type: "date", min: "1900-01-01", max: "2200-12-31" };

/** Thrown by a form's `save` to put `message` beside the field `name`. */
export class Invalid extends Error {
  constructor(name, message) {
    super(message);
    this.field = name;
  }
}

const isNumber = ({ kind }) => !["text", "paragraph", "flag", "date", "time", "choice"].includes(kind);

function valueOf(field, input, limits) {
  if (field.kind === "flag") return input.checked || null;
  // The server refuses control characters, and a refusal found out at night is too late.
  const text = input.value.replace(/[^\P{Cc}\n]|\p{Cs}/gu, " ").trim();
  if (!text && field.required) throw new Unreadable("This is needed.");
  if (text && field.kind === "time") return `${text.slice(0, 5)}:00`;
  if (field.kind === "date" && !input.validity.valid) throw new Unreadable("That is not a date.");
  if (!text || !isNumber(field)) return text || null;
  if (!field.many) return numberIn(text, field, limits);
  const values = text.split(/[\s,]+/).map((each) => numberIn(each, field, limits));
  if (values.length > field.mostValues) throw new Unreadable(`Give at most ${field.mostValues}.`);
  return values;
}

function numberIn(text, field, limits) {
  const value = parseNumber(text, field.unit);
  const kind = field.kind ?? "positive";
  if (Math.abs(value) > (field.most ?? (kind === "count" ? MOST_COUNTED : limits.largest)))
    throw new Unreadable("That is too large.");
  if (kind === "positive" && value < limits.smallest) throw new Unreadable("Must be more than 0.");
  if (kind !== "signed" && value < 0) throw new Unreadable("Cannot be less than 0.");
  if (kind === "count" && !Number.isInteger(value)) throw new Unreadable("Must be a whole number.");
  return value;
}

function control(field) {
  const id = `field-${field.name}`;
  const common = { id, name: field.name, autocomplete: "off", "aria-describedby": `${id}-help` };
  if (field.kind === "flag")
    return element("input", { ...common, type: "checkbox", checked: Boolean(field.value) });
  if (isNumber(field)) {
    return element("input", {
      ...common,
      inputMode: "none",
      maxLength: field.many ? 80 : 20,
      value: field.many ? (field.value ?? []).join(" ") : plain(field.value, 6),
    });
  }
  if (field.kind === "choice") {
    const option = ([value, label]) => element("option", { value, selected: value === field.value }, label);
    return element("select", common, field.choices.map(option));
  }
  if (field.kind === "date") return element("input", { ...common, ...DATES, value: field.value ?? "" });
  if (field.kind === "time") return element("input", { ...common, type: "time", value: field.value?.slice(0, 5) ?? "" });
  const tag = field.kind === "paragraph" ? "textarea" : "input";
  return element(tag, { ...common, maxLength: field.longest ?? 200, value: field.value ?? "" });
}

function row(field, input, help) {
  const label = element(
    "label",
    { htmlFor: input.id },
    field.unit ? `${field.label} (${field.unit})` : field.label,
  );
  const options = field.suggestions?.map((value) => element("option", { value }));
  if (options) input.setAttribute("list", `${input.id}-list`);
  const list = options && element("datalist", { id: `${input.id}-list` }, options);
  return element(
    "div",
    { className: `field ${field.many ? "many" : isNumber(field) ? "number" : field.kind}` },
    label,
    input,
    list,
    help,
  );
}

function keypad(press) {
  const key = (text) =>
    button(text === " " ? "space" : text, () => press(text), {
      "aria-label": KEY_NAMES[text] ?? text,
      tabIndex: -1,
      className: /^[\d.]$/.test(text) ? "digit" : "",
      onmousedown: (event) => event.preventDefault(), // The box keeps the focus.
    });
  return element(
    "div",
    { className: "keypad", role: "group", "aria-label": "Keypad" },
    KEYS.map(key),
  );
}

function typeInto(input, key) {
  const { selectionStart: from, selectionEnd: to, value } = input;
  if (key === "−" && from === to) input.value = /^[-−]/.test(value) ? value.slice(1) : `−${value}`;
  else if (key === "⌫")
    input.setRangeText("", from === to ? Math.max(0, from - 1) : from, to, "end");
  else input.setRangeText(key, from, to, "end");
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Escape is a slip of the hand, a phone's Back and one of a clicker's buttons. It drops nothing. */
function keepOpenOnceTyped(form, outcome) {
  const stay = (event) => {
    event.preventDefault();
    outcome.className = "outcome doubt";
    outcome.textContent = "Not saved yet. Save it, or press Close to drop it.";
  };
  const guard = () => {
    byId("dialog").oncancel = stay;
    // Browsers let a second Escape past a refused "cancel", but not past a refused key.
    byId("dialog").onkeydown = (event) => void (event.key === "Escape" && stay(event));
  };
  form.addEventListener("input", guard, { once: true });
}

/**
 * `save(values)` may throw Invalid. `preview(values)` gives a line shown while typing, and
 * `query(values)` a doubt to confirm. `extra` is any further buttons.
 */
export function openForm({
  title,
  intro,
  fields,
  limits,
  save,
  preview,
  query,
  extra = [],
  saveLabel = "Save",
}) {
  const parts = fields.filter(Boolean).map((field) => {
    const input = control(field);
    return {
      field,
      input,
      help: element("span", { id: `${input.id}-help`, className: "help" }, field.hint),
    };
  });
  const numbers = parts.filter(({ field }) => isNumber(field)).map(({ input }) => input);
  const outcome = element("p", { className: "outcome", role: "status" });
  const submit = element("button", { className: "primary" }, saveLabel);
  let target = null;
  let queried = false;

  const pad = keypad((key) => {
    if (key === "Next") numbers[(numbers.indexOf(target) + 1) % numbers.length].focus();
    else typeInto(target, key);
  });

  function read() {
    const [values, problems] = [{}, []];
    for (const { field, input } of parts) {
      try {
        values[field.name] = valueOf(field, input, limits);
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        problems.push(new Invalid(field.name, error.message));
      }
    }
    return { values, problems };
  }

  function mark(problems) {
    for (const { field, input, help } of parts.slice().reverse()) {
      const problem = problems.find((each) => each.field === field.name);
      input.setAttribute("aria-invalid", Boolean(problem));
      help.textContent = problem?.message ?? field.hint ?? "";
      if (problem) input.focus();
    }
  }

  function doubtAbout(values) {
    const odd = parts.find(
      ({ field: { name, usual } }) =>
        values[name] && (values[name] < usual?.[0] || values[name] > usual?.[1]),
    );
    return odd
      ? `${odd.field.label}: ${plain(values[odd.field.name])} ${odd.field.unit} is unusual.`
      : query?.(values);
  }

  function showPreview() {
    const { values, problems } = read();
    queried = false;
    submit.textContent = saveLabel;
    outcome.className = "outcome";
    outcome.textContent = (!problems.length && preview?.(values)) || "";
  }

  function onsubmit(event) {
    event.preventDefault();
    const { values, problems } = read();
    mark(problems);
    if (problems.length) return;
    const doubt = !queried && doubtAbout(values);
    if (doubt) {
      queried = true;
      outcome.className = "outcome doubt";
      outcome.textContent = doubt;
      submit.textContent = "Save anyway";
      return;
    }
    try {
      save(values);
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      return mark([error]);
    }
    if (form.isConnected) closeDialog();
  }

  const inputs = element(
    "div",
    { className: "fields" },
    parts.map(({ field, input, help }) => row(field, input, help)),
  );
  const entry = element(
    "div",
    { className: "entry" },
    outcome,
    pad,
    element("div", { className: "buttons" }, extra, submit),
  );
  const form = element(
    "form",
    { onsubmit, oninput: showPreview, noValidate: true },
    dialogBody(intro && paragraph(intro), inputs),
    entry,
  );
  form.addEventListener("focusin", ({ target: focused }) => {
    if (!focused.matches("input:not([type=checkbox]), textarea, select")) return;
    pad.hidden = !numbers.includes(focused);
    if (pad.hidden) return;
    target = focused;
    focused.select();
    focused.parentElement.scrollIntoView({ block: "nearest" });
  });
  openDialog(title, form);
  keepOpenOnceTyped(form, outcome);
  showPreview();
  (
    parts.find(({ field, input }) => field.first || (field.required && !input.value)) ?? parts[0]
  ).input.focus();
}
