// Where Correct leads: to the box that a doubt is about.

import { topicForm } from "./as-built-forms.js";
import { byId, choices, dialogBody, link, openDialog, paragraph } from "./dom.js";
import { hammerForm } from "./hammer-forms.js";
import { cutOffForm, detailsForm } from "./pile-forms.js";
import { correctLatest } from "./reading-forms.js";

export function correctDoubt(visit, figures) {
  const { doubt } = figures.signal;
  if (!doubt) return;
  const other = visit.piles.find(({ pile }) => pile.number === doubt.pile);
  if (other && other.uid !== visit.draft.uid) return visit.choose(other.uid);
  const [part, name] = doubt.field.split(".");
  const open = {
    reading: () => correctLatest(visit, figures),
    pile: () => topicForm(visit, name) || (name === "cutoff" ? cutOffForm : detailsForm)(visit),
    hammer: () => hammerForm(visit, visit.leads.hammer, { correcting: true }),
  }[part];
  if (!open) return settingsDialog(visit.job, doubt);
  open();
  byId(`field-${name}`)?.focus();
}

function settingsDialog(job, doubt) {
  openDialog(
    "Correct",
    dialogBody(
      paragraph(doubt.message, "doubt"),
      paragraph("That is among the foundation’s settings, on its office pages."),
      choices(link("Office pages", job.office_url, { detail: "need a signal" })),
    ),
  );
}
