"""Small made-up tables, and records driven to them."""

from piledriving.agencies import evaluate
from piledriving.record import Record
from piledriving.record_file import validate


def table(kind, *rows, **more):
    """Each row is (bearing, blows, stroke)."""
    named = [dict(zip(("bearing", "blows", "stroke"), row, strict=True)) for row in rows]
    return {"kind": kind, "source": "Made-up table, 5/1/2026", "rows": named, **more}


CURVES = table(
    "curves", (200, 30, 7), (260, 60, 7), (320, 120, 7), (240, 30, 9), (320, 60, 9), (400, 120, 9)
)
GRAPH = table("graph", (150, 20, 6), (250, 50, 7), (350, 110, 8))
CHART = table("stroke-table", (280, 90, 7), (280, 60, 8), (280, 45, 9))
HAMMER = {"name": "D19-42", "kind": "diesel", "ram_weight": 4190, "cap_weight": 1720}


def record(criteria, *finals, agency="general", units="us", hammer=None, piles=(), **settings):
    driven = [{"final": final} for final in finals] + list(piles)
    usual = {"date": "2026-05-04", "length": 50 if units == "us" else 15, "cutoff": 2}
    data = {
        "agency": agency,
        "units": units,
        "project": {"number": "B-17"},
        "foundation": {
            "name": "Pier 1",
            "formula": "criteria",
            "criteria": criteria,
            "required_bearing": 280,
            "plan_length": usual["length"],
            **settings,
        },
        "pile_type": {"material": "steel-h", "size": "HP 12x53" if units == "us" else "HP 310x79"},
        "hammer": HAMMER | (hammer or {}),
        "piles": [{"number": str(n), **usual, **each} for n, each in enumerate(driven, 1)],
    }
    return validate(Record, data)


def judged(*arguments, **options):
    """Return the first pile's result."""
    return evaluate(record(*arguments, **options)).piles[0]


def messages(evaluation, code):
    return [each.message for each in evaluation.findings if each.code == code]
