// A long report takes a while to make, so a link to a draft shows how far it has got.
// Without this script it is a plain link.

import { filenameOf, piecesOf, save } from "../downloads.js";
import { showNotice } from "../notice.js";

const PATIENCE = 30_000; // A browser that downloads PDFs never leaves the page, nor says when it is done.
const MOST_TRIES = 60;

let making = false;

function dismissSoon(notice) {
  for (const done of ["blur", "pagehide", "pointerdown"]) addEventListener(done, () => notice.remove(), { once: true });
  setTimeout(() => notice.remove(), PATIENCE);
}

// The server sends a byte for each batch of sheets that it finishes, and then the PDF.
async function receive(response, batches, bar) {
  const pieces = [];
  bar.max = batches + 1; // Joining them is the last step.
  for await (const piece of piecesOf(response)) {
    pieces.push(piece);
    bar.value += piece.length;
  }
  const pdf = new Blob(pieces).slice(batches, undefined, "application/pdf");
  if (!(await pdf.slice(-8).text()).includes("%%EOF")) throw new Error("The PDF was cut short.");
  return pdf;
}

// The server turns a request away while its printing queue is full, and says when to come back.
async function admitted(address, notice) {
  for (let tries = 1; ; tries++) {
    const response = await fetch(address);
    const seconds = Number(response.headers.get("Retry-After"));
    if (response.status !== 503 || !seconds || tries === MOST_TRIES) return response;
    notice.firstChild.textContent = "The server is busy. Waiting for a turn…";
    await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  }
}

async function print(link, notice) {
  const address = new URL(link.href);
  address.searchParams.set("progress", "1");
  const response = await admitted(address, notice);
  notice.firstChild.textContent = "Making the PDF…";
  const batches = Number(response.headers.get("Report-Batches"));
  if (!batches) return location.assign(link.href);
  save(await receive(response, batches, notice.lastChild), filenameOf(response));
  notice.firstChild.textContent = "The PDF is in your downloads.";
}

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[data-draft]");
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (making) return;
  making = true;
  const notice = showNotice("Making the PDF…");
  try {
    await print(link, notice);
  } catch {
    notice.classList.replace("alert-info", "alert-danger");
    notice.firstChild.textContent = "The PDF did not arrive. Try again.";
    notice.lastChild.remove();
  }
  making = false;
  dismissSoon(notice);
});
