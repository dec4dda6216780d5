"""From a row's values to a checked part of a pile."""

import math
from typing import Any

from pydantic import BaseModel

from ...engineering.equipment import Hammer
from ...engineering.readings import RATED_SHARE, Reading, counted_set, energy_of, vertical_share
from ...engineering.rounding import half_up, tidy
from ...record import Extension, LogRow, Pile, Record, Redrive, StateCutoff, Stoppage
from ...record_file import RecordError, as_data, validate
from .body import Body, Entry
from .fields import FIELDS, RENAMED, Part

MODELS: dict[Part, type[BaseModel]] = {
    Part.PILE: Pile,
    Part.FINAL: Reading,
    Part.LOG: LogRow,
    Part.REDRIVE: Redrive,
    Part.EXTENSION: Extension,
    Part.PIECE: StateCutoff,
    Part.STOPPAGE: Stoppage,
}
AGREEMENT = 0.02
"""Two figures for one thing agree if paper rounding explains the gap."""


def checked(body: Body, entry: Entry, part: Part, hammer: Hammer) -> dict[str, Any] | None:
    """The part as record data, or None once its problems are with `body`."""
    bare = entry.values.get("blows") and is_bare_count(entry)
    if bare and body.foreign:
        cause = "The table has the other system's units. Give these blows a distance: Blows/ft."
        body.refuse(entry.place("blows"), cause)
    model, values, places = MODELS[part], {}, {}
    for key, value in entry.values.items():
        name = RENAMED[part].get(key, key)
        if name in model.model_fields:
            values[name], places[name] = value, key
        else:
            body.note_row(entry.row, f"{entry.columns[key]} has no place here, and was ignored.")
    try:
        made = validate(model, values)
    except RecordError as error:
        for path, cause in error.problems:
            name = path.partition(".")[0]
            if name not in places and name in FIELDS and cause == "This is required.":
                cause = f"This {part.label} row needs “{FIELDS[name].label}” too."
            body.refuse(entry.place(places.get(name, name)), cause)
        return None
    data = as_data(made)
    if isinstance(made, Reading) and not body.exact:
        for key in _repeated(body, entry, made, hammer):
            del data[key]
    return data


def is_bare_count(entry: Entry) -> bool:
    """Blows that neither their heading nor another cell gives a distance for."""
    alone = "blows" in entry.values and not {"set", "penetration"} & set(entry.values)
    return alone and not entry.columns["blows"].meaning.per


def _repeated(body: Body, entry: Entry, reading: Reading, hammer: Hammer) -> list[str]:
    """A form prints the set beside its blows and the energy beside its stroke. One is enough."""
    keys = []
    counted = counted_set(reading, body.units)
    rate = "blows" in entry.columns and entry.columns["blows"].meaning.per
    moved = reading.penetration
    if rate and moved is not None and entry.columns["penetration"] is not entry.columns["blows"]:
        by_rate = counted_set(Reading(blows=reading.blows), body.units) or 0
        if not (_agree(moved, by_rate) or moved == body.units.measures.interval_penetration):
            body.refuse(
                entry.place("penetration"),
                f"This does not fit the rate in {entry.columns['blows']}. If those blows made "
                "this penetration, head that column “Blows”.",
            )
        keys.append("penetration")
    if reading.set is not None and counted is not None:
        if half_up(reading.set, body.units.measures.set_places) == counted:
            keys.append("set")
        elif not _agree(reading.set, counted):
            body.note_row(entry.row, "the set and the blow count disagree. The set was used.")
    if reading.energy is not None and reading.stroke is not None:
        if _agree(reading.energy, energy_of(reading, hammer, body.units).value):
            keys.append("energy")
        else:
            body.note_row(entry.row, "the energy is not ram × stroke. The stroke was used.")
    elif reading.energy and abs(reading.energy - RATED_SHARE * (hammer.rated_energy or 0)) < 1:
        keys.append("energy")
    return keys


def _agree(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=AGREEMENT)


def depth_in(body: Body, entry: Entry, record: Record, pile: Pile) -> float | None:
    """Take the row's depth, or work it out from its tip elevation."""
    depth: float | None = entry.take("depth")
    tip, top = entry.take("tip_elevation"), record.log_top_of(pile)
    if tip is None:
        return depth
    if top is None or abs(tip) > 1e7:
        if depth is None:
            cause = "A tip elevation needs the cut-off elevation. Give the foundation one."
            body.refuse(entry.place("tip_elevation"), cause if top is None else "This is too far.")
        else:
            body.note_row(entry.row, "the depth was used, and the tip elevation ignored.")
        return depth
    along = tidy((top - tip) / vertical_share(pile.batter))
    if depth is not None:
        if abs(depth - along) > 0.051:
            body.note_row(entry.row, "the depth and tip elevation disagree. The depth was used.")
        return depth
    if along < 0:
        body.refuse(entry.place("tip_elevation"), f"This is above the cut-off elevation, {top:g}.")
        return None
    entry.columns["depth"] = entry.columns["tip_elevation"]
    # An elevation is written to 0.01, so the depth along a batter is known no better.
    return half_up(along, 2) if pile.batter else along
