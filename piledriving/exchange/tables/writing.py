"""Records as CSV and XLSX: a row for each pile, then one for each of its other readings."""

import csv
import datetime as dt
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

from pydantic import BaseModel

from ...agencies import Evaluation
from ...agencies.results import PileResult, ReadingResult
from ...engineering.units import Units
from ...record_file import as_data
from .fields import FIELDS, RENAMED, Kind, Part
from .formula_guard import guarded
from .setup_sheet import SETUP_HEADINGS, SETUP_SHEET, setup_rows

_ALWAYS = frozenset({"foundation", "number", "row", "length", "stroke", "set", "blows", "formula"})
_FOR_PILES = _ALWAYS | {"date", "cutoff", "remarks"}
_FOR_LOGS = _ALWAYS | {"depth"}
"""These columns stand even when empty, so that an export can be filled in and brought back."""
_RESULTS = {
    "bearing": ("bearing", Kind.BEARING),
    "set": ("set", Kind.SET),
    "energy": ("energy", Kind.ENERGY),
    "verdict": ("verdict", Kind.TEXT),
    "weight": ("pile weight", Kind.WEIGHT),
    "below_cutoff": ("distance below cut-off", Kind.LENGTH),
    "tip_elevation": ("tip elevation", Kind.LENGTH),
    "final_authorized": ("final authorized", Kind.LENGTH),
    "state_cutoff": ("state cut-off", Kind.LENGTH),
    "state_cutoff_driven": ("state cut-off driven", Kind.LENGTH),
    "paid_splices": ("paid splices", Kind.NUMBER),
}
_COLUMNS = {
    **{key: (field.label, field.kind) for key, field in FIELDS.items()},
    "formula": ("Formula", Kind.TEXT),
    **{f"={key}": (f"Computed {label}", kind) for key, (label, kind) in _RESULTS.items()},
}
_RESULTS_AFTER = "reported_bearing"
WIDEST_COLUMN = 40

Values = dict[str, Any]


def as_csv(evaluations: Sequence[Evaluation], pile: str | None = None) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8. `pile` gives only its log."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in _table(evaluations, _rows(evaluations, pile), _FOR_LOGS if pile else _FOR_PILES):
        writer.writerow(_as_text(value) for value in row)
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(evaluations: Sequence[Evaluation], pile: str | None = None) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    rows = _rows(evaluations, pile)
    logs = [row for row in rows if row["row"] == Part.LOG.label]
    if pile is None:
        piles = [row for row in rows if row["row"] != Part.LOG.label]
        _add_sheet(book, "Piles", _table(evaluations, piles, _FOR_PILES, in_workbook=True))
    if logs or pile:
        _add_sheet(book, "Logs", _table(evaluations, logs, _FOR_LOGS, in_workbook=True))
    totals: list[Sequence[Any]] = [("Foundation", "Total", "Quantity")]
    findings: list[Sequence[Any]] = [("Foundation", "Pile", "Level", "Finding")]
    setup: list[Sequence[Any]] = [SETUP_HEADINGS]
    for each in evaluations:
        name = each.record.foundation.name
        totals += [(name, *total) for total in each.totals.described(each.measures)]
        findings += [(name, x.pile, x.level.value, x.message) for x in each.findings]
        setup += setup_rows(each.record)
    for title, table in (("Totals", totals), ("Findings", findings), (SETUP_SHEET, setup)):
        _add_sheet(book, title, table)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def _rows(evaluations: Sequence[Evaluation], pile: str | None) -> list[Values]:
    return [
        {"foundation": each.record.foundation.name, "number": result.number, **row}
        | {"formula": each.formula.id.value}
        for each in evaluations
        for result in each.piles
        for row in _rows_of(result)
        if pile is None or (result.number == pile and row["row"] == Part.LOG.label)
    ]


