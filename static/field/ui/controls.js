// The buttons and keys of the driving screen.

import { pause, resume } from "../driving-time.js";
import * as driving from "../driving.js";
import { figuresOf } from "../figures.js";
import { tapTime } from "../listening/microphone.js";
import { correctDoubt } from "./corrections.js";
import { byId } from "./dom.js";
import { moreDialog, pauseDialog, pilesDialog, toNextPile } from "./menus.js";
import { cutOffForm, startForm } from "./pile-forms.js";
import { depthForm, rowForm, setForm, strokeForm } from "./reading-forms.js";
import { footRole, nextStep } from "./screen.js";
import { goToSigning } from "./signing.js";
import { spliceForm } from "./splice-forms.js";
import { clockWarning } from "./status.js";

// A presentation clicker sends one of the page or arrow keys from each of its two buttons.
const KEYS = {
  " ": "blow",
  PageDown: "blow",
  ArrowRight: "blow",
  ArrowDown: "blow",
  Enter: "foot",
  PageUp: "foot",
  ArrowLeft: "foot",
  ArrowUp: "foot",
  Backspace: "undo",
  p: "pause",
  t: "type",
};
// A glove can press twice. Two marks this close, with no blow between, are one.
const DOUBLE_PRESS_MS = 400;
// A wide glove can land as two fingers.
const ONE_TOUCH_MS = 150;

export function attachControls(app) {
  const { visit, cue } = app;
  const role = () => footRole(visit.draft, visit.leads);
  let lastFoot = -Infinity;

  const actions = {
    blow(event) {
      cue("blow");
      // Event times never jump, as the wall clock may.
      app.listener.tap(tapTime(event.timeStamp));
    },
    foot(event) {
      const other = {
        start: () => startForm(visit, clockWarning(app)),
        mark() {
          visit.act("mark", driving.firstMark);
          depthForm(visit, { atMark: true });
        },
        measure: setForm,
        resume: () => visit.act("resume", resume),
        full() {},
      };
      if (role() !== "foot") return byId("dialog").open || other[role()](visit);
      if (!visit.draft.run.taps.length && event.timeStamp - lastFoot < DOUBLE_PRESS_MS) return;
      lastFoot = event.timeStamp;
      cue("foot");
      visit.act("row", driving.closeFoot);
    },
    undo() {
      cue("undo");
      visit.undo();
    },
    pause() {
      if (byId("pause").disabled) return;
      if (!visit.draft.run.pause) visit.act("pause", (state, _, now) => pause(state, now));
      pauseDialog(app);
    },
    type: () => (visit.draft.run.measuring ? setForm : rowForm)(visit),
  };

  const steps = {
    set: () => visit.act("final set", driving.beginSet),
    cancel: () => visit.act("cancel", driving.cancelSet),
    redrive: () => visit.act(visit.job.redrive, driving.beginSet),
    splice: () => spliceForm(visit),
    cutoff: () => cutOffForm(visit),
    next: () => toNextPile(visit),
    sign: () => goToSigning(app),
  };

  const offers = {
    split: () =>
      visit.act("split", (state, leads) => driving.splitRow(state, leads, leads.log.length - 1)),
    stroke: () => strokeForm(visit, figuresOf(visit.draft, visit.leads)),
    correct: () => correctDoubt(visit, figuresOf(visit.draft, visit.leads)),
    confirm: () => visit.confirm(figuresOf(visit.draft, visit.leads).latest.reading),
  };
  for (const offer of byId("offers").children) offer.onclick = () => offers[offer.value]();

  onPress(byId("blow"), actions.blow, () => true);
  // A form that opened under a finger still coming down would be pressed by it.
  onPress(byId("foot"), actions.foot, () => role() === "foot");
  for (const id of ["undo", "type", "pause"]) byId(id).onclick = actions[id];
  byId("next-step").onclick = () =>
    steps[nextStep(visit, figuresOf(visit.draft, visit.leads))]();
  byId("more").onclick = () => moreDialog(app);
  byId("piles").onclick = () => pilesDialog(app);
  byId("set-depth").onclick = () => depthForm(visit);
  byId("set-stroke").onclick = () => strokeForm(visit);
  byId("screen").oncontextmenu = (event) => event.preventDefault();
  attachKeys(actions);
}

/** Act as the finger lands: that is when the blow fell, and a glove often slides off. */
function onPress(target, action, atOnce) {
  let handled = false;
  let landedAt = -Infinity;
  target.onpointerdown = (event) => {
    if (!event.isPrimary && event.timeStamp - landedAt < ONE_TOUCH_MS) return;
    landedAt = event.timeStamp;
    handled = event.button === 0 && atOnce();
    if (handled) action(event);
  };
  target.onclick = (event) => {
    if (!handled || event.detail === 0) action(event);
  };
}

function attachKeys(actions) {
  // Enter presses a button only for someone who has just reached it with Tab.
  let tabbing = false;
  // Under a dialog the arrows move the cursor, unless they are what the blows have been coming from.
  let clickerSendsArrows = false;
  const onScreen = () => !byId("dialog").open && !byId("screen").hidden;
  const fromClicker = ({ key }) =>
    key.startsWith("Page") || (clickerSendsArrows && key.startsWith("Arrow"));
  addEventListener("pointerdown", () => (tabbing = false));
  addEventListener("keydown", (event) => {
    if (event.key === "Tab") tabbing = onScreen();
    const action = KEYS[event.key];
    if (!action || byId("screen").hidden || event.ctrlKey || event.metaKey || event.altKey) return;
    if (!onScreen() && !fromClicker(event)) return;
    if (onScreen() && action === "blow") clickerSendsArrows = event.key.startsWith("Arrow");
    if (event.key === "Enter" && tabbing && event.target.matches("button")) return;
    event.preventDefault();
    tabbing = false;
    if (!event.repeat) actions[action](event);
  });
  // Firefox presses the focused button when the space bar comes up.
  addEventListener("keyup", (event) => event.key === " " && onScreen() && event.preventDefault());
}
