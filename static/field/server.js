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

export async function submit(foundation, submission, csrfToken) {
  const receipt = await request(`${foundation}/submissions/`, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken },
    body: JSON.stringify(submission),
  });
  return confirmed(receipt?.id === submission.id, receipt);
}
