// What field mode needs of the device: whose it is, pages that open offline, and a lit screen.

import { ROOT } from "./server.js";

// See web/field/device_owner.py.
const PERSON = "field_person";
const SIGNED_OUT = "signed-out";
const YEAR_SECONDS = 365 * 24 * 3600;

const cookie = (name) => document.cookie.match(`(?:^|; )${name}=([^;]*)`)?.[1] ?? null;

function setCookie(name, value, path) {
  document.cookie = `${name}=${value}; path=${path}; max-age=${value ? YEAR_SECONDS : 0}; samesite=lax`;
}

/** The key of the last person to sign in here, unless they signed out. */
export function currentPerson() {
  const person = cookie(PERSON);
  return person === SIGNED_OUT ? null : person;
}

/** Works with no signal: the server ends the session when it next hears from this device. */
export const signOut = () => setCookie(PERSON, SIGNED_OUT, "/");

// A browser that evicts a site's storage leaves its cookies, so one can tell that work was lost.
export const hadUnsentWork = (person) => cookie(`field_unsent_${person}`) !== null;
export const markUnsentWork = (person, any) =>
  setCookie(`field_unsent_${person}`, any ? "1" : "", ROOT);

/** It fires "change" when any of its fields does. */
export class Device extends EventTarget {
  /** "preparing", "ready", "insecure" or "unavailable". */
  offline = "preparing";
  /** The browser has promised not to evict the store. */
  persistent = false;
  awake = false;

  prepare() {
    this.#cachePages();
    this.#persist();
    this.#stayAwake();
    addEventListener("online", () => this.#cachePages());
    // The lock lapses whenever the page is hidden, and Safari grants it only after a touch.
    for (const type of ["visibilitychange", "click"])
      document.addEventListener(type, () => this.#stayAwake());
  }

  #set(fields) {
    Object.assign(this, fields);
    this.dispatchEvent(new Event("change"));
  }

  async #cachePages() {
    if (!isSecureContext) return this.#set({ offline: "insecure" });
    try {
      if ((await caches.match(ROOT)) && navigator.serviceWorker.controller)
        this.#set({ offline: "ready" });
      const registration = await navigator.serviceWorker.register(`${ROOT}service-worker.js`);
      const worker = registration.active ?? registration.installing ?? registration.waiting;
      while (!["activated", "redundant"].includes(worker.state)) {
        await new Promise((resolve) =>
          worker.addEventListener("statechange", resolve, { once: true }),
        );
      }
      this.#set({
        offline: registration.active && (await caches.match(ROOT)) ? "ready" : "unavailable",
      });
    } catch {
      if (this.offline !== "ready") this.#set({ offline: "unavailable" });
    }
  }

  async #persist() {
    this.#set({ persistent: (await navigator.storage?.persist?.().catch(() => false)) ?? false });
  }

  async #stayAwake() {
    if (this.awake || document.hidden || !navigator.wakeLock) return;
    this.awake = true;
    try {
      const lock = await navigator.wakeLock.request("screen");
      lock.onrelease = () => this.#set({ awake: false });
    } catch {
      this.awake = false;
    }
  }
}
