"""A remembered verdict is never shown once anything behind it has changed."""

import datetime as dt

import pytest
from django.urls import reverse
from django.utils import timezone

from piledriving.agencies import evaluate
from piledriving.models import Foundation
from piledriving.record_file import changed
from piledriving.services import current
from piledriving.services.current import current_foundation
from piledriving.services.records import evaluation_of
from tests.examples import NAMES, example
from tests.operations import scenes, writes
from tests.operations.installation import Visitor


def afresh():
    return Foundation.objects.get()


@pytest.fixture
def remembered(load):
    name = "mndot-asd-h-pile"
    first = current_foundation(load(name, piles=example(name).piles[-2:]))
    assert current_foundation(afresh()) is first
    return first


@pytest.mark.parametrize("write", writes.WRITES)
def test_a_write_is_seen_at_once(remembered, engineer, write):
    write(afresh(), engineer)
    assert current_foundation(afresh()).evaluation == evaluation_of(afresh())
    assert current_foundation(afresh()).evaluation != remembered.evaluation


def test_a_new_day_is_judged_afresh(remembered, monkeypatch):
    tomorrow = timezone.now() + dt.timedelta(days=1)
    monkeypatch.setattr(current.timezone, "now", lambda: tomorrow)
    assert current_foundation(afresh()) is not remembered


@pytest.mark.parametrize("name", NAMES)
def test_lending_earlier_bearings_changes_no_result(name):
    record = example(name)
    earlier, (first, *others) = evaluate(record), record.piles
    weaker = changed(first, final={"stroke": first.final and first.final.stroke, "set": 2})
    for update in (
        {"piles": (weaker, *others)},
        {"hammer": changed(record.hammer, cap_weight=record.hammer.ram_weight)},
        {"foundation": changed(record.foundation, required_bearing=earlier.required * 2)},
    ):
        after = record.model_copy(update=update)
        assert evaluate(after, earlier=earlier) == evaluate(after) != earlier


@pytest.mark.any_database
def test_two_servers_see_every_write_of_a_third_process(installation):
    job = installation.call(scenes.make_job)
    address = reverse("foundation-summary", args=job["foundations"])
    with installation.serve(workers=1) as one, installation.serve(workers=1) as two:
        engineers = [Visitor(server, session=job["engineer"]) for server in (one, two)]
        shown = [each.get(address).json() for each in engineers]
        for write in writes.WRITES:
            true = installation.call(writes.write_and_summarize, name=write.__name__)
            assert true not in shown, write.__name__
            shown = [each.get(address).json() for each in engineers]
            assert shown == [true, true], write.__name__
