// The photographs on this device. They have a database and a queue of their own, so that a slow
// upload or a full disk never holds a reading up. It fires "change" when the list changes.
//
// A photograph is {uid, pile, number, caption, inReport, taken, jpeg, sentAt, refused}.

import { KEPT_MS, newId } from "../draft.js";
import { Refused, getReceivedPhotographs, sendPhotograph } from "../server.js";
import { committed, result } from "../store.js";

// Room that is always left for readings.
const RESERVED_BYTES = 20 * 1024 * 1024;
const ASKED_AT_ONCE = 50;
const CHECK_MS = 600_000;

export class NoRoom extends Error {}

export class Album extends EventTarget {
  #photographs = new Map();
  #notebook;
  #sync;
  #sending = null;
  #checkDue = 0;

  constructor(notebook, sync) {
    super();
    this.#notebook = notebook;
    this.#sync = sync;
    sync.addEventListener("change", () => sync.state === "online" && this.send());
    sync.addEventListener("moved", ({ detail }) => this.move(detail));
    sync.addEventListener("went-back", () => (this.#checkDue = 0));
    this.#transact((rows) => result(rows.getAll())).then(
      (rows) => this.#show(...rows.sort((a, b) => a.order - b.order)),
      () => {}, // With no storage there are none, and adding one will say so.
    );
  }

  get unsent() {
    return [...this.#photographs.values()].filter(({ sentAt }) => !sentAt);
  }

  of(pile) {
    return [...this.#photographs.values()].filter((each) => each.pile === pile);
  }

  /** Throws NoRoom, and then nothing is kept. */
  async add(details) {
    const { quota = Infinity, usage = 0 } = (await navigator.storage?.estimate?.()) ?? {};
    if (quota - usage - details.jpeg.size < RESERVED_BYTES) throw new NoRoom();
    // Safari cannot store a Blob in every kind of window.
    const jpeg = await details.jpeg.arrayBuffer();
    await this.#keep({ ...details, jpeg, uid: newId(), order: Date.now() }).catch(() => {
      throw new NoRoom();
    });
    this.#sync.soon();
  }

  async remove({ uid }) {
    await this.#transact((rows) => rows.delete(uid));
    this.#photographs.delete(uid);
    this.#show();
  }

  /** A pile has turned out to be another. */
  move({ from, to }) {
    for (const each of this.of(from)) this.#keep({ ...each, pile: to }).catch(() => {});
  }

  /** Resolves once each has been tried. Whatever fails is tried again after the next contact. */
  send() {
    return (this.#sending ??= this.#round()
      .catch(() => {})
      .finally(() => (this.#sending = null)));
  }

  async #round() {
    if (performance.now() >= this.#checkDue) await this.#check();
    for (const photograph of this.unsent) {
      if (this.#notebook.displaced) return;
      const { uid, pile, caption, inReport, taken, jpeg } = photograph;
      const form = new FormData();
      const boxes = { uid, caption, taken, in_report: inReport, person: this.#notebook.person };
      for (const [name, value] of Object.entries(boxes)) form.set(name, value ?? "");
      form.set("picture", new Blob([jpeg], { type: "image/jpeg" }), "photograph.jpg");
      const outcome = await sendPhotograph(pile, form, this.#sync.csrfToken).then(
        () => ({ sentAt: this.#notebook.serverTime, refused: null }),
        (error) => (error instanceof Refused ? { refused: error.message } : Promise.reject(error)),
      );
      const now = this.#photographs.get(uid);
      if (now) await this.#keep({ ...now, ...outcome });
    }
  }

  /** Drop those sent long ago, and queue again any that the server has lost. */
  async #check() {
    const sent = [...this.#photographs.values()].filter(({ sentAt }) => sentAt);
    while (sent.length) {
      const some = sent.splice(0, ASKED_AT_ONCE);
      const received = await getReceivedPhotographs(some.map(({ uid }) => uid));
      for (const each of some) {
        if (this.#notebook.serverTime - each.sentAt > KEPT_MS) await this.remove(each);
        else if (!received.includes(each.uid)) await this.#keep({ ...each, sentAt: null });
      }
      this.#checkDue = performance.now() + CHECK_MS;
    }
  }

  async #keep(photograph) {
    await this.#transact((rows) => rows.put(photograph));
    this.#show(photograph);
  }

  #show(...photographs) {
    for (const each of photographs) this.#photographs.set(each.uid, each);
    this.dispatchEvent(new Event("change"));
  }

  async #transact(work) {
    const request = indexedDB.open(`piledriving-photographs-${this.#notebook.person}`, 1);
    request.onupgradeneeded = () => request.result.createObjectStore("photographs", { keyPath: "uid" });
    const database = await result(request);
    try {
      const transaction = database.transaction("photographs", "readwrite", { durability: "strict" });
      const done = committed(transaction);
      return (await Promise.all([done, work(transaction.objectStore("photographs"))]))[1];
    } finally {
      database.close();
    }
  }
}
