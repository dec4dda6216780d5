"""A mark of its own says which reading is the final one. test_kept_backups.py migrates it."""

import pytest
from django.db import IntegrityError, transaction

from piledriving.services.records import record_of
from tests.examples import example


def test_a_log_row_needs_a_depth_and_a_pile_has_one_final_reading(iowa):
    pile = iowa.piles.first()
    for wrong in ({"final": False}, {"final": True, "depth": 3}):
        with pytest.raises(IntegrityError), transaction.atomic():
            pile.driving_records.create(position=900, set=0.2, **wrong)
    assert record_of(iowa) == example("iowa-steel-diesel")
