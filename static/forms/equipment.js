// Fills a hammer in from an earlier job or the catalog, and shows what a pile would weigh.

const pileType = document.querySelector("[data-weigh]");
const hammer = document.querySelector("[data-hammer-search]");
const form = hammer.closest("form");
const PAUSE_MS = 200;

/** Calls `use` with the answer to the latest question only. */
function asker(question, use) {
  let timer;
  let latest;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const url = (latest = question());
      // These are conveniences: the form works the same without them.
      const answer = await fetch(url).then((reply) => reply.json()).catch(() => null);
      if (answer && url === latest) use(answer);
    }, PAUSE_MS);
  };
}

const weigh = asker(
  () => {
    const typed = [...pileType.elements].map((input) => [input.name, input.value]);
    const length = form.elements.plan_length?.value ?? pileType.dataset.length;
    return `${pileType.dataset.weigh}?${new URLSearchParams([...typed, ["length", length]])}`;
  },
  ({ text }) => (pileType.querySelector(".weighed").textContent = text),
);

let sizedFor;

function offerSizes() {
  const material = form.elements["pile_type-material"].value;
  const size = form.elements["pile_type-size"];
  // Or a copied foundation's report would say "Concrete, HP 10x42".
  if (sizedFor && sizedFor !== material) size.value = "";
  sizedFor = material;
  size.setAttribute("list", `sizes-${material}`);
  if (material) weigh();
}

function fill(values) {
  for (const [name, value] of Object.entries(values)) {
    const input = form.elements[`hammer-${name}`];
    if (input) input.value = value ?? "";
  }
  form.dispatchEvent(new Event("change"));
}

const model = form.elements["hammer-name"];
let listed = [];
const search = asker(
  () => `${hammer.dataset.hammerSearch}?${new URLSearchParams({ q: model.value, units: hammer.dataset.units })}`,
  ({ hammers }) => {
    listed = hammers;
    model.list.replaceChildren(...hammers.map((each) => new Option("", each.name)));
  },
);

model.addEventListener("input", (event) => {
  const picked = !event.inputType || event.inputType === "insertReplacementText";
  const match = listed.find((each) => each.name === model.value);
  if (picked && match) {
    fill(match);
    hammer.querySelector(".prefilled").hidden = false;
  } else {
    search();
  }
});
document.getElementById("used-hammer")?.addEventListener("change", ({ target }) => {
  if (target.value) fill(JSON.parse(target.value));
});
pileType.addEventListener("input", offerSizes);
form.elements.plan_length?.addEventListener("input", offerSizes);
offerSizes();
