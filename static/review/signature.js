// The signature pad. Strokes are kept as SVG path data, which the PDF draws as it is.

const pad = document.getElementById("pad");
const ink = pad.querySelector("path");
const field = document.querySelector("input[name=drawing]");
const { width, height } = pad.viewBox.baseVal;
const SHORTEST_STEP = 2;
let last = null;

function show(path) {
  field.value = path;
  ink.setAttribute("d", path);
}

function pointOf(event) {
  const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(pad.getScreenCTM().inverse());
  const within = (value, most) => Math.round(Math.min(Math.max(value, 0), most));
  return { x: within(point.x, width), y: within(point.y, height), moved: false };
}

pad.addEventListener("pointerdown", (event) => {
  event.preventDefault();
  pad.setPointerCapture(event.pointerId);
  last = pointOf(event);
});

pad.addEventListener("pointermove", (event) => {
  if (!last) return;
  const next = pointOf(event);
  if (Math.hypot(next.x - last.x, next.y - last.y) < SHORTEST_STEP) return;
  // A stroke starts with its first movement, so a stray tap is not taken for a signature.
  const start = last.moved ? "" : `M${last.x} ${last.y}`;
  show(`${field.value}${start}L${next.x} ${next.y}`);
  last = { ...next, moved: true };
});

for (const type of ["pointerup", "pointercancel"]) {
  pad.addEventListener(type, () => (last = null));
}

document.getElementById("clear").addEventListener("click", () => show(""));
show(/^[ML\d ]*$/.test(field.value) ? field.value : "");
