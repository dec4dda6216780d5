// Dates and times as the site's clock shows them. Never UTC, which is a day ahead each evening.

const MINUTE = 60_000;
const MINUTES_IN_A_DAY = 24 * 60;

const two = (number) => String(number).padStart(2, "0");

export function dateOf(moment) {
  const local = new Date(moment);
  return `${local.getFullYear()}-${two(local.getMonth() + 1)}-${two(local.getDate())}`;
}

export function timeOf(moment) {
  const local = new Date(moment);
  return `${two(local.getHours())}:${two(local.getMinutes())}:00`;
}

/** A stored date, month first. It is not parsed, since `new Date("2026-05-24")` is UTC. */
export function shownDate(date) {
  const [year, month, day] = date.split("-");
  return `${month}/${day}/${year}`;
}

export const shownTime = (time) => time.slice(0, 5);

export const minutesBetween = (from, to) => Math.max(0, (to - from) / MINUTE);

/** The minutes that passed, counted as a clock without seconds would. */
export const wholeMinutesBetween = (from, to) =>
  Math.floor(to / MINUTE) - Math.floor(from / MINUTE);

/** What two clock times suggest. It is an hour out when the clocks changed between them. */
export function minutesOnTheClock(start, end) {
  const minutes = (time) => Number(time.slice(0, 2)) * 60 + Number(time.slice(3, 5));
  return (minutes(end) - minutes(start) + MINUTES_IN_A_DAY) % MINUTES_IN_A_DAY;
}

export function stopwatch(from, to) {
  const seconds = Math.floor(minutesBetween(from, to) * 60);
  return `${Math.floor(seconds / 60)}:${two(seconds % 60)}`;
}