def _rows_of(result: PileResult) -> Iterator[Values]:
    pile = result.pile
    final = _reading(Part.FINAL, result.final) if result.final else {}
    computed = {
        "verdict": result.verdict.label,
        "weight": result.weight,
        "below_cutoff": result.below_cutoff,
        "tip_elevation": result.tip_elevation,
        **asdict(result.pay),
    }
    yield final | _values(Part.PILE, pile) | {f"={key}": x for key, x in computed.items()}
    if result.final and not as_data(result.final.reading):
        yield final
    for part in (Part.LOG, Part.REDRIVE, Part.EXTENSION):
        yield from (_reading(part, each) for each in getattr(result, part))
    for part in (Part.PIECE, Part.STOPPAGE):
        yield from (_values(part, each) for each in getattr(pile, part))


def _reading(part: Part, result: ReadingResult) -> Values:
    return _values(part, result.reading) | {
        "=bearing": "refusal" if result.refusal else result.bearing,
        "=set": result.set,
        "=energy": round(result.energy.value) if result.energy and result.observed else None,
        "=weight": result.pile_weight,
        "=tip_elevation": result.tip_elevation,
    }


def _values(part: Part, model: BaseModel) -> Values:
    keys = {name: key for key, name in RENAMED[part].items() if name != "note"}
    values: Values = {"row": part.label}
    for name, field in type(model).model_fields.items():
        value, key = getattr(model, name), keys.get(name, name)
        if key in FIELDS and value != field.default:
            value = as_data(value) if isinstance(value, BaseModel) else value
            is_json = isinstance(value, dict | tuple)
            values[key] = json.dumps(value, ensure_ascii=False) if is_json else value
    return values


def _table(
    evaluations: Sequence[Evaluation],
    rows: list[Values],
    always: frozenset[str],
    *,
    in_workbook: bool = False,
) -> list[Sequence[Any]]:
    """Only the columns in use, with the results beside the readings."""
    systems = {each.record.units for each in evaluations} or {Units.US}
    if len(systems) > 1:
        raise ValueError("One table cannot hold both US and metric foundations.")
    (units,) = systems
    used = {key for row in rows for key, value in row.items() if value is not None}
    keys = [key for key in _COLUMNS if key in used | always]
    order = list(_COLUMNS)
    beside = ("formula", "=bearing", "=verdict")
    keys.sort(key=lambda key: order.index(_RESULTS_AFTER if key in beside else key))
    headings = []
    for label, kind in (_COLUMNS[key] for key in keys):
        unit = kind.unit(units)
        headings.append(f"{label} ({unit.name})" if unit else label)
    return [headings, *([_cell(row.get(key), in_workbook) for key in keys] for row in rows)]


def _cell(value: Any, in_workbook: bool) -> Any:
    # A workbook types its cells, so only text that already looks guarded needs it again.
    if isinstance(value, str) and (not in_workbook or value.startswith("'")):
        return guarded(value)
    return "yes" if value is True else value


def _as_text(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def _add_sheet(book: Any, title: str, table: Iterable[Sequence[Any]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    headings, *rows = table
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for index, heading in enumerate(headings):
        texts = [*heading.split(), *(_as_text(row[index]) for row in rows[:200])]
        width = min(max(map(len, texts)) + 3, WIDEST_COLUMN * (1 + (len(headings) < 5)))
        sheet.column_dimensions[get_column_letter(index + 1)].width = max(width, 11)

    def cell_of(value: Any) -> Any:
        if isinstance(value, dt.date | dt.time):
            cell = WriteOnlyCell(sheet, value)
            cell.number_format = "yyyy-mm-dd" if isinstance(value, dt.date) else "h:mm"
            return cell
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", value))
        cell.data_type = "s"  # Left alone, openpyxl makes a formula of text that starts with =.
        if guarded(value) != value:
            cell.quotePrefix = True  # It stays text if someone edits the cell.
        return cell

    top = [cell_of(heading) for heading in headings]
    for cell in top:
        cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        cell.fill = PatternFill("solid", fgColor="E9ECEF")
    sheet.append(top)
    for row in rows:
        sheet.append([cell_of(value) for value in row])
