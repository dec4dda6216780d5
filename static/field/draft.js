// A draft is one pile as this device has it. Drafts are stored and saved to files as they stand,
// so a key may be added, but any other change needs a new FORMAT and an upgrade from the old one.
//
//   uid, foundation   which pile
//   pile              in the record format
//   version           the server's version that `pile` was made from; null for a new pile
//   base              the pile at that version, so that the server can merge box by box
//   drivenWith        the foundation's hammer when the pile was started, until the server has it
//   receipts          {origin, at, saved: [{id, version}]}: what the server confirmed, and the pile
//                     before any of it, kept in case the server goes back to a backup
//   revision          counts changes to `pile`; `confirmed` is the last that the server has
//   sending           {id, revision, version, pile, base, driven_with, replaces}: fixed when first sent
//   conflict          {reason, url} while the server holds `sending` for a person to choose
//   refused           {revision, reason} when the server would not take that revision
//   run               what is going on at the hammer; see `newRun`
//   undo              [{label, pile, run, taps}]: the state before each step, and the taps after

import { rhythmNow, slipsIn } from "./timing.js";

export const FORMAT = 1;
const UNDO_STEPS = 30;
/** How long the device keeps what the server has confirmed. */
export const KEPT_MS = 30 * 24 * 3_600_000;

export const newRun = () => ({
  taps: [], // Times of the blows in this foot or set, in ms.
  earlier: [], // The taps just before those, for timing.
  beat: null, // {seconds, age}: the last beat that was timed, and the blows since.
  extraTaps: 0, // How many of the last row's blows look doubled.
  unplaced: 0, // Blows counted before any mark, until a row's note carries them.
  rowsOutdated: 0, // The rows above a later set or splice, which can give no Stop.
  depth: null, // Where this foot began, if not at the log's last row.
  length: null, // The length in the leads after a splice, until a row carries it.
  weight: null, // Typed after a splice, by the first release.
  typed: null, // {stroke, bounce} or {energy}, in place of timing.
  measuring: null, // {redrive, partFoot: the unfinished foot's taps}, while the last blows are counted.
  driving: false, // Driven on since the last set.
  pause: null, // {since, reason}
  startedAt: null,
  lastBlowAt: null,
  activeAt: null, // When a blow or a row last showed that the pile was being driven.
  heard: false, // Some of `taps` came from the microphone.
  deafened: null, // Why listening gave up during this foot or set.
  rowDeafened: false, // It did so during the last row.
});

/** A version 4 UUID. `crypto.randomUUID` is missing over plain HTTP. */
export function newId() {
  const digit = () => crypto.getRandomValues(new Uint8Array(1))[0] & 15;
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (mark) =>
    (mark === "x" ? digit() : 8 + (digit() & 3)).toString(16),
  );
}

export function draftOf(foundation, { uid, version, pile }) {
  const unsent = { revision: 0, confirmed: 0, sending: null, conflict: null, refused: null };
  return { uid, foundation, version, pile, base: pile, ...unsent, run: newRun(), undo: [] };
}

export function newPile(foundation, pile) {
  return { ...draftOf(foundation, { uid: newId(), version: null, pile }), base: null, revision: 1 };
}

/** The record format leaves a blank out. */
export const withoutBlanks = (values) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value != null && value !== ""));

export const depthOf = ({ pile, run }) => run.depth ?? pile.log?.at(-1)?.depth ?? null;

export const isStarted = (pile) =>
  Boolean(pile.date || pile.final || pile.log?.length || pile.extensions?.length);

export const isUnsent = (draft) => draft.revision > draft.confirmed;

/** The office has another version. That stays so while later rows are on their way. */
export const isDisputed = (draft) => Boolean(draft.conflict || draft.sending?.replaces);

/** Blows in a foot or a set that is not finished. They are in no row yet, so cannot be sent. */
export const openBlows = ({ run }) => run.taps.length + (run.measuring?.partFoot.length ?? 0);

export const holdsWork = (draft) =>
  isUnsent(draft) || openBlows(draft) > 0 || draft.run.pause !== null;

/** The server has confirmed it lately, and may yet lose it. */
export const isKept = ({ receipts }, now) => Boolean(receipts) && now - receipts.at < KEPT_MS;

