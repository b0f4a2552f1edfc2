// The Boat page: leads through her description, then its review, saving and undoing.

import { get, post } from "./api.js";
import { $, element } from "./page.js";
import { inUnits } from "./units.js";
import * as draft from "./vessel-draft.js";
import { drawEntries, drawFound, uploading } from "./vessel-fields.js";
import { confirmAndSave, drawReview, isFirst, sureToUndo } from "./vessel-review.js";

const API = "/api/v1/vessel";
const PATIENCE_MS = 30000;
const SEARCH_MS = 2500;
const PARTS = [
  { title: "Size", tables: ["vessel"], lead: "Type any unit: 45 cm, 32 ft, 32' 6\", 800 kg or 2000 lb." },
  { title: "Hull", tables: ["hull", "stability", "condition", "opening"], lead: "Optional. With none, her limits come from her notice, or from length and beam." },
  { title: "Lifts", tables: ["lift"], lead: "If she has a Stability Notice, add a lift for each of its rows." },
  { title: "Catch", tables: ["catch"], lead: "The crew choose from these when they enter catch." },
  { title: "Sensors", tables: ["load_cell", "draught_sensor", "bilge", "inclinometer"], lead: "" },
];

let boat = null; // as the monitor last gave it
let part = 0;
let view = "form";
let review = null;
let problem = null;
let busy = false;

const say = (text) => ($("trouble").textContent = text ?? "");
const isNew = () => !boat.described || draft.afresh;

async function refresh(seen) {
  boat = await get(API);
  draft.load(boat.tables, seen);
}

function show(next, trouble) {
  view = next;
  draw();
  if (trouble) say(trouble);
  $("heading").focus({ preventScroll: true });
  if (view === "form" && $("complaint")) $("complaint").scrollIntoView({ block: "center" });
  else scrollTo(0, 0);
}

function draw() {
  const editable = Boolean(boat.tables) || draft.afresh;
  for (const id of ["form", "working", "reviewed", "saved"]) $(id).hidden = id !== view || (id === "form" && !editable);
  $("heading").textContent = { reviewed: "Check before saving", saved: "Boat" }[view] ?? (isNew() ? "Describe the boat" : "Change the boat");
  $("afresh").hidden = !(view === "form" && boat.problem && !draft.afresh && !boat.unwritable);
  $("restore").hidden = boat.described || part > 0;
  $("last").hidden = !(boat.undo && (view === "saved" || (view === "form" && part === 0)));
  $("last-text").textContent = inUnits(boat.undo?.text);
  say(boat.unwritable ?? (view === "form" && !draft.afresh ? boat.problem : ""));
  if (view !== "form") return;
  $("lead").textContent = PARTS[part].lead;
  $("found").hidden = PARTS[part].title !== "Sensors";
  if (!drawEntries(PARTS[part].tables, problem, boat.most_upload_bytes, draw) && problem) say(problem.error);
  drawButtons();
}

function drawButtons() {
  const edited = draft.entries.filter(draft.isEdited).map((entry) => entry.table);
  [...$("parts").children].forEach((button, place) => {
    button.setAttribute("aria-current", place === part ? "step" : "false");
    button.classList.toggle("edited", PARTS[place].tables.some((table) => edited.includes(table)));
  });
  const leading = isNew() && part < PARTS.length - 1;
  $("next").hidden = !leading;
  $("next").textContent = `Next: ${PARTS[part + 1]?.title}`;
  $("review").hidden = leading && !problem;
  $("review").disabled = !edited.length || Boolean(boat.unwritable);
  $("review").className = leading ? "" : "primary";
  $("discard").hidden = !boat.described || !(edited.length || draft.afresh);
  if (!$("found").hidden) drawFound();
}

/** One thing at a time. A refusal that names its field is shown there. */
async function attempt(work) {
  if (busy) return;
  busy = true;
  const from = view;
  try {
    await work();
  } catch (error) {
    show(view === "working" ? from : view, error.cancelled ? "" : error.message);
  } finally {
    busy = false;
  }
}

