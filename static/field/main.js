// Field mode starts here: find out whose device this is, open their work, and show the right page.

import { Device, currentPerson, hadUnsentWork, markUnsentWork } from "./device.js";
import { feedback } from "./feedback.js";
import { figuresOf } from "./figures.js";
import { Listener } from "./listening/listener.js";
import { Notebook } from "./notebook.js";
import { Album } from "./photographs/album.js";
import { ROOT, getChoices, getSession } from "./server.js";
import { ALARMS } from "./stop.js";
import { Sync } from "./sync.js";
import { attachControls } from "./ui/controls.js";
import { button, byId, choices, link, paragraph, showNotice } from "./ui/dom.js";
import { flash } from "./ui/listening.js";
import { pileChoices } from "./ui/menus.js";
import { showScreen } from "./ui/screen.js";
import { showStartPage } from "./ui/start-page.js";
import { showStatus, signInLink, statusDialog } from "./ui/status.js";
import { Visit } from "./visit.js";

const reloadButton = (label) => button(label, () => location.reload(), { className: "primary" });

async function start() {
  const device = new Device();
  device.prepare();
  if (!currentPerson()) await getSession().catch(() => {});
  const person = currentPerson();
  if (!person)
    return showNotice(
      "Field mode",
      paragraph("Sign in to open your work. That needs a signal."),
      choices(signInLink()),
    );

  const foundation = Number.parseInt(location.pathname.slice(ROOT.length), 10) || null;
  const notebook = await Notebook.open(person);
  const sync = new Sync(notebook, foundation);
  const visit = foundation && new Visit(notebook, sync, foundation);
  const app = {
    notebook,
    sync,
    device,
    visit,
    listener: visit && new Listener(visit, notebook),
    album: new Album(notebook, sync),
    evicted: !notebook.storageError && !notebook.foundations.size && hadUnsentWork(person),
    cue: (name) => feedback(name, { sound: notebook.setting("sound") ?? true }),
  };
  const draw = drawing(app, foundation ? foundationPage(app) : startPage(app));
  for (const source of [notebook, sync, device, app.album, app.listener]) source?.addEventListener("change", draw);
  guard(app);
  draw();
  sync.now();
}

/** Draws once for any number of changes, and before the browser next paints. */
function drawing({ notebook, listener }, page) {
  let due = false;
  const draw = () => {
    due = false;
    if (!notebook.displaced) return page();
    if (listener?.on) listener.stop();
    showNotice(
      "Open in another tab",
      paragraph("Field mode works in one tab at a time, so that two never overwrite each other."),
      choices(reloadButton("Use it here")),
    );
  };
  return () => {
    if (!due) queueMicrotask(draw);
    due = true;
  };
}

function guard({ notebook }) {
  // Someone else may sign in from another tab. Their eyes must not fall on this person's work.
  const checkPerson = () => {
    if (currentPerson() === notebook.person) return;
    document.body.hidden = true;
    clearInterval(watch);
    notebook.stored().then(() => location.reload());
  };
  const watch = setInterval(checkPerson, 1000);
  document.addEventListener("visibilitychange", checkPerson);
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

  let marked = null;
  notebook.addEventListener("change", () => {
    const any = notebook.held.length > 0;
    if (any !== marked && !notebook.unstored && !notebook.displaced)
      markUnsentWork(notebook.person, (marked = any));
  });
  addEventListener(
    "beforeunload",
    (event) => notebook.storageError && notebook.held.length && event.preventDefault(),
  );
}

function startPage(app) {
  let offered = [];
  const page = () => byId("dialog").open || showStartPage(app, offered);
  const offer = async () => {
    const answer = await getChoices().catch(() => null);
    if (!answer) return;
    offered = answer.foundations;
    // Signed foundations, and projects that this person has left, need no place on the device.
    if (answer.complete) app.notebook.keepOnly(offered.map(({ id }) => id));
    if (!app.notebook.displaced) page();
  };
  app.sync.addEventListener("change", () => app.sync.state === "online" && offer());
  byId("dialog").addEventListener("close", () => app.notebook.displaced || page());
  return page;
}

function foundationPage(app) {
  const { visit, sync, cue } = app;
  let wanted = new URLSearchParams(location.search).get("pile");
  let opened = false;
  let last = {};

  function openPile() {
    const named = visit.piles.find(({ pile }) => pile.number === wanted);
    // A pile added since the foundation was last fetched can be found only once the server answers.
    if (wanted !== null && !named && sync.state === "unknown") return false;
    const chosen = named ?? (wanted === null && (visit.draft ?? visit.nextPile));
    visit.choose(chosen?.uid ?? null);
    history.replaceState(null, "", location.pathname); // A reload must not go back to that pile.
    wanted = null;
    return true;
  }

  function page() {
    if (!visit.job) return byId("dialog").open || showMissing(app);
    if (!(opened ||= openPile())) return;
    if (!visit.draft) {
      if (last.uid || !byId("dialog").open)
        showNotice(visit.job.name || "Foundation", paragraph("Choose a pile."), pileChoices(app));
      last = {};
      return;
    }
    const figures = figuresOf(visit.draft, visit.leads);
    showScreen(app, figures);
    showStatus(app);
    const { kind } = figures.signal;
    if (last.uid === visit.draft.uid && last.kind !== kind && ALARMS.includes(kind)) cue(kind);
    last = { uid: visit.draft.uid, kind };
  }

  attachControls(app);
  app.listener.addEventListener("heard", flash);
  byId("status").onclick = () => statusDialog(app);
  setInterval(() => !app.notebook.displaced && visit.job && visit.draft?.run.pause && page(), 1000);
  return page;
}

function showMissing(app) {
  const { sync } = app;
  if (sync.state === "unknown") return;
  const why =
    sync.denied || "This foundation is not on this device yet. Open it once with a signal.";
  showNotice(
    "Field mode",
    app.evicted && paragraph("This browser erased its storage while it held unsent work.", "doubt"),
    paragraph(why),
    choices(
      sync.state === "signed-out" ? signInLink() : reloadButton("Try again"),
      link("Other foundations", ROOT),
      button("Device and server", () => statusDialog(app)),
    ),
  );
}

start();