/** Take on a new pile and run, with no step to undo. */
export function advance(draft, { pile, run }) {
  return { ...draft, pile, run, revision: draft.revision + (pile === draft.pile ? 0 : 1) };
}

/** Take on a new pile and run as one step that can be undone. */
export function step(draft, label, next) {
  const before = { label, pile: draft.pile, run: draft.run, taps: next.run.taps.length };
  return { ...advance(draft, next), undo: [...draft.undo, before].slice(-UNDO_STEPS) };
}

/** What `undo` would take back, or null. */
export function undoLabel({ run, undo }) {
  const last = undo.at(-1);
  return run.taps.length > (last?.taps ?? 0) ? "blow" : (last?.label ?? null);
}

export function undo(draft) {
  const { pile, run } = draft;
  const last = draft.undo.at(-1);
  if (run.taps.length > (last?.taps ?? 0)) {
    // The blow to take back is the one that looks doubled, if any does.
    const slip = slipsIn(run, rhythmNow(run)).doubled.at(-1) ?? run.taps.at(-1);
    const at = run.taps.lastIndexOf(slip);
    return advance(draft, { pile, run: { ...run, taps: run.taps.filter((_, n) => n !== at) } });
  }
  return last ? { ...advance(draft, last), undo: draft.undo.slice(0, -1) } : draft;
}

/**
 * Undo a foot closed by mistake, when blows have been counted since: they join that foot's.
 * Null if the last step was not a foot.
 */
export function reopenFoot(draft) {
  const last = draft.undo.at(-1);
  if (last?.label !== "row") return null;
  const run = { ...last.run, taps: [...last.run.taps, ...draft.run.taps] };
  return { ...advance(draft, { pile: last.pile, run }), undo: draft.undo.slice(0, -1) };
}

/**
 * Fix what is to be sent. One id then always means one body, whichever tab or device sends it.
 * `onServer` gives the base of a draft that the first release made.
 */
export function freeze(draft, onServer) {
  const { revision, version, pile, drivenWith = null } = draft;
  const base = draft.base === undefined && onServer?.version === version ? onServer.pile : draft.base;
  const replaces = draft.conflict ? draft.sending.id : null;
  const sending = { id: newId(), revision, version, pile, base, driven_with: drivenWith, replaces };
  return { ...draft, conflict: null, sending };
}

/** The draft once the server has saved `sending`. `now` is by the server's clock. */
export function confirmed(draft, { id, uid, version, merged = false }, now) {
  const { revision, pile, base = null } = draft.sending;
  const { origin = base, saved = [] } = draft.receipts ?? {};
  return {
    ...draft,
    ...{ uid, version, base: pile, merged, confirmed: revision, sending: null, conflict: null },
    drivenWith: merged ? draft.drivenWith : null,
    receipts: { origin, at: now, saved: [...saved, { id, version }] },
  };
}

/**
 * Make a draft unsent again, since the server has gone back to having only the submissions in
 * `known`. `hammer` is the foundation's, as the device knew it before that.
 */
export function unconfirmed(draft, known, hammer) {
  const { origin, saved } = draft.receipts;
  const left = saved.filter(({ id }) => known.has(id));
  const from = left.length ? { version: left.at(-1).version, base: null } : { version: null, base: origin };
  return {
    ...draft,
    ...from,
    ...{ revision: draft.revision + 1, sending: null, conflict: null, refused: null },
    drivenWith: draft.drivenWith ?? hammer,
    receipts: { ...draft.receipts, saved: left },
  };
}

/** Follow the server's pile. Only for a draft with nothing unsent. */
export function follow(draft, { version, pile }) {
  if (version === draft.version && !draft.merged) return { ...draft, pile, base: pile };
  // Undoing past this point would bring back the old pile over someone else's change.
  const sameRows = (pile.log?.length ?? 0) === (draft.pile.log?.length ?? 0);
  const { taps, typed, pause, measuring, heard, deafened } = draft.run;
  const run = sameRows ? draft.run : { ...newRun(), taps, typed, pause, measuring, heard, deafened };
  return { ...draft, version, pile, base: pile, merged: false, drivenWith: null, run, undo: [] };
}
