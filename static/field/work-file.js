// Unsent work as a file, to carry off a failing device and import on another.

import { dateOf, timeOf } from "./clock.js";
import { FORMAT, freeze, holdsWork, isUnsent, newRun } from "./draft.js";
import { counted } from "./numbers.js";

const KIND = "piledriving-field-work";

export class UnusableFile extends Error {}

export function workFile(notebook, now) {
  // With its id fixed first, a pile is saved once even if both devices go on to send it.
  for (const draft of notebook.held)
    if (isUnsent(draft) && !draft.sending) notebook.keep(freeze(draft, notebook.onServer(draft)));
  const drafts = notebook.held.map((draft) => ({ ...draft, undo: [] }));
  const contents = {
    kind: KIND,
    format: FORMAT,
    person: notebook.person,
    name: notebook.setting("name"),
    saved: new Date(now).toISOString(),
    drafts,
    foundations: [...new Set(drafts.map((draft) => draft.foundation))].map((id) =>
      notebook.foundations.get(id),
    ),
  };
  const name = `field-work-${dateOf(now)}-${timeOf(now).slice(0, 5).replace(":", "")}.json`;
  return new File([JSON.stringify(contents, null, 1)], name, { type: "application/json" });
}

function parse(text, person) {
  let contents;
  try {
    contents = JSON.parse(text);
  } catch {
    throw new UnusableFile("This file is damaged, or is not a file of field work.");
  }
  if (contents?.kind !== KIND) throw new UnusableFile("This is not a file of field work.");
  if (contents.format > FORMAT) {
    throw new UnusableFile(
      "A newer version saved this file. Reload with a signal, then import it.",
    );
  }
  if (contents.person !== person) {
    throw new UnusableFile(
      "This is another person's work. Import it on the foundation’s office page: More, Import field work.",
    );
  }
  const { foundations, drafts } = contents;
  const isJob = (job) =>
    Number.isInteger(job?.id) && job.measures && [job.rigs, job.piles].every(Array.isArray);
  const isDraft = (draft) =>
    [draft?.uid, draft?.pile?.number].every((value) => typeof value === "string") &&
    [draft.revision, draft.confirmed].every(Number.isInteger) &&
    [draft.run?.taps, draft.pile.log ?? []].every(Array.isArray) &&
    foundations.some((job) => job.id === draft.foundation);
  if (
    ![foundations, drafts].every(Array.isArray) ||
    !foundations.every(isJob) ||
    !drafts.every(isDraft)
  ) {
    throw new UnusableFile("This file is damaged: part of it is missing. Nothing was imported.");
  }
  return contents;
}

/** This device's id for a file's foundation. The file's own may name another bridge by now. */
function placeOf(notebook, job) {
  const sharesPile = ({ piles }) => piles.some(({ uid }) => job.piles.some((each) => each.uid === uid));
  const same = (other) => (job.uid && other.uid ? job.uid === other.uid : sharesPile(other));
  const here = [...notebook.foundations.values()].find(same);
  if (here) return here.id;
  const id = notebook.foundations.has(job.id) ? notebook.spareId : job.id;
  notebook.replaceFoundation({ ...job, id });
  return id;
}

/** Returns a sentence on what happened. Throws UnusableFile. */
export function importWork(notebook, text) {
  const { foundations, drafts } = parse(text, notebook.person);
  const ids = new Map(foundations.map((job) => [job.id, placeOf(notebook, job)]));
  const clashing = [];
  for (const draft of drafts) {
    const here = notebook.drafts.get(draft.uid);
    if (!here || !holdsWork(here)) {
      const run = { ...newRun(), ...draft.run };
      notebook.keep({ ...draft, foundation: ids.get(draft.foundation), run, undo: [] });
    } else if (JSON.stringify(here.pile) !== JSON.stringify(draft.pile)) {
      clashing.push(draft.pile.number);
    }
  }
  const done = `Imported ${counted(drafts.length - clashing.length, "pile")}.`;
  if (!clashing.length) return done;
  return `${done} This device has other unsent work on pile ${clashing.join(", ")}. Send that, then import the file again.`;
}
