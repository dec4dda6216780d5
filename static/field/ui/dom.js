// Building elements. Text goes in as text, never as markup.

export const byId = (id) => document.getElementById(id);

/** `props` are the element's own properties, or attributes where the name has a hyphen. */
export function element(tag, props = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(props)) {
    if (name.includes("-")) made.setAttribute(name, value);
    else if (value !== undefined) made[name] = value;
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

export const paragraph = (text, className) => element("p", { className }, text);

const face = (label, detail) => [
  element("strong", {}, label),
  detail && element("span", {}, detail),
];

export function button(label, onclick, { detail, ...props } = {}) {
  return element("button", { type: "button", onclick, ...props }, face(label, detail));
}

export function link(label, href, { detail, className = "" } = {}) {
  return element("a", { href, className: `button ${className}` }, face(label, detail));
}

export const choices = (...children) => element("div", { className: "choices" }, ...children);

export const capital = (text) => text[0].toUpperCase() + text.slice(1);

/** Set the text of elements by id. Unchanged ones are left alone, which spares a layout. */
export function showText(texts) {
  for (const [id, text] of Object.entries(texts)) {
    const target = byId(id);
    if (target.textContent !== text) target.textContent = text;
  }
}

/** A whole page that stands in for the driving screen. */
export function showNotice(title, ...content) {
  byId("dialog").close();
  byId("screen").hidden = true;
  byId("notice").hidden = false;
  byId("notice").replaceChildren(element("h1", {}, title), ...content.flat().filter(Boolean));
}

/** Cover the screen with a dialog, in place of any that is open. */
export function openDialog(title, ...content) {
  const dialog = byId("dialog");
  const heading = element("h2", { id: "dialog-title", tabIndex: -1 }, title);
  const header = element("header", {}, heading, button("Close", closeDialog));
  dialog.replaceChildren(header, element("p", { id: "dialog-count" }), ...content);
  dialog.oncancel = dialog.onkeydown = null;
  if (!dialog.open) dialog.showModal();
  heading.focus();
}

export const dialogBody = (...content) => element("div", { className: "dialog-body" }, ...content);

export const closeDialog = () => byId("dialog").close();

export function download(file) {
  element("a", { href: URL.createObjectURL(file), download: file.name }).click();
}

/** `more` is any other properties of the file box. */
export function chooseFile(accept, use, more = {}) {
  const input = element("input", { type: "file", accept, ...more });
  input.onchange = () => input.files[0] && use(input.files[0]);
  input.click();
}
