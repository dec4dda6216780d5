// The sketch editor. The form's fields hold the sketch: this draws them, and types in them.

const SPACING = 64; // Between two piles, in the drawing's units.
const STEP = 0.25; // What a pile snaps to, in spacings.
const ZOOM = { least: 0.75, most: 1.5 }; // The least keeps a pile big enough for a finger.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const byId = (id) => document.getElementById(id);
const form = byId("sketch-editor");
const plan = byId("plan");
const chooser = byId("chosen");
const marks = plan.querySelectorAll(".pile");

const piles = [...form.querySelectorAll(".placement")].map((fieldset, index) => {
  const inputs = [...fieldset.querySelectorAll("input")];
  const fields = Object.fromEntries(inputs.map((input) => [input.name.split("-")[1], input]));
  return { ...fields, fieldset, mark: marks[index], number: fieldset.dataset.number, fixed: fields.x.disabled };
});
let selected;
let unsaved = false;

/** Enough to draw by: decimals and fractions such as 1 1/2. The server reads what is saved. */
function figure(input) {
  const fraction = input.value.match(/^\s*(-?)(?:(\d+)[ -]+)?(\d+)\/([1-9]\d*)\s*$/);
  if (!fraction) return Math.max(-2000, Math.min(2000, parseFloat(input.value) || 0));
  const [, minus, whole = 0, above, below] = fraction;
  return (minus ? -1 : 1) * (Number(whole) + above / below);
}

function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

function announce(text) {
  byId("announcer").textContent = text;
}

function draw(pile) {
  const part = (name) => pile.mark.querySelector(`.${name}`);
  const shown = (yes) => (yes ? "inline" : "none");
  const batter = pile.batter.value.trim();
  const aimed = batter && pile.batter_direction.value.trim();
  const direction = figure(pile.batter_direction);
  // The number and the batter each step aside from an arrow that points at them.
  const aside = (towards) => (aimed && Math.cos(((direction - towards) * Math.PI) / 180) > 0.8 ? (direction > 180 ? 15 : -15) : 0);

  pile.mark.setAttribute("transform", `translate(${figure(pile.x) * SPACING} ${figure(pile.y) * SPACING})`);
  part("section").setAttribute("transform", `rotate(${figure(pile.orientation)})`);
  part("ring").setAttribute("display", shown(pile.logged.checked || "hasLog" in pile.fieldset.dataset));
  setAttributes(part("arrow"), { transform: `rotate(${direction})`, display: shown(aimed) });
  part("number").setAttribute("x", aside(180));
  part("batter").setAttribute("x", aside(0));
  part("batter").textContent = /^[\d.]+$/.test(batter) ? `1:${batter}` : batter;
  pile.mark.setAttribute("aria-label", `Pile ${pile.mark.textContent.trim()}`);
}

function drawNorth() {
  form.querySelector(".compass g").setAttribute("transform", `rotate(${figure(form.elements.north)})`);
}

/** Frame the piles, with room to drag one outwards. */
function frame() {
  const span = (values) => [(Math.min(...values) - 1) * SPACING, (Math.max(...values) + 1) * SPACING];
  const [left, right] = span(piles.map((pile) => figure(pile.x)));
  const [top, bottom] = span(piles.map((pile) => figure(pile.y)));
  const room = plan.parentElement.clientWidth;
  const zoom = Math.max(ZOOM.least, Math.min(ZOOM.most, room / (right - left)));
  const width = Math.max(right - left, room / zoom);
  const height = Math.max(bottom - top, 4 * SPACING);
  const paper = { x: (left + right - width) / 2, y: (top + bottom - height) / 2, width, height };
  setAttributes(byId("paper"), paper);
  setAttributes(plan, { viewBox: Object.values(paper).join(" "), width: Math.floor(width * zoom), height: Math.floor(height * zoom) });
}

function select(pile) {
  for (const each of selected ? [selected, pile] : piles) {
    each.fieldset.hidden = each !== pile;
    setAttributes(each.mark, { tabindex: each === pile ? 0 : -1, "aria-pressed": each === pile });
  }
  selected = pile;
  chooser.selectedIndex = piles.indexOf(pile);
}

function move(pile, x, y) {
  if (pile.fixed) return;
  pile.x.value = Number(x.toFixed(3));
  pile.y.value = Number(y.toFixed(3));
  unsaved = true;
  draw(pile);
}

