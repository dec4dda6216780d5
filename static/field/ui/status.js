// What is only on this device, what the server has, and what needs a person.

import { dateOf, shownDate, shownTime, timeOf } from "../clock.js";
import { signOut } from "../device.js";
import { holdsWork, isDisputed, isUnsent, openBlows } from "../draft.js";
import { counted, sum } from "../numbers.js";
import { UnusableFile, importWork, workFile } from "../work-file.js";
import {
  button,
  byId,
  choices,
  chooseFile,
  download,
  element,
  link,
  openDialog,
  paragraph,
  dialogBody,
  showText,
} from "./dom.js";
import { photographCard } from "./photographs.js";
import { strandedDialog } from "./stranded.js";

const CONNECTION = {
  unknown: "Connecting",
  online: "Sending soon",
  offline: "No signal",
  "server-error": "Server error",
};

export const signInLink = () =>
  link(
    "Sign in",
    `${document.documentElement.dataset.signIn}?next=${encodeURIComponent(location.pathname)}`,
    { className: "primary" },
  );

const CLOCK_TOLERANCE_MS = 10 * 60_000;

export function clockWarning({ sync: { clockError } }) {
  if (Math.abs(clockError) < CLOCK_TOLERANCE_MS) return null;
  const now = Date.now() + clockError;
  return `This device’s clock is wrong: the server has ${shownDate(dateOf(now))} ${shownTime(timeOf(now))}. Set it, and check the pile’s date under More, As built.`;
}

const rowsIn = (pile) => pile?.log?.length ?? 0;

/** The shortest true account of what the server lacks. */
function onlyHere({ notebook, album }) {
  const { held } = notebook;
  const unsent = held.filter(isUnsent);
  if (unsent.length > 1) return counted(unsent.length, "pile");
  if (unsent.length) {
    const rows = rowsIn(unsent[0].pile) - rowsIn(notebook.onServer(unsent[0])?.pile);
    return rows > 0 ? counted(rows, "row") : "Changes";
  }
  const blows = sum(held.map(openBlows));
  if (blows || held.length) return blows ? counted(blows, "blow") : "A pause";
  return album.unsent.length ? counted(album.unsent.length, "photograph") : null;
}

/** Each is [a few words for the screen, the whole story], gravest first. */
function warnings({ notebook, sync, device, evicted }) {
  const drafts = [...notebook.drafts.values()];
  const cannotReopen = "Without a signal this page will not open again, so keep it open.";
  return [
    notebook.storageError && [
      "Not being stored!",
      "Offline storage is unavailable: this browser will not store anything, or the device is full. Unsent work will be lost if this page closes. Save it to a file.",
    ],
    evicted && [
      "Work was erased",
      "This browser erased its storage while it held unsent work. Import your saved file, if you made one.",
    ],
    sync.state === "signed-out" && [
      "Sign in to send",
      "Your sign-in has expired. Unsent work stays on this device, and goes once you sign in.",
    ],
    drafts.some(isDisputed) && [
      "Two versions",
      "A pile was changed or signed while you worked on it. Both versions are kept until someone chooses.",
    ],
    (sync.denied || sync.stranded.length > 0 || drafts.some((each) => each.refused)) && [
      "Server refused",
      sync.denied || "The server would not take a pile. It stays on this device.",
    ],
    device.offline === "insecure" && [
      "Not offline-ready",
      `Offline storage of this page is unavailable, because its address is not HTTPS. ${cannotReopen}`,
    ],
    device.offline === "unavailable" && [
      "Not offline-ready",
      `Offline storage of this page is unavailable in this browser or window. ${cannotReopen}`,
    ],
  ].filter(Boolean);
}

export function showStatus(app) {
  const { notebook, sync, device } = app;
  const here = onlyHere(app);
  const [warning] = warnings(app);
  const settled = sync.state === "online" && !notebook.held.some(isUnsent);
  const connection = settled
    ? here
      ? "Server has the rest"
      : device.offline === "ready"
        ? "Ready for no signal"
        : "Preparing"
    : CONNECTION[sync.state];
  const whereabouts = here ? `${here} only here` : "All on the server";
  showText({
    "status-title": warning?.[0] ?? whereabouts,
    "status-detail": warning ? whereabouts : connection,
  });
  byId("status").className = warning ? "warning" : here ? "held" : "sent";
  byId("status").dataset.stored = !notebook.unstored;
}

