// Splicing a pile: with new steel, or with one of the state's cut-offs.

import { lengthToSplice, splice, spliceIsExtension } from "../driving.js";
import { plain } from "../numbers.js";
import { button, choices, dialogBody, openDialog, paragraph } from "./dom.js";
import { box } from "./facts.js";
import { openForm } from "./form.js";
import { detailsForm } from "./pile-forms.js";

const bare = (size = "") => size.toLowerCase().replaceAll("×", "x").replace(/\s/g, "");

/** `piece` is a state cut-off: one from stock, or {} for one to be typed. */
export function spliceForm(visit, piece = null) {
  const { leads } = visit;
  const { job, measures } = leads;
  if (!leads.length) return detailsForm(visit);
  const weld = (name, more) => box(job, "extensions", name, more);
  const typed = piece && !piece.label;
  openForm({
    title: piece ? "Splice a state cut-off" : "Splice",
    intro: piece?.label && `${plain(piece.length)} ${measures.length} from ${piece.label}.`,
    limits: job.limits,
    fields: [
      !piece?.label && weld("added", { required: true }),
      typed && box(job, "state_cutoffs", "source", { required: true, hint: "The pile that it was cut from" }),
      job.lists_extensions && weld("welds", { value: 1 }),
      weld("added_heat", { suggestions: job.heats, value: piece?.heat_number }),
      weld("welder", { suggestions: job.welders, value: job.welders.length === 1 ? job.welders[0] : "" }),
      job.lists_extensions && spliceIsExtension(leads) && weld("authorized_by"),
    ],
    extra: job.owns_cutoffs && !piece ? [button("From stock", () => stockDialog(visit))] : [],
    preview: ({ added = piece.length }) =>
      `${plain(lengthToSplice(visit.draft, leads) + added)} ${measures.length} in the leads`,
    save({ added = piece.length, source = piece?.label, ...values }) {
      const used = piece && { from: source, length: added, heat_number: values.added_heat };
      visit.act("splice", (state, leads, now) => splice(state, leads, { ...values, added, piece: used }, now));
    },
  });
}

function stockDialog(visit) {
  const { job, measures, pile } = visit.leads;
  const size = bare(pile.pile_type?.size ?? job.size);
  const fits = (piece) => !size || !piece.size || bare(piece.size) === size;
  const pieces = visit.stock.filter(fits).map((piece) =>
    button(`${plain(piece.length)} ${measures.length}`, () => spliceForm(visit, piece), { detail: piece.label }),
  );
  openDialog(
    "State cut-offs",
    dialogBody(
      paragraph(`${pieces.length ? "In" : "None of this size was in"} stock when this device last had a signal.`),
      choices(pieces, button("Another piece", () => spliceForm(visit, {}), { detail: "cut since then" })),
    ),
  );
}