function turn(input) {
  if (input.disabled) return;
  input.value = input.value.trim() ? (figure(input) + 45) % 360 : 0;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

function settle(pile) {
  frame();
  announce(`Pile ${pile.number}: ${pile.x.value} across, ${pile.y.value} down, turned ${pile.orientation.value || 0}°.`);
}

function startDrag(pile, down) {
  select(pile);
  if (pile.fixed || down.button) return;
  const from = { x: figure(pile.x), y: figure(pile.y) };
  const pixels = plan.getScreenCTM().a * SPACING;
  const snap = (value) => Math.round(value / STEP) * STEP;
  const follow = (event) => {
    const [across, along] = [(event.pageX - down.pageX) / pixels, (event.pageY - down.pageY) / pixels];
    // A tap only selects: it must not snap a place that was typed.
    if (snap(across) || snap(along)) move(pile, snap(from.x + across), snap(from.y + along));
    else if (figure(pile.x) !== from.x || figure(pile.y) !== from.y) move(pile, from.x, from.y);
  };
  const drop = () => {
    pile.mark.removeEventListener("pointermove", follow);
    settle(pile);
  };
  pile.mark.setPointerCapture(down.pointerId);
  pile.mark.addEventListener("pointermove", follow);
  pile.mark.addEventListener("lostpointercapture", drop, { once: true });
}

function press(pile, event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const key = event.key.toLowerCase();
  if (event.key in ARROWS) {
    const [across, along] = ARROWS[event.key].map((sign) => sign * (event.shiftKey ? 1 : STEP));
    move(pile, figure(pile.x) + across, figure(pile.y) + along);
    settle(pile);
  } else if (key === "r") {
    turn(pile.orientation);
    settle(pile);
  } else if (key === "n" || key === "p") {
    select(piles.at((piles.indexOf(pile) + (key === "n" ? 1 : -1)) % piles.length));
    selected.mark.focus();
  } else if (key === "enter" || key === " ") {
    pile.x.focus();
  } else {
    return;
  }
  event.preventDefault();
}

/** Rows and columns follow each other, so that the grid always holds every pile. */
function balance(typed, other) {
  const count = Math.floor(figure(typed));
  typed.setCustomValidity("");
  if (count >= 1) other.value = Math.ceil(piles.length / count);
}

function layOut() {
  const columns = Math.floor(figure(byId("columns")));
  const wrong = [byId("rows"), byId("columns")].find((input) => figure(input) < 1);
  if (wrong) {
    wrong.setCustomValidity("Give a whole number, 1 or more.");
    wrong.reportValidity();
    wrong.addEventListener("blur", () => wrong.setCustomValidity(""), { once: true });
    return;
  }
  // A signed pile cannot move, so the grid is placed around it.
  const slot = (index) => [index % columns, Math.floor(index / columns)];
  const anchor = piles.findIndex((pile) => pile.fixed);
  const [left, top] = anchor < 0 ? [0, 0] : [figure(piles[anchor].x) - slot(anchor)[0], figure(piles[anchor].y) - slot(anchor)[1]];
  piles.forEach((pile, index) => move(pile, left + slot(index)[0], top + slot(index)[1]));
  balance(byId("columns"), byId("rows"));
  frame();
  announce(`Laid out in rows of ${columns}.`);
}

function repeat(extent) {
  const shared = { row: "y", column: "x" }[extent];
  const others = piles.filter((pile) => !pile.fixed && (!shared || figure(pile[shared]) === figure(selected[shared])));
  for (const pile of others) {
    for (const name of ["orientation", "batter", "batter_direction"]) pile[name].value = selected[name].value;
    draw(pile);
  }
  unsaved = true;
  announce(`${others.length} piles now match pile ${selected.number}.`);
}

for (const pile of piles) {
  pile.mark.classList.toggle("fixed", pile.fixed);
  pile.mark.addEventListener("pointerdown", (event) => startDrag(pile, event));
  pile.mark.addEventListener("keydown", (event) => press(pile, event));
  // Safari ignores touch-action inside an SVG, and would scroll the page.
  pile.mark.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  pile.fieldset.addEventListener("input", () => {
    unsaved = true;
    draw(pile);
    frame();
  });
  draw(pile);
}
for (const button of form.querySelectorAll("[data-turn]")) {
  button.addEventListener("click", () => turn(button.parentElement.querySelector("input")));
}
for (const button of form.querySelectorAll("[data-repeat]")) {
  button.addEventListener("click", () => repeat(button.dataset.repeat));
}
for (const [typed, other] of [["rows", "columns"], ["columns", "rows"]]) {
  byId(typed).addEventListener("input", () => balance(byId(typed), byId(other)));
  byId(typed).addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    layOut();
  });
}
byId("lay-out").addEventListener("click", layOut);
byId("north").addEventListener("input", () => {
  unsaved = true;
  drawNorth();
});
chooser.addEventListener("change", () => select(piles[chooser.selectedIndex]));
form.addEventListener("submit", () => (unsaved = false));
window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
window.addEventListener("resize", frame);

for (const each of form.querySelectorAll("[data-scripted]")) each.removeAttribute("hidden");
select(piles.find((pile) => "faulty" in pile.fieldset.dataset) ?? piles[0]);
byId("rows").value = new Set(piles.map((pile) => figure(pile.y))).size;
balance(byId("rows"), byId("columns"));
drawNorth();
frame();
