// Her limits before and after a change, and the questions that come before one that relaxes them.

import { post } from "./api.js";
import { $, element } from "./page.js";
import { within } from "./vessel-fields.js";
import { inUnits } from "./units.js";
import { fieldOf, figure, unitName } from "./vessel-draft.js";

const DOUBLE_TAP_MS = 700;

const card = (title, ...children) => within("div", "card", element("h2", title), ...children);
const list = (items) => within("ul", "", ...items);
const limitName = (row) => `${row.what}, ${row.zone}`;

function amount(value, unit, blank = "none") {
  if (value === null) return blank;
  if (typeof value === "boolean") return value ? "yes" : "no";
  const gap = unit === "deg" ? "" : "\u00a0";
  return typeof value === "number" && unit ? `${figure(value, unit, 3)}${gap}${unitName(unit)}` : String(value);
}

function fromTo({ table, key, unit, before, after }) {
  if (key === null) return after;
  const field = fieldOf(table, key);
  const plain = (value) => (field?.kind === "port" && value ? value.split("/").at(-1) : value);
  const shown = (value) => field?.choices?.[value] ?? amount(plain(value), unit, "blank");
  return before === null ? shown(after) : `${shown(before)} → ${shown(after)}`;
}

const changeText = (change) => `${[change.of, change.what].filter(Boolean).join(", ")}: ${fromTo(change)}`;

function changeLists(changes) {
  const line = (change) =>
    within(
      "li",
      change.relaxed ? "relaxed" : "",
      element("span", change.what),
      element("b", fromTo(change)),
      change.relaxed && element("small", change.why || "This may relax her limits"),
    );
  const told = (of) => changes.filter((change) => change.of === of && !(change.key === "name" && change.before === null && of !== "Boat"));
  return [...new Set(changes.map((change) => change.of))].flatMap((of) => [element("h3", of), list(told(of).map(line))]);
}

const limitText = (row) => `${row.of}, ${limitName(row).toLowerCase()}: ${amount(row.before, row.unit)} → ${amount(row.after, row.unit)}`;

function table(rows, compared) {
  const titles = ["", ...(compared ? ["Before", "After"] : ["Limit"])].map((text) => element("th", text));
  const body = element("tbody", "");
  rows.forEach((row, place) => {
    if (row.of !== rows[place - 1]?.of) body.append(within("tr", "", element("th", inUnits(row.of), { colSpan: titles.length })));
    const moved = compared && element("small", row.relaxed ? "relaxed" : "tighter");
    const cells = [compared && element("td", amount(row.before, row.unit)), within("td", "", amount(row.after, row.unit), moved)];
    body.append(within("tr", row.relaxed ? "relaxed" : "", element("th", limitName(row)), ...cells));
  });
  return within("table", "", within("thead", "", within("tr", "", ...titles)), body);
}

export const isFirst = (review) => review.limits.every((row) => row.before === null);

export function drawReview(review) {
  const moved = review.limits.filter((row) => row.before !== row.after);
  const same = review.limits.filter((row) => row.before === row.after);
  const unmoved = same.length && within("details", "", element("summary", `${same.length} limits stay as they are`), table(same, false));
  const limits = moved.length ? table(moved, !isFirst(review)) : element("p", "No limit moves.");
  const warnings = review.warnings.length && card("Take note", list(review.warnings.map((text) => element("li", inUnits(text)))));
  const cards = [card(isFirst(review) ? "As it was understood" : "What changes", ...changeLists(review.changes)), warnings, card("Her limits", limits, unmoved)];
  $("outcome").replaceChildren(...cards.filter(Boolean));
}

const relaxedBy = (review) => {
  const limits = review.limits.filter((row) => row.relaxed).map(limitText);
  return [...review.changes.filter((change) => change.relaxed).map(changeText), ...limits];
};

function sure(title, text, items, yes) {
  const sheet = $("sure");
  [$("sure-title").textContent, $("sure-text").textContent, $("sure-yes").textContent] = [title, text, yes];
  $("sure-list").replaceChildren(...items.map((item) => element("li", item)));
  sheet.returnValue = "";
  // One question may follow another in the same place, and a double tap must not answer both.
  $("sure-yes").disabled = true;
  setTimeout(() => ($("sure-yes").disabled = false), DOUBLE_TAP_MS);
  sheet.showModal();
  return new Promise((resolve) => (sheet.onclose = () => resolve(sheet.returnValue === "yes")));
}

const sureToRelax = (review) =>
  sure("Relax her limits?", "The lamps may then warn later, or not at all. The change is logged.", relaxedBy(review), "Yes, relax them");

const sureInRed = (review) =>
  sure(
    "She is in red now",
    "This may put out the red lamp, and will not make her any more stable. Your answer is logged.",
    relaxedBy(review),
    review.relaxes ? "Relax them in red" : "Restore in red",
  );

/** Saves a change or a restore, after each question that it needs. False if one was answered no. */
export async function confirmAndSave(review, patienceMs, onSend = () => {}) {
  if (review.relaxes && !(await sureToRelax(review))) return false;
  const send = (in_red) => {
    onSend();
    return post("/api/v1/vessel/save", { review: review.review, relax: review.relaxes, in_red }, true, patienceMs);
  };
  return send(false).catch(async (error) => {
    if (error.answer?.needs !== "in_red") throw error;
    return (await sureInRed(review)) && send(true);
  });
}

export function sureToUndo(last) {
  const back = (each) => ({ ...each, before: each.after, after: each.before });
  const limits = last.limits.filter((row) => row.before !== row.after).map(back).map(limitText);
  return sure("Undo the last change?", limits.length ? "These limits go back:" : "No limit moves.", limits, "Yes, undo it");
}
