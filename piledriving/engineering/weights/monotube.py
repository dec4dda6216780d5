"""Union Metal Monotube weights, from Iowa DOT's table."""

import re
from collections.abc import Mapping, Sequence

from ..equipment import MonotubeSection
from ..errors import OutOfRange
from ..rounding import plain
from ..units import Units
from .result import PileWeight, feet, from_pounds

MONOTUBE_GAUGES = (11, 9, 7, 5, 3)

# Pounds by section type, then length in feet, then gauge. None: not made in that gauge.
MONOTUBE_WEIGHTS: Mapping[str, Mapping[int, tuple[int | None, ...]]] = {
    "F": {
        25: (338, 421, 502, 591, 711),
        30: (388, 484, 579, 681, 820),
        40: (595, 748, 900, 1059, 1275),
        60: (None, 1213, 1465, 1733, 2093),
        75: (None, None, 1962, 2312, 2792),
    },
    "J": {
        17: (225, 279, 332, 390, 468),
        25: (364, 457, 549, 645, 777),
        33: (None, 653, 786, 924, 1112),
        40: (None, None, 1038, 1221, 1469),
    },
    "Y": {
        10: (139, 171, 202, 239, 285),
        15: (229, 288, 345, 404, 484),
        20: (None, 412, 494, 579, 696),
        25: (None, None, 663, 778, 934),
    },
    "N12": {
        20: (317, 398, 478, 558, 668),
        25: (394, 495, 593, 694, 831),
        30: (471, 589, 708, 829, 993),
        35: (547, 687, 825, 967, 1158),
        40: (625, 784, 942, 1100, 1317),
    },
    "N14": {
        20: (392, 490, 587, 689, 823),
        25: (485, 606, 731, 858, 1025),
        30: (581, 727, 877, 1023, 1222),
        35: (679, 849, 1018, 1194, 1427),
        40: (773, 967, 1166, 1368, 1634),
    },
    "N16": {
        20: (None, 555, 666, 781, 933),
        25: (None, 687, 829, 971, 1161),
        30: (None, 824, 988, 1158, 1384),
        35: (None, 957, 1153, 1352, 1615),
        40: (None, 1095, 1320, 1539, 1840),
    },
    "N18": {
        20: (None, None, 755, 880, 1052),
        25: (None, None, 934, 1095, 1308),
        30: (None, None, 1119, 1311, 1566),
        35: (None, None, 1305, 1522, 1819),
        40: (None, None, 1486, 1741, 2081),
    },
}
MONOTUBE_SECTIONS = tuple(MONOTUBE_WEIGHTS)

# Lets 4.6 m stand for a 15 ft taper.
_TAPER_SLACK_FEET = 0.2


def monotube_weight(
    gauge: int | None, sections: Sequence[MonotubeSection], length: float, units: Units
) -> PileWeight:
    """The sum of the sections, listed from the tip up, adjusted at the top to the pile's length."""
    if gauge is None or gauge not in MONOTUBE_GAUGES:
        raise OutOfRange("gauge", "Type the monotube's gauge: 11, 9, 7, 5 or 3.")
    if not sections:
        raise OutOfRange(
            "sections", "List the monotube's sections from the tip up, such as Y 15 and N14 25."
        )
    runs = [feet(section.length, units) for section in sections]
    weights = [_section_weight(s.type, run, gauge) for s, run in zip(sections, runs, strict=True)]
    working = " + ".join(
        f"{plain(weight, at_most=1)} lb ({section.type}, {plain(run)} ft)"
        for section, run, weight in zip(sections, runs, weights, strict=True)
    )
    total = sum(weights)
    difference = feet(length, units) - sum(runs)
    for section, run, weight in reversed(list(zip(sections, runs, weights, strict=True))):
        if abs(difference) < 0.005:
            break
        part = max(difference, -run)
        total += part * weight / run
        difference -= part
        working += (
            f" {'+' if part > 0 else '−'} {plain(abs(part))} ft at the {section.type} "
            f"section's {plain(weight / run)} lb/ft"
        )
    source = "Iowa DOT, ENR pile tables: standard monotube weights."
    return from_pounds(total, units, working=working, source=source)


def _section_weight(written_type: str, run: float, gauge: int) -> float:
    kind = re.sub(r"[\s-]|TAPER", "", written_type.upper())
    if kind not in MONOTUBE_WEIGHTS:
        raise OutOfRange(
            "sections", f"A monotube section is one of {', '.join(MONOTUBE_SECTIONS)}."
        )
    column = MONOTUBE_GAUGES.index(gauge)
    listed = {n: weight for n, row in MONOTUBE_WEIGHTS[kind].items() if (weight := row[column])}
    if not listed:
        raise OutOfRange("gauge", f"Iowa's table has no {kind} section in {gauge} gauge.")
    nearest = min(listed, key=lambda n: abs(n - run))
    if kind.startswith("N"):
        # N sections are straight, so any length weighs in proportion.
        return listed[nearest] * run / nearest
    if abs(nearest - run) > _TAPER_SLACK_FEET:
        raise OutOfRange(
            "sections",
            f"Iowa's table has {gauge} gauge {kind} tapers of {', '.join(map(str, listed))} ft. "
            "Type one of those lengths, or the pile's weight.",
        )
    return listed[nearest]
