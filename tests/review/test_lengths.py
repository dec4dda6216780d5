"""The Bridge Office's lengths stay its own, whatever the field does to the length in force."""

import pkgutil
from importlib import import_module

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.utils.html import strip_tags

from piledriving import migrations
from piledriving.models import Foundation
from piledriving.record_file import changed
from piledriving.reports.document import report_html
from piledriving.reports.forms.parts import Printing
from piledriving.services.errors import Locked, Refused
from piledriving.services.foundations import copy_foundation, create_foundation, update_foundation
from piledriving.services.records import evaluation_of, record_of
from piledriving.services.review import reviewing
from piledriving.services.review.drafts import draft_of
from piledriving.services.review.lengths import (
    Lengths,
    authorize_project_lengths,
    record_phoned_lengths,
)
from tests.review.cast import edit_pile, signed_in

pytestmark = pytest.mark.usefixtures("quick_pdfs")
DRIVEN = {"length": 70, "cutoff": 35, "final": {"stroke": 8, "set": 0.2}}


@pytest.fixture
def answered(test_pile, bridge_office):
    """The office has said 50 ft for pile 2 and 45 ft for the rest, and pile 1 is driven."""
    test_pile.sign(), test_pile.submit()
    reviewing.approve_report(
        actor=bridge_office, report=test_pile.report, initials="B", lengths=Lengths(45, {"2": 50})
    )
    edit_pile(test_pile, "1", **DRIVEN)
    return test_pile


def stored(workflow):
    return Foundation.objects.get(pk=workflow.foundation.pk)


def theirs(foundation):
    return {(x.pile, x.length, x.provisional) for x in record_of(foundation).office_lengths}


def printed(workflow):
    html = " ".join(report_html(Printing(evaluation_of(stored(workflow)), False, None)))
    return " ".join(strip_tags(html.replace("<", " <")).split())


def codes(workflow):
    return {each.code for each in evaluation_of(stored(workflow)).findings}


def change_settings(workflow, *, office_lengths=(), **settings):
    foundation = stored(workflow)
    now = record_of(foundation)
    setup = changed(
        now, foundation=changed(now.foundation, **settings), office_lengths=office_lengths
    )
    update_foundation(
        actor=workflow.inspector, foundation=foundation, setup=setup, version=foundation.version
    )


def test_a_length_changed_in_the_field_is_starred_and_needs_a_name(answered):
    assert "Field Authorized" not in printed(answered)

    change_settings(answered, authorized_length=60, office_lengths=[{"length": 60}])
    assert theirs(stored(answered)) == {("", 45, False), ("2", 50, False)}
    assert "field-length-unnamed" in codes(answered)

    change_settings(answered, length_authorized_by="The engineer")
    form = printed(answered)
    assert "field-length-unnamed" not in codes(answered)
    assert "recommended no. and lengths Pile 2: 50 ft; all others 45 ft" in form
    assert "60.0*" in form
    assert "* Field Authorized" in form
    assert "Pile 1: 60 ft, by The engineer." in form


@pytest.mark.parametrize(("number", "length"), [("1", 60), ("2", 60), ("2", None)])
def test_so_is_one_piles_length_changed_or_cleared(answered, number, length):
    edit_pile(answered, number, authorized_length=length, **DRIVEN)
    assert "field-length-unnamed" in codes(answered)
    assert f"Pile {number}: {length or 45} ft, by a person not named." in printed(answered)


def test_a_file_or_a_copy_brings_no_office_lengths(answered):
    foundation, who = stored(answered), {"actor": answered.inspector}
    source = record_of(foundation)
    source = changed(source, foundation=changed(source.foundation, name="Imported"))
    imported = create_foundation(**who, project=foundation.project, source=source)
    copy = copy_foundation(**who, foundation=foundation, name="Copy")
    assert theirs(imported) == theirs(copy) == set()


def test_a_length_that_was_only_typed_is_not_printed_as_the_offices(test_pile):
    assert "3 F.P. @ 40 ft (as entered in the field)" in printed(test_pile)


def test_a_named_change_is_starred_where_the_office_answered_on_paper(test_pile):
    edit_pile(test_pile, "1", authorized_length=60, length_authorized_by="The engineer", **DRIVEN)
    assert "60.0*" in printed(test_pile)
    assert "Pile 1: 60 ft, by The engineer." in printed(test_pile)


def test_a_phoned_length_is_provisional_until_the_office_confirms_it(answered, bridge_office):
    foundation = stored(answered)
    call = {"project": foundation.project, "lengths": {foundation: Lengths(55)}}
    with pytest.raises(Refused, match="who gave"):
        record_phoned_lengths(actor=answered.inspector, given_by=" ", **call)
    with pytest.raises(PermissionDenied):
        authorize_project_lengths(actor=answered.engineer, **call)

    record_phoned_lengths(actor=answered.inspector, given_by="The office", **call)
    assert theirs(stored(answered)) == {("", 45, False), ("2", 50, False), ("", 55, True)}
    assert {"length-provisional", "field-length-unnamed"} & codes(answered) == {
        "length-provisional"
    }
    assert "all others 45 ft; all others 55 ft (provisional, by phone)" in printed(answered)

    authorize_project_lengths(actor=bridge_office, **call)
    assert theirs(stored(answered)) == {("", 55, False), ("2", 50, False)}
    assert "length-provisional" not in codes(answered)


def test_several_foundations_are_authorized_all_or_nothing(answered, load, walk, bridge_office):
    first = stored(answered)
    signed = load("mndot-length-adjustments", first.project)
    walk(signed).sign()
    with pytest.raises(Locked, match="Pier 1"):
        authorize_project_lengths(
            actor=bridge_office,
            project=first.project,
            lengths={first: Lengths(70), signed: Lengths(70)},
        )
    assert stored(answered).authorized_length == 45


def test_an_upgrade_recovers_earlier_answers_and_changes_no_fingerprint(answered):
    given = stored(answered).office_lengths
    Foundation.objects.update(office_lengths=[])
    signed = draft_of(answered.foundation).fingerprint
    names = (each.name for each in pkgutil.iter_modules(migrations.__path__))
    name = next(each for each in names if each.endswith("_office_lengths"))

    import_module(f"{migrations.__name__}.{name}").copy_earlier_answers(apps, None)

    assert stored(answered).office_lengths == given[::-1]
    assert draft_of(answered.foundation).fingerprint == signed


def test_the_crew_sees_its_lengths_on_the_home_page(answered):
    home = signed_in(answered.inspector).get("/").text
    assert "Authorized with it: Pile 2: 50 ft; all others 45 ft" in strip_tags(home)
