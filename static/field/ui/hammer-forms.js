// Forms for the hammer: changing it at the pile, and filling in one of its figures.

import { PileInLeads } from "../bearings.js";
import { withoutBlanks } from "../draft.js";
import { changeHammer, correctHammer, hammerName } from "../hammers.js";
import { button, choices, dialogBody, openDialog, paragraph } from "./dom.js";
import { box, boxesOf } from "./facts.js";
import { openForm } from "./form.js";
import { bearingWithUnit } from "./words.js";

const FIGURES = ["ram_weight", "cap_weight", "anvil_weight", "rated_energy", "max_stroke"];

export function hammerDialog(visit) {
  const { job, leads } = visit;
  if (!job.hammer) {
    return openDialog("Hammer", dialogBody(paragraph("Open this foundation once with a signal.")));
  }
  const kinds = new Map(boxesOf("hammer").kind.choices);
  const known = (job.hammers ?? [job.hammer]).map((hammer) =>
    button(hammerName(hammer, job.measures), () => hammerForm(visit, hammer), {
      detail: kinds.get(hammer.kind),
    }),
  );
  const newKinds = [...kinds]
    .filter(([kind]) => !leads.rig.kinds[kind].problem)
    .map(([kind, label]) => button(label, () => hammerForm(visit, { kind })));
  const another = () => openDialog("Kind of hammer", dialogBody(choices(newKinds)));
  openDialog(
    "Change the hammer",
    dialogBody(
      paragraph(`This pile has: ${hammerName(leads.hammer, job.measures)}.`),
      choices(known, button("Another hammer", another)),
    ),
  );
}

/** `correcting`: it is the same hammer, and one of its figures was blank or wrong. */
export function hammerForm(visit, hammer, { correcting = false } = {}) {
  const { job, leads } = visit;
  const field = (name) =>
    box(job, "hammer", name, { value: hammer[name], required: name === "ram_weight" });
  const typed = (values) => withoutBlanks({ ...hammer, ...values });
  const recomputed = (values) => {
    const latest = (each) => each.timeline().findLast((result) => result.observed);
    const was = latest(leads);
    if (correcting || !was) return null;
    const now = latest(new PileInLeads(job, { ...leads.pile, hammer: typed(values) }, leads.uid));
    const [from, to] = [was, now].map((each) => bearingWithUnit(each, job) || "no bearing");
    return `A pile has one hammer, so the set already taken goes from ${from} to ${to}. If the old hammer made it, take a new one.`;
  };
  openForm({
    title: "Hammer",
    intro: "For this pile and those that you start after it.",
    limits: job.limits,
    fields: [...FIGURES, "name"].map(field),
    query: recomputed,
    save(values) {
      visit.useHammer(typed(values));
      visit.act("hammer", (state, leads) =>
        correcting ? correctHammer(state, typed(values)) : changeHammer(state, leads, typed(values)),
      );
    },
  });
}
