// Talking to the server. Anything but a clear answer counts as "not saved".

const PATIENCE_MS = 30_000;

export class Trouble extends Error {}

/** Resolves to {status, body}. Throws Trouble, with a sentence for the user. */
export async function ask(url, body) {
  // Read each time: signing in again in another tab replaces the token.
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
  let reply;
  try {
    reply = await fetch(url, {
      method: body ? "POST" : "GET",
      headers: { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": token },
      body: body && JSON.stringify(body),
      redirect: "manual",
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
  } catch {
    throw new Trouble("The server cannot be reached. Keep this page open; it will try again.");
  }
  if (reply.type === "opaqueredirect") {
    throw new Trouble("You are signed out. Sign in again in another tab; this page will then save.");
  }
  const answer = await reply.json().catch(() => null);
  if (answer && (reply.ok || reply.status === 409)) return { status: reply.status, body: answer };
  throw new Trouble(answer?.detail ?? `The server answered with error ${reply.status}. It will be tried again.`);
}

/** crypto.randomUUID needs HTTPS, which an office network may lack. */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
