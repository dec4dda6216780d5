// Sealing takes a while. A second click would only be told that the first had got there already.

import { showNotice } from "../notice.js";

const PATIENCE = 60_000;

for (const form of document.querySelectorAll("form[data-once]")) {
  form.addEventListener("submit", (event) => {
    if (form.ariaBusy === "true") return event.preventDefault();
    form.ariaBusy = "true";
    const notice = showNotice(form.dataset.once);
    const release = () => {
      form.ariaBusy = "false";
      notice.remove();
      clearTimeout(timer);
    };
    // If the answer never comes, or the Back button returns here, the form must work again.
    const timer = setTimeout(release, PATIENCE);
    addEventListener("pagehide", release, { once: true });
  });
}
