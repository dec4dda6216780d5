"""A table with a row for each pile."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ...agencies import agency_for, evaluate
from ...engineering.rounding import plain, tidy
from ...record import MOST_LOG_ROWS, MOST_PER_PILE, MOST_PILES, Pile, Record
from ...record_file import changed, validate
from ..merging import merged, with_piles
from ..outcome import FileError, listed, shortened
from . import blow_counts
from .body import Body, Entry, Line
from .fields import PAY_FIELDS, READING_KEYS, Part
from .parts import checked, depth_in

_MARKED_AGAIN = re.compile(r"(.{0,40}?\d)[- (]*(?:r[dst]?|bor)\d?\)?", re.IGNORECASE)
_TEST_NUMBER = re.compile(r"(?:t\.?p?\.?|test(?: pile)?)[- #]*\d+\w?", re.IGNORECASE)


@dataclass
class _Draft:
    """Everything that the table says about one pile."""

    own: Entry
    test: bool | None = None
    described: bool = False
    """Its own row has been seen, and not only its log or redrives."""
    parts: list[tuple[Part, Entry]] = field(default_factory=list)
    pay: dict[str, float] = field(default_factory=dict)


def read_piles(bodies: list[Body], base: Record, *, merge: bool) -> tuple[Record, list[str]]:
    """The record, and the numbers of the table's piles. Only our own workbook has two bodies."""
    body = bodies[0]
    lines: list[Line] = []
    for each in bodies:
        keys = each.key_columns("number")
        if not keys and each.key_columns("depth", "tip_elevation"):
            each.refuse_header("This looks like one pile's log. Give its pile number (--pile).")
        if not keys:
            each.refuse_header("No column holds the pile numbers. Head one “Pile No.”.")
        lines += each.lines(keys, MOST_PILES, "piles")
    drafts = _gather(body, of_this_foundation(body, lines, base))
    body.stop_if_refused()
    if len(drafts) > MOST_PILES:
        raise FileError(f"The table is over the limit of {MOST_PILES:,} piles.")
    for draft in drafts.values() if body.exact and not merge else ():
        if not draft.described:
            body.refuse(draft.own.place("number"), "This pile has no row of the type “pile”.")
    if not drafts and not body.exact:
        body.refuse_header("There are no piles under the headings.")
    if not body.exact and not any(x.key in blow_counts.KEYS for x in body.columns):
        body.notes.append("No column holds a set or a blow count, so the table gives no bearings.")
    known = {pile.number.casefold(): pile for pile in base.piles} if merge else {}
    piles = [_pile(body, draft, base, known.get(number)) for number, draft in drafts.items()]
    body.stop_if_refused()
    made = [pile for pile in piles if pile]
    body.read_as |= {
        x.own.row: (pile.number, None) for x, pile in zip(drafts.values(), made, strict=True)
    }
    record = with_piles(base, made, keep_others=merge)
    if any(draft.pay for draft in drafts.values()):
        record = _compared(body, record, drafts)
    return record, [pile.number for pile in made]


def of_this_foundation(body: Body, lines: list[Line], base: Record) -> list[Line]:
    """A project's table holds several foundations' piles."""
    name, named = "", []
    for line in lines:
        name = " ".join((line.own.take("foundation") or name).split())
        named.append((name, line))
    names = list(dict.fromkeys(name for name, _ in named if name))
    wanted = " ".join(base.foundation.name.split())
    chosen = [line for name, line in named if name.casefold() == wanted.casefold()]
    if len(names) < 2:
        if names and not chosen:
            body.notes.append(f"The table is headed “{shortened(names[0])}”, not “{wanted}”.")
        return lines
    if not chosen:
        cause = f"The table holds {listed([shortened(x) for x in names])}, but not “{wanted}”."
        raise FileError([(lines[0].own.place("foundation"), cause)])
    others = [shortened(name) for name in names if name.casefold() != wanted.casefold()]
    body.notes.append(f"The rows of other foundations were not read: {listed(others)}.")
    return chosen


def _gather(body: Body, lines: list[Line]) -> dict[str, _Draft]:
    drafts: dict[str, _Draft] = {}
    draft = None
    for line in lines:
        own, part = line.own, line.part
        number = own.take("number")
        again = _MARKED_AGAIN.fullmatch(number or "")
        if again and not part and again[1].casefold() in drafts:
            body.refuse(
                own.place("number"),
                f"{number} could be a redrive of pile {again[1]} or a pile of its own. Write "
                f"“{again[1]} (redrive)”, or add a Row type column that says “pile”.",
            )
        if number is not None:
            first = Entry(own.row, {"number": number}, {"number": own.columns["number"]})
            draft = drafts.setdefault(number.casefold(), _Draft(first))
        elif draft is None or part is Part.PILE or (not part and set(own.values) - {"remarks"}):
            place = f"row {own.row}, {body.key_columns('number')[0]}"
            body.refuse(place, "The pile number is missing. If this row is a total, label it so.")
            continue
        if part not in (None, Part.PILE) and (body.exact or part is not Part.FINAL):
            assert part
            grouped = line.groups.pop((part, 1), Entry(own.row))
            entry = Entry(own.row, own.values | grouped.values, own.columns | grouped.columns)
            draft.parts.append((part, entry))
        elif number is None and part is None:  # More remarks, or a second retap, on its own line.
            if more := own.take("remarks"):
                draft.own.values["remarks"] = f"{draft.own.values.get('remarks', '')} {more}"
                draft.own.columns["remarks"] = own.columns["remarks"]
        elif draft.described and (own.values or not line.groups):
            hint = " If the table is one pile's log, say so." if "depth" in own.values else ""
            name = shortened(draft.own.values["number"])
            body.refuse(own.place("number"), f"Pile {name} is also on row {draft.own.row}.{hint}")
        elif not draft.described:
            draft.own = Entry(
                own.row, draft.own.values | own.values, draft.own.columns | own.columns
            )
            draft.described, draft.test = True, line.test
        # A form's unused retap and extension boxes may hold zeros.
        draft.parts += [
            (p, x) for (p, _), x in sorted(line.groups.items()) if any(x.values.values())
        ]
    return drafts


