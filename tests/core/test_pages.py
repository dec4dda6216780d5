"""The set-up, pile, pay and stock pages, through their forms."""

import html
import re
import uuid

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from piledriving.models import Change, Foundation, Project
from piledriving.record_file import changed
from piledriving.services.foundations import update_foundation
from piledriving.services.records import evaluation_of, pile_of, record_of, setup_of
from tests.examples import example_data


@pytest.fixture
def client(client, inspector):
    client.force_login(inspector)
    return client


def text(response):
    return html.unescape(response.content.decode())


def opened(client, url):
    """What a browser would send if the page's main form were saved untouched."""
    context = client.get(url).context
    group = context.get("forms")
    forms = list(group.values() if isinstance(group, dict) else getattr(group, "forms", ()))
    forms = forms or [context["form"]]
    for formset in (getattr(group, "welders", None), context.get("stoppages")):
        if formset is not None:
            forms += [formset.management_form, *formset]
    data = {box.html_name: box.value() for form in forms for box in form}
    data["version"] = context.get("version")
    return {name: value for name, value in data.items() if value is not None and value is not False}


def confirmed(client, url, data, **more):
    asked = client.post(url, data)
    token = re.search(r'name="confirm" value="(\w+)"', text(asked))[1]
    assert client.post(url, {**data, "confirm": token, **more}).status_code == 302
    return text(asked)


def setup_url(foundation):
    return reverse("foundation-setup", args=[foundation.pk])


def bearings(foundation):
    return [pile.bearing for pile in evaluation_of(Foundation.objects.get(pk=foundation.pk)).piles]


class TestSetUp:
    @pytest.mark.parametrize("name", ["iowa-steel-diesel", "mndot-asd-metric"])
    def test_saving_untouched_changes_nothing(self, client, load, name):
        url = setup_url(load(name))
        before = Change.objects.count()
        assert client.post(url, opened(client, url)).status_code == 302
        assert Change.objects.count() == before

    @pytest.mark.parametrize(
        ("name", "typed", "error"),
        [
            ("hammer-ram_weight", "0", "Must be more than 0"),
            ("hammer-ram_weight", "NaN", "is not a number"),
            ("hammer-ram_weight", "2200 kg", "measured in lb"),
            ("required_bearing", "-35", "Must be more than 0"),
            ("pile_type-material", "concrete", "Choose the contract formula"),
            ("formula", "contract", "Type the formula's k"),
            ("formula", "", "wrong formula builds an unsafe bridge"),
            ("welders-0-expires", "31/12/07", "is not a date"),
            ("welders-0-name", "", "This is required"),
        ],
    )
    def test_the_impossible_is_refused_and_typing_kept(self, client, iowa, name, typed, error):
        url = setup_url(iowa)
        page = text(client.post(url, {**opened(client, url), name: typed, "station": "1+23"}))
        assert error in page
        assert 'value="1+23"' in page
        assert Foundation.objects.get().station == "322+82"

    def test_a_change_of_formula_shows_what_it_does_first(self, client, mndot):
        url = setup_url(mndot)
        asked = confirmed(client, url, {**opened(client, url), "formula": "mndot-lrfd"})
        assert "from Mn/DOT ASD to Mn/DOT LRFD" in asked
        assert "Pile T-1: 143 (pass) becomes 392 (unconfirmed)" in asked
        assert "looks like an ASD figure" in asked
        assert bearings(mndot)[0] == 392

    def test_editing_a_hammer_leaves_other_foundations_alone(self, client, iowa, load):
        other = load("iowa-steel-diesel", project=iowa.project, foundation={"name": "Pier"})
        assert other.hammer == iowa.hammer
        url = setup_url(iowa)
        confirmed(client, url, {**opened(client, url), "hammer-cap_weight": "1000"})
        assert (bearings(iowa)[0], bearings(other)[0]) == (41.4, 37.0)

    def test_a_slip_in_another_materials_box_does_not_stop_the_save(self, client, iowa):
        url = setup_url(iowa)
        client.post(url, {**opened(client, url), "pile_type-sections": "Y15", "station": "1+23"})
        assert Foundation.objects.get().station == "1+23"

    def test_a_weight_that_cannot_be_found_says_why(self, client, iowa):
        typed = {"pile_type-material": "timber", "pile_type-circumferences": "32 33", "length": 30}
        answer = client.get(reverse("project-weigh", args=[iowa.project.pk]), typed).json()
        assert answer["text"].startswith("Midpoint circumferences (in): ")

    def test_a_hammer_that_came_part_way_spares_the_driven_piles(self, client, iowa):
        url = setup_url(iowa)
        data = {**opened(client, url), "hammer-cap_weight": "1000"}
        confirmed(client, url, data, scope="to-come")
        assert bearings(iowa)[0] == 37.0
        assert Foundation.objects.get().hammer.cap_weight == 1000

    @pytest.mark.parametrize("version", [1, ""])
    def test_a_stale_or_unversioned_form_shows_the_other_change(
        self, client, iowa, engineer, version
    ):
        url, setup = setup_url(iowa), setup_of(iowa)
        data = opened(client, url)
        theirs = changed(setup, foundation=changed(setup.foundation, station="9+99"))
        update_foundation(actor=engineer, foundation=iowa, setup=theirs, version=1)
        page = text(client.post(url, {**data, "version": version, "remarks": "Mine"}))
        assert "<td>9+99</td><td>322+82</td>" in page
        assert Foundation.objects.get().remarks == ""

    def test_an_inspector_cannot_accept_set_up(self, client, mndot):
        url = setup_url(mndot)
        client.post(url, {**opened(client, url), "accept_setup": "on"})
        assert not Foundation.objects.get().accept_setup

    def test_a_metric_project_offers_only_metric(self, client, load):
        page = text(client.get(setup_url(load("mndot-asd-metric"))))
        assert "Required bearing (kN)" in page
        assert not re.search(r"\((ft|lb|tons|in)\)|MPF12", page)

    def test_a_copy_has_the_plan_and_no_readings(self, client, mndot):
        client.post(reverse("foundation-copy", args=[mndot.pk]), {"name": "East Abutment"})
        copy = record_of(Foundation.objects.get(name="East Abutment"))
        assert copy.hammer == record_of(mndot).hammer
        assert [p.number for p in copy.piles] == [p.number for p in record_of(mndot).piles]
        assert not any(pile.started for pile in copy.piles)
        assert copy.foundation.cutoff_elevation is None

    def test_a_copy_needs_its_own_name(self, client, iowa):
        page = client.post(reverse("foundation-copy", args=[iowa.pk]), {"name": iowa.name})
        assert "already has a foundation named" in text(page)

    def test_adding_piles_twice_adds_them_once(self, client, iowa):
        for _ in range(2):
            client.post(reverse("foundation-add-piles", args=[iowa.pk]), {"count": "8"})
        assert [pile.number for pile in iowa.piles.all()] == list("12345678")
        assert not Foundation.objects.get().finished

    def test_removal_needs_the_name_and_leaves_the_history(self, client, iowa):
        url = reverse("foundation-remove", args=[iowa.pk])
        client.post(url, {"name": "Pier"})
        assert Foundation.objects.exists()
        client.post(url, {"name": iowa.name})
        assert not Foundation.objects.exists()
        assert Change.objects.filter(action="removed").count() == 6


