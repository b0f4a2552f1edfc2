// The zone, what to do, and the small readings.

import { setShape, showHeadline } from "./headline.js";
import { $, UNKNOWN, shortened, write } from "./page.js";
import { LENGTH, down, fixed, inLength, length, up } from "./units.js";
import { ZONES, _, reasonsOf, warningsOf } from "./words.js";

const NAMES = { heel: _("Heel"), load: _("Load"), freeboard: _("Freeboard"), catch: _("Catch") };
const LONGEST_REASON = 100; // two lines at the least size; the whole of it is under the screen
const SHORT_REASON = 48;

export function showReadout(status, trouble) {
  const zone = status ? status.zone : "nodata";
  const screen = $("screen");
  showHeadline(screen, status);
  screen.classList.toggle("sounding", Boolean(status?.sounding));
  screen.classList.toggle("urgent", Boolean(status?.pre_warning || status?.roll_alarm));
  if (status) write("vessel", status.vessel_name);
  document.title = [$("simulated") && "Simulated", ZONES[zone], $("vessel").textContent || "Heelwatch"].filter(Boolean).join(" · ");

  const reasons = status ? reasonsOf(status) : [trouble];
  const shown = reasons.slice(0, reasons.slice(0, 2).every((each) => each.length <= SHORT_REASON) ? 2 : 1);
  write("reason", shown.map((each) => shortened(each, LONGEST_REASON)).join("\n"));
  const warnings = status ? warningsOf(status) : [];
  if ($("warning").hidden !== !warnings.length) requestAnimationFrame(() => dispatchEvent(new Event("resize")));
  $("warning").hidden = !warnings.length;
  write("warning", shortened(warnings[0] ?? "", LONGEST_REASON));

  const cut = [...shown, ...warnings.slice(0, 1)].filter((each) => each.length > LONGEST_REASON).length;
  const more = reasons.length - shown.length + Math.max(warnings.length - 1, 0) + (status?.notices.length ?? 0) + cut;
  write("more", more ? _("Messages: +{more}", { more }) : "");
  if (status) write("not-watched", notWatched(status));
  showFreeboard(status);
  showSea(status);
}

/** A tile whose own quantity is past a limit, or has failed, wears that zone's colour and shape. */
export function markTile(name, status) {
  const zone = status?.zones[name] ?? "none";
  const raised = ["amber", "red", "fault"].includes(zone);
  $(`${name}-tile`).dataset.zone = raised ? zone : "none";
  $(`${name}-tile`).classList.toggle("raised", raised);
  if (raised) setShape(name, zone);
}

/** `text` is a figure with its unit, words with none, or null for unknown. */
export function showFigure(id, text, unit = "") {
  $(id).classList.toggle("words", text !== null && !unit);
  write(id, text ?? UNKNOWN);
  write(`${id}-unit`, text === null ? "" : unit);
}

function notWatched(status) {
  if (!status.limits) return _("Nothing is watched.");
  const listed = (names) => ({ names: names.map((name) => NAMES[name].toLowerCase()).join(", ") });
  // Heel with no limit of its own is still watched, through freeboard.
  const working = ["heel", "load"].filter((name) => status[name === "heel" ? "heel_deg" : "load_t"] !== null && !status.not_watched.includes(name));
  if (status.zone === "fault" && working.length) return _("Still watched: {names}.", listed(working));
  return status.not_watched.length ? _("Not watched: {names}.", listed(status.not_watched)) : "";
}

function showFreeboard(status) {
  const worst = status?.worst_freeboard;
  const band = worst?.limits_m ?? {};
  const next = status?.zones.freeboard === "green" && band.amber !== null && worst?.freeboard_m > band.amber ? "amber" : "red";
  markTile("freeboard", status);
  showFigure("freeboard", worst ? fixed(inLength(worst.freeboard_m), 2) : null, LENGTH);
  const limit = (band[next] ?? null) === null ? "" : ` · ${ZONES[next].toLowerCase()}\u00a0${fixed(inLength(band[next]), 2, up)}`;
  write("freeboard-note", (worst?.place === "ends" ? _("stern or bow") : status?.freeboard_measured ? _("measured") : _("inferred")) + limit);
}

function showSea(status) {
  const green = status?.zone === "green";
  const seaM = (green ? status.limits.seastate_m.amber : status?.seastate_m) ?? null;
  showFigure("sea", seaM === null ? null : fixed(inLength(seaM), 1, down), LENGTH);
  const measured = (status?.hs_m ?? null) === null ? [] : [_("now {sea}", { sea: length(status.hs_m, 1) })];
  write("sea-note", (green ? [_("once in amber"), ...measured] : measured).join(" · ") || _("recommended"));
}
