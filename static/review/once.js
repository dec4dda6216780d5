// Sealing takes a moment. A second click would only be told that the first had got there already.

for (const form of document.querySelectorAll("form[data-once]")) {
  form.addEventListener("submit", (event) => {
    if (form.ariaBusy === "true") event.preventDefault();
    form.ariaBusy = "true";
    // If the answer never comes, or the Back button returns here, the form must work again.
    setTimeout(() => (form.ariaBusy = "false"), 10_000);
  });
}