class TestEntry:
    def post(self, client, foundation, rows, uid=None, **more):
        url = reverse("pile-rows", args=[foundation.pk, uid or uuid.uuid4()])
        return client.post(url, {"rows": rows, "save": True, **more}, "application/json")

    def test_a_long_log_saves_whole(self, client, mndot):
        log = [{"depth": str(n), "stroke": "6", "blows": "20"} for n in range(1, 251)]
        self.post(client, mndot, {"pile": {"number": "T-2", "length": "260"}, "log": log})
        pile = record_of(mndot).piles[-1]
        assert (pile.test, len(pile.log), pile.log[-1].depth) == (True, 250, 250)

    def test_a_repeated_save_makes_one_pile(self, client, iowa):
        uid = uuid.uuid4()
        replies = [self.post(client, iowa, {"pile": {"number": "6"}}, uid) for _ in range(3)]
        assert [reply.json()["version"] for reply in replies] == [1, 1, 1]
        assert self.post(client, iowa, {"pile": {"number": "7"}}, uid).status_code == 409

    def test_every_mistake_in_a_row_is_reported_at_once(self, client, iowa):
        rows = {"pile": {"number": "6", "set": "x", "stroke": "0"}, "extensions": [{"welds": "1"}]}
        assert self.post(client, iowa, rows).json()["errors"] == {
            "pile.set": "“x” is not a number.",
            "pile.stroke": "Must be more than 0.",
            "extensions[0].added": "This is required.",
        }

    def test_a_number_is_used_once(self, client, mndot):
        errors = self.post(client, mndot, {"pile": {"number": "t-1"}}).json()["errors"]
        assert errors == {"pile.number": "There is already a pile t-1."}

    def test_a_signed_foundation_refuses_typing(self, client, iowa):
        Foundation.objects.update(locked=True)
        assert self.post(client, iowa, {"pile": {"number": "6"}}).status_code == 423

    def test_another_foundations_pile_cannot_be_taken_over(self, client, iowa, mndot):
        theirs = mndot.piles.first()
        reply = self.post(client, iowa, {"pile": {"number": "6"}}, theirs.uid, version=1)
        assert reply.status_code == 423
        assert pile_of(theirs).number == "T-1"

    @pytest.mark.parametrize("name", ["iowa-steel-diesel", "mndot-asd-metric"])
    def test_rows_sent_back_as_they_came_change_nothing(self, client, load, name):
        foundation = load(name)
        for pile in foundation.piles.all():
            rows = client.get(reverse("pile-rows", args=[foundation.pk, pile.uid])).json()["rows"]
            assert self.post(client, foundation, rows, pile.uid, version=1).json()["version"] == 1

    def test_users_text_stays_text(self, client, iowa):
        self.post(client, iowa, {"pile": {"number": "</script><b>", "date": "5/24/06"}})
        summary = client.get(reverse("foundation-summary", args=[iowa.pk])).json()["html"]
        assert "<b>" not in summary + client.get(iowa.get_absolute_url()).content.decode()

    def test_queries_do_not_grow_with_the_foundation(
        self, client, iowa, load, django_assert_max_num_queries
    ):
        pile = example_data("iowa-steel-diesel")["piles"][3]
        large = load("iowa-steel-diesel", piles=[{**pile, "number": n} for n in range(60)])
        for foundation in (iowa, large):
            with django_assert_max_num_queries(14):
                client.get(foundation.get_absolute_url())


