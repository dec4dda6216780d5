// Receiving a file a piece at a time, so that a page can show how far it has got.

export async function* piecesOf(response) {
  const reader = response.body.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

export const filenameOf = (response) => response.headers.get("Content-Disposition").match(/filename="(.+)"/)[1];

export function save(blob, filename) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = filename;
  link.click();
}
