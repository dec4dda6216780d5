"""What the pages of load tests and equipment forms ask for."""

from piledriving.calculators.load_test import TOTAL_LOAD_PERCENT
from piledriving.web.calculators.layout import InputBox, Section

_TYPES = [(str(n), f"Type {n}: to {percent}%") for n, percent in TOTAL_LOAD_PERCENT.items()]
_CLOCKS = [("0", "No"), ("-60", "Back an hour"), ("60", "Forward an hour")]

LOAD_TEST = [
    Section(
        "Test",
        [
            InputBox("number", "Test no."),
            InputBox("test_type", "Type", choices=_TYPES),
            InputBox("design_load", "Design load", "bearing"),
            InputBox(
                "increments",
                "Stages, as parts of the total load",
                "%",
                help="From specification 2452.3D3 or the special provisions: 25, 50, 75, 100.",
            ),
            InputBox("hold_minutes", "Hold once stable", "min"),
            InputBox("federal_number", "Fed. no."),
            InputBox("project_engineer", "Project engineer"),
            InputBox("inspector", "Inspector"),
            InputBox("remarks", "Remarks", help="The jack's calibration, for one.", wide=True),
        ],
    ),
    Section(
        "Test pile",
        [
            InputBox("length", "Length", "length", help="From the dials to the tip."),
            InputBox("area", "Cross section", "area"),
            InputBox("modulus", "Modulus of elasticity", "modulus"),
            InputBox("width", "Width or diameter", "set", help="For the Davisson line."),
        ],
    ),
    Section(
        "Reaction piles",
        [
            InputBox("number", "No."),
            InputBox("size", "Size or weight"),
            InputBox("penetration", "Penetration", "length"),
            InputBox("set", "Final set", "set"),
            InputBox("bearing", "Bearing", "bearing"),
            InputBox("hammer", "Hammer"),
        ],
        rows_of="reaction_piles",
    ),
]

DIAL_READING = [
    Section(
        "",
        [
            InputBox("date", "Date"),
            InputBox("time", "Hour"),
            InputBox("load", "Total load", "bearing"),
            InputBox("dial_1", "Dial 1", "set"),
            InputBox("dial_2", "Dial 2", "set"),
            InputBox("recorder", "Recorder"),
            InputBox("remarks", "Remarks"),
        ],
    ),
    Section(
        "Daylight saving",
        [InputBox("clock_change", "Clocks moved since the last reading", choices=_CLOCKS)],
        folded=True,
    ),
]

CONCLUSION = [
    Section(
        "",
        [
            InputBox(
                "failure_load", "Failure load", "bearing", help="Blank if the pile did not fail."
            ),
            InputBox("note", "Note", wide=True),
        ],
    )
]


def _cushion(path: str, layer: str) -> list[InputBox]:
    return [
        InputBox(f"{path}.material", "Material"),
        InputBox(f"{path}.area", "Area", "in²"),
        InputBox(f"{path}.thickness", f"Thickness per {layer}", "in"),
        InputBox(f"{path}.layers", f"No. of {layer}s"),
    ]


EQUIPMENT = [
    Section(
        "Job",
        [
            InputBox("structure", "Structure name or no."),
            InputBox("contractor", "Pile driving contractor or subcontractor"),
        ],
    ),
    Section(
        "Hammer",
        [
            InputBox("manufacturer", "Manufacturer"),
            InputBox("model", "Model no."),
            InputBox("hammer_type", "Hammer type"),
            InputBox("serial_number", "Serial no."),
            InputBox("rated_energy", "Maximum rated energy", "ft-lb"),
            InputBox("rated_stroke", "Stroke at that energy", "ft"),
            InputBox("least_energy", "Operating energy, from", "ft-lb"),
            InputBox("most_energy", "Operating energy, to", "ft-lb"),
            InputBox("least_stroke", "Operating stroke, from", "ft"),
            InputBox("most_stroke", "Operating stroke, to", "ft"),
            InputBox("ram_weight", "Ram weight", "lb"),
            InputBox("modifications", "Modifications", wide=True),
        ],
    ),
    Section(
        "Striker plate",
        [
            InputBox("striker_weight", "Weight", "lb"),
            InputBox("striker_diameter", "Diameter", "in"),
            InputBox("striker_thickness", "Thickness", "in"),
        ],
    ),
    Section("Hammer cushion, material 1", _cushion("hammer_cushion", "plate")),
    Section("Hammer cushion, material 2", _cushion("second_hammer_cushion", "plate"), folded=True),
    Section("Helmet (drive head)", [InputBox("helmet_weight", "Weight", "lb")]),
    Section("Pile cushion", _cushion("pile_cushion", "contents")),
    Section(
        "Pile",
        [
            InputBox("pile_type", "Pile type"),
            InputBox("wall_thickness", "Wall thickness", "in"),
            InputBox("taper", "Taper"),
            InputBox("pile_area", "Cross sectional area", "in²"),
            InputBox("pile_unit_weight", "Weight", "lb/ft"),
            InputBox("ordered_length", "Ordered length", "ft"),
            InputBox("design_load", "Design load", "kips"),
            InputBox("nominal_resistance", "Nominal bearing resistance", "kips"),
            InputBox("splice", "Description of splice", wide=True),
            InputBox("driving_shoe", "Driving shoe or closure plate", wide=True),
        ],
    ),
    Section(
        "Submitted",
        [
            InputBox("submitted_by", "Submitted by"),
            InputBox("submitted_on", "Date"),
            InputBox("telephone", "Telephone no."),
            InputBox("fax", "Fax no."),
        ],
    ),
]

APPROVAL = [
    Section(
        "",
        [
            InputBox("approved", "Decision", choices=[("yes", "Approved"), ("no", "Not approved")]),
            InputBox(
                "note", "Note", help="Name the wave equation analysis, and any limits.", wide=True
            ),
        ],
    )
]
