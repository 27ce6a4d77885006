// The scene app: saves each entry on the device first, and sends it whenever the server is in reach.
import { runChecks } from "./checks.js";
import { Draft } from "./drafts.js";
import { builders, heldTags } from "./entries.js";
import { keysFrom, seal } from "./envelope.js";
import * as screen from "./screen.js";
import * as server from "./server.js";
import * as store from "./store.js";

const { byId, say, show } = screen;
const forms = document.forms;
const RETRY_MS = 15_000;
const FRESH_FIX_MS = 30_000;
let fix;
let trouble;
let syncing = false;
let syncAgain = false;

async function redraw() {
  const [briefing, lines] = [await store.recall("briefing"), await store.lines()];
  if (!briefing) return screen.drawStatus("This device is not enrolled yet", "warning");
  screen.drawBriefing(briefing);
  screen.drawHeld(heldTags(briefing, lines));
  screen.drawLog(lines);
  const [unsent, kept] = ["unsent", "kept"].map((wanted) => lines.filter(({ state }) => state === wanted).length);
  const signedOut = trouble instanceof server.SignedOut;
  const parts = [
    unsent ? `${unsent} not sent` : "Everything is sent",
    trouble instanceof server.OutOfReach ? "no network" : signedOut ? "sign in under Sync" : trouble?.message,
    kept && `${kept} for your OIC to look at`,
    server.clockError() && `this clock is ${server.clockError()}`,
  ];
  screen.drawStatus(parts.filter(Boolean).join(" · "), kept || server.clockError() ? "danger" : unsent ? "warning" : "good");
  if (screen.shown() !== "enrol") forms.login.hidden = !(signedOut && screen.shown() === "log");
}

async function sync() {
  syncAgain = syncing;
  if (syncing || !(await store.enrolment())) return;
  syncing = true;
  // The lock keeps a second tab from sending the same queue.
  trouble = await navigator.locks.request("sync", () => server.sync(redraw)).then(() => null, (error) => error);
  syncing = false;
  await redraw();
  if (syncAgain) sync();
}

function devicePosition() {
  if (!fix || Date.now() - fix.seen > FRESH_FIX_MS) return undefined;
  return `${fix.latitude.toFixed(6)}, ${fix.longitude.toFixed(6)} ±${Math.ceil(fix.accuracy)} m`;
}

// A watch is silent while the device lies still, so the position is asked for afresh.
function followPosition() {
  const draw = () => (byId("fix").textContent = devicePosition() ? `position known to ${Math.ceil(fix.accuracy)} m` : "no position yet");
  const note = ({ coords: { latitude, longitude, accuracy } }) => {
    fix = { latitude, longitude, accuracy, seen: Date.now() };
    draw();
  };
  const options = { enableHighAccuracy: true, maximumAge: 5000, timeout: 20_000 };
  navigator.geolocation.watchPosition(note, draw, options);
  setInterval(() => document.hidden || navigator.geolocation.getCurrentPosition(note, draw, options), 10_000);
}

async function save(type, draft, values, files) {
  const [keys, briefing, lines] = [await store.enrolment(), await store.recall("briefing"), await store.lines()];
  const known = { lines, held: heldTags(briefing, lines), account: keys.account, position: devicePosition() };
  const at = new Date().toISOString();
  const entries = builders[type](values, files, known).map(async (entry) => {
    const id = crypto.randomUUID();
    const { number, cell, kind, receiver_id } = entry;
    const summary = { type, at, number, cell, kind, receiver_id, photographs: files.length, account: keys.account, device: keys.device };
    return { id, summary, envelope: await seal(keys, id, { ...entry, type, at }, files) };
  });
  const sealed = await Promise.all(entries);
  await store.enqueue(sealed, draft.storedNames);

  const { form } = draft;
  form.reset();
  form.querySelector("[data-signature] button")?.click();
  form.querySelectorAll("details").forEach((details) => (details.open = false));
  if (form.site_id) form.site_id.value = values.site_id ?? "";
  screen.offerPronouncement(values.pronounced_by);
  screen.drawWay(forms.handover);
  say(`${sealed.map(({ summary }) => summary.number ?? summary.cell).join(", ")}: saved on this device.`);
  navigator.vibrate?.(150);
  await redraw();
  if (type === "find" && matchMedia("(pointer: fine)").matches) form.number.focus();
  sync();
}

