"""A table with a row for each depth of one pile."""

from itertools import pairwise
from typing import Any

from ...engineering.rounding import tidy
from ...engineering.units import Units
from ...record import MOST_LOG_ROWS, Pile, Record
from ..merging import merged, pile_numbered, with_piles
from ..outcome import Answer, FileError, Question, listed, shortened
from . import blow_counts
from .body import Body, Entry, Line
from .cell_values import LENGTHS
from .fields import READING_KEYS, Part
from .headings import Count
from .parts import checked, depth_in, is_bare_count
from .pile_table import of_this_foundation
from .questions import per_interval

_OF_THE_PILE = ("date", "cutoff", "batter", "cutoff_elevation", "log_top_elevation")
"""A log may state these once. They are taken only where the pile has none."""


def read_log(
    body: Body, base: Record, number: str, from_pile: str | None = None
) -> tuple[Record, list[str]]:
    """Return the record with this as a pile's log. `from_pile` is the table's name for the pile."""
    keys = body.key_columns("depth", "tip_elevation")
    if not keys:
        body.refuse_header("No column holds the depths. Head one “Depth” or “Tip elevation”.")
    lines = of_this_foundation(body, body.lines(keys, MOST_LOG_ROWS, "rows in a log"), base)
    if not any(column.key in blow_counts.KEYS for column in body.columns):
        body.refuse_header("No column holds the set or the blow count. Head one “Set” or “Blows”.")
    lines = _of_this_pile(body, lines, from_pile or number)
    pile = _with_details(body, lines, pile_numbered(base, number), base)
    _count_by_row(body, [line.own for line in lines if line.part in (None, Part.LOG)])
    data: dict[str, Any] = {}
    rows = []
    for line in lines:
        for entry in line.groups.values():
            for column in entry.columns.values():
                body.note_row(entry.row, f"{column} is not part of a log, and was ignored.")
        if line.part is Part.FINAL and not body.exact:
            data["final"] = checked(body, line.own, Part.FINAL, base.hammer_of(pile))
        elif line.part in (None, Part.LOG):
            rows.append(_row(body, line.own, base, pile))
        else:
            body.note_row(line.own.row, "not part of the log, and not read.")
    body.stop_if_refused()
    if not body.exact:
        _check_depths(body, [line.own for line in lines])
        body.stop_if_refused()
    log = [row for row in rows if row]
    if not log:
        body.refuse_header("There are no readings under the headings.")
    if len(log) > MOST_LOG_ROWS:
        raise FileError(f"The table is over the limit of {MOST_LOG_ROWS:,} rows in a log.")
    data["log"] = log if body.exact else _in_order(body, log)
    return with_piles(base, [merged(pile, data)], keep_others=True), [pile.number]


def _of_this_pile(body: Body, lines: list[Line], number: str) -> list[Line]:
    name, named = "", []
    for line in lines:
        name = line.own.take("number") or name
        named.append((name, line))
    names = list(dict.fromkeys(name for name, _ in named if name))
    others = [shortened(name) for name in names if name.casefold() != number.casefold()]
    if not others:
        return lines
    if len(others) == len(names):
        first = next(line.own for name, line in named if name)
        cause = f"This is the log of pile {listed(others)}, not of pile {number}."
        answers = tuple(Answer("from-pile", name) for name in names)
        place = first.place("number")
        raise FileError([(place, cause)], [Question(place, cause, answers)])
    body.notes.append(f"The rows of other piles were not read: {listed(others)}.")
    return [line for name, line in named if name.casefold() == number.casefold()]


def _with_details(body: Body, lines: list[Line], pile: Pile, base: Record) -> Pile:
    details = Entry(0, {"number": pile.number})
    for line in [] if body.exact else lines:
        for key in _OF_THE_PILE:
            if (value := line.own.take(key)) is None or value == getattr(pile, key):
                continue
            column = line.own.columns[key]
            if getattr(pile, key) is None:
                details.row, details.values[key], details.columns[key] = line.own.row, value, column
            else:
                body.note_row(line.own.row, f"{column} differs from the pile's, and was ignored.")
    return merged(pile, checked(body, details, Part.PILE, base.hammer) or {})


def _count_by_row(body: Body, entries: list[Entry]) -> None:
    """Give blows that run on, or that are counted from the row above, their own count and top."""
    rows = [x for x in entries if "blows" in x.values and x.columns["blows"].meaning.count]
    if not rows:
        return
    if rows[0].columns["blows"].meaning.count is Count.RUNNING:
        totals = [entry.values["blows"] for entry in rows]
        for entry, (before, total) in zip(rows[1:], pairwise(totals), strict=True):
            if total < before:
                body.refuse(entry.place("blows"), "A running count of the blows cannot fall.")
            entry.values["blows"] = total - before
        # The first total may take in blows from before the log began.
        if len(rows) < 2 or totals[0] > rows[1].values["blows"]:
            rows[0].values.pop("blows")
            body.note_row(rows[0].row, "where this count began is unknown, so it was left out.")
    key = "depth" if "depth" in rows[0].values else "tip_elevation"
    if any(key not in entry.values for entry in rows):
        return  # The missing depth is refused with its row.
    measures = body.units.measures
    steps = [abs(b.values[key] - a.values[key]) for a, b in pairwise(rows)]
    # The first row has none above it, and the longest step gives it the least bearing.
    first = max(steps, default=measures.interval)
    for entry, step in zip(rows, (first, *steps), strict=True):
        moved = tidy(step * measures.set_per_length)
        stated = {"penetration", "depth_from"} & set(entry.values)
        if "blows" in entry.values and not stated and moved != measures.interval_penetration:
            entry.values["penetration"], entry.columns["penetration"] = moved, entry.columns[key]


