// Requests to the server. Anything but the expected JSON is a failure, never a success.

export const ROOT = document.documentElement.dataset.root;
const PATIENCE_MS = 30_000;

/** `state` is "offline", "signed-out" or "server-error". */
export class Unreachable extends Error {
  constructor(state, detail = "") {
    super(detail);
    this.state = state;
  }
}

/** The server understood, and said no. */
export class Refused extends Error {
  constructor(status, { detail, code }) {
    super(detail);
    Object.assign(this, { status, code });
  }
}

async function request(path, { headers, ...options } = {}) {
  let response, text;
  try {
    response = await fetch(ROOT + path, {
      ...options,
      headers: { Accept: "application/json", ...headers },
      cache: "no-store",
      redirect: "manual",
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    text = await response.text();
  } catch {
    throw new Unreachable("offline");
  }
  if (response.type === "opaqueredirect" || response.status === 401)
    throw new Unreachable("signed-out");
  let body;
  try {
    body = JSON.parse(text);
  } catch {
    throw new Unreachable("server-error", "Something other than the app answered.");
  }
  if (response.ok) return body;
  if (response.status >= 500 || response.status === 429)
    throw new Unreachable("server-error", body.detail);
  throw new Refused(response.status, body);
}

function confirmed(isExpected, body) {
  if (!isExpected) throw new Unreachable("server-error", "The answer was not the one expected.");
  return body;
}

export async function getSession() {
  const session = await request("session/");
  return confirmed(session?.person && session.csrf_token, session);
}

export async function getChoices() {
  const body = await request("foundations/");
  return confirmed(Array.isArray(body?.foundations), body);
}

export async function getFoundation(id) {
  const job = await request(`${id}/job/`);
  return confirmed(job?.id === id, job);
}

function post(path, body, csrfToken) {
  const type = body instanceof FormData ? {} : { "Content-Type": "application/json" };
  return request(path, {
    method: "POST",
    headers: { ...type, "X-CSRFToken": csrfToken },
    body: body instanceof FormData ? body : JSON.stringify(body),
  });
}

export async function getStock(id) {
  const body = await request(`${id}/stock/`);
  return confirmed(Array.isArray(body?.pieces), body.pieces);
}

/** What the server has of the `foundations` and `submissions` that the device remembers. */
export async function getStanding(memory, csrfToken) {
  const body = await post("standing/", memory, csrfToken);
  const whole = body?.foundations?.length === (memory.foundations?.length ?? 0);
  return confirmed(whole && Array.isArray(body.submissions), body);
}

/** `foundation` is its uid. */
export async function submit(foundation, submission, csrfToken) {
  const receipt = await post(`${foundation}/submissions/`, submission, csrfToken);
  return confirmed(receipt?.id === submission.id, receipt);
}

export async function sendPhotograph(pile, form, csrfToken) {
  const receipt = await post(`piles/${pile}/photographs/`, form, csrfToken);
  return confirmed(receipt?.uid === form.get("uid"), receipt);
}

export async function getReceivedPhotographs(uids) {
  const body = await request(`photographs/?${new URLSearchParams(uids.map((uid) => ["uid", uid]))}`);
  return confirmed(Array.isArray(body?.received), body.received);
}
