// The page that downloads a backup and restores one.

import { get, post, upload } from "./api.js";
import { $ } from "./page.js";
import { confirmAndSave, drawReview } from "./vessel-review.js";

const LOOK_EVERY_MS = 1000;
const PATIENCE_MS = 3600000; // the largest log, on the slowest card
const size = (bytes) => (bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${+(bytes / 1e9).toFixed(1)} GB`);
const sentence = (text) => text.replace(/\.?$/, ".");

function show(about) {
  $("limit").textContent = size(about.most_bytes);
  $("save-about").textContent = sentence(about.warning ?? `Her log is ${size(about.log_bytes)} before packing`);
  // On a new card, restoring is what they came for.
  if (!about.boat) $("sending").after($("save"));
}

$("download").onclick = async () => {
  $("save-error").textContent = "";
  try {
    await post("/api/v1/session/owner");
    // A link, so that the browser writes it straight to a file.
    Object.assign(document.createElement("a"), { href: "/api/v1/backup.zip", download: "" }).click();
  } catch (error) {
    $("save-error").textContent = sentence(error.message);
  }
};

function showOnly(...ids) {
  for (const id of ["done", "reviewed", "save", "restore"]) $(id).hidden = !ids.includes(id);
  scrollTo(0, 0);
}

function showProgress(fraction) {
  $("progress").hidden = false;
  if (fraction < 1) $("progress").value = fraction;
  else $("progress").removeAttribute("value");
  $("doing").textContent = fraction < 1 ? "Sending. Keep this page open." : "Checking it. A year's log takes some minutes.";
  $("doing").scrollIntoView({ block: "nearest" });
}

const hideProgress = () => ([$("progress").hidden, $("doing").textContent] = [true, ""]);

async function startedAfresh() {
  while (await get("/api/v1/backup", 3000).then(({ restoring }) => restoring, () => true)) {
    await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
  }
}

async function showRestored({ boat, made_utc, port, notes }) {
  const made = new Date(made_utc).toLocaleDateString("en-GB", { day: "numeric", month: "short", year: "numeric" });
  const lines = [`The backup was made on ${made}`, ...notes, ...(port ? [`Her pages are now on port ${port}`] : [])];
  $("done-notes").replaceChildren(...lines.map((line) => Object.assign(document.createElement("li"), { textContent: sentence(line) })));
  $("done-title").textContent = "The monitor is starting afresh…";
  hideProgress();
  showOnly("done");
  if (port) $("done-next").port = port;
  else await startedAfresh();
  $("done-title").textContent = `${boat} is restored`;
  $("done-next").hidden = false;
}

/** One thing at a time. */
async function attempt(work) {
  const buttons = ["send", "confirm", "cancel"].map($);
  $("restore-error").textContent = "";
  for (const button of buttons) button.disabled = true;
  try {
    await work();
  } catch (error) {
    const outdated = error.answer?.needs === "review";
    if (outdated) showOnly("save", "restore");
    $("restore-error").textContent = outdated ? "That comparison is out of date. Nothing was restored. Send the file again." : sentence(error.message);
    $("restore-error").scrollIntoView({ block: "nearest" });
  } finally {
    hideProgress();
    for (const button of buttons) button.disabled = false;
  }
}

function showReview(review) {
  drawReview(review);
  $("reviewed-lead").textContent = `Nothing is restored yet. ${review.relaxes ? "This backup may relax her limits." : "She is in red, and restoring could hide that. Lower any load first."}`;
  $("confirm").onclick = () => attempt(() => confirmAndSave(review, PATIENCE_MS, () => showProgress(1)).then((restored) => restored && showRestored(restored)));
  showOnly("reviewed");
}

$("restore").onsubmit = (event) => {
  event.preventDefault();
  const ask = (error) => (error.answer?.review ? showReview(error.answer) : Promise.reject(error));
  attempt(() => upload("/api/v1/restore", $("file").files[0], showProgress).then(showRestored, ask));
};

$("cancel").onclick = () =>
  attempt(async () => {
    showOnly("save", "restore");
    await post("/api/v1/restore/cancel");
  });

get("/api/v1/backup").then(show, (error) => ($("save-error").textContent = sentence(error.message)));
