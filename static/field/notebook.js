// Everything that one person has on this device: held in memory, and written through to the store.
// It fires "change" when its contents or its state change.

import { PileInLeads } from "./bearings.js";
import { draftOf, follow, holdsWork, isKept, isUnsent } from "./draft.js";
import { OpenElsewhere, Store, TABLES } from "./store.js";

const RETRY_MS = 3000;

export class Notebook extends EventTarget {
  foundations = new Map();
  drafts = new Map();
  settings = new Map();
  /** Why the store cannot be written, or null. */
  storageError = null;
  /** Another tab has taken over. */
  displaced = false;

  #store;
  #unwritten = new Map();
  #writing = null;

  static async open(person) {
    const notebook = new Notebook();
    notebook.person = person;
    await notebook.#load();
    return notebook;
  }

  async #load() {
    this.#store = new Store(this.person, {
      everything: () => TABLES.flatMap((table) => [...this[table]].map((row) => [table, ...row])),
      onDisplaced: () => this.#displace(),
    });
    try {
      const { foundations, drafts, settings } = await this.#store.claim();
      for (const job of foundations) this.foundations.set(job.id, job);
      for (const draft of drafts) this.drafts.set(draft.uid, draft);
      for (const row of settings) if (row.name !== "tab") this.settings.set(row.name, row);
    } catch (error) {
      // Writing later, without having read, could bury work that is already there.
      this.#store = null;
      this.storageError = error;
    }
  }

  setting(name) {
    return this.settings.get(name)?.value;
  }

  remember(name, value) {
    if (this.setting(name) !== value) this.#put("settings", name, { name, value });
  }

  keep(draft) {
    this.#put("drafts", draft.uid, draft);
  }

  discard(uid) {
    this.#put("drafts", uid, undefined);
  }

  /** By the server's clock when it last answered, since the device's own may be wrong. */
  get serverTime() {
    return this.setting("server time") ?? Date.now();
  }

  #needs(draft) {
    return holdsWork(draft) || isKept(draft, this.serverTime);
  }

  /** Take a foundation from the server. Unsent work stays as it is. */
  keepFoundation(job) {
    const there = this.foundations.get(job.id);
    if (there && there.uid !== job.uid) this.move(job.id, this.spareId);
    for (const draft of this.draftsOf(job.id).filter((each) => !isUnsent(each))) {
      const entry = job.piles.find(({ uid }) => uid === draft.uid);
      const differs =
        entry &&
        (entry.version !== draft.version ||
          draft.merged ||
          JSON.stringify(entry.pile) !== JSON.stringify(draft.pile));
      if (differs && entry.version < draft.version && draft.confirmed && !draft.receipts) {
        // The first release kept no receipts, so a person must say which version is right.
        this.keep({ ...draft, version: null, base: null, revision: draft.revision + 1 });
      } else if (differs) this.keep(follow(draft, entry));
      else if (!entry && !this.#needs(draft)) this.discard(draft.uid);
    }
    this.replaceFoundation(job);
  }

  replaceFoundation(job) {
    this.#put("foundations", job.id, job);
  }

  /** An id that no server gives, for a foundation whose own now names another. */
  get spareId() {
    return Math.min(0, ...this.foundations.keys()) - 1;
  }

  /** Give a foundation another id, or a uid that it lacked. Its work goes with it. */
  move(from, to, uid = this.foundations.get(from).uid) {
    if (from !== to && this.foundations.has(to)) this.move(to, this.spareId);
    const job = this.foundations.get(from);
    this.#put("foundations", from, undefined);
    this.#put("foundations", to, { ...job, id: to, uid });
    if (from === to) return;
    for (const draft of this.draftsOf(from)) this.keep({ ...draft, foundation: to });
    this.remember(`pile at ${from}`, null);
  }

  /** Drop the foundations that are not in `ids`, except any whose work may still be needed. */
  keepOnly(ids) {
    for (const id of [...this.foundations.keys()].filter((each) => !ids.includes(each))) {
      if (!this.draftsOf(id).some((draft) => this.#needs(draft))) this.forget(id);
    }
  }

  forget(foundation) {
    for (const { uid } of this.draftsOf(foundation)) this.discard(uid);
    this.#put("foundations", foundation, undefined);
  }

  draftsOf(foundation) {
    return [...this.drafts.values()].filter((draft) => draft.foundation === foundation);
  }

  /** Drafts with something that exists only on this device. */
  get held() {
    return [...this.drafts.values()].filter(holdsWork);
  }

  /** A foundation's piles in the server's order, then those made here. */
  pilesOf(foundation) {
    const listed = this.foundations.get(foundation).piles;
    const uids = new Set(listed.map(({ uid }) => uid));
    const added = this.draftsOf(foundation)
      .filter((draft) => !uids.has(draft.uid) && holdsWork(draft))
      .sort((a, b) => a.pile.number.localeCompare(b.pile.number, "en", { numeric: true }));
    return [
      ...listed.map((entry) => this.drafts.get(entry.uid) ?? draftOf(foundation, entry)),
      ...added,
    ];
  }

  /** The pile as the server last had it, if it has it. */
  onServer({ foundation, uid }) {
    return this.foundations.get(foundation).piles.find((entry) => entry.uid === uid);
  }

  leadsOf(draft) {
    const { foundation, pile, uid, drivenWith } = draft;
    let found;
    const others = () =>
      (found ??= this.pilesOf(foundation)
        .filter((each) => each.uid !== uid)
        .map((each) => this.leadsOf(each)));
    return new PileInLeads(this.foundations.get(foundation), pile, uid, { drivenWith, others });
  }

  /** True while some change is in memory alone. */
  get unstored() {
    return this.#unwritten.size > 0 || this.#writing !== null;
  }

  /** Resolves once every change so far has been written, or has failed to be. */
  async stored() {
    await this.#writing;
  }

  #put(table, key, value) {
    if (this.displaced) return;
    if (value) this[table].set(key, value);
    else this[table].delete(key);
    this.#unwritten.set(`${table} ${key}`, [table, key]);
    this.#startWriting();
    this.dispatchEvent(new Event("change"));
  }

  #startWriting() {
    if (!this.#store || this.#writing) return;
    this.#writing = this.#write().finally(() => {
      this.#writing = null;
      if (this.#unwritten.size && !this.storageError && !this.displaced) this.#startWriting();
      this.dispatchEvent(new Event("change"));
    });
  }

  async #write() {
    await null; // Changes made together are written together.
    while (this.#unwritten.size && !this.displaced) {
      const batch = this.#unwritten;
      this.#unwritten = new Map();
      try {
        await this.#store.write(
          [...batch.values()].map(([table, key]) => [table, key, this[table].get(key)]),
        );
        this.storageError = null;
      } catch (error) {
        this.#unwritten = new Map([...batch, ...this.#unwritten]);
        if (error instanceof OpenElsewhere) return this.#displace();
        this.storageError = error;
        return void setTimeout(() => this.#startWriting(), RETRY_MS);
      }
    }
  }

  #displace() {
    this.displaced = true;
    this.dispatchEvent(new Event("change"));
  }
}
