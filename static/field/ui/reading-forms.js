// Forms for what the hammer and the pile did: depth, stroke, log rows and the last blows.

import { dateOf, shownDate } from "../clock.js";
import { isByMarks } from "../counts.js";
import { doubtsOf } from "../doubts.js";
import { depthOf, withoutBlanks } from "../draft.js";
import * as driving from "../driving.js";
import { canBeTimed } from "../formulas.js";
import { counted, plain } from "../numbers.js";
import { reaches } from "../stop.js";
import { button, capital, closeDialog } from "./dom.js";
import { box } from "./facts.js";
import { Invalid, openForm } from "./form.js";
import { bearingWithUnit, perInterval } from "./words.js";

const DAY_MS = 86_400_000;
const MEASURED = { stroke_timed: null, stroke_carried: null };

function hammerFields({ job, rig, measures, longestStroke }, hammer) {
  const usual = [job.usual.stroke[0], longestStroke];
  return [
    {
      name: "stroke",
      label: "Stroke",
      unit: measures.stroke,
      usual,
      value: hammer.stroke,
      hint: hammer.stroke_timed ? "Timed" : hammer.stroke_carried ? "Carried from earlier" : "",
    },
    rig.bounces && {
      name: "bounce",
      label: "Bounce",
      unit: measures.stroke,
      kind: "zero-up",
      value: hammer.bounce,
    },
    !rig.bounces &&
      (!rig.timed || hammer.energy) && {
        name: "energy",
        label: "Or energy",
        unit: measures.energy,
        usual: job.usual.energy,
        value: hammer.energy,
      },
  ];
}

/** `hammer` with what was typed. A stroke stays timed or carried only if it was left as it was. */
function asTyped(hammer, { stroke, bounce = hammer.bounce, energy = hammer.energy }) {
  const retyped = stroke === (hammer.stroke ?? null) ? {} : MEASURED;
  // The report would work a stroke that was rubbed out back out of its beat.
  const rate = hammer.stroke_timed && !stroke ? { blows_per_minute: null } : {};
  return withoutBlanks({ ...hammer, stroke, bounce, energy, ...retyped, ...rate });
}

function checkBounce({ stroke, bounce }) {
  if (stroke && 2 * bounce >= stroke)
    throw new Invalid("bounce", "Twice the bounce must be less than the stroke.");
}

/** A typed stroke carries on to the next reading, unless the taps are giving one. */
function keptInForce(state, { stroke, bounce, energy, stroke_timed, stroke_carried }) {
  if (stroke_timed || stroke_carried || (!stroke && !energy)) return state;
  return { ...state, run: { ...state.run, typed: withoutBlanks({ stroke, bounce, energy }) } };
}

const carriesOn = (visit) => !canBeTimed(visit.leads) || visit.draft.run.typed !== null;

function verdict(result, leads, redrive) {
  const { job } = leads;
  if (result.problem) return result.problem;
  if (result.belowTable) return "Below the criteria’s table: no bearing.";
  if (result.assumed && leads.criteria) return "Give the stroke: the criteria are read by it.";
  if (result.bearing === null) return result.refusal ? "Refusal." : "No bearing.";
  if (result.assumed) return "Give the stroke: without it the energy is only assumed.";
  const target = leads.target(redrive);
  const said = `${bearingWithUnit(result, job)}: `;
  const needed = `${plain(target.bearing)} (${job.formula})`;
  if (!reaches(result, target.bearing)) return `${said}under ${needed}`;
  const [doubt] = doubtsOf(leads, result, { target, isSet: result.reading.depth == null });
  return doubt ? `${said}unconfirmed. ${doubt.message}` : `${said}meets ${needed}`;
}

/** `atMark`: the blows counted so far began at the mark that is asked for. */
export function depthForm(visit, { atMark = false } = {}) {
  const { job, measures } = visit.leads;
  const deepest = visit.leads.log.at(-1)?.depth;
  openForm({
    title: "Depth",
    intro: "Of the tip below the cut-off elevation, at the last mark. Blows count from here.",
    limits: job.limits,
    fields: [
      {
        name: "depth",
        label: "Depth",
        unit: measures.length,
        kind: "zero-up",
        required: true,
        usual: [0, job.usual.length[1]],
        value: depthOf(visit.draft),
      },
      deepest != null && {
        name: "shift",
        label: "The marks were misread: move the whole log to end here",
        kind: "flag",
      },
    ],
    query: ({ depth, shift }) =>
      !shift && depth < deepest && `The log is already at ${plain(deepest)} ${measures.length}.`,
    save({ depth, shift }) {
      if (shift && visit.leads.log.some((row) => row.depth + depth < deepest)) {
        throw new Invalid("depth", "That would put the first rows above 0.");
      }
      const move = shift ? driving.shiftLog : driving.setDepth;
      visit.act("depth", (state) => move(atMark ? state : driving.firstMark(state), depth));
    },
  });
}

