// Under the screen: the boat as she is measured to be, and what her sensors cannot show.

import { $, element, write } from "./page.js";
import { fill, known } from "./details.js";
import { change } from "./sheets.js";
import { down, fixed, length, weight } from "./units.js";
import { _, conditionOf, say } from "./words.js";

// The log is in English, whatever the phone speaks.
for (const button of $("explanations").querySelectorAll("button")) {
  button.onclick = () => change("/api/v1/explain", { why: button.value });
}

export function showCondition(status) {
  const said = status ? [...conditionOf(status), ...status.not_seen.map((each) => say(each, each.id))] : [];
  fill("condition-list", said, (text) => [element("li", text)]);
  fill("condition-figures", rows(status ?? {}), ([name, value]) => [element("dt", name), element("dd", value)]);
  $("held").hidden = !status?.condition?.held;
  // There is room for one link, and messages come first.
  write("unseen", status?.not_seen.length && !$("more").textContent ? _("Not seen…") : "");
}

function rows({ condition, hs_m: seaM, greatest_hs_m: greatestM, bilges = [] }) {
  const about = (words, doubt) => (value) => `${words(value)} ± ${words(doubt)}`;
  const baseline = condition?.baseline_gm_m ? ` (${_("baseline")} ${length(condition.baseline_gm_m)})` : "";
  const gm = condition?.gm_m === null || condition?.gm_measured !== false ? "GM" : _("GM, not measured");
  const greatest = greatestM ? ` (${_("Max sea state").toLowerCase()} ${length(greatestM, 1, down)})` : "";
  return [
    [gm, known(condition?.gm_m, about(length, condition?.gm_uncertainty_m)) + baseline],
    [_("Displacement"), known(condition?.displacement_t, about((t) => weight(t, 1), condition?.displacement_uncertainty_t))],
    [_("Sea that could capsize her"), known(condition?.critical_seastate_m, (m) => length(m, 1, down))],
    [_("Sea now"), known(seaM, (m) => length(m, 1)) + greatest],
    ...bilges.map((bilge) => [bilge.name, bilgeWords(bilge)]),
  ];
}

function bilgeWords({ high, level_m: levelM, pump_running: running, pump_share: share }) {
  const words = [
    high === null ? null : high ? _("high water") : _("not high"),
    levelM === null ? null : length(levelM),
    running ? _("pump running") : null,
    share === null ? null : _("pumped {minutes} min in the last hour", { minutes: fixed(60 * share, 0) }),
  ];
  return known(words.filter(Boolean).join(", ") || null, String);
}
