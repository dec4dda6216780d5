"""A load test, an equipment form and a quantity estimate for the demo, all made up."""

import datetime as dt

from piledriving.calculators.equipment_form import Approval, EquipmentData
from piledriving.calculators.from_record import equipment_inputs
from piledriving.calculators.load_test import DialReading, LoadTestData, ReactionPile
from piledriving.calculators.quantities import QuantitiesInput
from piledriving.engineering.rounding import half_up
from piledriving.engineering.units import Units
from piledriving.engineering.weights.steel import STEEL_WEIGHT
from piledriving.models import Foundation, User
from piledriving.services import data_forms
from piledriving.services.records import evaluation_of

MADE_UP = "Made-up figures, for the demonstration."
STAGES = (25, 50, 75, 100)
# (percent of the total load, inches settled on loading, and after 15 and 30 minutes)
SETTLEMENTS = (
    (0, (0,)),
    (25, (0.041, 0.046, 0.047)),
    (50, (0.102, 0.114, 0.118)),
    (75, (0.196, 0.221, 0.229)),
    (100, (0.405, 0.478, 0.487)),
    (50, (0.416, 0.411)),
    (0, (0.309, 0.296)),
)


def add_data_forms(*, foundation: Foundation, inspector: User, engineer: User) -> None:
    """`foundation` is of driven H-piles in US units, with a weight per foot."""
    evaluation, project = evaluation_of(foundation), foundation.project
    pile = evaluation.piles[0]
    driven_on = pile.pile.date or dt.date(2005, 11, 8)
    contents = LoadTestData(
        number="1",
        test_type=1,
        design_load=evaluation.required,
        increments=STAGES,
        length=pile.below_cutoff or 40,
        area=half_up((pile.pile_type.unit_weight or 57) / STEEL_WEIGHT[Units.US], 1),
        modulus=29_000,
        width=10,
        inspector=str(inspector),
        project_engineer=str(engineer),
        remarks=MADE_UP,
        reaction_piles=tuple(
            ReactionPile(number=number, size=pile.pile_type.size) for number in ("R-1", "R-2")
        ),
    )
    test = data_forms.create_load_test(
        actor=inspector, pile=foundation.piles.get(number=pile.number), contents=contents
    )
    readings = _readings(driven_on + dt.timedelta(days=3), contents.total_load)
    data_forms.put_dial_readings(
        actor=inspector, test=test, version=1, at=slice(0), readings=readings
    )

    equipment = EquipmentData(**equipment_inputs(evaluation))
    form = data_forms.create_equipment_form(actor=inspector, project=project, contents=equipment)
    approval = Approval(approved=True, note=MADE_UP)
    data_forms.decide_equipment_form(actor=engineer, form=form, version=1, approval=approval)

    rows = [{"location": str(foundation), "top": 790, "tip": 755, "count": len(evaluation.piles)}]
    estimate = QuantitiesInput.model_validate({"structure": MADE_UP, "rows": rows, "check": rows})
    data_forms.save_quantity_estimate(actor=engineer, project=project, version=0, contents=estimate)


def _readings(day: dt.date, total_load: float) -> list[DialReading]:
    readings, moment = [], dt.datetime.combine(day, dt.time(8))
    for percent, settlements in SETTLEMENTS:
        for count, settled in enumerate(settlements):
            moment += dt.timedelta(minutes=15 if count else 5)
            readings.append(
                DialReading(
                    date=day,
                    time=moment.time(),
                    load=total_load * percent / 100,
                    dial_1=half_up(settled * 1.02, 3),
                    dial_2=half_up(settled * 0.98, 3),
                )
            )
    return readings
