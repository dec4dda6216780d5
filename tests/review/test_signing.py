import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.urls import reverse

from piledriving.models import Attachment, Document, Revision, Role, State
from piledriving.services.errors import Locked, Refused, Stale
from piledriving.services.review import corrections, issuing, signing
from piledriving.services.review.drafts import draft_of, finding_key
from tests.people import PASSWORD
from tests.review.cast import edit_pile, in_district, rename_contractor, signed_in

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def post_signature(walk, user, **changes):
    data = {"token": walk.token, "name": str(user), "password": PASSWORD, "licence_number": "P-1"}
    url = reverse("foundation-sign", args=[walk.foundation.pk])
    return signed_in(user).post(url, data | changes)


@pytest.fixture
def failing(load, walk):
    """Pile 1 is far under its bearing."""
    report = walk(load(in_district("iowa-timber-gravity")))
    edit_pile(report, "1", final={"stroke": 10, "set": 3})
    return report


def test_the_inspector_signs_then_the_engineer(clean, quick_pdfs):
    assert post_signature(clean, clean.engineer).status_code == 200
    assert clean.report.pk is None

    post_signature(clean, clean.inspector, name="", drawing="M1 2L30 40")
    assert clean.report.state == State.SIGNED
    post_signature(clean, clean.engineer)

    assert clean.report.status == "With the DLSE"
    assert [(x.role, x.name, x.licence_number, x.drawing) for x in quick_pdfs[0].signatures] == [
        ("inspector", "Test Inspector", "", "M1 2L30 40"),
        ("engineer", "Test Engineer", "00000", ""),
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"password": "guess"}, "not your password"),
        ({"password": ""}, "required"),
        ({"name": "Someone Else"}, "or draw your signature"),
        ({"drawing": '"/><script>'}, "could not be read"),
        ({"token": ""}, "changed while you were reading"),
    ],
)
def test_a_faulty_signature_signs_nothing(clean, change, message):
    clean.sign()
    assert message in post_signature(clean, clean.engineer, **change).text
    assert clean.report.state == State.SIGNED


def test_guessing_the_password_locks_the_signer_out(clean):
    client, url = signed_in(clean.inspector), reverse("foundation-sign", args=[clean.foundation.pk])
    data = {"token": clean.token, "name": str(clean.inspector)}
    for password in [*"12345", PASSWORD]:
        answer = client.post(url, data | {"password": password})
    assert (answer.status_code, clean.report.pk) == (429, None)


def attach(walk):
    pile = walk.foundation.piles.first()
    Attachment.objects.create(pile=pile, filename="a.pdf", content=b"x", uploaded_by=walk.engineer)


@pytest.mark.parametrize(
    "change", [lambda walk: edit_pile(walk, "2", remarks="Split"), rename_contractor, attach]
)
def test_signing_fails_if_the_record_changed_since_it_was_shown(clean, change):
    shown = clean.token
    change(clean)
    assert (
        "changed while you were reading" in post_signature(clean, clean.inspector, token=shown).text
    )
    with pytest.raises(Stale):
        signing.sign_as_inspector(actor=clean.inspector, foundation=clean.foundation, token=shown)


def test_the_engineer_cannot_sign_what_the_inspector_did_not(clean):
    clean.sign()
    rename_contractor(clean)
    with pytest.raises(Refused, match="since the inspector signed"):
        clean.submit()

    signing.return_to_inspector(actor=clean.engineer, report=clean.report, note="Sign again")
    clean.sign()
    clean.submit()
    assert "Another" in clean.report.revision.snapshot.record


def test_one_person_cannot_give_both_signatures(clean):
    clean.sign()
    clean.inspector.memberships.update(role=Role.ENGINEER)
    assert "another engineer must sign" in post_signature(clean, clean.inspector).text