/** A refusal is an answer too. */
async function worked(path, body) {
  const refusal = (error) => (error.answer?.state === "refused" ? error.answer : Promise.reject(error));
  const waiting = setTimeout(() => $("pin-sheet").open || show("working"), 600);
  let answer = await post(`${API}/${path}`, body, true, PATIENCE_MS).catch(refusal).finally(() => clearTimeout(waiting));
  if (answer.state === "working") show("working");
  while (answer.state === "working") {
    // A phone that sleeps, or a weak signal, must not lose minutes of work.
    const later = (error) => (error.status ? Promise.reject(error) : new Promise((go) => setTimeout(go, 2000, answer)));
    answer = await get(`${API}/review/${answer.review}`, PATIENCE_MS).catch(refusal).catch(later);
  }
  return answer;
}

async function askForReview(note) {
  if (uploading) throw new Error("Wait for the upload to end");
  problem = null;
  review = await worked("review", { edits: draft.edits(), afresh: draft.afresh });
  if (review.state === "unchanged") return show("form", "That is what her file says already");
  if (review.state === "refused") {
    problem = review;
    if (review.clash) await refresh(review);
    const place = PARTS.findIndex(({ tables }) => tables.includes(review.table));
    part = place < 0 ? part : place;
    return show("form");
  }
  drawReview(review);
  $("save").textContent = review.relaxes ? "Save…" : "Save";
  show("reviewed", note);
}

async function save() {
  try {
    const saved = await confirmAndSave(review, PATIENCE_MS);
    if (!saved) return;
    draft.discard();
    await showSaved(saved, "Saved");
  } catch (error) {
    if (error.answer?.needs !== "review") throw error;
    await askForReview("Her description has changed meanwhile. This is your change on top of that. Check it again");
  }
}

async function undo() {
  if (!(await sureToUndo(boat.undo))) return;
  const undone = await worked("undo", { change: boat.undo.change }).catch(async (error) => {
    await refresh();
    throw error;
  });
  if (undone.state === "refused") throw new Error(undone.error);
  await showSaved(undone, "Undone");
}

async function showSaved(saved, word) {
  // The monitor may be starting afresh, and her page with it.
  for (let tries = 0; !(await refresh().then(() => true, () => tries > 60)); tries += 1) {
    await new Promise((go) => setTimeout(go, 1000));
  }
  const first = isFirst(saved);
  const advice = [...(first ? ["No green shows until her sensor has been levelled"] : []), ...saved.advice];
  const toSetUp = advice.length > 0;
  if (saved.limits.some((row) => row.before !== row.after)) advice.push(`Print her ${first ? "" : "new "}notice, from the Notice page`);
  $("saved-title").textContent = `${word}. ${saved.in_force ? "The lamps go by it now" : "The monitor is taking it up"}`;
  $("saved-advice").replaceChildren(...advice.map((text) => element("li", text)));
  Object.assign($("onward"), toSetUp ? { href: "/setup", textContent: "Next: Set-up" } : { href: "/", textContent: "Done" });
  show("saved");
}

async function search() {
  if (view === "form" && !$("found").hidden) await get(`${API}/sensors`).then(drawFound, () => {});
}

function goTo(place) {
  part = place;
  problem = PARTS[place].tables.includes(problem?.table) ? problem : null;
  show("form");
  search();
}

async function startOver(afresh) {
  draft.discard(afresh);
  await refresh();
  problem = null;
  goTo(0);
}

$("parts").append(...PARTS.map(({ title }, place) => element("button", title, { onclick: () => goTo(place) })));
$("next").onclick = () => goTo(part + 1);
$("review").onclick = () => attempt(askForReview);
$("back").onclick = () => show("form");
$("save").onclick = () => attempt(save);
$("undo").onclick = () => attempt(undo);
$("again").onclick = () => goTo(0);
$("discard").onclick = () => attempt(() => startOver(false));
$("afresh").onclick = () => attempt(() => startOver(true));
addEventListener("typed", drawButtons);
setInterval(search, SEARCH_MS);
refresh().then(draw, (error) => say(error.message));
