"""A foundation as DIGGS 3.0 XML."""

import datetime as dt
import json
import math
import re
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ... import __version__
from ...agencies import Evaluation
from ...agencies.results import PileResult, ReadingResult, Stage
from ...engineering.equipment import Material
from ...engineering.rounding import tidy
from ...engineering.units import Units
from ...record import Pile, Record, VerticalDatum
from ...record_file import as_data
from ..measures import GRAVITY
from ..outcome import FileError, listed
from .vocabulary import DIGGS, HAMMER_TERMS, NAMESPACES, OWN_CODES, PILE_ELEMENTS, PILE_PROPERTIES

_EPSG = "http://www.opengis.net/def/crs/EPSG/0"
_UOM = {
    Units.US: {
        "length": "ft", "stroke": "ft", "set": "in", "weight": "lbf", "energy": "lbf.ft",
        "bearing": "tonf[US]", "per_length": "lbf/ft",
    },
    Units.METRIC: {
        "length": "m", "stroke": "mm", "set": "mm", "weight": "kgf", "energy": "N.m",
        "bearing": "kN", "per_length": "N/m",
    },
}  # fmt: skip
_HEIGHT_CODES = {
    VerticalDatum.NAVD88: {Units.US: 6360, Units.METRIC: 5703},
    VerticalDatum.NGVD29: {Units.US: 5702, Units.METRIC: 7968},
}
# (reading's key, dictionary code, dictionary name, measure)
_COLUMNS = (
    ("blows", "blow_count", "Blow Count", ""),
    ("penetration", "pen_increment", "Penetration Increment", "set"),
    ("set", "pen_per_blow", "Penetration per blow", "set"),
    ("stroke", "stroke", "Stroke height", "stroke"),
    ("energy", "energy", "Energy", "energy"),
    ("blows_per_minute", "bpm", "Blows per minute", "1/min"),
    ("bearing", "bearing", "Bearing", "bearing"),
)


def place_of(record: Record, pile: Pile) -> tuple[float, float] | None:
    """The pile's own latitude and longitude, or else its foundation's."""
    for part in (pile, record.foundation):
        if part.latitude is not None and part.longitude is not None:
            return part.latitude, part.longitude
    return None


def as_diggs(evaluation: Evaluation) -> bytes:
    record = evaluation.record
    if unplaced := [pile.number for pile in record.piles if place_of(record, pile) is None]:
        cause = (
            f"DIGGS needs coordinates, and these piles have none: {listed(unplaced)}. Give the "
            "foundation's latitude and longitude (--latitude, --longitude), or each pile's."
        )
        raise FileError([("foundation.latitude", cause)])
    schema = f"{DIGGS} https://diggsml.org/schemas/3.0.0/Diggs.xsd"
    root = Element("Diggs", {**NAMESPACES, "xsi:schemaLocation": schema, "gml:id": "document"})
    information = _add(root, "documentInformation/DocumentInformation", id="information")
    _add(information, "creationDate", dt.datetime.now(dt.UTC).date())
    software = _add(information, "sourceSoftware/SoftwareApplication", id="software")
    _add(software, "gml:name", "piledriving")
    _add(software, "version", __version__)
    project = _add(root, "project/Project", id="project")
    _add(project, "gml:description", f"Bearings by {evaluation.formula.id.value}.")
    names = (record.project.number, record.foundation.name)
    _add(project, "gml:name", ", ".join(filter(None, names)) or "Foundation")
    _own(project, "otherProjectProperty", as_data(record.model_copy(update={"piles": ()})))
    writers = [_PileWriter(record, x, f"pile{n}") for n, x in enumerate(evaluation.piles, 1)]
    for writer in writers:
        writer.features(root)
    for writer in writers:
        writer.activities(root)
    indent(root, " ")
    written: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return written + b"\n"


