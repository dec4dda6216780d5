// One person's records in IndexedDB. Only the tab that opened the store last may write to it.

import { FORMAT, newId } from "./draft.js";

const KEYS = { foundations: "id", drafts: "uid", settings: "name" };
export const TABLES = Object.keys(KEYS);

export class OpenElsewhere extends Error {}

export const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

export const committed = (transaction) =>
  new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new Error("The write was abandoned."));
  });

export class Store {
  #name;
  #connection = null;
  #tab = newId();
  #tabs;
  #everything;

  /**
   * `everything()` gives every [table, key, value], to write again if the browser wipes the store.
   * `onDisplaced()` is called when another tab takes over.
   */
  constructor(person, { everything, onDisplaced }) {
    this.#name = `piledriving-field-${person}`;
    this.#everything = everything;
    this.#tabs = new BroadcastChannel(this.#name);
    this.#tabs.onmessage = onDisplaced;
  }

  /** Take the store over for this tab, and return its rows by table. */
  async claim() {
    const rows = await this.#transact((transaction) => {
      transaction.objectStore("settings").put({ name: "tab", value: this.#tab });
      return Promise.all(TABLES.map((table) => result(transaction.objectStore(table).getAll())));
    });
    this.#tabs.postMessage("claimed");
    return Object.fromEntries(TABLES.map((table, index) => [table, rows[index]]));
  }

  /** Write [table, key, value] changes, all or none. No value removes the row. */
  async write(changes) {
    const mine = await this.#transact(async (transaction) => {
      const settings = transaction.objectStore("settings");
      const holder = await result(settings.get("tab"));
      if (holder && holder.value !== this.#tab) return false;
      for (const [table, key, value] of holder ? changes : this.#everything()) {
        const rows = transaction.objectStore(table);
        if (value) rows.put(value);
        else rows.delete(key);
      }
      if (!holder) settings.put({ name: "tab", value: this.#tab });
      return true;
    });
    if (!mine) throw new OpenElsewhere();
  }

  async #transact(work) {
    try {
      return await this.#attempt(work);
    } catch {
      // Safari drops the connection of a page that has been in the background.
      this.#disconnect();
      return this.#attempt(work);
    }
  }

  async #attempt(work) {
    this.#connection ??= await this.#connect();
    // Strict: on the disk, not in a cache that a dead battery would empty.
    const transaction = this.#connection.transaction(TABLES, "readwrite", { durability: "strict" });
    const [outcome] = await Promise.all([work(transaction), committed(transaction)]);
    return outcome;
  }

  async #connect() {
    const request = indexedDB.open(this.#name, FORMAT);
    request.onupgradeneeded = ({ oldVersion }) => {
      if (oldVersion < 1) {
        for (const table of TABLES)
          request.result.createObjectStore(table, { keyPath: KEYS[table] });
      }
    };
    const connection = await result(request);
    connection.onversionchange = connection.onclose = () => this.#disconnect();
    return connection;
  }

  #disconnect() {
    this.#connection?.close();
    this.#connection = null;
  }
}
