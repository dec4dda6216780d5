// Conveniences only: every page works without them.

function showWhatApplies(form) {
  for (const part of form.querySelectorAll("[data-when]:not([data-when=''])")) {
    const [name, values] = part.dataset.when.split(":");
    part.hidden = !values.trim().split(" ").includes(form.elements[name].value);
  }
}

// Offers catalog hammers as the name is typed, and fills in the one that is picked.
function offerHammers(form, input) {
  const list = Object.assign(document.createElement("datalist"), { id: "listed-hammers" });
  const help = document.getElementById(`${input.id}_helptext`);
  const seen = new Map();
  input.after(list);
  input.setAttribute("list", list.id);
  input.autocomplete = "off";

  input.addEventListener("input", async (event) => {
    const typed = input.value;
    const picked = !event.inputType || event.inputType === "insertReplacementText";
    if (picked && seen.has(typed)) {
      for (const [key, value] of Object.entries(seen.get(typed))) {
        form.elements[`hammer.${key}`].value = value ?? "";
      }
      help.textContent = "From the catalog. The hammer's own data sheet governs.";
      return;
    }
    const url = `${form.dataset.hammers}&q=${encodeURIComponent(typed)}`;
    const found = await fetch(url).then((response) => response.json()).catch(() => null);
    if (!found?.hammers || typed !== input.value) return;
    for (const hammer of found.hammers) seen.set(hammer.name, hammer);
    list.replaceChildren(...found.hammers.map((hammer) => new Option(hammer.name)));
  });
}

function setToNow(form) {
  const now = new Date();
  form.elements.date.value = `${now.getMonth() + 1}/${now.getDate()}/${now.getFullYear()}`;
  form.elements.time.value = now.toTimeString().slice(0, 5);
  form.elements.dial_1.focus();
}

for (const form of document.querySelectorAll("main form")) {
  showWhatApplies(form);
  form.addEventListener("change", () => showWhatApplies(form));
  if (form.elements["hammer.name"]) offerHammers(form, form.elements["hammer.name"]);
  form.querySelector("[data-now]")?.addEventListener("click", () => setToNow(form));
}
document.querySelector("[data-print]")?.addEventListener("click", () => window.print());
