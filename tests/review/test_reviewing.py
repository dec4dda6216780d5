import json
import smtplib
from dataclasses import replace

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from piledriving.agencies import evaluate
from piledriving.models import Attachment, Change, Document, Pile, State, User
from piledriving.services import mail
from piledriving.services.errors import Locked, Refused, Stale
from piledriving.services.records import record_of
from piledriving.services.review import drafts, reviewing
from piledriving.services.review.changes import Line
from piledriving.services.review.lengths import Lengths
from piledriving.services.review.offices import district_key, queue_for
from tests.people import PASSWORD, make_user
from tests.review.cast import edit_pile, in_district, signed_in

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def submitted(clean):
    clean.sign(), clean.submit()
    return clean


def decide(walk, user, **data):
    report = walk.report
    data = {"version": report.version, "password": PASSWORD, **data}
    return signed_in(user).post(report.revision.get_absolute_url(), data)


def test_iowa_goes_through_the_dlse_to_the_bridges_office(submitted, dlse, bridges, quick_pdfs):
    first = bytes(Document.objects.get().content)
    assert decide(submitted, bridges, action="approve").status_code == 403

    decide(submitted, dlse, action="approve")
    assert (list(queue_for(dlse)), list(queue_for(bridges))) == ([], [submitted.report])
    decide(submitted, bridges, action="approve")

    assert submitted.report.state == State.ACCEPTED
    assert [[x.initials for x in issue.reviews] for issue in quick_pdfs] == [
        [],
        ["TD"],
        ["TD", "TB"],
    ]
    assert len({issue.signatures for issue in quick_pdfs}) == 1
    download = signed_in(bridges).get(Document.objects.first().get_absolute_url())
    assert download.getvalue() == first


@pytest.mark.parametrize("typed", ["4", "04", "District 4", "D-4", "dist. 4", " DISTRICT  4 "])
def test_a_district_may_be_spelt_several_ways(typed):
    assert district_key(typed) == "4"


def test_different_districts_stay_different():
    names = ["1", "10", "0", "Metro", "Duluth", "uluth"]
    assert len({district_key(name) for name in names}) == len(names)


def test_nobody_reviews_what_they_signed(submitted, engineer):
    User.objects.filter(pk=engineer.pk).update(reviews_for="iowa", review_district="4")
    engineer.refresh_from_db()
    assert not queue_for(engineer)
    assert (
        "another reviewer"
        in signed_in(engineer).get(f"/revisions/{submitted.report.revision_id}/").text
    )
    with pytest.raises(PermissionDenied):
        reviewing.approve_report(actor=engineer, report=submitted.report, initials="TE")
    with pytest.raises(PermissionDenied):
        reviewing.return_report(actor=engineer, report=submitted.report, note="No")


def test_the_second_of_two_reviewers_is_told_that_it_moved_on(submitted):
    colleague = make_user("colleague", reviews_for="iowa", review_district="4")
    seen = submitted.report
    submitted.approve()
    with pytest.raises(Stale):
        reviewing.return_report(actor=colleague, report=seen, note="No")
    assert decide(submitted, colleague, action="return", version=seen.version).status_code == 302
    assert submitted.report.status == "With the Bridges office"


def test_a_return_needs_a_comment_and_a_resubmission_shows_what_changed(submitted, dlse):
    assert "Say what must be corrected" in decide(submitted, dlse, action="return").text
    decide(submitted, dlse, action="return", **{"comment-1": "Check the <b>set</b>."})
    page = signed_in(submitted.inspector).get(submitted.foundation.get_absolute_url())
    assert "<strong>Pile 2:</strong> Check the &lt;b&gt;set&lt;/b&gt;." in page.text

    was = evaluate(record_of(submitted.foundation)).pile("2")
    edit_pile(submitted, "2", final=was.pile.final.model_copy(update={"set": 0.525}))
    now = evaluate(record_of(submitted.foundation)).pile("2")
    submitted.sign(), submitted.submit()

    revision = submitted.report.revision
    assert (revision.number, revision.replaces.number) == (2, 1)
    page = signed_in(dlse).get(revision.get_absolute_url())
    assert page.context["changes"] == [
        (
            "Pile 2",
            [
                Line("Final drive, set", f"{was.pile.final.set:g} in", "0.525 in"),
                Line("Bearing at final drive", f"{was.bearing} tons", f"{now.bearing} tons"),
            ],
        )
    ]
    assert "Check the &lt;b&gt;set" in page.text


def test_a_return_from_the_last_office_starts_again_at_the_first(submitted):
    submitted.approve(), submitted.send_back(), submitted.sign(), submitted.submit()
    assert submitted.report.status == "With the DLSE"


def test_the_review_page_opens_with_the_piles_then_findings_and_sketch(load, walk, dlse):
    report = walk(load(in_district("iowa-steel-diesel")))
    report.sign(), report.submit()
    text = signed_in(dlse).get(report.report.revision.get_absolute_url()).text
    parts = [
        'class="table table-sm pile-table"',
        "= 22.8 tons",
        "The log’s 8 rows",
        'id="findings">',
        'class="sketch',
        "Your decision",
    ]
    assert "a stroke of 4.5 ft" in text
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert text.partition('id="findings">')[2].count("Say who authorized the extension") == 1


def test_a_revision_keeps_its_figures_whatever_later_code_computes(submitted, dlse, monkeypatch):
    url = submitted.report.revision.get_absolute_url()
    sheet = signed_in(dlse).get(url).context["sheet"]

    def a_later_release(record):
        now = evaluate(record)
        return replace(now, piles=tuple(replace(x, credited_bearing=1.0) for x in now.piles))

    monkeypatch.setattr(drafts, "evaluate", a_later_release)

    assert signed_in(dlse).get(url).context["sheet"] == sheet
    with pytest.raises(Refused, match="different figures"):
        submitted.approve()
    submitted.send_back()
    assert submitted.report.state == State.RETURNED


