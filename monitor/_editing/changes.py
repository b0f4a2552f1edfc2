"""What differs between two descriptions, and which differences may make the monitor more lenient. Pure.

Her limits do not tell all: a sensor that is gone or rescaled moves none, and typed limits hide a lower KG.
So a change counts as relaxing unless the form knows it to be harmless or more cautious.
"""

from collections.abc import Iterator

from msgspec import Struct, inspect
from msgspec.structs import replace

from monitor._editing.edits import paired, title
from monitor._editing.form import SENSOR_TABLES, TABLES, Field, Table
from monitor._editing.values import Entry, Value, Values
from monitor.limits_cache import Ready
from monitor.vessel.model import VesselFile

_REPLACES_THE_ESTIMATE = ("hull", "stability")
_LIGHTER = "The draught sensor will find less weight aboard"
_NO_HULL = "No hull fits these figures, so ice, water and weight aboard are no longer judged"
_LOST = {
    "lift": "Its limits no longer hold",
    "catch": "Its limits no longer hold",
    "condition": "It no longer holds her limits down",
    "opening": "She is no longer taken to flood there",
    **dict.fromkeys(SENSOR_TABLES, "It is no longer watched"),
}


class Change(Struct, frozen=True):
    table: str
    key: str | None  # None: a whole entry is added or removed
    of: str  # the boat, or one of her lifts, sensors and the like
    what: str  # the key's label
    unit: str
    before: Value | None
    after: Value | None
    relaxed: bool
    why: str = ""


def changes_between(before: Values, after: Values, first: bool) -> list[Change]:
    """`first`: nothing was watched before, so nothing can be relaxed."""
    found: list[Change] = []
    for name, table in TABLES.items():
        for old, new in paired(before[name], after[name]):
            was = {} if old is None else before[name][old]
            if new is None and name != "inclinometer":
                why = _LOST.get(name, "Her limits no longer rest on it")
                found.append(
                    Change(name, None, title(table, old), "", "", "present", "removed", not first, why)
                )
                continue
            is_new = old is None and name != "inclinometer"
            if is_new and (table.many or name != "vessel"):
                doubted = name in _REPLACES_THE_ESTIMATE and not first
                why = "Her limits now rest on it" if doubted else ""
                found.append(Change(name, None, title(table, new), "", "", None, "added", doubted, why))
            now = {} if new is None else after[name][new]
            found += _keys(table, new, was, now, judged=not (first or is_new))
    if before["draught_sensor"]:
        found = [replace(each, relaxed=True, why=_LIGHTER) if _lowers_datum(each) else each for each in found]
    return found


def doubt(of: str, what: str, why: str) -> Change:
    return Change("vessel", None, of, "", "", None, what, True, why)


def no_longer_watched(before: Ready, after: Ready) -> Iterator[Change]:
    """What neither her limits nor the form's keys would show."""
    if before.limits.present and not after.limits.present:
        yield doubt("Her condition", "not watched", _NO_HULL)
    if any(point not in after.vessel.deck_points for point in before.vessel.deck_points):
        yield doubt("A deck point", "moved or removed", "Freeboard is no longer watched there")


def _lowers_datum(change: Change) -> bool:
    is_freeboard = change.table != "lift" and (change.key or "").startswith("freeboard")
    return is_freeboard and change.before is not None and not change.relaxed


def advice_for(changes: list[Change]) -> list[str]:
    moved = {(change.table, change.key) for change in changes if change.before is not None}
    advice = []
    if moved & {("lift", "outreach_m"), ("lift", "height_m")}:
        advice.append("Her baseline stiffness was measured with the block where it was. Repeat the heel test")
    if moved & {("condition", "kg_m"), ("condition", "displacement_t")}:
        advice.append(
            "If she herself has changed, repeat the heel and roll tests, and make them her baselines"
        )
    if any(change.table == "load_cell" and change.after == "added" for change in changes):
        advice.append("Zero the new load cell in Set-up, and hang a known weight from it")
    if any(change.table == "draught_sensor" and change.after != "removed" for change in changes):
        advice.append("Zero the draught sensor in Set-up")
    return advice


def _keys(table: Table, name: str | None, before: Entry, after: Entry, judged: bool) -> Iterator[Change]:
    for key in before | after:
        was, now = before.get(key), after.get(key)
        if was == now:
            continue
        field = table.field(key) or Field(key, key, "text")
        usual = _default(table.name, key)
        relaxed = judged and not _is_safe(field, usual if was is None else was, usual if now is None else now)
        yield Change(table.name, key, title(table, name), field.label, field.unit, was, now, relaxed)


def _is_safe(field: Field, was: Value | None, now: Value | None) -> bool:
    if field.safe in ("any", "limits") or was == now:
        return True
    if was is None and field.key in ("capacity_t", "float_pin", "pump_pin", "flooding_angle_deg", "box_kg"):
        return True
    if field.safe == "none" or not (isinstance(was, int | float) and isinstance(now, int | float)):
        return False
    return now > was if field.safe == "up" else now < was


def _default(table: str, key: str) -> Value | None:
    kind: inspect.Type = inspect.type_info(VesselFile)
    default = None
    for part in (table, *key.split(".")):
        while not isinstance(kind, inspect.StructType):
            if isinstance(kind, inspect.UnionType):
                kind = kind.types[0]
            elif isinstance(kind, inspect.VarTupleType):
                kind = kind.item_type
            else:
                return None
        if (field := next((each for each in kind.fields if each.name == part), None)) is None:
            return None
        kind, default = field.type, field.default
    return default if isinstance(default, Value) else None
