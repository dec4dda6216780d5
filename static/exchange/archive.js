// Shows how far the archive has got. Without this script the link is a plain download.

import { filenameOf, piecesOf, save } from "../downloads.js";

const link = document.getElementById("archive");
const panel = document.getElementById("archive-progress");
const bar = panel.querySelector("progress");
const status = panel.querySelector("[role=status]");

// Each file in a ZIP begins with these bytes, so counting them counts the files.
const FILE_START = [0x50, 0x4b, 0x03, 0x04];

function fileCounter() {
  let matched = 0;
  let files = 0;
  return (bytes) => {
    for (const byte of bytes) {
      matched = byte === FILE_START[matched] ? matched + 1 : Number(byte === FILE_START[0]);
      if (matched === FILE_START.length) [files, matched] = [files + 1, 0];
    }
    return files;
  };
}

async function download() {
  const response = await fetch(link.href);
  if (response.status === 503) {
    bar.value = 0;
    status.textContent = "The server is busy. Try again in a moment.";
    return;
  }
  const total = Number(response.headers.get("Archive-Files"));
  if (!response.ok || !total) throw new Error("That was not the archive.");
  const count = fileCounter();
  const pieces = [];
  bar.max = total;
  for await (const piece of piecesOf(response)) {
    pieces.push(piece);
    bar.value = Math.min(count(piece), total);
    status.textContent = `${bar.value} of ${total} files. Keep this page open.`;
  }
  if (count([]) < total) throw new Error("The archive was cut short.");

  save(new Blob(pieces, { type: "application/zip" }), filenameOf(response));
  status.textContent = `Done: ${total} files in ${filenameOf(response)}.`;
}

link.addEventListener("click", async (event) => {
  event.preventDefault();
  if (link.classList.contains("disabled")) return;
  link.classList.add("disabled");
  bar.removeAttribute("value");
  panel.hidden = false;
  status.textContent = "Starting…";
  try {
    await download();
  } catch {
    bar.value = 0;
    status.textContent = "The archive did not arrive whole. Reload this page and try again.";
  } finally {
    link.classList.remove("disabled");
  }
});