def test_attachments_are_frozen_with_the_revision(clean, dlse, quick_pdfs):
    pile = clean.foundation.piles.first()
    Attachment.objects.create(pile=pile, filename="a.html", content=b"<p>", uploaded_by=dlse)
    clean.sign(), clean.submit()
    Attachment.objects.all().delete()
    clean.approve()

    assert [(x.name, x.content) for x in quick_pdfs[1].attachments] == [("pile 1 a.html", b"<p>")]
    file = signed_in(dlse).get(
        reverse("enclosure", args=[clean.report.revision.enclosures.get().pk])
    )
    assert (file.getvalue(), file["Content-Type"]) == (b"<p>", "application/octet-stream")


def test_a_test_pile_goes_alone_while_driving_goes_on(test_pile):
    assert not drafts.draft_of(test_pile.foundation, test_pile.pile).unexplained
    test_pile.sign()
    with pytest.raises(Locked):
        edit_pile(test_pile, "T-1", remarks="Late")

    edit_pile(test_pile, "1", length=40, batter=4, final={"stroke": 8, "set": 0.2})
    test_pile.submit()

    snapshot = test_pile.report.revision.snapshot
    assert json.loads(snapshot.record)["piles"][1] == {"number": "1", "batter": 4}
    assert [pile["number"] for pile in json.loads(snapshot.sheet)["piles"]] == ["T-1"]


def test_authorized_lengths_flow_into_the_foundation(test_pile, bridge_office, quick_pdfs):
    test_pile.sign(), test_pile.submit()
    assert "more than 0" in decide(test_pile, bridge_office, action="approve", length="-4").text

    decide(test_pile, bridge_office, action="approve", length="42'-6\"", **{"length-1": "50"})

    test_pile.foundation.refresh_from_db()
    record = record_of(test_pile.foundation)
    assert record.foundation.authorized_length == 42.5
    assert [pile.authorized_length for pile in record.piles[1:]] == [None, 50, None]
    assert quick_pdfs[1].authorized_lengths == "Pile 2: 50 ft; all others 42.5 ft"
    assert [x.actor for x in Change.objects.filter(via="review")] == [bridge_office] * 2
    page = signed_in(test_pile.inspector).get(test_pile.foundation.get_absolute_url())
    assert "Pile 2: 50 ft; all others 42.5 ft" in page.text


def test_an_unusual_length_is_authorized_only_once_confirmed(test_pile, bridge_office):
    test_pile.sign(), test_pile.submit()
    asked = decide(test_pile, bridge_office, action="approve", length="450")
    assert "Did you mean 45?" in asked.text
    confirm = asked.context["form"].confirmation

    decide(test_pile, bridge_office, action="approve", length="4", confirm=confirm)
    assert test_pile.report.state == State.SUBMITTED
    decide(test_pile, bridge_office, action="approve", length="450", confirm=confirm)
    assert test_pile.report.steps.last().authorized_lengths == "All 450 ft"


def test_the_reviewer_sees_which_piles_keep_a_length_of_their_own(test_pile, bridge_office):
    edit_pile(test_pile, "2", authorized_length=70)
    test_pile.sign(), test_pile.submit()
    form = (
        signed_in(bridge_office).get(test_pile.report.revision.get_absolute_url()).context["form"]
    )
    assert [each.help_text for each in form.own_lengths()] == ["", "If blank, it stays 70 ft.", ""]
    assert form.has_own_lengths()


def test_lengths_that_cannot_be_applied_leave_the_report_waiting(test_pile, bridge_office):
    test_pile.sign(), test_pile.submit()
    Pile.objects.filter(number="3").delete()
    with pytest.raises(Refused, match="Pile 3"):
        reviewing.approve_report(
            actor=bridge_office,
            report=test_pile.report,
            initials="B",
            lengths=Lengths(77, {"3": 9}),
        )
    test_pile.foundation.refresh_from_db()
    assert test_pile.foundation.authorized_length != 77
    assert (test_pile.report.state, Document.objects.count()) == (State.SUBMITTED, 1)


def test_urgent_reports_come_first(test_pile, mndot, walk, bridge_office):
    for each in (walk(mndot), test_pile):
        each.sign(), each.submit()
    assert [report.urgent for report in queue_for(bridge_office)] == [True, False]


def test_each_step_is_mailed_to_whoever_is_next(
    clean, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.EMAIL_ENABLED, settings.SITE_URL = True, "http://piles.example"
    for step, expected in [
        (clean.sign, ["engineer"]),
        (clean.submit, ["dlse"]),
        (clean.approve, ["bridges"]),
        (clean.send_back, ["engineer", "inspector"]),
    ]:
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            step()
        assert [each.to[0].partition("@")[0] for each in mailoutbox] == expected
    assert "Pile 1: Was the hole prebored?" in mailoutbox[0].body
    assert f"http://piles.example{clean.foundation.get_absolute_url()}\n" in mailoutbox[0].body


@pytest.mark.parametrize("failure", [smtplib.SMTPServerDisconnected, TimeoutError, RuntimeError])
def test_a_mail_failure_loses_no_step(
    clean, settings, monkeypatch, caplog, django_capture_on_commit_callbacks, failure
):
    def fail(message):
        raise failure("no mail today")

    settings.EMAIL_ENABLED = True
    monkeypatch.setattr(mail.EmailMessage, "send", fail)
    with django_capture_on_commit_callbacks(execute=True):
        clean.sign(), clean.submit()
    assert clean.report.state == State.SUBMITTED
    assert "no mail today" in caplog.text
