// Sends unsent piles, one request at a time, and keeps the open foundation fresh.
// It fires "change" when `state` changes, "moved" when a pile turns out to be another, and
// "went-back" when the server has lost work that it had confirmed.

import { FORMAT, confirmed, follow, freeze, isUnsent } from "./draft.js";
import { Refused, Unreachable, getFoundation, getSession, getStock, submit } from "./server.js";
import { checkStanding } from "./standing.js";

const SOON_MS = 1000;
// Each sending is a line in the pile's history, so rows go in batches.
const WHILE_DRIVING_MS = 20_000;
const IDLE_MS = 60_000;
// Working out a foundation is most of the server's cost. Changed settings never wait for this.
const OTHER_PILES_WHILE_DRIVING_MS = 120_000;
const STOCK_MS = 600_000;
const RETRY_MS = [2000, 5000, 15_000, 30_000];

export class Sync extends EventTarget {
  /** "unknown", "online", "offline", "signed-out" or "server-error". */
  state = "unknown";
  detail = "";
  /** Why the server will not give the open foundation, or "". */
  denied = "";

  /** The server's clock less the device's, in ms. */
  clockError = 0;
  csrfToken = null;

  /** Their settings' versions by uid, for the foundations that the server takes work for. Null until it has answered. */
  #open = null;
  #refreshDue = 0;
  #stockDue = 0;
  #notebook;
  #foundation;
  #running = null;
  #wanted = false;
  #timer;
  #due = Infinity;
  #failures = 0;