function complain(form, error) {
  const full = error.name === "QuotaExceededError";
  say(full ? "Not saved: this device is full. Sync it or free some space, or use the paper form." : error.message, "danger");
  const field = form.querySelector(`[name="${error.field}"]`);
  field?.closest("details")?.setAttribute("open", "");
  field?.focus({ preventScroll: true });
}

// The button is off while it works, so a double tap saves once.
function onSubmit(form, act) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const button = form.querySelector(".button.primary");
    if (button.disabled) return;
    button.disabled = true;
    await act().catch((error) => complain(form, error));
    button.disabled = false;
  });
}

async function check() {
  const results = await runChecks();
  screen.drawChecks(results);
  return results.map(({ tone }) => tone);
}

async function enrol() {
  const form = forms.enrol;
  const tones = await check();
  if (tones.includes("danger")) throw new Error("This device is not ready. Put right what is marked “No”.");
  if (tones.includes("warning") && !form.accepts_risk.checked) throw new Error("Put right what is marked “Take care”, or tick “Use it anyway”.");
  const asked = { name: form.device_name.value, keeps_storage: await navigator.storage.persisted(), known_as: (await store.enrolment())?.device ?? "" };
  const answer = await server.call("enrol", asked).catch((error) => {
    forms.login.hidden = !(error instanceof server.SignedOut);
    throw error;
  });
  const upTo = (await store.lines()).find(({ state }) => state === "unsent")?.order ?? ((await store.lines()).at(-1)?.order ?? 0) + 1;
  await store.setEnrolment(await keysFrom(answer));
  await store.keep("briefing", { ...answer.briefing, upTo });
  await store.keep("device name", asked.name);
  location.reload();
}

async function open(name) {
  say("");
  show(name);
  await redraw();
  if (name === "enrol") await check();
}

async function saveAsFiles() {
  const files = await server.queueAsFiles();
  files.forEach((file, index) => {
    const download = `scene-${document.body.dataset.series}-${new Date().toISOString().replace(/\D/g, "").slice(0, 12)}-${index + 1}.queue`;
    screen.make("a", { href: URL.createObjectURL(new Blob([file], { type: "application/octet-stream" })), download }).click();
  });
  say(files.length ? "Saved to this device's downloads. Only the server can read it." : "Everything is sent, so there is nothing to save.", "info");
}

const drafts = Object.keys(builders).map((type) => {
  const draft = new Draft(forms[type], { onFiles: screen.drawFiles, onProblem: (error) => complain(forms[type], error) });
  onSubmit(forms[type], () => draft.finish((values, files) => save(type, draft, values, files)));
  return draft;
});
onSubmit(forms.enrol, enrol);
onSubmit(forms.login, async () => {
  await server.signIn(forms.login);
  forms.login.reset();
  forms.login.hidden = true;
  say("You are signed in.");
  await sync();
});
forms.handover.way.addEventListener("change", () => screen.drawWay(forms.handover));
document.addEventListener("click", ({ target }) => target.dataset.show && open(target.dataset.show));
byId("send").addEventListener("click", sync);
byId("export").addEventListener("click", saveAsFiles);
byId("recheck").addEventListener("click", check);
byId("someone-else").addEventListener("click", () => (forms.login.hidden = false));

const briefing = await store.recall("briefing");
forms.enrol.device_name.value = (await store.recall("device name")) ?? "";
await redraw();
for (const draft of drafts) await draft.restore();
screen.drawWay(forms.handover);
await open(!briefing ? "enrol" : drafts.find(({ files }) => files.length)?.form.dataset.view ?? (briefing.tags ? "find" : "handover"));
if (briefing?.tags) followPosition();
addEventListener("online", sync);
setInterval(() => document.hidden || sync(), RETRY_MS);
sync();
