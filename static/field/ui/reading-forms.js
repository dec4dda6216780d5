// Forms for what the hammer and the pile did: depth, stroke, log rows and the last blows.

import { dateOf, shownDate } from "../clock.js";
import { depthOf, withoutBlanks } from "../draft.js";
import * as driving from "../driving.js";
import { targetOf } from "../figures.js";
import { counted, plain } from "../numbers.js";
import { button, capital, closeSheet } from "./dom.js";
import { Invalid, openForm } from "./form.js";
import { bearingWithUnit, perInterval } from "./words.js";

const DAY_MS = 86_400_000;

function hammerFields({ job, rig, measures, longestStroke }, hammer) {
  const usual = [job.usual.stroke[0], longestStroke];
  return [
    {
      name: "stroke",
      label: "Stroke",
      unit: measures.stroke,
      usual,
      value: hammer.stroke,
      hint: hammer.stroke_timed ? "Timed" : "",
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

/** `hammer` with what was typed. A stroke stays "timed" only if it was left as it was. */
function asTyped(hammer, { stroke, bounce = hammer.bounce, energy = hammer.energy }) {
  const stroke_timed = (hammer.stroke_timed && stroke === hammer.stroke) || null;
  return withoutBlanks({ ...hammer, stroke, bounce, energy, stroke_timed });
}

function checkBounce({ stroke, bounce }) {
  if (stroke && 2 * bounce >= stroke)
    throw new Invalid("bounce", "Twice the bounce must be less than the stroke.");
}

/** A typed stroke carries on to the next reading, unless the taps are giving one. */
function carried(state, { stroke, bounce, energy, stroke_timed }) {
  if (stroke_timed || (!stroke && !energy)) return state;
  return { ...state, run: { ...state.run, typed: withoutBlanks({ stroke, bounce, energy }) } };
}

const carriesOn = (visit) => !driving.canBeTimed(visit.leads) || visit.draft.run.typed !== null;

function verdict(result, leads, redrive) {
  const { job } = leads;
  if (result.problem) return result.problem;
  if (result.bearing === null) return result.refusal ? "Refusal." : "No bearing.";
  const target = targetOf(leads, redrive).bearing;
  return `${bearingWithUnit(result, job)}: ${result.bearing >= target ? "meets" : "under"} ${plain(target)} (${job.formula})`;
}

export function depthForm(visit) {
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
      visit.act("depth", (state) => (shift ? driving.shiftLog : driving.setDepth)(state, depth));
    },
  });
}

export function strokeForm(visit) {
  const { leads, draft } = visit;
  const keep = (typed) =>
    visit.act("stroke", ({ pile, run }) => ({ pile, run: { ...run, typed } }));
  const timed = driving.canBeTimed(leads);
  const why = leads.rig.timed && !timed ? "Timing does not hold on this batter. " : "";
  const useTiming = () => {
    keep(null);
    closeSheet();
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
  withoutBlanks({ ...asTyped(row, hammer), depth, blows, set });

export function rowForm(visit) {
  const { leads, draft } = visit;
  const hammer = driving.hammerNow(draft, leads);
  const { stroke, stroke_timed } = leads.log.at(-1) ?? {};
  const above = hammer.stroke || hammer.energy ? {} : { stroke, stroke_timed };
  const blank = {
    ...above,
    ...hammer,
    depth: driving.nextDepth(draft, leads),
    blows: draft.run.taps.length || null,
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
        driving.addRow(carry ? carried(state, row) : state, leads, row, now),
      );
    },
  });
}

export function correctionForm(visit, index, done) {
  const { leads } = visit;
  const row = leads.log[index];
  const correct = (label, next) => {
    // The office's version may have arrived while this form was open.
    if (visit.leads.log[index]?.depth !== row.depth) return done();
    visit.act(label, (state) => driving.correctRow(state, index, next));
    done();
  };
  openForm({
    title: `Row at ${plain(row.depth)} ${leads.measures.length}`,
    limits: leads.job.limits,
    fields: rowFields(leads, row),
    preview: (values) => verdict(leads.logRow(typedRow(row, values), index), leads),
    extra: [button("Remove row", () => correct("removal", null))],
    save(values) {
      checkBounce(values);
      correct("change", typedRow(row, values));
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
  const hammer = driving.hammerNow(draft, leads);
  const { redrive } = draft.run.measuring;
  const replaced = !redrive && leads.timeline().at(-1);
  const readingOf = ({ blows, penetration, moved, ...typed }) => ({
    ...asTyped(hammer, typed),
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
      const reading = readingOf(values);
      const carry = carriesOn(visit);
      visit.act("set", (state, leads, now) => {
        const recorded = driving.recordSet(state, leads, reading, values.moved, now);
        return carry ? carried(recorded, reading) : recorded;
      });
    },
  });
}
