// Shrinks the chosen photograph before the form sends it. Without this the server does the same.

import { shrink } from "../field/photographs/shrink.js";

const form = document.getElementById("add-photograph");
const { picture, taken } = form.elements;
let shrunk = null;

form.addEventListener("submit", async (event) => {
  const [file] = picture.files;
  if (!file || file === shrunk) return;
  event.preventDefault();
  // A file that this browser cannot draw goes as it is, for the server to read or explain.
  const small = await shrink(file).catch(() => null);
  taken.value = small?.taken ?? "";
  if (small) {
    const chosen = new DataTransfer();
    chosen.items.add(new File([small.jpeg], file.name, { type: small.jpeg.type }));
    picture.files = chosen.files;
  }
  [shrunk] = picture.files;
  form.submit();
});