def _pile(body: Body, draft: _Draft, base: Record, known: Pile | None) -> Pile | None:
    own = draft.own
    final = {key: own.take(key) for key in READING_KEYS & set(own.values)}
    below = Entry(own.row, {key: own.take(key) for key in ("depth", "tip_elevation")}, own.columns)
    draft.pay = {x.key: own.take(x.key) for x in PAY_FIELDS if x.key in own.values}
    if not body.exact:
        _fill_in(body, draft, base)
    data = checked(body, own, Part.PILE, base.hammer)
    if data is None:
        return None
    hammer = base.hammer_of(merged(known, data))
    parts = [(Part.FINAL, Entry(own.row, final, own.columns))] if final else []
    for part, entry in parts + draft.parts:
        if (made := checked(body, entry, part, hammer)) is None:
            continue
        if part is Part.FINAL:
            data[part] = made
            continue
        data.setdefault(part, []).append(made)
        if len(data[part]) > (most := MOST_LOG_ROWS if part is Part.LOG else MOST_PER_PILE):
            raise FileError(
                [(f"row {entry.row}", f"A pile's limit is {most:,} {part.label} rows.")]
            )
    # A flag that the table turns off must reach a pile that had it on.
    pile = merged(known, data | {key: x for key, x in own.values.items() if x is False})
    return pile if body.exact else _cut_off(body, pile, below, base, "cutoff" in data)


def _fill_in(body: Body, draft: _Draft, base: Record) -> None:
    """What the paper forms leave unsaid."""
    own, values = draft.own, draft.own.values
    keys = {column.key for column in body.columns if not column.meaning.part}
    if "length" not in keys and "plan_length" in values:  # Iowa's form has the one length.
        values["length"], own.columns["length"] = values["plan_length"], own.columns["plan_length"]
        if base.foundation.plan_length is None:
            del values["plan_length"]
    if values.get("plan_length") == base.foundation.plan_length:
        values.pop("plan_length", None)
    test = _TEST_NUMBER.fullmatch(values["number"]) if draft.test is None else draft.test
    if test and "test" not in keys and agency_for(base.agency).has_test_piles:
        values["test"] = True
        body.note_row(own.row, "taken as a test pile, from its number or its section.")
    remarks = values.get("remarks", "")
    if re.search(r"re-?(?:drive|tap|strike)", remarks, re.IGNORECASE) and not draft.parts:
        body.note_row(
            own.row, "the remarks mention a redrive. Enter its reading, or it is not used."
        )


def _cut_off(body: Body, pile: Pile, below: Entry, base: Record, given: bool) -> Pile:
    """Check the cut-off, or work it out from the distance below cut-off."""
    depth = depth_in(body, below, base, pile)
    length = pile.length and tidy(pile.length + sum(each.added for each in pile.extensions))
    if given and length and (pile.cutoff or 0) > length:
        cause = "This is more than the pile's length. If it is an elevation, head it so."
        body.refuse(below.place("cutoff"), cause)
    if depth is None:
        return pile
    if not length:
        body.note_row(below.row, "with no length in the leads, the depth was ignored.")
        return pile
    rest = length - sum(each.cutoff or 0 for each in pile.extensions) - depth
    if given:
        if abs(rest - (pile.cutoff or 0)) > 0.051:
            body.note_row(
                below.row, "the depth is not the length less the cut-off, and was ignored."
            )
        return pile
    if depth < 0 or rest < -0.001:
        body.refuse(below.place("depth"), f"A pile {plain(length)} long cannot reach this.")
        return pile
    body.note_row(below.row, "the cut-off was worked out from the length and the depth.")
    return changed(pile, cutoff=max(tidy(rest), 0.0))


def _compared(body: Body, record: Record, drafts: dict[str, _Draft]) -> Record:
    """Hold the form's pay columns against the rules. Only extra splices are taken from them."""

    def piles() -> Iterator[Any]:
        for result in evaluate(record).piles:
            pile, draft = result.pile, drafts.get(result.number.casefold())
            for key, printed in draft.pay.items() if draft else ():
                assert draft
                worked_out, column = getattr(result.pay, key, None), draft.own.columns[key]
                if worked_out is None:
                    body.note_row(draft.own.row, f"{column} was ignored.")
                elif key == "paid_splices" and printed in range(worked_out + 1, MOST_PER_PILE):
                    extra = pile.authorized_splices + printed - worked_out
                    pile = changed(pile, authorized_splices=extra)
                    body.note_row(draft.own.row, f"{column} was taken as authorized splices.")
                elif abs(printed - worked_out) > 0.051:
                    body.notes.append(
                        f"Row {draft.own.row}, {column} has {printed:g}, but the rules give "
                        f"{plain(worked_out)}. Check the pile's authorized length and any "
                        "state-owned cut-offs in it."
                    )
            yield pile

    names = [str(x) for x in body.columns if x.meaning.field in PAY_FIELDS]
    body.notes.append(f"Pay is worked out afresh, so these were only compared: {listed(names)}.")
    return validate(Record, {**dict(record), "piles": list(piles())})
