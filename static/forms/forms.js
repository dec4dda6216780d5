// Boxes that apply only to one choice, rows that can be added, a question before typing is left behind,
// and the first box that needs fixing.

function showRelevant(form) {
  for (const input of form.querySelectorAll("[data-when]")) {
    const [name, value] = input.dataset.when.split("=");
    const wanted = form.elements[name].value === value || input.classList.contains("is-invalid");
    input.closest(".field-row > div").hidden = !wanted;
  }
}

function addRow(rows) {
  const total = rows.closest("form").elements[`${rows.dataset.rows}-TOTAL_FORMS`];
  const blank = rows.querySelector("template");
  blank.insertAdjacentHTML("beforebegin", blank.innerHTML.replaceAll("__prefix__", total.value));
  total.value = Number(total.value) + 1;
  blank.previousElementSibling.querySelector("input").focus();
}

function guardTyping(form) {
  let typed = false;
  form.addEventListener("input", () => (typed = true));
  document.addEventListener("submit", () => (typed = false));
  form.querySelector(".save-bar a")?.addEventListener("click", () => (typed = false)); // Cancel.
  addEventListener("beforeunload", (event) => typed && event.preventDefault());
}

/** Signing in again in another tab replaces the token that the page was made with. */
function renewToken(form) {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
  if (token && form.elements.csrfmiddlewaretoken) form.elements.csrfmiddlewaretoken.value = token;
}

for (const form of document.querySelectorAll("main form")) {
  form.addEventListener("submit", () => renewToken(form));
  showRelevant(form);
  form.addEventListener("change", () => showRelevant(form));
  if (form.querySelector(".save-bar")) guardTyping(form);
}
for (const rows of document.querySelectorAll("[data-rows]")) {
  rows.querySelector(":scope > button").addEventListener("click", () => addRow(rows));
}
document.querySelector("main .is-invalid")?.focus();
