// Holding what the device remembers against what the server has. After a backup is restored, the
// server may lack work that it once confirmed, and a foundation's id may name another bridge.

import { holdsWork, isKept, newId, unconfirmed, withoutBlanks } from "./draft.js";
import { getStanding } from "./server.js";

const PILES_TO_NAME_IT = 20;

/** Returns the version of each foundation that the server will take work for, by its uid. */
export async function checkStanding(notebook, csrfToken, onLoss) {
  const jobs = [...notebook.foundations.values()];
  if (!jobs.length) return new Map();
  const kept = [...notebook.drafts.values()].filter(
    (draft) => isKept(draft, notebook.serverTime) && draft.receipts.saved.length,
  );
  const lastId = (draft) => draft.receipts.saved.at(-1).id;
  const memory = { foundations: jobs.map(described), submissions: kept.map(lastId) };
  const { foundations, submissions } = await getStanding(memory, csrfToken);

  const lost = kept.filter((draft) => !submissions.includes(lastId(draft)));
  const earlier = lost.flatMap((draft) => draft.receipts.saved.map(({ id }) => id));
  const left = lost.length && (await getStanding({ submissions: earlier }, csrfToken)).submissions;
  if (lost.length) onLoss();
  for (const { uid } of lost) {
    const draft = notebook.drafts.get(uid);
    const { hammer } = notebook.foundations.get(draft.foundation);
    notebook.keep(unconfirmed(draft, new Set(left), hammer));
  }

  jobs.forEach((job, index) => !job.uid && foundations[index] && notebook.move(job.id, job.id, foundations[index].uid));
  for (const found of foundations.filter(Boolean)) {
    const job = [...notebook.foundations.values()].find(({ uid }) => uid === found.uid);
    if (job && job.id !== found.id) notebook.move(job.id, found.id);
  }
  return new Map(foundations.filter(Boolean).map(({ uid, version }) => [uid, version]));
}

function described({ id, uid, name, project, piles }) {
  if (uid) return { id, uid };
  return { id, name, project, piles: piles.slice(0, PILES_TO_NAME_IT).map((each) => each.uid) };
}

/**
 * Give a foundation's unsent piles to another on this device, as new piles. The server joins each
 * to any pile of the same number. Returns {from, to} for each uid.
 */
export function moveWork(notebook, from, to) {
  const { hammer } = notebook.foundations.get(from);
  const unvouched = (key, value) => (key === "confirmed" ? undefined : value);
  const moves = notebook.draftsOf(from).filter(holdsWork).map((draft) => {
    const uid = newId();
    notebook.keep({
      ...withoutBlanks({ ...draft, receipts: null, merged: null }),
      ...{ uid, foundation: to, version: null, base: null, revision: 1, confirmed: 0, undo: [] },
      ...{ sending: null, conflict: null, refused: null },
      pile: JSON.parse(JSON.stringify(draft.pile, unvouched)),
      drivenWith: draft.drivenWith ?? hammer,
    });
    return { from: draft.uid, to: uid };
  });
  notebook.forget(from);
  return moves;
}
