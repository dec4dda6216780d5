// A pile's start, end, down time and net driving time. Actions are as in driving.js.

import { dateOf, minutesBetween, minutesOnTheClock, timeOf, wholeMinutesBetween } from "./clock.js";
import { depthOf, withoutBlanks } from "./draft.js";
import { halfUp, sum, tidy } from "./numbers.js";

// A night shift runs past midnight.
const LONGEST_SHIFT_MINUTES = 12 * 60;

// No pile is driven this long between two blows or rows: the crew has gone home.
const LONGEST_IDLE_MINUTES = 4 * 60;

/** The pause that is running, or one that nobody pressed before leaving the pile. */
export function pauseOf({ run }, now) {
  const since = run.activeAt ?? run.lastBlowAt ?? run.startedAt;
  const idle = since != null && minutesBetween(since, now) > LONGEST_IDLE_MINUTES;
  return run.pause ?? (idle ? { since, reason: "Left standing" } : null);
}

export function sameShift({ pile, run }, now) {
  if (pile.date === dateOf(now)) return true;
  return run.startedAt !== null && minutesBetween(run.startedAt, now) < LONGEST_SHIFT_MINUTES;
}

/** Start, end and down time belong to the first drive, not to a redrive or an extension's. */
function clockRuns({ pile, run }, now) {
  const later =
    run.measuring?.redrive || pile.redrives?.length || (pile.final && pile.extensions?.length);
  if (later || !pile.start_time) return false;
  return sameShift({ pile, run }, now) || (run.startedAt !== null && !pile.final);
}

export const canPause = (state, now) =>
  clockRuns(state, now) && (state.run.driving || !state.pile.final);

export function start({ pile, run }, now) {
  if (pile.start_time || pile.final || pile.log?.length) return { pile, run };
  return {
    pile: { ...pile, date: dateOf(now), start_time: timeOf(now) },
    run: { ...run, startedAt: now, activeAt: now },
  };
}

export function stopClock(state, now) {
  if (!clockRuns(state, now)) return state;
  const { pile, run } = state;
  const end = { end_time: timeOf(now), driving_minutes: null };
  // The report works net time out from the clock times, which is wrong if the clocks changed.
  if (run.startedAt !== null && timeOf(run.startedAt) === pile.start_time) {
    const elapsed = wholeMinutesBetween(run.startedAt, now);
    if (elapsed !== minutesOnTheClock(pile.start_time, end.end_time)) {
      end.driving_minutes = Math.max(0, halfUp(elapsed - downMinutes(pile)));
    }
  }
  return { pile: withoutBlanks({ ...pile, ...end }), run };
}

export const downMinutes = (pile) => tidy(sum((pile.stoppages ?? []).map((each) => each.minutes)));

export function netMinutes(pile) {
  if (pile.driving_minutes != null || !pile.start_time || !pile.end_time)
    return pile.driving_minutes;
  const net = minutesOnTheClock(pile.start_time, pile.end_time) - downMinutes(pile);
  return net >= 0 ? halfUp(net) : null;
}

export function pause({ pile, run }, now, reason = "") {
  return { pile, run: { ...run, pause: { since: pauseOf({ run }, now)?.since ?? now, reason } } };
}

export function resume(state, leads, now) {
  const { pile, run } = state;
  const paused = pauseOf(state, now);
  if (!paused) return state;
  const resumed = { ...run, pause: null, lastBlowAt: null, activeAt: now };
  if (!clockRuns(state, now)) return { pile, run: resumed };
  const stoppages = [...(pile.stoppages ?? [])];
  let minutes = halfUp(minutesBetween(paused.since, now), 1);
  let { reason } = paused;
  if (stoppages.length === leads.job.limits.per_pile) {
    minutes = tidy(minutes + stoppages.pop().minutes);
    reason = "Several stops";
  }
  if (minutes > 0) stoppages.push(withoutBlanks({ minutes, reason, depth: depthOf(state) }));
  return stopClock({ pile: minutes > 0 ? { ...pile, stoppages } : pile, run: resumed }, now);
}