  constructor(notebook, foundation) {
    super();
    this.#notebook = notebook;
    this.#foundation = foundation;
    addEventListener("online", () => this.now());
    addEventListener("offline", () => this.#report("offline"));
    document.addEventListener("visibilitychange", () => this.now());
  }

  /** The foundations with work here that the server no longer has, or no longer lets this person log. */
  get stranded() {
    const { foundations, held } = this.#notebook;
    const ids = new Set(held.map((draft) => draft.foundation));
    return [...ids].map((id) => foundations.get(id)).filter(({ uid }) => this.#open?.has(uid) === false);
  }

  takes(job) {
    return Boolean(this.#open?.has(job.uid));
  }

  soon({ driving = false } = {}) {
    if (!driving) this.#refreshDue = 0;
    this.#schedule(driving ? WHILE_DRIVING_MS : SOON_MS);
  }

  /** Run a round. Any number of calls during one lead to a single further round. */
  now({ driving = false } = {}) {
    if (!driving) this.#refreshDue = 0;
    this.#wanted = true;
    this.#running ??= this.#rounds().finally(() => (this.#running = null));
    return this.#running;
  }

  async #rounds() {
    while (this.#wanted) {
      this.#wanted = false;
      await this.#round();
    }
  }

  #schedule(delay) {
    if (performance.now() + delay >= this.#due) return;
    this.#due = performance.now() + delay;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.now({ driving: delay === WHILE_DRIVING_MS }), delay);
  }

  async #round() {
    const notebook = this.#notebook;
    if (notebook.displaced) return;
    clearTimeout(this.#timer);
    this.#due = Infinity;
    try {
      // Asked each time: a new sign-in changes the CSRF token, and may change the person.
      const session = await getSession();
      if (session.person !== notebook.person) throw new Unreachable("signed-out");
      notebook.remember("name", session.name);
      notebook.remember("server time", session.now);
      this.clockError = session.now - Date.now();
      this.csrfToken = session.csrf_token;
      this.#open = await checkStanding(notebook, session.csrf_token, () =>
        this.dispatchEvent(new Event("went-back")),
      );
      let failure;
      for (const { uid, foundation } of [...notebook.drafts.values()].filter(isUnsent)) {
        if (!this.takes(notebook.foundations.get(foundation) ?? {})) continue;
        // A pile that the server chokes on must not hold up the rest.
        await this.#send(uid, session.csrf_token).catch((error) => {
          if (error.state !== "server-error") throw error;
          failure = error;
        });
      }
      await this.#refresh();
      if (failure) throw failure;
      this.#failures = 0;
      this.#report("online");
      this.#schedule(IDLE_MS);
    } catch (error) {
      this.#schedule(RETRY_MS[Math.min(this.#failures++, RETRY_MS.length - 1)]);
      this.#report(error.state ?? "server-error", error.message);
      if (!(error instanceof Unreachable || error instanceof Refused)) reportError(error);
    }
  }

  async #refresh() {
    if (this.#foundation === null) return;
    const held = this.#notebook.foundations.get(this.#foundation);
    // Set-up lowers the bearing that gives Stop, and another pile's redrive can withdraw it.
    const current = held && held.version === this.#open.get(held.uid) && !held.bearing_with_setup;
    if (current && performance.now() < this.#refreshDue) return;
    this.#refreshDue = performance.now() + OTHER_PILES_WHILE_DRIVING_MS;
    try {
      const job = await getFoundation(this.#foundation);
      this.#notebook.keepFoundation(job);
      this.#open.set(job.uid, job.version);
      this.denied = "";
      if (job.owns_cutoffs && performance.now() >= this.#stockDue) {
        this.#notebook.remember(`stock at ${job.uid}`, await getStock(job.id));
        this.#stockDue = performance.now() + STOCK_MS;
      }
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.denied = error.message;
    }
  }

  async #send(uid, csrfToken) {
    // What was fixed earlier may or may not have arrived, so it goes first, unchanged.
    if (this.#notebook.drafts.get(uid)?.sending) uid = await this.#deliver(uid, csrfToken);
    const draft = this.#notebook.drafts.get(uid);
    if (!draft || !isUnsent(draft) || draft.sending?.revision === draft.revision) return;
    if (draft.sending && !draft.conflict) return;
    this.#notebook.keep(freeze(draft, this.#notebook.onServer(draft)));
    await this.#deliver(uid, csrfToken);
  }

  /** Returns the pile's uid, which the server's answer may change. */
  async #deliver(uid, csrfToken) {
    const notebook = this.#notebook;
    await notebook.stored();
    if (notebook.displaced) return uid;
    const { foundation, sending } = notebook.drafts.get(uid);
    const { revision, ...body } = sending;
    const submission = { format: FORMAT, person: notebook.person, uid, ...body };
    try {
      const job = notebook.foundations.get(foundation);
      return this.#settle(uid, await submit(job.uid, submission, csrfToken));
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      const draft = notebook.drafts.get(uid);
      // Only these two answers prove that the server never took this body under this id.
      const dead = error.code === "invalid" || error.code === "id-reused";
      const refused = error.code === "id-reused" ? null : { revision, reason: error.message };
      notebook.keep({ ...draft, refused, ...(dead && { sending: null, conflict: null }) });
      return uid;
    }
  }

  #settle(uid, receipt) {
    const notebook = this.#notebook;
    const draft = { ...notebook.drafts.get(uid), refused: null };
    const { revision, pile } = draft.sending;
    if (receipt.outcome !== "saved" || receipt.merged) this.#refreshDue = 0;
    if (receipt.outcome === "waiting") {
      notebook.keep({ ...draft, conflict: { reason: receipt.reason, url: receipt.url } });
      return uid;
    }
    const settled = { ...draft, sending: null, conflict: null };
    if (receipt.outcome === "saved") {
      const saved = confirmed(draft, receipt, notebook.serverTime);
      this.#noteOnServer(saved, pile);
      // A pile made here may have been joined to one of the same number made in the office.
      if (saved.uid !== uid) notebook.discard(uid);
      notebook.keep(saved);
      if (saved.uid !== uid)
        this.dispatchEvent(new CustomEvent("moved", { detail: { from: uid, to: saved.uid } }));
      return saved.uid;
    }
    if (!["set-aside", "superseded"].includes(receipt.outcome)) {
      throw new Unreachable("server-error", "Reload to update field mode.");
    }
    if (draft.revision > revision) {
      notebook.keep(settled); // Nobody has seen the later changes, so they are offered in turn.
    } else {
      const theirs = notebook.onServer(draft);
      if (theirs) notebook.keep(follow({ ...settled, confirmed: revision, version: null }, theirs));
      else notebook.discard(uid);
    }
    return uid;
  }

  /** Until the foundation is fetched again, this is the best word on what the server has. */
  #noteOnServer({ foundation, uid, version }, pile) {
    const job = this.#notebook.foundations.get(foundation);
    const known = job.piles.find((entry) => entry.uid === uid);
    if (known?.version >= version) return;
    const entry = {
      rig: 0,
      locked: false,
      assumed_length: job.assumed_length,
      ...known,
      uid,
      version,
      pile,
    };
    const piles = known
      ? job.piles.map((each) => (each === known ? entry : each))
      : [...job.piles, entry];
    this.#notebook.replaceFoundation({ ...job, piles });
  }

  #report(state, detail = "") {
    Object.assign(this, { state, detail });
    if (state === "online") this.#notebook.remember("contact", Date.now());
    this.dispatchEvent(new Event("change"));
  }
}