@pytest.mark.django_db(transaction=True)
def test_no_lock_is_held_while_rendering_and_a_change_meanwhile_is_caught(clean, monkeypatch):
    clean.sign()
    render = issuing.render_report

    def render_during_a_withdrawal(*args, **kwargs):
        assert not connection.in_atomic_block
        corrections.withdraw(actor=clean.inspector, report=clean.report)
        return render(*args, **kwargs)

    monkeypatch.setattr(issuing, "render_report", render_during_a_withdrawal)
    with pytest.raises(Stale):
        clean.submit()
    assert not Revision.objects.exists()
    assert not Document.objects.exists()


def test_a_double_click_submits_once(clean):
    clean.sign()
    token = clean.token
    for _ in range(2):
        assert post_signature(clean, clean.engineer, token=token).status_code == 302
    assert Revision.objects.count() == 1


def test_an_error_blocks_signing_until_the_engineer_gives_a_reason(failing, quick_pdfs):
    assert "written reason" in post_signature(failing, failing.inspector).text
    post_signature(failing, failing.inspector, action="ask")
    assert failing.report.status == "Needs the engineer’s reason"

    (error,) = draft_of(failing.foundation).evaluation.errors
    reason = {"action": "reasons", finding_key(error): "Spare pile."}
    assert post_signature(failing, failing.inspector, **reason).status_code == 403
    post_signature(failing, failing.engineer, **reason)
    post_signature(failing, failing.inspector)
    post_signature(failing, failing.engineer)

    (printed,) = quick_pdfs[0].reasons
    assert (printed.pile, printed.finding, printed.reason) == ("1", error.message, "Spare pile.")


def test_a_reason_does_not_cover_a_worse_figure(failing):
    failing.sign()
    corrections.withdraw(actor=failing.inspector, report=failing.report)
    assert not draft_of(failing.foundation).unexplained

    edit_pile(failing, "1", final={"stroke": 10, "set": 5})

    assert [error.pile for error in draft_of(failing.foundation).unexplained] == ["1"]


def test_the_signing_page_shows_every_entered_value(clean):
    edit_pile(clean, "3", jetting="Two jets <b>", stoppages=[{"minutes": 12, "reason": "Lunch"}])
    page = signed_in(clean.inspector).get(reverse("foundation-sign", args=[clean.foundation.pk]))
    for shown in ("Two jets &lt;b&gt;", "down time 12 min, reason Lunch", "Pile type, material"):
        assert shown in page.text


def test_an_iowa_report_needs_a_district(iowa, walk):
    with pytest.raises(Refused, match="district"):
        walk(iowa).sign()


def test_signing_locks_and_withdrawing_unlocks(clean):
    clean.sign()
    with pytest.raises(Locked):
        edit_pile(clean, "1", remarks="Late")
    clean.submit()
    with pytest.raises(PermissionDenied):
        corrections.withdraw(actor=clean.inspector, report=clean.report)

    corrections.withdraw(actor=clean.engineer, report=clean.report)

    edit_pile(clean, "1", remarks="Late")
    assert (clean.report.state, Revision.objects.count()) == (State.DRAFT, 1)


def test_a_correction_can_be_dropped_only_while_nothing_differs(clean):
    clean.sign(), clean.submit(), clean.accept(), clean.reopen()
    edit_pile(clean, "1", jetting="Some")
    with pytest.raises(Refused, match="differs"):
        corrections.drop_correction(actor=clean.engineer, report=clean.report)

    edit_pile(clean, "1", jetting="")
    url = reverse("report-drop", args=[clean.report.pk])
    signed_in(clean.inspector).post(url, {"version": clean.report.version})

    assert clean.report.state == State.ACCEPTED
    with pytest.raises(Locked):
        edit_pile(clean, "1", jetting="Some")


def test_a_stale_page_cannot_withdraw_a_later_submission(clean):
    clean.sign()
    seen = clean.report.version
    clean.submit()
    url = reverse("report-withdraw", args=[clean.report.pk])
    for data in ({"version": seen}, {}):
        assert (
            "Someone else has acted" in signed_in(clean.engineer).post(url, data, follow=True).text
        )
    assert clean.report.state == State.SUBMITTED
