"""Whatever the figures, a calculator gives finite numbers or a refusal."""

import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from piledriving.record_file import RecordError
from tests.calculators.cases import CASES, GOBLE_PILE, IOWA_D22, run

STARTS = [
    *((case["calculator"], case["input"]) for case in CASES),
    ("bearing", IOWA_D22 | {"stroke": 5, "bounce": 0.1, "blows": 10, "penetration": 3}),
    ("bearing-chart", IOWA_D22 | {"stroke": 5, "blow_counts": [1, 90], "required_bearing": 40}),
    ("required-set", IOWA_D22 | {"formula": "fhwa-gates", "stroke": 5, "required_bearing": 40}),
    ("tension-envelope", GOBLE_PILE | {"trace": "0 0 0\n1 900 8\n30 0 0"}),
]


def disturbed(value, draw):
    if isinstance(value, dict):
        return {key: disturbed(each, draw) for key, each in value.items()}
    if isinstance(value, list):
        return [disturbed(each, draw) for each in value]
    if isinstance(value, str):
        return value
    return draw(st.sampled_from([value, value, value, value * 1000, 1, 1e-6, 1e7]))


@pytest.mark.parametrize(("name", "start"), STARTS)
@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.data())
def test_nothing_but_a_result_or_a_refusal(name, start, data):
    with contextlib.suppress(RecordError):
        result = run(name, disturbed(start, data.draw))
        assert json.dumps(result.model_dump(), allow_nan=False)
