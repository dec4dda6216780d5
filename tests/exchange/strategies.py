"""Records with awkward text and every kind of part."""

import datetime as dt

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

from tests.examples import NAMES, example

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],
)

AWKWARD = [
    "=1+1", "'=1+1", "+A1", "-", "@SUM(A1)", '"', '","', ",5", "do", "Total", "n/a", "007", "1-2",
    "a,b;c\td", "two\nlines,,,,,,,,,,,,", "_x0041_", "<b>&amp;", "'", "TRUE", "#N/A", "Pile No.",
]  # fmt: skip
letters = st.characters(exclude_categories=("Cs", "Cc", "Cn"))
text = st.one_of(st.sampled_from(AWKWARD), st.text(letters, min_size=1, max_size=12))
names = text.filter(str.strip)
dates = st.dates(dt.date(1950, 1, 1), dt.date(2100, 1, 1))
flags = st.booleans()


def figures(low, high):
    return st.integers(round(low * 1000), round(high * 1000)).map(lambda x: x / 1000)


def some(required=None, **optional):
    return st.fixed_dictionaries(required or {}, optional=optional)


def readings(required=None, **more):
    rest = some(
        required,
        stroke=figures(1, 4000),
        stroke_timed=flags,
        stroke_carried=flags,
        counted=st.sampled_from(["heard", "tapped", "typed"]),
        bounce=figures(0, 0.4),
        energy=figures(1, 90000),
        set=figures(0, 30),
        blows_per_minute=figures(1, 90),
        weight=figures(1, 9000),
        reported_bearing=figures(0, 2000),
        note=text,
        **more,
    )
    moved = st.one_of(st.sampled_from([12, 250]), figures(0, 300))
    count = st.one_of(st.just({}), some({"blows": st.integers(0, 2000)}, penetration=moved))
    return st.builds(lambda a, b: a | b, rest, count)


def few(part):
    return st.lists(part, max_size=3)


lengths = figures(1, 200)
piles = some(
    {"number": names},
    **dict.fromkeys(("test", "extra_length_directed", "tip_protection", "tip_on_rock"), flags),
    **dict.fromkeys(("length", "cutoff", "plan_length", "authorized_length", "batter"), lengths),
    **dict.fromkeys(("weight", "cap_weight", "analyzer_resistance"), figures(1, 9000)),
    **dict.fromkeys(("x", "y", "cutoff_elevation", "latitude", "longitude"), figures(-90, 90)),
    **dict.fromkeys(("orientation", "batter_direction", "driving_minutes"), figures(0, 360)),
    **dict.fromkeys(("heat_numbers", "cap_number", "preboring", "jetting", "remarks"), text),
    **dict.fromkeys(("accepted_reason", "accepted_by", "analyzer_report"), text),
    **dict.fromkeys(("date", "analyzer_date"), dates),
    **dict.fromkeys(("start_time", "end_time"), st.times().map(lambda x: x.replace(microsecond=0))),
    log_top_elevation=figures(-90, 90),
    logged=flags,
    authorized_splices=st.integers(0, 3),
    hammer=some({"kind": st.just("diesel"), "ram_weight": figures(500, 9000)}, name=text),
    pile_type=some({"material": st.sampled_from(["timber", "concrete", "monotube"])}, size=text),
    final=readings(),
    log=few(readings({"depth": figures(0, 200)}, length=lengths)),
    redrives=few(readings(date=dates)),
    extensions=few(
        readings(
            {"added": lengths},
            cutoff=lengths,
            welds=st.integers(0, 3),
            date=dates,
            welder=text,
            authorized_by=text,
        )
    ),
    state_cutoffs=few(some({"length": lengths}, source=text, heat_number=text)),
    stoppages=few(some({"minutes": figures(0, 90)}, reason=text, depth=lengths)),
)


@st.composite
def records(draw):
    return example(
        draw(st.sampled_from(NAMES)),
        foundation=draw(
            some(
                {"latitude": figures(40, 49), "longitude": figures(-97, -89)},
                vertical_datum=st.sampled_from(["navd88", "ngvd29"]),
                name=text,
                remarks=text,
            )
        ),
        project=draw(some(number=text, contractor=text, railroads=few(names))),
        piles=draw(st.lists(piles, max_size=3, unique_by=lambda x: x["number"].strip().casefold())),
    )
