// What has been typed and not yet saved. It outlasts a reload, and only what was touched is sent.

import { FOOT_M, POUND_T, imperial } from "./units.js";

export const TABLES = Object.fromEntries(JSON.parse(document.getElementById("tables").textContent).map((table) => [table.name, table]));
export const ALWAYS = ["vessel", "inclinometer"];

const KEPT_AS = "vessel-draft";
const METRIC = { m: ["m", 1], t: ["t", 1], kg: ["kg", 1], deg: ["°", 1] }; // name, size and any places
const IMPERIAL = { ...METRIC, m: ["ft", FOOT_M, 2], t: ["lb", POUND_T, 0], kg: ["lb", 1000 * POUND_T, 0] };

/** Each entry is { table, entry, was, typed, removed }. One that is not in her file yet has `entry` null. */
export let entries = [];
export let afresh = false;

export const fieldOf = (table, key) => TABLES[table].fields.find((field) => field.key === key);
export const valueOf = (entry, key) => (key in entry.typed ? entry.typed[key] : entry.was[key]) ?? "";
export const isEdited = (entry) => entry.removed || Object.keys(entry.typed).length > 0;
const unitOf = (unit) => ((entries[0] ? valueOf(entries[0], "units") === "imperial" : imperial) ? IMPERIAL : METRIC)[unit];
export const unitName = (unit) => unitOf(unit)?.[0] ?? "";

export function figure(value, unit, metricPlaces = 6) {
  if (typeof value !== "number" || !unitOf(unit)) return String(value ?? "");
  const [, size, places] = unitOf(unit);
  return String(Number((value / size).toFixed(size === 1 ? metricPlaces : places)));
}

/** Takes the file as it is now, under whatever has been typed. `seen` is an entry whose clash has been shown. */
export function load(tables, seen = null) {
  const kept = stored();
  afresh = kept.afresh ?? false;
  const edited = kept.entries ?? [];
  entries = [];
  for (const table of Object.keys(TABLES)) {
    const own = edited.filter((each) => each.table === table);
    for (const { entry, values } of (afresh ? null : tables?.[table]) ?? []) {
      const earlier = own.find((each) => each.entry === entry || !TABLES[table].many);
      const renewed = !earlier || (seen?.table === table && seen.entry === entry);
      // What was typed over keeps the value that it replaced, so that a clash is still noticed.
      const replaced = renewed ? [] : Object.keys(earlier.removed ? values : earlier.typed).map((key) => [key, earlier.was[key]]);
      entries.push({ typed: {}, ...earlier, table, entry, was: { ...values, ...Object.fromEntries(replaced) } });
      if (earlier) own.splice(own.indexOf(earlier), 1);
    }
    for (const gone of own.filter((each) => !each.removed)) {
      const asNew = gone.entry === null || (seen?.table === table && seen.entry === gone.entry);
      const shown = Object.entries(gone.was).filter(([key]) => fieldOf(table, key));
      entries.push(asNew ? { table, entry: null, was: {}, typed: { ...Object.fromEntries(shown), ...gone.typed } } : gone);
    }
    if (ALWAYS.includes(table) && !entries.some((each) => each.table === table)) add(table);
  }
  keep();
}

export function add(table, typed = {}) {
  entries.push({ table, entry: null, was: {}, typed });
  return entries.at(-1);
}

export function remove(entry) {
  if (entry.entry === null) entries.splice(entries.indexOf(entry), 1);
  else entry.removed = !entry.removed;
  keep();
}

export function type(entry, field, text) {
  const bare = typeof text === "string" && /^[-+−\d.,\s/½¼¾]+$/.test(text) && text.trim();
  // A bare number is in the unit shown beside it.
  entry.typed[field.key] = bare && (unitOf(field.unit)?.[1] ?? 1) !== 1 ? `${bare} ${unitName(field.unit)}` : text;
  if (String(text).trim() === figure(entry.was[field.key], field.unit)) delete entry.typed[field.key];
  keep();
}

export function edits() {
  return entries.filter(isEdited).map(({ table, entry, was, typed, removed }) => {
    const whose = TABLES[table].many ? { table, entry } : { table };
    if (removed) return { ...whose, remove: true, was };
    return { ...whose, set: typed, was: Object.fromEntries(Object.keys(typed).map((key) => [key, was[key] ?? null])) };
  });
}

export function discard(startAfresh = false) {
  [entries, afresh] = [[], startAfresh];
  keep();
}

let unstored = null; // for a browser that refuses storage

export function keep() {
  unstored = JSON.stringify({ afresh, entries: entries.filter(isEdited) });
  try {
    sessionStorage.setItem(KEPT_AS, unstored);
  } catch {}
}

function stored() {
  try {
    return JSON.parse(unstored ?? sessionStorage.getItem(KEPT_AS)) ?? {};
  } catch {
    return {};
  }
}