def _add(parent: Element, path: str, value: Any = None, **attributes: str) -> Element:
    """Add each element of `path` inside the last. The value and attributes go on the innermost."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    prefixed = {"id": "gml:id", "href": "xlink:href"}
    parent.attrib = {prefixed.get(name, name): text for name, text in attributes.items()}
    parent.text = None if value is None else _text(value)
    return parent


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return "NaN" if math.isnan(value) else repr(value).removesuffix(".0")
    return value.isoformat() if isinstance(value, dt.date) else str(value)


def _own(parent: Element, tag: str, values: dict[str, Any]) -> None:
    for key, value in values.items():
        parameter = _add(parent, f"{tag}/Parameter")
        _add(parameter, "parameterName", key, codeSpace=OWN_CODES)
        _add(parameter, "parameterValue", json.dumps(value, ensure_ascii=False))


class _PileWriter:
    def __init__(self, record: Record, result: PileResult, name: str) -> None:
        self.record, self.result, self.name = record, result, name
        self.pile, self.uom = result.pile, _UOM[record.units]
        self.top = record.cutoff_elevation_of(self.pile)

    def measure(self, parent: Element, tag: str, value: float | None, kind: str) -> None:
        if value is not None:
            _add(parent, tag, value, uom=self.uom[kind])

    def features(self, root: Element) -> None:
        """DIGGS installs each pile in a sounding, which carries the scale of depths."""
        result, pile_type = self.result, self.result.pile_type
        log_top = self.record.log_top_of(self.pile)
        hole = self._feature(root, "Sounding", f"{self.name}-hole", log_top, {})
        self.measure(hole, "totalMeasuredDepth", result.final_depth, "length")
        kind = PILE_ELEMENTS[pile_type.material]
        element = self._feature(root, kind, self.name, self.top, self._rest())
        _add(element, "samplingFeatureRef", href=f"#{self.name}-hole")
        self.measure(element, "groundSurfaceElevation", math.nan, "length")
        self.measure(
            element, "cutoffElevation", math.nan if self.top is None else self.top, "length"
        )
        self.measure(element, "totalPileLength", result.below_cutoff, "length")
        if pile_type.unit_weight:
            # The schema has kgf, but not kgf/m.
            force = 1.0 if self.record.units is Units.US else GRAVITY
            per_length = tidy(pile_type.unit_weight * force)
            self.measure(element, "weightPerLength", per_length, "per_length")
        self.measure(element, "finalTipElevation", result.tip_elevation, "length")
        taper = _add(element, "taperInterval/Taper")
        scale = {"srsName": f"#{self.name}-scale", "srsDimension": "1"}
        extent = _add(taper, "intervalLocation/LinearExtent", id=f"{self.name}-shaft", **scale)
        _add(extent, "gml:posList", f"0 {_text(self._reach)}")
        self.measure(taper, "widthAtTop", pile_type.butt_diameter or self._width, "set")
        self.measure(taper, "widthAtBottom", pile_type.tip_diameter or self._width, "set")
        _add(element, "testPile", self.pile.test)
        self.measure(element, "nominalCapacity", result.credited_bearing, "bearing")
        _add(element, "pileSizeDesignation", pile_type.size or pile_type.description)
        if element.tag == "SteelPipePile":
            _add(element, "openEnded", False)  # Shells and monotubes are driven closed, and filled.

    @property
    def _reach(self) -> float:
        depths = (row.depth for row in self.pile.log)
        return max((self.result.below_cutoff or self.result.length_in_leads or 0.0, *depths))

    @property
    def _width(self) -> float:
        """The nominal width, which a steel pile's size begins with."""
        pile_type = self.result.pile_type
        size = re.search(r"\d{1,4}(?:\.\d+)?", pile_type.size, re.ASCII)
        if size and pile_type.material in (Material.STEEL_H, Material.STEEL_SHELL):
            return float(size[0])
        return pile_type.side or math.nan

    def _rest(self) -> dict[str, Any]:
        """The pile as the record has it, less what the table of its log holds exactly."""
        data = as_data(self.pile)
        held = {"depth", *(key for key, *_ in _COLUMNS)}
        whole = self.record.units.measures.interval_penetration
        rest = [
            {x: y for x, y in row.items() if x not in held or (x, y) == ("penetration", whole)}
            for row in data.pop("log", ())
        ]
        return data | ({"log": rest} if any(rest) else {})

    def _feature(
        self, root: Element, tag: str, name: str, top: float | None, own: dict[str, Any]
    ) -> Element:
        feature = _add(root, f"samplingFeature/{tag}", id=name)
        _add(feature, "gml:name", self.pile.number)
        if own and self.pile.heat_numbers:
            _add(feature, "gml:name", self.pile.heat_numbers, codeSpace="urn:piledriving:heat")
        _add(feature, "investigationTarget", "Deep Foundation")
        _add(feature, "projectRef", href="#project")
        _own(feature, "otherSamplingFeatureProperty", own)
        place = " ".join(map(_text, place_of(self.record, self.pile) or ()))
        crs, head, tip = {"srsName": f"{_EPSG}/4326", "srsDimension": "2"}, place, place
        if top is not None and (codes := _HEIGHT_CODES.get(self.record.foundation.vertical_datum)):
            height = f"{_EPSG}/{codes[self.record.units]}"
            both = f"http://www.opengis.net/def/crs-compound?1={_EPSG}/4326&2={height}"
            crs = {"srsName": both, "srsDimension": "3"}
            head, tip = (f"{place} {_text(x)}" for x in (top, tidy(top - self._reach)))
        _add(
            _add(feature, "referencePoint/PointLocation", id=f"{name}-top", **crs), "gml:pos", head
        )
        line = _add(feature, "centerLine/LinearExtent", id=f"{name}-line", **crs)
        _add(line, "gml:posList", f"{head} {tip}")
        scale = _add(feature, "linearReferencing/LinearSpatialReferenceSystem", id=f"{name}-scale")
        _add(scale, "gml:identifier", f"{name}-scale", codeSpace="urn:piledriving")
        _add(scale, "glr:linearElement", href=f"#{name}-line")
        method = _add(scale, "glr:lrm/glr:LinearReferencingMethod", id=f"{name}-method")
        for key, value in (
            ("name", "chainage"),
            ("type", "absolute"),
            ("units", self.uom["length"]),
        ):
            _add(method, f"glr:{key}", value)
        return feature

    def activities(self, root: Element) -> None:
        """The first drive, and one more for each redrive and extension."""
        later = [each for each in self.result.timeline if each.stage is not Stage.FINAL]
        for turn, reading in enumerate((self.result.final, *later)):
            name = f"{self.name}-drive{turn + 1}"
            activity = _add(root, "constructionActivity/PileDrivingActivity", id=name)
            _add(activity, "gml:name", reading.label if reading and turn else "first drive")
            _add(activity, "projectRef", href="#project")
            _add(activity, "samplingFeatureRef", href=f"#{self.name}")
            if day := reading.date if reading else self.pile.date:
                self._when(
                    _add(activity, "activityDateTime/TimeInterval", id=f"{name}-time"), day, turn
                )
            self._hammer(activity)
            if not turn:
                self.measure(activity, "totallengthPlacedInLeads", self.pile.length, "length")
            if reading and reading.set is not None:
                self._last_blows(_add(activity, "lastBlowsData/LastBlowsData"), reading)
            if self.pile.log and not turn:
                self._log(_add(activity, "pileDrivingRecord/PileDrivingRecord", id=f"{name}-log"))

    def _when(self, interval: Element, day: dt.date, turn: int) -> None:
        start, end = (None, None) if turn else (self.pile.start_time, self.pile.end_time)
        _add(interval, "start", dt.datetime.combine(day, start) if start else day)
        if start and end and end >= start:
            _add(interval, "end", dt.datetime.combine(day, end))

    def _hammer(self, activity: Element) -> None:
        hammer = self.result.hammer
        element = _add(activity, "hammer/PileDriveHammer", id=f"{activity.get('gml:id')}-hammer")
        kind, action = HAMMER_TERMS[hammer.kind]
        texts = {"modelNumber": hammer.name, "hammerType": kind, "hammerAction": action}
        for tag, text in texts.items():
            if text:
                _add(element, tag, text)
        self.measure(element, "ramRatedEnergyMax", hammer.rated_energy, "energy")
        self.measure(element, "ramWeight", hammer.ram_weight, "weight")
        self.measure(element, "ratedStroke", hammer.max_stroke, "stroke")
        self.measure(element, "helmetWeight", hammer.cap_weight, "weight")

    def _moved(self, result: ReadingResult) -> float | None:
        reading = result.reading
        if reading.penetration is None and reading.blows is not None:
            return self.record.units.measures.interval_penetration
        return reading.penetration

    def _last_blows(self, element: Element, result: ReadingResult) -> None:
        typed = result.reading.set is not None
        self.measure(
            element, "lastBlowsDistance", result.set if typed else self._moved(result), "set"
        )
        _add(element, "blowCount", 1 if typed else result.reading.blows)
        self.measure(element, "averageStrokeLength", result.reading.stroke, "stroke")

    def _log(self, element: Element) -> None:
        name, log = element.attrib["gml:id"], self.result.log
        scale = {"srsName": f"#{self.name}-hole-scale", "srsDimension": "1"}
        tips = _add(element, "pileTipLocation/MultiPointLocation", id=f"{name}-tips", **scale)
        _add(tips, "gml:posList", " ".join(_text(row.depth) for row in log))
        rows = [
            dict(x.reading) | {"penetration": self._moved(x), "bearing": x.bearing} for x in log
        ]
        # The first two always stand, so that no row is empty.
        columns = [
            *_COLUMNS[:2],
            *(x for x in _COLUMNS[2:] if any(r[x[0]] is not None for r in rows)),
        ]
        results = _add(element, "pileDrivingRecordResults/ResultSet")
        parameters = _add(results, "parameters/PropertyParameters", id=f"{name}-columns")
        properties = _add(parameters, "properties")
        for index, (key, code, title, kind) in enumerate(columns, 1):
            column = _add(properties, "Property", id=f"{name}-{code}", index=str(index))
            _add(column, "typeData", "integer" if key == "blows" else "double")
            _add(column, "propertyClass", title, codeSpace=f"{PILE_PROPERTIES}#{code}")
            if kind:
                _add(column, "uom", self.uom.get(kind, kind))
        lines = (",".join("" if r[x[0]] is None else _text(r[x[0]]) for x in columns) for r in rows)
        _add(results, "dataValues", "\n".join(("", *lines, "")), cs=",", ts=" ", decimal=".")
        _add(element, "recordType", "manual")
        _add(element, "hammerRef", href=f"#{self.name}-drive1-hammer")