class TestPile:
    def test_details_are_saved_and_the_readings_kept(self, client, mndot):
        row = mndot.piles.first()
        url, before = row.get_absolute_url(), pile_of(row)
        typed = {"start_time": "12:30 pm", "end_time": "12:58", "stoppages-0-minutes": "8"}
        assert client.post(url, opened(client, url) | typed).status_code == 302
        assert pile_of(row).log == before.log
        assert "20 min" in text(client.get(url))

    def test_an_end_time_without_its_pm_is_queried(self, client, mndot):
        url = mndot.piles.first().get_absolute_url()
        typed = {"start_time": "1:30 pm", "end_time": "2:05"}
        assert "Is it pm?" in text(client.post(url, opened(client, url) | typed, follow=True))

    def test_only_the_engineer_accepts_a_pile(self, client, mndot, engineer):
        row = mndot.piles.first()
        url = row.get_absolute_url()
        data = opened(client, url) | {"accepted_reason": "On rock."}
        client.post(url, data)
        assert pile_of(row).accepted_reason == ""
        client.force_login(engineer)
        client.post(url, data)
        assert pile_of(row).accepted_by == "Test Engineer"

    def test_a_pile_takes_its_own_cap_and_gives_it_back(self, client, iowa):
        url = reverse("pile-equipment", args=[iowa.piles.first().pk])
        client.post(url, opened(client, url) | {"hammer-cap_weight": "1,000"})
        assert bearings(iowa)[:2] == [41.4, 22.8]
        client.post(url, opened(client, url) | {"reset": ""})
        assert record_of(iowa).piles[0].hammer is None

    def test_an_analyzer_report_is_attached_and_served_as_a_download(self, client, mndot):
        row = mndot.piles.first()
        url = row.get_absolute_url()
        report = SimpleUploadedFile("pda.html", b"%PDF-1.7 report")
        client.post(url, opened(client, url) | {"analyzer_resistance": "210", "report": report})
        served = client.get(reverse("pile-attachment", args=[row.pk, row.attachments.get().pk]))
        assert served["Content-Disposition"] == 'attachment; filename="pda.pdf"'
        assert served.getvalue() == b"%PDF-1.7 report"
        assert pile_of(row).analyzer_report == "pda.pdf"

    @pytest.mark.parametrize(
        ("start", "size", "error"),
        [(b"<html>", 0, "PDF, PNG or JPEG file"), (b"%PDF-", 10 * 2**20, "limit of 10 MB")],
    )
    def test_other_attachments_are_refused(self, client, mndot, start, size, error):
        row = mndot.piles.first()
        url = row.get_absolute_url()
        report = SimpleUploadedFile("pda.pdf", start + bytes(size))
        assert error in text(client.post(url, opened(client, url) | {"report": report}))
        assert not row.attachments.exists()


def test_projects_are_listed_for_their_members_only(client, iowa, mndot, outsider):
    assert "Linn" not in text(client.get(reverse("projects"), {"q": "washington 82500"}))
    assert "Linn" in text(client.get(reverse("projects")))
    client.force_login(outsider)
    assert "Linn" not in text(client.get(reverse("projects")))


def test_a_long_list_comes_a_page_at_a_time(client, inspector):
    for number in range(51):
        project = Project.objects.create(agency="iowa", units="us", number=f"P{number}")
        project.memberships.create(user=inspector, role="guest")
    first, second = (client.get(reverse("projects"), {"page": page}) for page in ("x", 2))
    assert (len(first.context["page"]), len(second.context["page"])) == (50, 1)
    assert 'href="?page=2">Next' in text(first)
    assert 'href="?page=1">Previous' in text(second)
    assert "Next" not in text(second)


def test_a_finding_leads_to_its_pile(client, load):
    foundation = load("iowa-steel-diesel")
    number = next(each.pile for each in evaluation_of(foundation).findings if each.pile)
    page = reverse("pile", args=[foundation.piles.get(number=number).pk])
    findings = text(client.get(foundation.get_absolute_url())).partition("<h2>Findings</h2>")[2]
    assert f'<a href="{page}">{number}</a>' in findings
