// From a camera's file to a small, upright JPEG and the time when it was taken.

// The server's limit, in services/photographs/pictures.py.
const LONGEST_SIDE = 1600;
const QUALITY = 0.85;
const EXIF_WITHIN_BYTES = 256 * 1024;
const EXIF_DIRECTORY = 0x8769;
const TIME_TAKEN = 0x9003;

/** Returns {jpeg, taken}, and rejects if the browser cannot draw the file. */
export async function shrink(file) {
  const image = await createImageBitmap(file); // It turns the picture as the camera says to.
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, Math.round(image.width * scale));
  canvas.height = Math.max(1, Math.round(image.height * scale));
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.imageSmoothingQuality = "high";
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  image.close();
  const jpeg = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", QUALITY));
  if (!jpeg) throw new Error("The picture could not be encoded.");
  return { jpeg, taken: timeTaken(await file.slice(0, EXIF_WITHIN_BYTES).arrayBuffer()) };
}

/** The camera's own clock, as "2026-05-24T13:30:05", or null. Redrawing a picture drops it. */
function timeTaken(buffer) {
  const text = new TextDecoder("latin1").decode(buffer); // One character for each byte.
  const start = text.search(/Exif\0\0(II|MM)/) + 6;
  if (start < 6) return null;
  const tiff = new DataView(buffer, start);
  const little = text[start] === "I";
  const find = (directory, tag) => {
    for (let index = 0; index < tiff.getUint16(directory, little); index++) {
      const entry = directory + 2 + 12 * index;
      if (tiff.getUint16(entry, little) === tag) return tiff.getUint32(entry + 8, little);
    }
    throw new RangeError("No such tag.");
  };
  try {
    const at = start + find(find(tiff.getUint32(4, little), EXIF_DIRECTORY), TIME_TAKEN);
    const taken = text.slice(at, at + 19).replace(/^(\d+):(\d+):(\d+) /, "$1-$2-$3T");
    // A camera whose clock was never set writes zeros or blanks.
    return /^(19|20|21)/.test(taken) && new Date(`${taken}Z`).toISOString().startsWith(taken) ? taken : null;
  } catch {
    return null;
  }
}
