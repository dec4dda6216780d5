"""Piles and their logs from a DIGGS 3 file."""

import datetime as dt
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

from ...agencies import evaluate
from ...engineering.rounding import plain, tidy
from ...record import MOST_PILES, Pile, Record
from ...record_file import as_data, changed, validate
from ..merging import merged, pile_numbered, with_piles
from ..outcome import FileError, Imported, Options, counted, listed, shortened
from ..tables.fields import Kind
from .document import Document, figure, measure, text_at
from .driving_record import log_rows, log_top
from .equipment import hammer_of, pile_type_of
from .vocabulary import OWN_CODES


@dataclass
class _Driven:
    """A pile's element, and the activities that drove it."""

    element: Element
    activities: list[Element]

    @property
    def number(self) -> str:
        names = self.element.findall("name")
        plain_names = [name for name in names if "codeSpace" not in name.attrib] or names
        return (plain_names[0].text or "").strip() if names else self.element.get("id", "")


def read_diggs(content: bytes, options: Options) -> Imported:
    document = Document(content)
    notes, base = document.notes, options.base
    own_setup = _own_values(document.root.find("project/Project"))
    if base is None and not own_setup:
        raise FileError(
            "A DIGGS file does not give the agency or formula. Import it into a foundation "
            "that has them (--base RECORD.json)."
        )
    base = base or validate(Record, own_setup)
    if own_setup and own_setup.get("units") != base.units:
        raise FileError(f"The file's record is not in {base.units.label} units, as this one is.")
    in_file = _piles(document)
    if not in_file and (options.pile or not own_setup):
        raise FileError("This DIGGS file has no PileDrivingActivity.")
    keep = options.merge or bool(options.pile)
    piles = []
    for driven in _wanted(in_file, options.pile, notes):
        number = options.pile or driven.number
        known = pile_numbered(base, number) if keep else validate(Pile, {"number": number})
        piles.append(_pile(document, driven, known, base, notes))
        notes += _overwritten(known, piles[-1], base)
    numbers = [pile.number for pile in piles]
    if len({number.casefold() for number in numbers}) < len(numbers):
        raise FileError("Two piles in the file have the same name.")
    record = with_piles(base, piles, keep_others=keep)
    if not (options.merge or own_setup):
        record = _equipment_shared(record)
    return Imported(record, tuple(numbers), tuple(dict.fromkeys(notes)))


def _piles(document: Document) -> list[_Driven]:
    found: dict[Element, _Driven] = {}
    for activity in document.root.iter("PileDrivingActivity"):
        element = document.target(activity.find("samplingFeatureRef"))
        if element is None:
            place = f"PileDrivingActivity {shortened(activity.get('id', ''))}"
            raise FileError([(place, "Its samplingFeatureRef names no pile in the file.")])
        found.setdefault(element, _Driven(element, [])).activities.append(activity)
    if len(found) > MOST_PILES:
        raise FileError(f"The file is over the limit of {MOST_PILES:,} piles.")
    return list(found.values())


def _wanted(piles: list[_Driven], number: str | None, notes: list[str]) -> list[_Driven]:
    if not number:
        return piles
    names = [shortened(pile.number) for pile in piles]
    named = [pile for pile in piles if pile.number.casefold() == number.strip().casefold()]
    if named and len(piles) > 1:
        notes.append(f"Only pile {number} was read, of {counted(len(piles), 'pile')} in the file.")
    elif not named and len(piles) > 1:
        raise FileError(f"The file has piles {listed(names)}, but no pile {number}.")
    elif not named:
        notes.append(f"The file calls this pile {names[0]}.")
    return named or piles


def _own_values(feature: Element | None) -> dict[str, Any]:
    values = {}
    for parameter in () if feature is None else feature.iter("Parameter"):
        name = parameter.find("parameterName")
        if name is not None and name.get("codeSpace") == OWN_CODES:
            try:
                values[(name.text or "").strip()] = json.loads(
                    parameter.findtext("parameterValue", "")
                )
            except (ValueError, RecursionError):
                place = f"Parameter {shortened(name.text or '')}"
                raise FileError([(place, "Its value is not JSON.")]) from None
    return values


def _pile(document: Document, driven: _Driven, known: Pile, base: Record, notes: list[str]) -> Pile:
    element, first, units = driven.element, driven.activities[0], base.units
    records = list(first.iter("PileDrivingRecord")) or list(first.iter("PDARecord"))[:1]
    rows = [row for record in records for row in log_rows(document, record, units, notes)]
    if own := _own_values(element):
        return merged(known, _with_own_log(own, rows, driven.number))
    for unread in driven.activities[1:]:
        name = shortened(unread.get("id", ""))
        notes.append(f"A later activity, {name}, was not read. If it is a redrive, enter it.")
    if any(record not in records for record in first.iter("PDARecord")):
        notes.append("The analyzer's rows (PDARecord) were not read: the log is the counted one.")
    reference = records[0].find("hammerRef") if records else None
    if len({x.get("href") for x in first.iterfind("*/PileDrivingRecord/hammerRef")}) > 1:
        raise FileError([(f"pile {shortened(driven.number)}", "Its log has more than one hammer.")])
    used = document.target(reference)
    used = document.held(first.find("hammer")) if used is None else used
    cap = document.held(first.find("pileCap"))
    hammer = hammer_of(used, cap, base.hammer_of(known), units, notes)
    pile_type = pile_type_of(element, base.pile_type_of(known), units, notes)
    given = {
        "log": rows or None,
        "test": {"true": True, "1": True}.get(text_at(element, "testPile").lower()),
        "heat_numbers": _heat_numbers(element),
        "final": _final(first, base, notes),
        **_times(first),
        **_lengths(element, first, base, known, notes),
    }
    pile = merged(known, {key: value for key, value in given.items() if value is not None})
    if rows:
        top = log_top(document, records[0], element, units)
        pile = _measured_from(top, pile, base, notes)
    if pile.final is None:
        notes.append(f"Pile {pile.number} has no final reading yet, so it has no verdict.")
    return changed(
        pile,
        hammer=None if hammer == base.hammer else hammer,
        pile_type=None if pile_type == base.pile_type else pile_type,
        cap_weight=None,
    )


