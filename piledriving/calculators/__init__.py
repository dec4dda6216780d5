"""The sums that inspectors and engineers would otherwise do on paper. No Django, no database.

>>> round(CALCULATORS["stroke"].run({"seconds_for_ten_strokes": 14}).stroke, 2)
7.54
"""

from collections.abc import Mapping

from .bearing import BEARING, REQUIRED_SET
from .bearing_chart import BEARING_CHART
from .catalogue import search_hammers
from .definition import AnyCalculator, Calculator, Result
from .envelope import TENSION_ENVELOPE
from .qualification import HAMMER_QUALIFICATION
from .quantities import PILE_QUANTITIES
from .shaft import SHAFT_EQUIVALENT_LENGTH
from .stroke import STROKE
from .tension import TENSION_STRESS
from .weight import PILE_WEIGHT

__all__ = ["CALCULATORS", "AnyCalculator", "Calculator", "Result", "search_hammers"]

_ALL: tuple[AnyCalculator, ...] = (
    BEARING,
    REQUIRED_SET,
    BEARING_CHART,
    STROKE,
    PILE_WEIGHT,
    HAMMER_QUALIFICATION,
    TENSION_STRESS,
    TENSION_ENVELOPE,
    PILE_QUANTITIES,
    SHAFT_EQUIVALENT_LENGTH,
)
CALCULATORS: Mapping[str, AnyCalculator] = {calculator.name: calculator for calculator in _ALL}
