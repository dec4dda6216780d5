"""A foundation as field mode needs it: its piles, and every constant behind a bearing.

Devices keep this, and it is part of their saved files. Add keys; never rename or remove one.
"""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from piledriving import models
from piledriving.agencies import Evaluation, evaluate
from piledriving.agencies.as_built import limits_of
from piledriving.agencies.bearings import PileInLeads
from piledriving.agencies.confirmations import PILE_FIGURES, READING_FIGURES
from piledriving.agencies.criteria_equipment import SAME_HAMMER, mismatch, naming_equipment
from piledriving.agencies.doubts import LIMITS, Screening
from piledriving.agencies.verdicts import Doubt
from piledriving.engineering import plausible, readings, values
from piledriving.engineering.criteria_reading import GRAPH_STROKE_SHARE
from piledriving.engineering.rounding import round_up
from piledriving.engineering.units import Measures, Units
from piledriving.record import MOST_LOG_ROWS, MOST_PER_PILE, Pile, Record
from piledriving.record_file import as_data
from piledriving.services.field.rigs import rig_of
from piledriving.services.records import StoredPile, setup_of, stored_piles, with_piles

Data = dict[str, Any]

STROKES_TIMED = 10
# A timed stroke is recorded to 0.1 ft or 10 mm: taps are no more exact than that.
TIMED_STROKE = {
    Units.US: {"per_foot": 1, "step": 0.1},
    Units.METRIC: {"per_foot": readings.MM_PER_FOOT, "step": 10},
}
NEW_PILE = Pile(number="new")


def job_of(foundation: models.Foundation) -> Data:
    stored = stored_piles(foundation.piles.all())
    record = with_piles(setup_of(foundation), (each.pile for each in stored))
    return {
        "id": foundation.pk,
        "uid": str(foundation.uid),
        "version": foundation.version,
        "locked": foundation.locked,
        **job_data(record, stored),
    }


def job_data(record: Record, stored: Sequence[StoredPile]) -> Data:
    evaluation = evaluate(record)
    new_pile = PileInLeads(evaluation.agency, record, NEW_PILE)
    rigs = {(new_pile.hammer, new_pile.pile_type): rig_of(new_pile)}
    piles = []
    for each, result in zip(stored, evaluation.piles, strict=True):
        leads = PileInLeads(evaluation.agency, record, each.pile)
        equipment = leads.hammer, leads.pile_type
        if equipment not in rigs:
            rigs[equipment] = rig_of(leads)
        piles.append(
            {
                "uid": str(each.uid),
                "version": each.version,
                "locked": each.locked,
                "rig": list(rigs).index(equipment),
                "assumed_length": leads.length,
                "pile": as_data(each.pile),
                "doubt": _doubt(result.doubts),
                "criteria": _criteria(record, each.pile) if _has_its_own(each.pile) else None,
            }
        )
    return {
        **_foundation(evaluation),
        **_agency(evaluation),
        **_constants(record.units, evaluation.measures),
        "assumed_length": new_pile.length,
        "criteria": _criteria(record, NEW_PILE),
        "rigs": list(rigs.values()),
        "piles": piles,
    }


def _foundation(evaluation: Evaluation) -> Data:
    record, foundation, setup = evaluation.record, evaluation.record.foundation, evaluation.setup
    with_setup = setup.minimum_initial_bearing if setup and setup.accepted else None
    return {
        "name": foundation.name,
        "project": record.project.number,
        "formula": evaluation.formula.name,
        "cautions": evaluation.formula.cautions(record.hammer),
        "required_bearing": evaluation.required,
        "bearing_with_setup": with_setup,
        "setup_doubt": _setup_doubt(evaluation) if with_setup else None,
        "hammer": as_data(record.hammer),
        "plan_length": foundation.plan_length,
        "refusal_bearing": evaluation.refusal_bearing,
        "cutoff_elevation": foundation.cutoff_elevation,
        "minimum_tip_elevation": foundation.minimum_tip_elevation,
        "usual_length": foundation.authorized_length or foundation.plan_length,
        "redrive_wait_days": foundation.redrive_wait_days,
        "welders": record.welder_names,
        "heats": [each.number for each in record.materials.heats],
        "size": record.pile_type.size,
        "tolerances": vars(limits_of(record)),
    }


def _has_its_own(pile: Pile) -> bool:
    return pile.criteria is not None or pile.pile_type is not None


def _criteria(record: Record, pile: Pile) -> Data | None:
    if (criteria := record.criteria_of(pile)) is None:
        return None
    named = naming_equipment(record, criteria)
    with_its_hammer = pile.model_copy(update={"hammer": named.hammer})
    return as_data(named) | {"other_pile_type": bool(mismatch(record, criteria, with_its_hammer))}


def _doubt(doubts: Sequence[Doubt]) -> Data | None:
    return asdict(doubts[0]) if doubts else None


def _setup_doubt(evaluation: Evaluation) -> Data | None:
    """Why set-up is in doubt, and under what bearing a pile relies on the doubted part."""
    screening = Screening(evaluation.agency, evaluation.record, evaluation.piles, evaluation.setup)
    doubt = _doubt(sorted(screening.setup_doubts, key=lambda each: each.confirmable))
    return doubt and {**doubt, "under": round_up(evaluation.required / screening.undoubted_credit)}


def _agency(evaluation: Evaluation) -> Data:
    agency = evaluation.agency
    return {
        "bearing_places": agency.bearing_places,
        "redrive": agency.redrive,
        "full_rating_on_rock": agency.full_rating_on_rock,
        "extensions_ignored_up_to": agency.extensions_ignored_up_to,
        "lists_extensions": "welds" not in agency.unused_fields,
        "has_test_piles": agency.has_test_piles,
        "owns_cutoffs": agency.owns_cutoffs,
    }


def _constants(units: Units, measures: Measures) -> Data:
    return {
        "measures": {**asdict(measures), "interval_penetration": measures.interval_penetration},
        "rated_share": readings.RATED_SHARE,
        "graph_stroke_share": GRAPH_STROKE_SHARE,
        "same_hammer": SAME_HAMMER,
        "batter_friction": readings.BATTER_FRICTION,
        "timing": {
            "strokes": STROKES_TIMED,
            "coefficient": readings.TIMING_COEFFICIENT,
            "offset": readings.TIMING_OFFSET,
            "flattest_batter": readings.TIMING_FLATTEST_BATTER,
            **TIMED_STROKE[units],
        },
        "doubt_limits": asdict(LIMITS[units]),
        "confirmed_figures": {"reading": READING_FIGURES, "pile": PILE_FIGURES},
        "usual": plausible.usual_ranges(units),
        "limits": {
            "log_rows": MOST_LOG_ROWS,
            "per_pile": MOST_PER_PILE,
            "largest": values.LARGEST,
            "smallest": values.SMALLEST,
        },
    }
