// A calendar for every date box. The box itself stays text, so that 5/24 can be typed.

const asTyped = (year, month, day) => `${Number(month)}/${Number(day)}/${year}`;

export function today() {
  const now = new Date();
  return asTyped(now.getFullYear(), now.getMonth() + 1, now.getDate());
}

function asIso(text) {
  const [, month, day, year] = text.match(/^(\d\d?)\/(\d\d?)\/(\d{4})$/) ?? [];
  return year ? `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}` : "";
}

let calendar;

function openCalendar(box) {
  calendar?.remove();
  calendar = Object.assign(document.createElement("input"), { type: "date", className: "calendar", tabIndex: -1 });
  calendar.ariaHidden = "true";
  calendar.value = asIso(box.value.trim());
  const { left, bottom } = box.getBoundingClientRect();
  Object.assign(calendar.style, { left: `${left}px`, top: `${bottom}px` });
  calendar.addEventListener("change", ({ target }) => {
    box.focus();
    box.value = target.value ? asTyped(...target.value.split("-")) : "";
    box.dispatchEvent(new Event("input", { bubbles: true }));
  });
  document.body.append(calendar);
  calendar.getBoundingClientRect(); // Laid out first, or the calendar opens in the page's corner.
  calendar.showPicker?.();
}

const isDateBox = (target) => target.matches?.("input[data-date]:read-write");

document.addEventListener("click", ({ target, offsetX }) => {
  // site.css draws the calendar's icon in the box's right padding.
  if (isDateBox(target) && offsetX > target.clientWidth - parseFloat(getComputedStyle(target).paddingRight)) {
    openCalendar(target);
  }
});

document.addEventListener("keydown", (event) => {
  if (!isDateBox(event.target) || !event.altKey || event.key !== "ArrowDown") return;
  event.preventDefault();
  openCalendar(event.target);
});