def _overwritten(before: Pile, after: Pile, base: Record) -> Iterator[str]:
    """A log brings its pile's details and hammer with it, which can move earlier bearings."""
    old, new = as_data(before), as_data(after)
    for key in sorted(old.keys() & new.keys() - {"remarks", "log"}):
        if old[key] != new[key]:
            change = "" if isinstance(old[key], dict | list) else f": {old[key]} is now {new[key]}"
            yield f"The file replaces pile {before.number}'s {key.replace('_', ' ')}{change}."
    if not (before.final or before.redrives or before.extensions):
        return
    was, now = (evaluate(with_piles(base, [x], keep_others=False)) for x in (before, after))
    for earlier, later in zip(was.piles[0].timeline, now.piles[0].timeline, strict=False):
        if earlier.reading == later.reading and earlier.shown != later.shown:
            yield (
                f"Check this: pile {before.number}'s {earlier.label} is not from the file, but the "
                f"file's hammer and pile take it from {earlier.shown or 'nothing'} to "
                f"{later.shown or 'nothing'} {now.measures.bearing}."
            )


def _with_own_log(own: dict[str, Any], rows: list[dict[str, Any]], number: str) -> dict[str, Any]:
    """In our own file the bearings are results, and a parameter has the rest of each row."""
    rest = own.get("log", [{}] * len(rows))
    if not isinstance(rest, list) or [type(each) for each in rest] != [dict] * len(rows):
        raise FileError([(f"pile {shortened(number)}", "Its log parameter does not fit its log.")])
    for row in rows:
        row.pop("reported_bearing", None)
    log = [row | more for row, more in zip(rows, rest, strict=True)]
    return own | ({"log": log} if log else {})


def _heat_numbers(element: Element) -> str | None:
    names = [x for x in element.findall("name") if "heat" in x.get("codeSpace", "").lower()]
    return ", ".join((name.text or "").strip() for name in names) or None


def _times(activity: Element) -> dict[str, Any]:
    """As the site's clock showed them."""
    times: dict[str, Any] = {}
    for name in ("start", "end"):
        if text := text_at(activity, f"activityDateTime/TimeInterval/{name}"):
            try:
                moment = dt.datetime.fromisoformat(text)
            except ValueError:
                cause = f"“{shortened(text)}” is not a date and time."
                raise FileError([(f"activityDateTime, {name}", cause)]) from None
            times["date"] = moment.date()
            times[f"{name}_time"] = moment.time() if ":" in text else None
    return times


def _final(activity: Element, base: Record, notes: list[str]) -> dict[str, Any] | None:
    last = next(reversed(activity.findall("lastBlowsData/LastBlowsData")), None)
    if last is None:
        return None
    moved = measure(last, "lastBlowsDistance", Kind.SET, base.units)
    if moved is None or not (count := text_at(last, "blowCount")):
        notes.append("LastBlowsData lacks its blow count or distance, and was not read.")
        return None
    return {
        "blows": figure(count, "LastBlowsData, blowCount"),
        "penetration": moved,
        "stroke": measure(last, "averageStrokeLength", Kind.STROKE, base.units),
    }


def _lengths(
    element: Element, activity: Element, base: Record, known: Pile, notes: list[str]
) -> dict[str, Any]:
    def length(of: Element, path: str) -> float | None:
        return measure(of, path, Kind.LENGTH, base.units)

    total = length(activity, "totallengthPlacedInLeads") or length(element, "totalPileLength")
    top, tip = length(element, "cutoffElevation"), length(element, "finalTipElevation")
    found: dict[str, Any] = {"length": total, "cutoff_elevation": top}
    if element.find("plunge") is not None:
        notes.append("The pile's plunge was not read. If it is battered, enter its batter.")
    elif total and top is not None and tip is not None and 0 <= top - tip <= total < 1e7:
        found["cutoff"] = None if known.batter else tidy(total - (top - tip))
    if element.find("splices") is not None:
        notes.append(
            "The file does not say when the pile was spliced: each row has its whole weight."
        )
    return found


def _measured_from(top: float | None, pile: Pile, base: Record, notes: list[str]) -> Pile:
    if top is None:
        notes.append("The file does not say where depth 0 is. It was taken to be the cut-off.")
    elif top == base.cutoff_elevation_of(pile):
        top = None
    else:
        notes.append(f"The log's depths are from elevation {plain(top)}, not from the cut-off.")
    return changed(pile, log_top_elevation=top)


def _equipment_shared(record: Record) -> Record:
    """Where one hammer or pile type serves every pile, it is the foundation's."""
    for key in ("hammer", "pile_type"):
        used = {getattr(pile, key) for pile in record.piles if pile.started}
        if len(used) == 1 and None not in used:
            piles = [
                changed(pile, **{key: None}) if pile.started else pile for pile in record.piles
            ]
            record = changed(record, piles=piles, **{key: used.pop()})
    return record
