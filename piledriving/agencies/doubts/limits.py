"""Where doubt begins. Each limit is this product's decision, and no agency's."""

from dataclasses import dataclass

from ...engineering.units import Units


@dataclass(frozen=True)
class Limits:
    """Plain numbers, so that field mode receives them and keeps none of its own."""

    longest_stroke: float
    """For a hammer with neither a rating nor a maximum stroke, ft or mm."""
    least_set: float
    """in or mm."""
    most_of_rating: float = 1.15
    unlike: float = 3
    """A set is doubted under 1 / this of the others', and a length under 1 / this of the plan's."""
    fewest_others: int = 3
    most_of_required: float = 3
    most_median_of_required: float = 2.5
    least_of_table_weight: float = 0.8


LIMITS = {Units.US: Limits(15, 0.025), Units.METRIC: Limits(4572, 0.6)}
