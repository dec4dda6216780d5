// Forms for the pile itself: its details, starting it, splicing it, cutting it, and notes.

import { depthOf, withoutBlanks } from "../draft.js";
import { start } from "../driving-time.js";
import * as driving from "../driving.js";
import { plain, sum, tidy } from "../numbers.js";
import { box } from "./facts.js";
import { Invalid, openForm } from "./form.js";

function lengthField({ job, measures, length }) {
  const value = length ?? job.usual_length;
  return {
    name: "length",
    label: "Length",
    hint: "In the leads",
    unit: measures.length,
    usual: job.usual.length,
    required: true,
    value,
  };
}

const numberField = (value) => ({
  name: "number",
  label: "Pile number",
  kind: "text",
  longest: 40,
  required: true,
  value,
});

const heatField = (job, pile) =>
  box(job, "pile", "heat_numbers", { value: pile.heat_numbers, suggestions: job.heats });

function checkNumber(visit, number, uid) {
  const taken = visit.piles.some(
    (each) => each.uid !== uid && each.pile.number.toLowerCase() === number.toLowerCase(),
  );
  if (taken) throw new Invalid("number", `There is already a pile ${number}.`);
}

const update =
  (values) =>
  ({ pile, run }) => ({ pile: withoutBlanks({ ...pile, ...values }), run });

/** `warning` is said above the boxes. */
export function startForm(visit, warning) {
  const { leads, draft } = visit;
  const { job, measures } = leads;
  openForm({
    title: `Start pile ${draft.pile.number}`,
    limits: job.limits,
    intro: warning,
    saveLabel: "Start the clock",
    fields: [
      {
        name: "depth",
        label: "Tip depth now",
        unit: measures.length,
        kind: "zero-up",
        usual: [0, job.usual.length[1]],
        value: depthOf(draft),
        hint: "Below cut-off",
      },
      lengthField(leads),
      heatField(job, draft.pile),
    ],
    save: ({ depth, ...values }) =>
      visit.act("start", (state, _, now) => {
        const { pile, run } = start(update(values)(state), now);
        return { pile, run: { ...run, depth, driving: true } };
      }),
  });
}

export function detailsForm(visit) {
  const { leads, draft } = visit;
  const { job, measures, pile } = leads;
  openForm({
    title: `Pile ${pile.number}`,
    limits: job.limits,
    fields: [
      {
        ...lengthField(leads),
        hint: leads.extensions.length ? "Before extensions" : "In the leads",
      },
      {
        name: "cutoff_elevation",
        label: "Cut-off elev.",
        unit: measures.length,
        kind: "signed",
        value: pile.cutoff_elevation,
        hint: job.cutoff_elevation === null ? "" : `If not ${plain(job.cutoff_elevation)}`,
      },
      { name: "batter", label: "Batter, 1 to", value: pile.batter, hint: "Blank if vertical" },
      {
        name: "weight",
        label: "Weight",
        unit: measures.weight,
        usual: job.usual.weight,
        value: pile.weight,
        hint: leads.rig.weights ? "Blank: from its length" : "",
      },
      numberField(pile.number),
      heatField(job, pile),
      job.has_test_piles && { name: "test", label: "Test pile", kind: "flag", value: pile.test },
    ],
    save(values) {
      checkNumber(visit, values.number, draft.uid);
      if (values.batter !== null && values.batter < 1)
        throw new Invalid("batter", "For a 1:4 batter, type 4.");
      visit.act("details", update(values));
    },
  });
}

export function newPileForm(visit) {
  const { job } = visit;
  const highest = Math.max(
    0,
    ...visit.piles.map(({ pile }) => Number(pile.number)).filter(Number.isInteger),
  );
  openForm({
    title: "Add a pile",
    limits: job.limits,
    fields: [
      lengthField({ job, measures: job.measures, length: job.assumed_length }),
      numberField(String(highest + 1)),
      job.has_test_piles && { name: "test", label: "Test pile", kind: "flag" },
    ],
    save(values) {
      checkNumber(visit, values.number);
      visit.addPile(withoutBlanks(values));
    },
  });
}

export function cutOffForm(visit) {
  const { leads, draft } = visit;
  const { job, measures, pile } = leads;
  if (!leads.length) return detailsForm(visit);
  const top = driving.topPiece(pile);
  const length = tidy(
    leads.lengthInLeads -
      sum([pile, ...leads.extensions].map((each) => (each === top ? 0 : each.cutoff))),
  );
  const [depth, uncut] = [depthOf(draft), leads.depthAt(length)];
  const hint =
    depth !== null && uncut !== null && depth <= uncut
      ? `The log suggests ${plain(uncut - depth, 2)}`
      : "0 if nothing was cut";
  openForm({
    title: "Cut-off",
    limits: job.limits,
    fields: [
      {
        name: "cutoff",
        label: "Length cut off",
        unit: measures.length,
        kind: "zero-up",
        required: true,
        value: top.cutoff,
        hint,
      },
    ],
    preview({ cutoff }) {
      const tip = leads.elevationAt(leads.depthAt(length - cutoff));
      return `${plain(length - cutoff, 2)} ${measures.length} below cut-off${tip === null ? "" : `, tip at ${plain(tip, 2)}`}`;
    },
    save({ cutoff }) {
      if (cutoff >= length)
        throw new Invalid("cutoff", `The pile is only ${plain(length)} ${measures.length} long.`);
      visit.act("cut-off", (state) => driving.cutOff(state, cutoff));
    },
  });
}

export function noteForm(visit) {
  openForm({
    title: "Note",
    limits: visit.job.limits,
    fields: [
      {
        name: "remarks",
        label: "Remarks, printed on the report",
        kind: "paragraph",
        longest: 10_000,
        value: visit.draft.pile.remarks,
      },
    ],
    save: (values) => visit.act("note", update(values)),
  });
}
