"""Photographs on the pile's page, from a device and by the API, and in the ZIP."""

import io
import zipfile
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from piledriving.models import Change, Photograph
from piledriving.record_file import RecordError
from piledriving.services import project_archive
from piledriving.services.errors import Refused
from piledriving.services.photographs import saving
from piledriving.web.field.device_owner import person_key
from tests.api.calls import Caller
from tests.photographs.camera import BLUE, in_base64, photograph, picture
from tests.review.cast import signed_in


def posted(content=None, **boxes):
    upload = SimpleUploadedFile("IMG_1.jpg", content or picture())
    return {"picture": upload, "uid": uuid4(), "in_report": "on", **boxes}


def test_adding_captioning_and_removing_on_the_piles_page(pile, inspector, guest):
    client = signed_in(inspector)
    typed = posted(picture(taken="2026:05:24 23:45:00"), caption="<b>Weld</b>")
    page = client.post(reverse("pile-photographs", args=[pile.pk]), typed, follow=True).text
    assert "&lt;b&gt;Weld&lt;/b&gt;" in page
    assert "Taken 05/24/2026 at 23:45" in page
    added = Photograph.objects.get()
    shown = signed_in(guest).get(added.get_absolute_url())
    assert (shown["Content-Type"], shown.content) == ("image/jpeg", bytes(added.content))
    assert "private" in shown["Cache-Control"]
    assert "Add a photograph" not in signed_in(guest).get(pile.get_absolute_url()).text

    change = reverse("photograph-change", args=[added.pk])
    assert "not in the report" in client.post(change, {"caption": "Splice"}, follow=True).text
    assert "not saved" in client.post(change, {"caption": "x" * 201}, follow=True).text
    client.post(reverse("photograph-remove", args=[added.pk]))
    assert client.get(added.get_absolute_url()).status_code == 404
    assert bytes(Photograph.objects.get().content) == b""
    history = Change.objects.filter(subject=f"Photograph of pile {pile.number}").order_by("pk")
    assert [each.action for each in history] == ["added", "changed", "removed"]
    assert "Splice" in client.get(reverse("pile-history", args=[pile.pk])).text


def test_a_refused_file_keeps_its_caption(pile, inspector):
    typed = posted(b"%PDF-1.7", caption="Mill stencil")
    page = signed_in(inspector).post(reverse("pile-photographs", args=[pile.pk]), typed).text
    assert "not a JPEG, PNG or WebP picture" in page
    assert 'value="Mill stencil"' in page
    assert not Photograph.objects.exists()


def test_a_device_may_repeat_itself_but_not_reuse_a_uid(pile, inspector, engineer):
    client, uid = signed_in(inspector), str(uuid4())

    def send(content=None, person=inspector):
        typed = posted(content, uid=uid, person=person_key(person), taken="2026-03-08T02:30:00")
        return client.post(reverse("field-photograph", args=[pile.uid]), typed)

    def received(by=client):
        return by.get(reverse("field-photographs"), {"uid": [uid, uuid4()]}).json()["received"]

    assert send(person=engineer).json()["code"] == "another-person"
    assert received() == []
    assert [send().json() for _ in range(2)] == [{"uid": uid, "in_report": True}] * 2
    assert send(picture(color=BLUE)).json() == {"code": "invalid", "detail": saving.ID_REUSED}
    stored = Photograph.objects.get()
    assert f"{stored.date} {stored.time}" == "2026-03-08 02:30:00"  # No such time in Chicago.
    assert (received(), received(signed_in(engineer))) == ([uid], [])

    saving.remove_photograph(actor=engineer, photograph=stored)
    assert send().status_code == 200
    assert received() == [uid]
    assert not Photograph.objects.current().exists()


def test_limits_on_a_pile_and_on_a_report(pile, inspector, monkeypatch):
    monkeypatch.setattr(saving, "MOST_PER_PILE", 2)
    monkeypatch.setattr(saving, "MOST_IN_A_REPORT", 1)
    first, second = photograph(pile, inspector), photograph(pile, inspector)
    assert (first.in_report, second.in_report) == (True, False)
    with pytest.raises(RecordError, match="at most 2 photographs"):
        photograph(pile, inspector)
    with pytest.raises(Refused, match="prints at most 1"):
        saving.change_photograph(
            actor=inspector, photograph=second, details=saving.PhotographDetails()
        )


def test_the_api_takes_back_what_it_gives(pile, inspector):
    call, path = Caller(inspector), f"/piles/{pile.pk}/photographs"
    body = {"picture": in_base64(picture()), "taken": "2026-05-24T13:30", "uid": str(uuid4())}
    given = call("POST", path, body).json()
    assert (given["date"], given["time"], given["width"]) == ("2026-05-24", "13:30:00", 80)
    assert call("POST", path, body).json() == given
    assert call.get(path)["items"] == [given]
    own = f"/photographs/{given['id']}"
    assert call("PUT", own, given | {"caption": "Weld"}).json() == given | {"caption": "Weld"}
    assert call("PUT", own, {"captoin": "Weld"}).status_code == 422
    assert call("GET", f"{own}/picture").content.startswith(b"\xff\xd8")
    for wrong in (
        {"picture": "abc"},
        {"picture": in_base64(b"text")},
        {"taken": "2026-05-24T13:30Z"},
    ):
        (problem,) = call("POST", path, body | wrong).json()["problems"]
        assert problem["field"] in wrong
    assert call("DELETE", own).status_code == 204
    assert call.get(path)["items"] == []


def test_the_projects_zip_holds_them(pile, inspector, monkeypatch):
    monkeypatch.setattr(project_archive, "_draft", lambda foundation: b"%PDF")
    kept = photograph(pile, inspector, caption="../Weld", in_report=False, taken="2026-05-24T13:30")
    saving.remove_photograph(actor=inspector, photograph=photograph(pile, inspector))
    content = b"".join(project_archive.ProjectArchive(pile.foundation.project))
    archive = zipfile.ZipFile(io.BytesIO(content))
    (name,) = (each for each in archive.namelist() if each.endswith(".jpg"))
    assert name.endswith(f"/photographs/pile-{pile.number}-weld-{kept.uid.hex[-12:]}.jpg")
    assert archive.read(name) == kept.content
    assert "taken 2026-05-24 13:30:00. ../Weld" in archive.read("index.csv").decode()