function contents(pile) {
  const parts = [
    rowsIn(pile) && counted(rowsIn(pile), "row"),
    pile.final && "the final set",
    pile.redrives?.length && counted(pile.redrives.length, "later set"),
    pile.extensions?.length && counted(pile.extensions.length, "extension"),
    pile.cutoff != null && "the cut-off",
  ];
  return parts.filter(Boolean).join(", ") || "no readings";
}

/** The latest rows are sent first, so that the choice is made on all of them. */
async function compare(app, uid) {
  await app.sync.now();
  const conflict = app.notebook.drafts.get(uid)?.conflict;
  if (app.sync.state !== "online") statusDialog(app, "Choosing needs the server.");
  else if (!conflict) statusDialog(app, "Someone has already chosen.");
  else app.notebook.stored().then(() => location.assign(conflict.url));
}

function heldPile(app, draft) {
  const { notebook } = app;
  const job = notebook.foundations.get(draft.foundation);
  const theirs = !app.sync.stranded.includes(job) && notebook.onServer(draft)?.pile;
  const unfinished = [
    openBlows(draft) && `${counted(openBlows(draft), "blow")} not yet in a row`,
    draft.run.pause && "a pause that is running",
  ];
  return element(
    "section",
    { className: "held-pile" },
    element("h3", {}, `${job.name}, pile ${draft.pile.number}`),
    paragraph(
      `This device has ${[contents(draft.pile), ...unfinished].filter(Boolean).join(", ")}.`,
    ),
    paragraph(
      theirs ? `The server has ${contents(theirs)}.` : "The server does not have this pile.",
    ),
    draft.refused && paragraph(`Refused: ${draft.refused.reason}`, "doubt"),
    app.sync.stranded.includes(job) &&
      button("Choose what to do with it", () => strandedDialog(app, job), { className: "primary" }),
    isDisputed(draft) && [
      draft.conflict && paragraph(draft.conflict.reason, "doubt"),
      button("Compare and choose", () => compare(app, draft.uid), { className: "primary" }),
    ],
  );
}

function importFile(app) {
  chooseFile(".json,application/json", async (file) => {
    try {
      const said = importWork(app.notebook, await file.text());
      app.evicted = false;
      statusDialog(app, said);
      app.sync.soon();
    } catch (error) {
      if (!(error instanceof UnusableFile)) throw error;
      statusDialog(app, error.message);
    }
  });
}

function signOutDialog({ notebook }) {
  const leave = async () => {
    await notebook.stored();
    signOut();
    location.reload();
  };
  const kept = notebook.held.length
    ? "Your unsent work stays on this device, hidden, until you sign in here again. "
    : "";
  openDialog(
    "Sign out",
    dialogBody(
      paragraph(`${kept}Signing in needs a signal.`),
      choices(button("Sign out", leave, { className: "primary" })),
    ),
  );
}

export function statusDialog(app, said) {
  const { notebook, sync, device } = app;
  const contact = notebook.setting("contact");
  const sendNow = async () => {
    await sync.now();
    const outcome =
      { online: "The server answered.", offline: "There is no signal." }[sync.state] ?? sync.detail;
    if (body.isConnected && byId("dialog").open) statusDialog(app, outcome);
  };
  const held = [...notebook.drafts.values()].filter(holdsWork);
  const body = dialogBody(
    said && element("p", { className: "outcome", role: "status" }, said),
    warnings(app).map(([, story]) => paragraph(story, "doubt")),
    sync.state === "server-error" &&
      paragraph(`${sync.detail} Your work is kept, and sending will be tried again.`, "doubt"),
    clockWarning(app) && paragraph(clockWarning(app), "doubt"),
    held.map((draft) => heldPile(app, draft)),
    app.album.unsent.map((each) => photographCard(app, each, () => statusDialog(app))),
    !onlyHere(app) && paragraph("The server has everything that is on this device."),
    choices(
      sync.state === "signed-out" ? signInLink() : button("Send now", sendNow),
      button("Save to a file", () => download(workFile(notebook, Date.now())), { disabled: !held.length }),
      button("Import a file", () => importFile(app)),
      button("Sign out", () => signOutDialog(app), { detail: notebook.setting("name") }),
    ),
    contact &&
      paragraph(
        `Last heard from the server on ${shownDate(dateOf(contact))} at ${shownTime(timeOf(contact))}.`,
      ),
    !device.persistent &&
      paragraph(
        "This browser has not promised to keep unsent work. Add field mode to the home screen, or save a file at the end of the day.",
      ),
    !device.awake &&
      paragraph("The screen is not being kept awake. Lengthen the device’s own time-out."),
  );
  openDialog("Device and server", body);
}
