"""The home page, the archive, the history and a project's people."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from piledriving.demo.reports import STAGES, advance_reports
from piledriving.models import Membership, Report, Role, State
from piledriving.services.access import role_in
from piledriving.services.review.changes import Line
from piledriving.services.review.corrections import withdraw
from tests.review.cast import edit_pile, in_district, signed_in

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def home(user):
    return [each["name"] for each in signed_in(user).get("/").context["sections"]]


def test_home_follows_a_report_from_person_to_person(clean, guest, dlse, bridges):
    def homes():
        return [home(user) for user in (clean.inspector, clean.engineer, dlse, bridges)]

    assert homes() == [["unsent"], ["unsent"], [], []]
    assert home(guest) == []
    for step, expected in [
        (clean.sign, [["sent"], ["sign"], [], []]),
        (clean.submit, [["sent"], ["sent"], ["review"], []]),
        (clean.approve, [["sent"], ["sent"], ["decided"], ["review"]]),
        (clean.send_back, [["sign"], ["sign"], ["decided"], ["decided"]]),
        (clean.sign, [["sent"], ["sign"], ["decided"], ["decided"]]),
        (
            lambda: withdraw(actor=clean.inspector, report=clean.report),
            [["unsent"], ["unsent"], ["decided"], ["decided"]],
        ),
    ]:
        step()
        assert homes() == expected


def test_an_unfinished_foundation_is_no_reminder(clean):
    edit_pile(clean, "1", final=None)
    assert home(clean.engineer) == []


def test_the_demo_reaches_every_state_and_lists_take_no_more_queries(
    load, walk, inspector, engineer, dlse
):
    def walk_all():
        foundations = {
            stage: load(
                "mndot-asd-h-pile" if "test" in stage else in_district("iowa-timber-gravity")
            )
            for stage in STAGES
        }
        load("iowa-timber-gravity")
        for _ in range(2):
            advance_reports(foundations=foundations, inspector=inspector, engineer=engineer)

    def queries():
        counts = []
        for client in [signed_in(user) for user in (inspector, engineer, dlse)]:
            for url in ("/", "/archive/", "/waiting/review/", "/waiting/sent/"):
                with CaptureQueriesContext(connection) as made:
                    assert client.get(url).status_code == 200
                counts.append(len(made))
        return counts

    walk_all()
    assert set(Report.objects.values_list("state", flat=True)) == set(State) - {State.DRAFT}
    assert Report.objects.count() == len(STAGES)
    few = queries()
    walk_all()
    assert queries() == few


def test_the_archive_is_searched_by_each_column(load, walk, engineer, dlse, outsider):
    for name in ("iowa-steel-diesel", "iowa-timber-gravity", "mndot-asd-h-pile"):
        last = walk(load(in_district(name)))
        last.sign(), last.submit(), last.accept()
    last.reopen(), last.sign(), last.submit()
    unaccepted = walk(load(in_district("mndot-lrfd-h-pile")))
    unaccepted.sign(), unaccepted.submit()

    def search(user=engineer, **typed):
        page = signed_in(user).get(reverse("archive"), typed).context["page"]
        return sorted(f"{each.county} {each.number}" for each in page)

    assert search() == ["Linn 1", "Marshall 1", "Washington 1"]
    assert search(dlse) == ["Linn 1", "Marshall 1"]
    assert search(outsider) == []
    assert search(county="linn") == search(project_number="brm-4062") == ["Linn 1"]
    assert search(bridge="82500") == search(until="12/31/05") == ["Washington 1"]
    assert search(pile_types="pine timber") == search(hammers="gravity") == ["Marshall 1"]
    assert search(hammers="delmag", since="5/24/2006", until="2006-05-24") == ["Linn 1"]
    assert search(pile_types="H-pile 10x57") == ["Washington 1"]
    assert search(pile_types="hp10x57") == search(county="Washington County") == ["Washington 1"]
    for odd in ({"county": "%"}, {"county": "\0"}, {"since": "soon"}, {"county": "' OR 1=1 --"}):
        assert search(**odd) == []
    last.accept()
    assert search(county="wash") == ["Washington 2"]


def test_a_piles_history_has_who_when_before_and_after(clean, guest):
    pile = clean.foundation.piles.get(number="2")
    edit_pile(clean, "2", cutoff=7.25, redrives=[{"stroke": 10, "set": 0.5}], remarks="<i>")
    edit_pile(clean, "3", cutoff=1)

    page = signed_in(guest).get(reverse("pile-history", args=[pile.pk]))

    (change, _, lines), (first, _, _) = page.context["entries"]
    assert (change.actor, first.action) == (clean.inspector, "added")
    assert Line("Cut-off", f"{pile.cutoff:g} ft", "7.25 ft") in lines
    assert Line("Redrive 1", "", "stroke 10 ft, set 0.5 in") in lines
    assert "&lt;i&gt;" in page.text
    whole = signed_in(guest).get(reverse("foundation-history", args=[clean.foundation.pk]))
    assert [each[0].subject for each in whole.context["entries"][:2]] == ["Pile 3", "Pile 2"]


def assign(actor, project, person, **data):
    url = reverse("project-people", args=[project.pk])
    return signed_in(actor).post(
        url, {"person": person.username if "add" in data else person.pk, **data}
    )


def test_the_engineer_adds_changes_and_removes_people(iowa, engineer, outsider):
    project = iowa.project
    for data, role in [
        ({"add": "", "role": "guest"}, Role.GUEST),
        ({"role": "inspector"}, Role.INSPECTOR),
        ({"role": "owner"}, Role.INSPECTOR),
        ({"role": "inspector", "remove": ""}, None),
    ]:
        assign(engineer, project, outsider, **data)
        assert role_in(outsider, project) is role
    assert project.changes.filter(subject="Role of Test Outsider").count() == 3


def test_the_last_engineer_leaves_only_once_there_is_another(iowa, inspector, engineer, outsider):
    assign(engineer, iowa.project, engineer, role="engineer", remove="")
    assert role_in(engineer, iowa.project) is Role.ENGINEER
    assign(engineer, iowa.project, outsider, add="", role="engineer")
    assign(engineer, iowa.project, engineer, role="engineer", remove="")
    assert role_in(engineer, iowa.project) is None


def test_an_inspector_assigns_roles_only_while_there_is_no_engineer(iowa, inspector, engineer):
    assert assign(inspector, iowa.project, inspector, role="engineer").status_code == 403
    Membership.objects.filter(user=engineer).delete()
    assign(inspector, iowa.project, inspector, remove="")
    assign(inspector, iowa.project, engineer, add="", role="engineer")
    assert [role_in(each, iowa.project) for each in (inspector, engineer)] == [
        "inspector",
        "engineer",
    ]


def test_an_administrator_gives_a_role_on_any_project(iowa, admin_client, outsider):
    data = {"project": iowa.project_id, "role": "engineer"}
    admin_client.post(reverse("person-role", args=[outsider.pk]), data)
    assert role_in(outsider, iowa.project) is Role.ENGINEER
