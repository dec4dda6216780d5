"""What the pages of load tests and equipment forms ask for."""

from piledriving.calculators.load_test import TOTAL_LOAD_PERCENT
from piledriving.web.calculators.layout import Ask, Section

_TYPES = [(str(n), f"Type {n}: to {percent}%") for n, percent in TOTAL_LOAD_PERCENT.items()]
_CLOCKS = [("0", "No"), ("-60", "Back an hour"), ("60", "Forward an hour")]

LOAD_TEST = [
    Section(
        "Test",
        [
            Ask("number", "Test no."),
            Ask("test_type", "Type", choices=_TYPES),
            Ask("design_load", "Design load", "bearing"),
            Ask(
                "increments",
                "Stages, as parts of the total load",
                "%",
                help="From specification 2452.3D3 or the special provisions: 25, 50, 75, 100.",
            ),
            Ask("hold_minutes", "Hold once stable", "min"),
            Ask("federal_number", "Fed. no."),
            Ask("project_engineer", "Project engineer"),
            Ask("inspector", "Inspector"),
            Ask("remarks", "Remarks", help="The jack's calibration, for one.", wide=True),
        ],
    ),
    Section(
        "Test pile",
        [
            Ask("length", "Length", "length", help="From the dials to the tip."),
            Ask("area", "Cross section", "area"),
            Ask("modulus", "Modulus of elasticity", "modulus"),
            Ask("width", "Width or diameter", "set", help="For the Davisson line."),
        ],
    ),
    Section(
        "Reaction piles",
        [
            Ask("number", "No."),
            Ask("size", "Size or weight"),
            Ask("penetration", "Penetration", "length"),
            Ask("set", "Final set", "set"),
            Ask("bearing", "Bearing", "bearing"),
            Ask("hammer", "Hammer"),
        ],
        rows_of="reaction_piles",
    ),
]

DIAL_READING = [
    Section(
        "",
        [
            Ask("date", "Date"),
            Ask("time", "Hour"),
            Ask("load", "Total load", "bearing"),
            Ask("dial_1", "Dial 1", "set"),
            Ask("dial_2", "Dial 2", "set"),
            Ask("recorder", "Recorder"),
            Ask("remarks", "Remarks"),
        ],
    ),
    Section(
        "Daylight saving",
        [Ask("clock_change", "Clocks moved since the last reading", choices=_CLOCKS)],
        folded=True,
    ),
]

CONCLUSION = [
    Section(
        "",
        [
            Ask("failure_load", "Failure load", "bearing", help="Blank if the pile did not fail."),
            Ask("note", "Note", wide=True),
        ],
    )
]


def _cushion(path: str, layer: str) -> list[Ask]:
    return [
        Ask(f"{path}.material", "Material"),
        Ask(f"{path}.area", "Area", "in²"),
        Ask(f"{path}.thickness", f"Thickness per {layer}", "in"),
        Ask(f"{path}.layers", f"No. of {layer}s"),
    ]


EQUIPMENT = [
    Section(
        "Job",
        [
            Ask("structure", "Structure name or no."),
            Ask("contractor", "Pile driving contractor or subcontractor"),
        ],
    ),
    Section(
        "Hammer",
        [
            Ask("manufacturer", "Manufacturer"),
            Ask("model", "Model no."),
            Ask("hammer_type", "Hammer type"),
            Ask("serial_number", "Serial no."),
            Ask("rated_energy", "Maximum rated energy", "ft-lb"),
            Ask("rated_stroke", "Stroke at that energy", "ft"),
            Ask("least_energy", "Operating energy, from", "ft-lb"),
            Ask("most_energy", "Operating energy, to", "ft-lb"),
            Ask("least_stroke", "Operating stroke, from", "ft"),
            Ask("most_stroke", "Operating stroke, to", "ft"),
            Ask("ram_weight", "Ram weight", "lb"),
            Ask("modifications", "Modifications", wide=True),
        ],
    ),
    Section(
        "Striker plate",
        [
            Ask("striker_weight", "Weight", "lb"),
            Ask("striker_diameter", "Diameter", "in"),
            Ask("striker_thickness", "Thickness", "in"),
        ],
    ),
    Section("Hammer cushion, material 1", _cushion("hammer_cushion", "plate")),
    Section("Hammer cushion, material 2", _cushion("second_hammer_cushion", "plate"), folded=True),
    Section("Helmet (drive head)", [Ask("helmet_weight", "Weight", "lb")]),
    Section("Pile cushion", _cushion("pile_cushion", "sheet")),
    Section(
        "Pile",
        [
            Ask("pile_type", "Pile type"),
            Ask("wall_thickness", "Wall thickness", "in"),
            Ask("taper", "Taper"),
            Ask("pile_area", "Cross sectional area", "in²"),
            Ask("pile_unit_weight", "Weight", "lb/ft"),
            Ask("ordered_length", "Ordered length", "ft"),
            Ask("design_load", "Design load", "kips"),
            Ask("nominal_resistance", "Nominal bearing resistance", "kips"),
            Ask("splice", "Description of splice", wide=True),
            Ask("driving_shoe", "Driving shoe or closure plate", wide=True),
        ],
    ),
    Section(
        "Submitted",
        [
            Ask("submitted_by", "Submitted by"),
            Ask("submitted_on", "Date"),
            Ask("telephone", "Telephone no."),
            Ask("fax", "Fax no."),
        ],
    ),
]

APPROVAL = [
    Section(
        "",
        [
            Ask("approved", "Decision", choices=[("yes", "Approved"), ("no", "Not approved")]),
            Ask("note", "Note", help="Name the wave equation analysis, and any limits.", wide=True),
        ],
    )
]