/** Given the `figures` of a signal that asked for the stroke, it goes on that reading too. */
export function strokeForm(visit, { from, latest } = {}) {
  const { leads, draft } = visit;
  const index = leads.log.length - 1;
  const amend = (state, leads, typed) => {
    const reading = { ...latest.reading, bounce: null, ...typed, ...MEASURED };
    if (from === "set") return driving.correctSet(state, leads, reading);
    return from === "row" ? driving.correctRow(state, index, reading) : state;
  };
  const keep = (typed) =>
    visit.act("stroke", (state, leads) => {
      const { pile, run } = typed && latest ? amend(state, leads, typed) : state;
      return { pile, run: { ...run, typed } };
    });
  const timed = canBeTimed(leads);
  const why = leads.rig.timed && !timed ? "Timing does not hold on this batter. " : "";
  const useTiming = () => {
    keep(null);
    closeDialog();
  };
  openForm({
    title: "Stroke",
    intro: timed
      ? "A measured stroke stays in force until you go back to timing."
      : `${why}It stays in force until you change it.`,
    limits: leads.job.limits,
    fields: hammerFields(leads, draft.run.typed ?? {}),
    extra: timed && draft.run.typed ? [button("Use timing", useTiming)] : [],
    save(values) {
      checkBounce(values);
      keep(values.stroke || values.energy ? withoutBlanks(values) : null);
    },
  });
}

function rowFields(leads, row) {
  const { job, measures } = leads;
  const over =
    row.penetration == null
      ? `per ${perInterval(measures)}`
      : `in ${plain(row.penetration)} ${measures.set}`;
  return [
    {
      name: "depth",
      label: "Depth",
      unit: measures.length,
      kind: "zero-up",
      required: true,
      usual: [0, job.usual.length[1]],
      value: row.depth,
    },
    {
      name: "blows",
      label: `Blows ${over}`,
      kind: "count",
      first: true,
      required: row.set == null,
      value: row.blows,
    },
    row.set != null && {
      name: "set",
      label: "Set",
      unit: measures.set,
      kind: "zero-up",
      usual: job.usual.log_set,
      value: row.set,
    },
    ...hammerFields(leads, row),
  ];
}

const typedRow = (row, { depth, blows, set, ...hammer }) =>
  withoutBlanks({ ...asTyped(row, hammer), ...recounted(row, blows), depth, blows, set });

const recounted = (reading, blows) =>
  reading.counted && blows !== reading.blows ? { counted: blows ? "typed" : null } : {};

export function rowForm(visit) {
  const { leads, draft } = visit;
  const hammer = driving.hammerToOffer(draft, leads);
  const tapped = draft.run.taps.length;
  const { stroke, stroke_timed, stroke_carried } = leads.log.at(-1) ?? {};
  const above =
    hammer.stroke || hammer.energy ? {} : { stroke, stroke_carried: stroke_timed || stroke_carried };
  const blank = {
    ...above,
    ...hammer,
    depth: driving.nextDepth(draft, leads),
    blows: tapped || null,
  };
  const deepest = leads.log.at(-1)?.depth;
  openForm({
    title: "Type a count",
    limits: leads.job.limits,
    fields: rowFields(leads, blank),
    preview: (values) =>
      verdict(leads.logRow({ ...typedRow(blank, values), length: draft.run.length }), leads),
    query: ({ depth }) =>
      depth <= deepest && `The log is already at ${plain(deepest)} ${leads.measures.length}.`,
    save(values) {
      checkBounce(values);
      const row = typedRow(blank, values);
      const carry = carriesOn(visit);
      visit.act("typed row", (state, leads, now) =>
        driving.addTypedRow(carry ? keptInForce(state, row) : state, leads, row, tapped, now),
      );
    },
  });
}

export function correctionForm(visit, index, done) {
  const { leads } = visit;
  const row = leads.log[index];
  const change = (label, action) => {
    // The office's version may have arrived while this form was open.
    if (visit.leads.log[index]?.depth !== row.depth) return done();
    visit.act(label, action);
    done();
  };
  const correct = (label, next) => change(label, (state) => driving.correctRow(state, index, next));
  const split = () => change("split", (state, leads) => driving.splitRow(state, leads, index));
  openForm({
    title: `Row at ${plain(row.depth)} ${leads.measures.length}`,
    limits: leads.job.limits,
    fields: rowFields(leads, row),
    preview: (values) => verdict(leads.logRow(typedRow(row, values), index), leads),
    extra: [
      button("Remove row", () => correct("removal", null)),
      isByMarks(row) && row.blows > 1 && button("Split in two", split),
    ],
    save(values) {
      checkBounce(values);
      correct("change", typedRow(row, values));
    },
  });
}

