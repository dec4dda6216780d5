"""The names that reading and writing DIGGS share."""

from ...engineering.equipment import HammerKind, Material

DIGGS = "http://diggsml.org/schemas/3"
NAMESPACES = {
    "xmlns": DIGGS,
    "xmlns:gml": "http://www.opengis.net/gml/3.2",
    "xmlns:glr": "http://www.opengis.net/gml/3.3/lr",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
}
PILE_PROPERTIES = "https://diggsml.org/def/codes/DIGGS/0.1/pil_properties.xml"

OWN_CODES = "urn:piledriving:record:1"
"""The code space of parameters that hold, as JSON, what DIGGS has no exact place for."""

PILE_ELEMENTS = {
    Material.STEEL_H: "SteelHPile",
    Material.STEEL_SHELL: "SteelPipePile",
    Material.MONOTUBE: "SteelPipePile",
    Material.TIMBER: "TimberPile",
    Material.CONCRETE: "ConcretePile",
}
HAMMER_TERMS = {
    HammerKind.GRAVITY: ("drop", ""),
    HammerKind.DIESEL: ("diesel", "single acting"),
    HammerKind.CLOSED_END_DIESEL: ("diesel", "double acting"),
    HammerKind.AIR_STEAM: ("steam/air", "single acting"),
    HammerKind.DOUBLE_ACTING: ("steam/air", "double acting"),
    HammerKind.HYDRAULIC: ("hydraulic", ""),
    HammerKind.VIBRATORY: ("vibratory", ""),
}
"""(hammerType, hammerAction)"""