def _row(body: Body, entry: Entry, base: Record, pile: Pile) -> dict[str, Any] | None:
    if not body.exact and not (READING_KEYS | {"remarks", "length"}) & set(entry.values):
        body.note_row(entry.row, "a depth with no reading, and left out.")  # Forms print them all.
        return None
    problems = len(body.problems)
    depth, top = depth_in(body, entry, base, pile), entry.take("depth_from")
    if depth is None:
        if set(entry.values) == {"remarks"}:
            body.note_row(entry.row, "a remark with no depth, and not read.")
        elif len(body.problems) == problems:
            column = body.key_columns("depth", "tip_elevation")[0]
            cause = "The depth is missing. If this row is a total, label it so."
            body.refuse(f"row {entry.row}, {column}", cause)
        return None
    entry.values["depth"] = depth
    body.read_as[entry.row] = pile.number, depth
    if top is not None and not 0 <= top < depth < 1e7:
        body.refuse(entry.place("depth"), "A row must end deeper than it starts.")
    elif top is not None and is_bare_count(entry):
        moved = tidy((depth - top) * body.units.measures.set_per_length)
        entry.values["penetration"], entry.columns["penetration"] = moved, entry.columns["depth"]
    row = checked(body, entry, Part.LOG, base.hammer_of(pile))
    if (
        row
        and top is not None
        and row.get("penetration") == body.units.measures.interval_penetration
    ):
        del row["penetration"]  # Blows alone mean just that.
    return row


def _check_depths(body: Body, entries: list[Entry]) -> None:
    """Refuse elevations headed as depths, and blows that may be counted over several feet."""
    measures = body.units.measures
    rows = sorted((x for x in entries if "depth" in x.values), key=lambda x: x.values["depth"])
    if rows and rows[0].values["depth"] > LENGTHS[body.units is Units.METRIC][1]:
        cause = "No log starts this deep. If these are elevations, head them “Tip elevation”."
        body.refuse(rows[0].place("depth"), cause)
    steps = [(tidy(b.values["depth"] - a.values["depth"]), b) for a, b in pairwise(rows)]
    _check_one_pile(body, [entry for entry in entries if "depth" in entry.values])
    bare = [
        (step, x)
        for step, x in steps
        if step
        and is_bare_count(x)
        and x.values.get("blows")
        and not x.columns["blows"].meaning.count
    ]
    odd = [entry for step, entry in bare if step != measures.interval]
    ends_wide = bool(bare) and bare[-1][1] is rows[-1] and bare[-1][0] > measures.interval
    if len(odd) > 1 or 2 * len(odd) > len(steps) or ends_wide:
        body.ask(
            odd[0].columns["blows"],
            f"The rows are not {measures.interval:g} {measures.length} apart, so this could be the "
            f"blows per {measures.interval_name} or since the last row.",
            (per_interval(body.units), Count.SINCE_ABOVE),
        )
    for step, entry in bare:
        if step != measures.interval:
            body.note_row(
                entry.row,
                f"the blows were taken as per {measures.interval_name}, although the depth moved "
                "by another distance. Add a Penetration column if they are not.",
            )


def _check_one_pile(body: Body, entries: list[Entry]) -> None:
    """Refuse depths that begin again, as those of a second pile with no name would."""
    depths = [entry.values["depth"] for entry in entries]
    seen: dict[float, int] = {}
    again = [at for at, depth in enumerate(depths) if seen.setdefault(depth, at) < at - 1]
    rising = [a < b for a, b in pairwise(depths)]
    back = [
        at for at in range(2, len(depths) - 1)
        if rising[at - 2] and rising[at] and depths[at + 1] <= depths[0] and len(body.panels) == 1
    ]  # fmt: skip
    if again[1:] or back:
        body.refuse(
            entries[(back or again)[0]].place("depth"),
            "The depths begin again or repeat here, as if for a second pile. Name each pile above "
            "its log, as in “Pile 2”.",
        )


def _in_order(body: Body, log: list[dict[str, Any]]) -> list[dict[str, Any]]:
    if len(body.panels) > 1:
        log = sorted(log, key=lambda row: row["depth"])
    elif len(log) > 2 and all(a["depth"] > b["depth"] for a, b in pairwise(log)):
        body.notes.append("The log lists its deepest row first, and was turned over.")
        log = log[::-1]
    length = None
    for row in log:  # A length holds from its row on, so it need not be said again.
        if "length" in row and row["length"] == length:
            del row["length"]
        length = row.get("length", length)
    return log
