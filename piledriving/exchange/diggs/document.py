"""A DIGGS file as elements, with measures in the record's units."""

import math
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ...engineering.units import Units
from ..measures import Unit, convert, unit_spelt
from ..outcome import FileError, shortened
from ..own_exports import size_limits_for
from ..sheets.archive import count_elements
from ..sheets.delimited import decode
from ..tables.fields import Kind
from .vocabulary import DIGGS


class Document:
    def __init__(self, content: bytes) -> None:
        if count_elements(content) > (most := size_limits_for(content).tree):
            raise FileError(f"The file is over the limit of {most:,} XML elements.")
        try:
            # Editors change a file's encoding and leave its declaration, so go by the bytes.
            text, self.notes = decode(content)
            self.root: Element = fromstring(text.lstrip("\ufeff \t\r\n"), forbid_dtd=True)
        except DefusedXmlException:
            raise FileError("XML with a DOCTYPE or entities is not allowed.") from None
        except ParseError as error:
            raise FileError(f"This is not well-formed XML: {error}.") from None
        if not re.fullmatch(rf"\{{{re.escape(DIGGS)}[.\d]*\}}Diggs", self.root.tag):
            raise FileError(f"This is not a DIGGS 3 file: it must open with Diggs in {DIGGS}.")
        for element in self.root.iter():
            element.tag = _local(element.tag)
            element.attrib = {_local(name): value for name, value in element.attrib.items()}
        self._by_id = {each.get("id"): each for each in self.root.iter()}

    def target(self, reference: Element | None, attribute: str = "href") -> Element | None:
        name = "" if reference is None else reference.get(attribute, "").rpartition("#")[2]
        return self._by_id.get(name) if name else None

    def held(self, holder: Element | None) -> Element | None:
        """A property's object, written in place or referred to."""
        return holder[0] if holder is not None and len(holder) else self.target(holder)


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def text_at(element: Element | None, path: str) -> str:
    return "" if element is None else " ".join((element.findtext(path) or "").split())


def unit_named(name: str, place: str) -> Unit:
    if not name:
        raise FileError([(place, "Its unit is not given.")])
    if (unit := unit_spelt(name)) is None:
        if name != "N":
            raise FileError([(place, f"The unit “{shortened(name)}” is not known.")])
        return unit_named("newtons", place)
    return unit


def figure(text: str, place: str) -> float | None:
    """NaN is how the schema says that a required figure is not known."""
    try:
        value = float(text) if text.isascii() and "_" not in text else math.inf
    except ValueError:
        value = math.inf
    if math.isinf(value):
        raise FileError([(place, f"“{shortened(text)}” is not a number.")])
    return None if math.isnan(value) else value


def in_units(value: float, unit: Unit, kind: Kind, units: Units, place: str) -> float:
    wanted = kind.unit(units)
    assert wanted
    try:
        return convert(value, unit, wanted)
    except ValueError as error:
        raise FileError([(place, str(error))]) from None


def measure(element: Element | None, path: str, kind: Kind, units: Units) -> float | None:
    found = None if element is None else element.find(path)
    if element is None or found is None or not (text := (found.text or "").strip()):
        return None
    place = f"{element.tag}, {found.tag}"
    if (value := figure(text, place)) is None:
        return None
    return in_units(value, unit_named(found.get("uom", ""), place), kind, units, place)
