// A new project shows, and sends, only the chosen agency's boxes.

const form = document.querySelector("main form");

function showChosen() {
  for (const boxes of form.querySelectorAll("[data-kind]")) {
    boxes.hidden = boxes.disabled = boxes.dataset.kind !== form.elements.kind.value;
  }
}

form.addEventListener("change", showChosen);
addEventListener("pageshow", showChosen);
