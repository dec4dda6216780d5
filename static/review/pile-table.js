// A pile's working opens under its line: by its button, or by a link to the pile.

function show(button, open) {
  button.ariaExpanded = String(open);
  document.getElementById(button.getAttribute("aria-controls")).hidden = !open;
}

function openLinkedPile() {
  const button = document.querySelector(".pile-table tr:target button");
  if (button) show(button, true);
}

document.querySelector(".pile-table").addEventListener("click", ({ target }) => {
  const button = target.closest("tr[data-tone]")?.querySelector("button");
  if (button) show(button, button.ariaExpanded !== "true");
});
addEventListener("hashchange", openLinkedPile);
openLinkedPile();
