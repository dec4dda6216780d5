"""A PileDrivingRecord's table of depths and results, as log rows."""

from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

from ...engineering.units import Units
from ...record import MOST_LOG_ROWS, LogRow
from ...record_file import RecordError, as_data, validate
from ..measures import Unit
from ..outcome import FileError, listed, shortened
from ..tables.fields import FIELDS, Kind
from .document import Document, figure, in_units, measure, text_at, unit_named

# The property dictionary's code and name for each of a reading's fields.
_PROPERTIES = {
    "blows": ("blow_count", "blow count"),
    "penetration": ("pen_increment", "penetration increment"),
    "set": ("pen_per_blow", "penetration per blow"),
    "stroke": ("stroke", "stroke height", "stk_avg", "average stroke"),
    "energy": ("energy",),
    "blows_per_minute": ("bpm", "blows per minute", "bpm_average", "average bpm"),
    "reported_bearing": ("bearing",),
    "note": ("remark",),
}
_KEYS = {name: key for key, names in _PROPERTIES.items() for name in names}


@dataclass(frozen=True)
class _Property:
    name: str
    key: str | None
    unit: Unit | None
    blank: str


def log_rows(
    document: Document, record: Element, units: Units, notes: list[str]
) -> list[dict[str, Any]]:
    where = f"{record.tag} {shortened(record.get('id', ''))}".strip()
    depths = _depths(document, record, units, where)
    properties = _properties(record, where)
    if unread := [each.name for each in properties if each.key is None]:
        notes.append(f"{where}: these columns were ignored: {listed(unread)}.")
    values = record.find(".//dataValues")
    if values is None:
        raise FileError([(where, "It has no dataValues.")])
    between_rows, between_cells = values.get("ts", " ").strip(), values.get("cs") or ","
    text = (values.text or "").strip()
    lines = text.splitlines() if len(text.splitlines()) == len(depths) else text.split()
    lines = text.removesuffix(between_rows).split(between_rows) if between_rows else lines
    if len(lines) != len(depths):
        raise FileError([(where, f"It has {len(depths)} depths but {len(lines)} rows of results.")])
    rows = []
    for number, (depth, line) in enumerate(zip(depths, lines, strict=True), 1):
        cells = [cell.strip() for cell in line.split(between_cells)]
        place = f"{where}, row {number}"
        if len(cells) != len(properties):
            raise FileError([(place, f"It has {len(cells)} values for {len(properties)} columns.")])
        row = _row(cells, properties, values.get("decimal") or ".", units, place)
        try:
            rows.append(as_data(validate(LogRow, {"depth": depth, **row})))
        except RecordError as error:
            raise FileError((f"{place}, column {x}", why) for x, why in error.problems) from None
    return rows


def log_top(document: Document, record: Element, pile: Element, units: Units) -> float | None:
    """The elevation of depth 0: the start of the line that depths run along, or else the ground."""
    scale = document.target(_stating(record, "srsName"), "srsName")
    line = None if scale is None else document.held(scale.find("linearElement"))
    start = text_at(line, "posList").split()[:3]
    cutoff = pile.find("cutoffElevation")
    if line is not None and any(x.get("srsDimension") == "3" for x in line.iter()) and start[2:]:
        place = f"{line.tag} {shortened(line.get('id', ''))}"
        # A coordinate carries no unit of its own, so it is taken in that of the pile's elevations.
        if cutoff is not None and (height := figure(start[2], place)) is not None:
            return in_units(
                height, unit_named(cutoff.get("uom", ""), place), Kind.LENGTH, units, place
            )
    return measure(pile, "groundSurfaceElevation", Kind.LENGTH, units)


def _stating(record: Element, attribute: str) -> Element | None:
    """Return the innermost element of the depths that has this attribute. GML allows it on any."""
    found = record.findall(f"pileTipLocation//*[@{attribute}]")
    return found[-1] if found else None


def _depths(document: Document, record: Element, units: Units, where: str) -> list[float]:
    place = f"{where}, pileTipLocation"
    lists = [x for x in record.iterfind("pileTipLocation//*") if x.tag in ("posList", "pos")]
    texts = [text for each in lists for text in (each.text or "").split()]
    if len(texts) > MOST_LOG_ROWS:
        raise FileError([(place, f"The log is over the limit of {MOST_LOG_ROWS:,} rows.")])
    names = {x.get("srsName", "").rpartition("#")[2] for x in lists if x.get("srsName")}
    if len(names) > 1:
        raise FileError([(place, "The depths refer to more than one reference system.")])
    system = document.target(_stating(record, "srsName"), "srsName")
    dimension = _stating(record, "srsDimension")
    if system is None or (dimension is not None and dimension.get("srsDimension") != "1"):
        raise FileError(
            [(place, "The depths must refer to a linear reference system in the file.")]
        )
    unit = unit_named(text_at(document.held(system.find("lrm")), "units"), place)
    depths = [figure(text, place) for text in texts]
    if None in depths:
        raise FileError([(place, "A depth is missing.")])
    return [in_units(x or 0.0, unit, FIELDS["depth"].kind, units, place) for x in depths]


def _properties(record: Element, where: str) -> list[_Property]:
    found = {each.get("index", "").strip(): each for each in record.iter("Property")}
    if set(found) != {str(number + 1) for number in range(len(list(record.iter("Property"))))}:
        raise FileError([(where, "Its properties are not numbered 1, 2, 3 and so on.")])
    properties: list[_Property] = []
    for index in sorted(found, key=int):
        element = found[index]
        name, kind = text_at(element, "propertyClass"), element.find("propertyClass")
        code = "" if kind is None else kind.get("codeSpace", "").partition("#")[2]
        key = _KEYS.get(code) or _KEYS.get(name.lower())
        key = None if any(each.key == key for each in properties) else key
        unit, name = None, shortened(name or code)
        if key and FIELDS[key].kind.unit(Units.US):
            unit = unit_named(text_at(element, "uom"), f"{where}, column {index} ({name})")
        properties.append(_Property(name, key, unit, text_at(element, "nullValue")))
    if not any(each.key in ("blows", "set") for each in properties):
        raise FileError([(where, "It has no blow count and no penetration per blow.")])
    return properties


def _row(
    cells: list[str], properties: list[_Property], point: str, units: Units, place: str
) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for index, (text, each) in enumerate(zip(cells, properties, strict=True), 1):
        if each.key is None or text in ("", each.blank):
            continue
        cell = f"{place}, column {index} ({each.name})"
        if each.key == "note":
            row["note"] = text.strip('"')
        elif (value := figure(text.replace(point, "."), cell)) is not None:
            kind = FIELDS[each.key].kind
            row[each.key] = in_units(value, each.unit, kind, units, cell) if each.unit else value
    # Blows alone mean a whole foot or 0.25 m. An increment with no count says nothing.
    whole = row.get("penetration") == units.measures.interval_penetration
    if whole or not row.keys() & {"blows", "set"}:
        row.pop("penetration", None)
    return row
