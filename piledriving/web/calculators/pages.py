"""What each calculator's page asks for, and what it takes from a foundation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from piledriving.agencies.results import Evaluation, PileResult
from piledriving.calculators import from_record, shaft
from piledriving.calculators.pulse import PulseConstants
from piledriving.engineering import weights
from piledriving.engineering.formulas import EQUATIONS
from piledriving.engineering.units import Units
from piledriving.web.calculators.layout import Data, InputBox, Section, boxes


@dataclass(frozen=True)
class Page:
    sections: Callable[[Units], Sequence[Section]]
    from_foundation: Callable[[Evaluation, PileResult | None], Data] | None = None
    wide: bool = False
    """The result needs the whole width."""
    posted: bool = False
    """The inputs are too long for an address."""


_BATTER = InputBox("batter", "Batter", help="As 1:4. Blank if plumb.")
_REQUIRED = InputBox("required_bearing", "Required bearing", "bearing")


def _job(*, batter: bool = True) -> list[Section]:
    formula = [
        InputBox(
            "formula",
            "Formula",
            help="LRFD figures run 3 to 3.5 times ASD ones.",
            choices=[(each.value, each.label) for each in EQUATIONS],
            wide=True,
        ),
        InputBox(
            "contract_k", "k", help="In kE/(S + c) × (W + rM)/(W + M).", when="formula: contract"
        ),
        InputBox("contract_c", "c", "set", when="formula: contract"),
        InputBox("contract_r", "r", when="formula: contract"),
        InputBox("counts_anvil", "The anvil is part of M", when="formula: contract"),
        InputBox("wsdot_factor", "Hammer efficiency factor F", when="formula: wsdot"),
    ]
    hammer = [
        InputBox("hammer.name", "Make and model", help="Type a few letters to search the catalog."),
        InputBox("hammer.kind", "Kind"),
        InputBox("hammer.ram_weight", "Ram", "weight"),
        InputBox("hammer.cap_weight", "Cap", "weight"),
        InputBox("hammer.anvil_weight", "Anvil", "weight", when="formula: iowa-enr contract"),
        InputBox("hammer.rated_energy", "Rated energy", "energy"),
        InputBox("hammer.max_stroke", "Maximum stroke", "stroke"),
    ]
    pile = [InputBox("material", "Material"), InputBox("pile_weight", "Pile weight", "weight")]
    return [
        Section("Formula", formula),
        Section("Hammer", hammer),
        Section("Pile", [*pile, _BATTER] if batter else pile),
    ]


_STROKE = InputBox("stroke", "Stroke", "stroke")
_UNUSUAL = Section(
    "Bounce, measured energy and other cases",
    [
        InputBox("bounce", "Bounce", "stroke"),
        InputBox("energy", "Measured energy", "energy", help="Used when there is no stroke."),
        InputBox(
            "bearing_places", "Round bearing to", choices=[("0", "A whole"), ("1", "A tenth")]
        ),
        InputBox(
            "tip_on_rock", "Tip on rock: take the full rating if nothing is measured", wide=True
        ),
        InputBox("batter_all_hammers", "Apply the batter factor whatever the hammer", wide=True),
    ],
    folded=True,
)


def _bearing(units: Units) -> list[Section]:
    per = f"Per {units.measures.interval_name}, unless you give a penetration."
    reading = [
        _STROKE,
        InputBox("blows", "Blows", help=per),
        InputBox("penetration", "Penetration in those blows", "set"),
        InputBox("set", "Or the set per blow", "set"),
        _REQUIRED,
    ]
    return [Section("Reading", reading), *_job(), _UNUSUAL]


def _required_set(units: Units) -> list[Section]:
    return [Section("Target", [_REQUIRED, _STROKE]), *_job(), _UNUSUAL]


def _bearing_chart(units: Units) -> list[Section]:
    chart = [
        InputBox("by", "Columns by"),
        _REQUIRED,
        InputBox("stroke", "Stroke", "stroke", when="by: pile-weight"),
        InputBox(
            "columns",
            "Column values",
            help="With commas between. Blank for a range from the hammer's rating.",
        ),
        InputBox(
            "blow_counts", "Blow counts", help="With commas between. Blank for the usual rows."
        ),
    ]
    return [Section("Chart", chart), *_job(), _UNUSUAL]


def _qualification(units: Units) -> list[Section]:
    contract = [
        InputBox("required_bearing", "Design load", "bearing"),
        InputBox("percent", "Must reach", "%", help="Some special provisions say 160."),
    ]
    return [Section("Contract", contract), *_job(batter=False)]


def _stroke(units: Units) -> list[Section]:
    timing = [
        InputBox(
            "seconds_for_ten_strokes", "Seconds for 10 strokes", help="From blow 1 to blow 11."
        ),
        InputBox("blows_per_minute", "Or blows per minute"),
    ]
    hammer = [
        InputBox("hammer_kind", "Kind"),
        InputBox("ram_weight", "Ram", "weight", help="For the energy."),
        InputBox("max_stroke", "Maximum stroke", "stroke"),
        _BATTER,
    ]
    return [Section("Timing", timing), Section("Hammer and pile", hammer)]


def _named(values: Sequence[object]) -> list[tuple[str, str]]:
    return [(str(value), str(value)) for value in values]


def _weight(units: Units) -> list[Section]:
    sizes = weights.h_sections(units) + weights.shell_sizes(units)
    timber, monotube = "material: timber", "material: monotube"
    pile = [
        InputBox("material", "Material"),
        InputBox("length", "Length", "length"),
        InputBox("size", "Size", when="material: steel-h steel-shell", suggestions=sizes),
        InputBox("side", "Side of the square", "set", when="material: concrete"),
        InputBox("gauge", "Gauge", when=monotube, choices=_named(weights.MONOTUBE_GAUGES)),
        InputBox("condition", "Condition", when=timber),
        InputBox("unit_weight", "Or a known weight", "unit_weight", help="It replaces the tables."),
    ]
    iowa = [
        InputBox("species", "Species", choices=_named(weights.SPECIES)),
        InputBox(
            "circumferences", "Midpoint circumferences", "set", help="Of two or more: 32, 33.5."
        ),
    ]
    mndot = [InputBox("butt_diameter", "Butt", "set"), InputBox("tip_diameter", "Tip", "set")]
    parts = [
        InputBox("type", "Section", choices=_named(weights.MONOTUBE_SECTIONS)),
        InputBox("length", "Length", "length"),
    ]
    return [
        Section("Pile", pile),
        Section("Iowa's method", iowa, when=timber),
        Section("Or Mn/DOT's method, by diameters", mndot, when=timber),
        Section("Sections, from the tip up", parts, when=monotube, rows_of="sections"),
    ]


_CONCRETE = boxes("area_in2", "length_ft", "modulus_ksi", "unit_weight_pcf", "prestress_ksi")


def _tension(units: Units) -> list[Section]:
    hammer = boxes("ram_kips", "stroke_ft", "efficiency", "helmet_kips", "capblock_kips_per_in")
    cushion = boxes(
        "cushion_kips_per_in",
        "plywood_sheets",
        "sheet_thickness_in",
        "plywood_modulus_ksi",
        "cushion_area_in2",
    )
    return [
        Section("Hammer", hammer),
        Section("Pile", _CONCRETE),
        Section("Soil", boxes("side_resistance_kips", "toe_effect_kips", "damping")),
        Section("Cushion", cushion),
        Section(
            "Pulse constants from Goble's tables",
            boxes(*(f"pulse.{name}" for name in PulseConstants.model_fields)),
            note="Leave these blank to use the model.",
            folded=True,
        ),
    ]


def _envelope(units: Units) -> list[Section]:
    trace = [InputBox("trace", wide=True), InputBox("impact_time_ms")]
    return [Section("Pile", _CONCRETE), Section("Measurements", trace)]


def quantity_sections(units: Units) -> list[Section]:
    heading = boxes("structure", "bridge_number", "district", "county", "route", "post_mile")
    people = boxes("calculated_by", "calculated_on", "checked_by", "checked_on")
    row = [InputBox("location"), InputBox("top", unit="length"), InputBox("tip", unit="length")]
    row += boxes("count", "batter")
    return [
        Section("Heading", heading + people),
        Section("Estimate", row, rows_of="rows"),
        Section(
            "Independent check",
            row,
            note="A second person works these rows from the plans.",
            rows_of="check",
        ),
    ]


def _shaft(units: Units) -> list[Section]:
    return [
        Section(
            "Simplified method", boxes(*shaft.SIMPLIFIED), note="Fill in either method, or both."
        ),
        Section(
            "Rigorous method",
            boxes(*shaft.RIGOROUS),
            note="At the top of the column, from a lateral analysis of each load by itself.",
        ),
        Section("Stability ratio", boxes(*shaft.STABILITY)),
    ]


PAGES = {
    "bearing": Page(_bearing, from_record.driving_inputs),
    "required-set": Page(_required_set, from_record.driving_inputs),
    "bearing-chart": Page(_bearing_chart, from_record.driving_inputs, wide=True),
    "stroke": Page(_stroke, from_record.driving_inputs),
    "pile-weight": Page(_weight, from_record.driving_inputs),
    "hammer-qualification": Page(_qualification, from_record.driving_inputs),
    "tension-stress": Page(_tension, from_record.concrete_inputs),
    "tension-envelope": Page(_envelope, from_record.concrete_inputs, posted=True),
    "pile-quantities": Page(quantity_sections, from_record.quantity_inputs, wide=True, posted=True),
    "shaft-equivalent-length": Page(_shaft),
}