/** Open the reading that the signal is about, to change its figures. */
export function correctLatest(visit, { from, latest: { reading } }) {
  if (from === "row") return correctionForm(visit, visit.leads.log.length - 1, closeDialog);
  if (from === "open") return strokeForm(visit);
  const { leads } = visit;
  const { job, measures } = leads;
  const corrected = ({ blows, penetration, set, weight = reading.weight, ...hammer }) =>
    withoutBlanks({ ...asTyped(reading, hammer), ...recounted(reading, blows), blows, penetration, set, weight });
  const distance = (name, label) =>
    (reading[name] != null || (name === "set" && reading.penetration == null)) && {
      name,
      label,
      unit: measures.set,
      kind: "zero-up",
      required: reading[name] != null,
      value: reading[name],
    };
  openForm({
    title: "Correct the set",
    limits: job.limits,
    fields: [
      distance("penetration", "Penetration"),
      distance("set", "Set"),
      reading.blows != null && {
        name: "blows",
        label: reading.penetration == null ? `Blows per ${perInterval(measures)}` : "Blows",
        kind: "count",
        required: true,
        value: reading.blows,
      },
      ...hammerFields(leads, reading),
      reading.weight != null && {
        name: "weight",
        label: "Pile weight",
        unit: measures.weight,
        value: reading.weight,
      },
    ],
    preview: (values) => verdict(leads.latestSet(corrected(values)), leads),
    save(values) {
      checkBounce(values);
      visit.act("change", (state, leads) => driving.correctSet(state, leads, corrected(values)));
    },
  });
}

function earlyRedrive({ job, pile }) {
  const days = (Date.parse(dateOf(Date.now())) - Date.parse(pile.date)) / DAY_MS;
  return (
    days < job.redrive_wait_days &&
    `Driven ${shownDate(pile.date)}: this is inside the ${job.redrive_wait_days}-day wait.`
  );
}

export function setForm(visit) {
  const { leads, draft } = visit;
  const { job, rig, measures } = leads;
  const partFoot = draft.run.measuring.partFoot.length;
  const hammer = driving.hammerToOffer(draft, leads);
  const { redrive } = draft.run.measuring;
  const replaced = !redrive && leads.timeline().at(-1);
  const readingOf = ({ blows, penetration, moved, cutoff, wait_hours, warm_up_blows, ...typed }) => ({
    ...asTyped(hammer, typed),
    ...withoutBlanks({ wait_hours, warm_up_blows }),
    blows,
    penetration,
  });
  const query = ({ blows, penetration, stroke, energy }) => {
    if (penetration / blows > job.usual.set[1])
      return `${plain(penetration)} ${measures.set} in ${counted(blows, "blow")} is unusual.`;
    if (!rig.last_blows.includes(blows))
      return `This hammer calls for ${rig.last_blows.join(" or ")} blows.`;
    if (!stroke && !energy) return "There is no stroke.";
    return redrive && earlyRedrive(leads);
  };
  openForm({
    title: redrive ? capital(job.redrive) : "Final set",
    intro:
      replaced?.observed &&
      `This replaces the set that gave ${bearingWithUnit(replaced, job) || "no bearing"}.`,
    limits: job.limits,
    fields: [
      {
        name: "penetration",
        label: "Penetration",
        unit: measures.set,
        kind: "zero-up",
        required: true,
        hint: "In all",
      },
      {
        name: "blows",
        label: "Blows",
        kind: "count",
        required: true,
        value: draft.run.taps.length || rig.last_blows[0],
      },
      ...hammerFields(leads, hammer),
      !redrive && leads.length && box(job, "pile", "cutoff", { value: driving.topPiece(leads.pile).cutoff, hint: "If it is known yet" }),
      redrive && box(job, "redrives", "wait_hours"),
      redrive && box(job, "redrives", "warm_up_blows"),
      partFoot > 0 &&
        depthOf(draft) !== null && {
          name: "moved",
          label: "Before the set",
          unit: measures.set,
          kind: "zero-up",
          usual: [0, measures.interval_penetration],
          hint: `Optional: how far ${counted(partFoot, "blow")} moved it`,
        },
    ],
    preview: (values) => verdict(leads.latestSet(readingOf(values)), leads, redrive),
    query,
    save(values) {
      checkBounce(values);
      if (!values.blows) throw new Invalid("blows", "A set needs at least one blow.");
      if (values.cutoff >= leads.lengthInLeads) throw new Invalid("cutoff", "The pile is not that long.");
      const reading = readingOf(values);
      const carry = carriesOn(visit);
      visit.act("set", (state, leads, now) => {
        const taken = driving.recordSet(state, leads, reading, values.moved, now);
        const recorded = values.cutoff == null ? taken : driving.cutOff(taken, values.cutoff);
        return carry ? keptInForce(recorded, reading) : recorded;
      });
    },
  });
}
