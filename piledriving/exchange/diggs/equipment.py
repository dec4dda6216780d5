"""The hammer and pile type that a DIGGS file describes, filled in from the base."""

import math
import re
from typing import Any
from xml.etree.ElementTree import Element

from ...engineering.equipment import Hammer, HammerKind, Material, PileType
from ...engineering.errors import OutOfRange
from ...engineering.rounding import plain
from ...engineering.units import Units
from ...engineering.weights import pile_weight
from ...record_file import as_data, validate
from ..measures import GRAVITY
from ..outcome import FileError, shortened
from ..tables.fields import Kind
from .document import measure, text_at
from .vocabulary import PILE_ELEMENTS

_POUNDS_PER_FOOT = {"lbf/ft": 1, "lbm/ft": 1, "klbf/ft": 1000}
_KILOGRAMS_PER_METRE = {"kg/m": 1, "kgf/m": 1, "N/m": 1 / GRAVITY, "kN/m": 1000 / GRAVITY}
_ONE_POUND_PER_FOOT = 0.45359237 / 0.3048


def hammer_of(
    element: Element | None, cap: Element | None, known: Hammer, units: Units, notes: list[str]
) -> Hammer:
    ram = measure(element, "ramWeight", Kind.WEIGHT, units)
    if ram is None:
        notes.append("The file gives no hammer with a ram weight, so the foundation's was used.")
        return known
    given: dict[str, Any] = {
        "name": " ".join(filter(None, (text_at(element, x) for x in ("make", "modelNumber"))))
        or text_at(element, "name"),
        "kind": _kind(element, known),
        "number": text_at(element, "serialNumber"),
        "ram_weight": ram,
        "rated_energy": measure(element, "ramRatedEnergyMax", Kind.ENERGY, units),
        "max_stroke": measure(element, "ratedStroke", Kind.STROKE, units),
    }
    caps = [
        measure(element, "helmetWeight", Kind.WEIGHT, units),
        measure(cap, "weight", Kind.WEIGHT, units),
    ]
    if any(weight is not None for weight in caps):
        given["cap_weight"] = sum(weight or 0 for weight in caps)
    # Another hammer's rating would be wrong, but leaving out a cap would overstate the bearing.
    same = math.isclose(ram, known.ram_weight, rel_tol=0.005) and given["kind"] is known.kind
    lent = {x: y for x, y in as_data(known).items() if same or x.startswith(("cap", "anvil"))}
    for key in ("cap_weight", "anvil_weight"):
        if key not in given and key in lent:
            notes.append(
                f"The file gives no {key.replace('_', ' ')}, so the foundation's "
                f"{plain(lent[key])} {units.measures.weight} was used. Check it."
            )
    hammer = validate(Hammer, lent | {x: y for x, y in given.items() if y not in (None, "")})
    notes.append(
        f"The hammer is the file's: {hammer.name or hammer.kind.label}, with a ram of "
        f"{plain(ram, at_most=0)} {units.measures.weight}."
    )
    return hammer


def _kind(element: Element | None, known: Hammer) -> HammerKind:
    words = f"{text_at(element, 'hammerType')} {text_at(element, 'hammerAction')}".lower()
    double = bool(re.search("double|closed|differential", words))
    if "diesel" in words:
        return HammerKind.CLOSED_END_DIESEL if double else HammerKind.DIESEL
    if re.search("air|steam", words):
        return HammerKind.DOUBLE_ACTING if double else HammerKind.AIR_STEAM
    for pattern, kind in (
        ("hydraul", HammerKind.HYDRAULIC),
        ("vibr", HammerKind.VIBRATORY),
        ("drop|gravity", HammerKind.GRAVITY),
    ):
        if re.search(pattern, words):
            return kind
    if not text_at(element, "hammerType"):
        return known.kind
    cause = f"“{shortened(words)}” is not diesel, air, steam, hydraulic, drop or vibratory."
    raise FileError([("PileDriveHammer, hammerType", cause)])


def pile_type_of(element: Element, known: PileType, units: Units, notes: list[str]) -> PileType:
    material = next((x for x, tag in PILE_ELEMENTS.items() if tag == element.tag), None)
    if material is None:
        return known
    size = text_at(element, "pileSizeDesignation")
    width = measure(element, "taperInterval/Taper/widthAtTop", Kind.SET, units)
    wall = measure(element, "wallThickness", Kind.SET, units)
    if material is Material.STEEL_SHELL and width and wall:
        size = f"{width:g} x {wall:g}"
    given = {
        "material": material,
        "size": size,
        "unit_weight": _unit_weight(element, units),
        "side": measure(element, "sideLength", Kind.SET, units),
    }
    found = validate(PileType, given)
    weight, weight_known = _weight(found, units), _weight(known, units)
    alike = weight is None or math.isclose(weight, weight_known or 0, rel_tol=0.01)
    if PILE_ELEMENTS[known.material] == element.tag and alike:
        return known
    notes.append(f"The pile type is the file's: {found.description}.")
    return found


def _unit_weight(element: Element, units: Units) -> float | None:
    found = element.find("weightPerLength")
    if found is None:
        return None
    sizes = {x: y * _ONE_POUND_PER_FOOT for x, y in _POUNDS_PER_FOOT.items()} | _KILOGRAMS_PER_METRE
    try:
        metric = float(found.text or "") * sizes[found.get("uom", "")]
    except (KeyError, ValueError):
        cause = f"Give a number in one of: {', '.join(sizes)}."
        raise FileError([(f"{element.tag}, weightPerLength", cause)]) from None
    return round(metric / _ONE_POUND_PER_FOOT if units is Units.US else metric, 6)


def _weight(pile_type: PileType, units: Units) -> float | None:
    try:
        return pile_weight(pile_type, 10, units).weight
    except OutOfRange:
        return None
