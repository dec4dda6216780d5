import datetime as dt
import html
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from piledriving.exchange import export_file
from piledriving.models import Change, Upload, Via
from piledriving.record_file import as_json, changed
from piledriving.services.records import record_of
from tests.examples import example
from tests.exchange.files import IOWA, MNDOT, xlsx
from tests.exchange.test_diggs import SAMPLE
from tests.review.cast import edit_pile, signed_in

TABLE = "Pile\tLength\tRam Rise\tSet\n5\t42\t5\t0.3\n6\t42\t5\t0.362\n"


class Preview:
    def __init__(self, user, address, name=None, content=None, **data):
        self.client = signed_in(user)
        if name:
            content = content.encode() if isinstance(content, str) else content
            data["file"] = SimpleUploadedFile(name, content)
        self.address = self.client.post(address, data)["Location"]
        self.response = self.client.get(self.address)

    @property
    def text(self):
        return " ".join(html.unescape(re.sub("<[^>]+>", "", self.response.text)).split())

    @property
    def token(self):
        found = re.search(r'name="import" value="(\w+)"', self.response.text)
        return found and found[1]

    def send(self, **data):
        self.response = self.client.post(self.address, data, follow=True)
        return self

    def confirm(self, **data):
        return self.send(**{"import": self.token}, **data)


@pytest.fixture
def table(inspector):
    return lambda into, *file, **data: Preview(
        inspector, f"/foundations/{into.pk}/import/", *file, **data
    )


@pytest.fixture
def whole(engineer):
    return lambda into, *file: Preview(engineer, f"/projects/{into.pk}/import/", *file)


def test_pasted_cells_are_previewed_and_then_imported_once(table, iowa):
    preview = table(iowa, cells=TABLE)
    for words in ("5 changed", "6 new Final drive 37.0", "Pile 5: Say who authorized"):
        assert words in preview.text
    assert record_of(iowa) == IOWA
    token = preview.token
    assert "Imported 2 piles" in preview.confirm().text
    after = record_of(iowa)
    assert [pile.number for pile in after.piles] == list("123456")
    assert after.piles[4].extensions == IOWA.piles[4].extensions

    assert "already holds" in preview.send(**{"import": token}).text
    assert table(iowa, cells=TABLE).token is None
    assert (record_of(iowa), Change.objects.filter(via=Via.IMPORT).count()) == (after, 2)


def test_one_bad_cell_stops_everything(table, iowa):
    preview = table(iowa, cells=TABLE + "7\t42\t5\t<b>soft\n")
    assert "Row 4, column D (Set): “<b>soft” is not a number." in preview.text
    assert preview.token is None
    preview.send(**{"import": "anything"})
    assert record_of(iowa) == IOWA


def test_a_refusal_while_saving_undoes_the_piles_before_it(table, mndot):
    cells = "Pile,Length,State cut-off used,State cut-off source\n8,40,,\n9,40,30,T-1\n"
    assert "T-1 left only 11 ft" in table(mndot, cells=cells).text
    assert record_of(mndot) == MNDOT


def test_the_matching_can_be_corrected(table, iowa):
    preview = table(iowa, cells="Pile,Length,Hub,Set\n6,42,6,0.00919\n")
    assert "column C (Hub): This heading is not understood" in preview.text
    said = {"heading-C": "Stroke", "unit-C": "", "heading-D": "", "unit-D": "ft"}
    preview.send(**said).confirm(**said)
    final = record_of(iowa).piles[-1].final
    assert (final.stroke, final.set) == (6, 0.11028)


def test_another_sheet_can_be_chosen(table, iowa):
    sheets = {name: [["Pile", "Set"], [name, 0.3]] for name in ("East", "West")}
    preview = table(iowa, "a.xlsx", xlsx([], **sheets))
    assert "Several sheets could be meant: “East”, “West”. Choose one." in preview.text
    assert "West new" in preview.send(sheet="West", shown_sheet="").text


def test_only_what_was_previewed_is_imported(table, iowa, walk):
    preview = table(iowa, cells=TABLE)
    edit_pile(walk(iowa), "5", remarks="Changed meanwhile")
    assert preview.confirm().response.status_code == 409
    assert "Nothing is imported yet" in preview.confirm(**{"heading-C": "ignore"}).text
    assert iowa.piles.count() == 5


def test_a_log_from_a_table_or_diggs(table, mndot):
    preview = table(mndot, cells="Depth,Drop,BPF\n10,5.5,18\n", pile="t-1")
    assert "Log at 10 ft 28" in preview.text
    preview.confirm(pile="t-1")
    table(mndot, "a.xml", SAMPLE, pile="1").confirm(pile="1")
    after = record_of(mndot)
    assert [len(pile.log) for pile in after.piles[:3]] == [1, 4, 0]
    assert (after.hammer, after.piles[1].hammer.name) == (MNDOT.hammer, "Sample D30")


def test_a_signed_foundation_takes_nothing(table, clean):
    preview = table(clean.foundation, cells=TABLE)
    clean.sign()
    assert "has been signed" in preview.confirm().text
    assert clean.foundation.piles.count() == 5


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (dict, "Choose a file or paste cells"),
        (lambda: {"cells": "a", "file": SimpleUploadedFile("a.csv", b"a")}, "not both"),
        (lambda: {"file": SimpleUploadedFile("a.csv", b"a" * 11 * 2**20)}, "limit of 10 MB"),
    ],
)
def test_the_form_says_what_is_wrong(inspector, iowa, data, message):
    assert message in signed_in(inspector).post(f"/foundations/{iowa.pk}/import/", data()).text
    assert not Upload.objects.exists()


def test_an_upload_is_its_owners_and_does_not_last(table, iowa, engineer):
    preview = table(iowa, cells=TABLE)
    assert "no longer held" in signed_in(engineer).get(preview.address, follow=True).text
    Upload.objects.update(created_at=timezone.now() - dt.timedelta(days=2))
    table(iowa, cells=TABLE)
    assert Upload.objects.count() == 1


@pytest.mark.parametrize("ending", ["json", "xlsx"])
def test_a_whole_foundation_comes_in_once(whole, mndot, ending):
    record = example("mndot-lrfd-shell-redrive", project=dict(MNDOT.project))
    file = (f"a.{ending}", export_file(ending, [record]))
    whole(mndot.project, *file).confirm()
    assert whole(mndot.project, *file).token is None
    assert [record_of(each) for each in mndot.project.foundations.all()] == [MNDOT, record]


def test_a_foundation_of_the_same_name_is_updated_or_kept_beside(whole, mndot):
    planned = [{"number": "1"}, changed(MNDOT.piles[3], cutoff=7)]
    preview = whole(mndot.project, "a.json", as_json(example("mndot-lrfd-h-pile", piles=planned)))
    assert "settings included" in preview.text
    preview.send(name="Copy").confirm(name="Copy")
    mndot.refresh_from_db()
    assert (record_of(mndot), mndot.project.foundations.count()) == (MNDOT, 2)
    preview.send().confirm()
    mndot.refresh_from_db()
    after = record_of(mndot)
    assert (after.foundation.formula, after.piles[3].cutoff) == ("mndot-lrfd", 7)
    assert after.piles[:3] == MNDOT.piles[:3]


def test_a_file_in_the_wrong_place_is_redirected(whole, table, iowa):
    assert "a record for Mn/DOT" in whole(iowa.project, "a.json", as_json(MNDOT)).text
    assert "Import it into a foundation" in whole(iowa.project, "a.csv", TABLE).text
    assert "from the project's page" in table(iowa, "a.json", as_json(IOWA)).text


def test_a_sealed_pdf_comes_in_unless_it_was_altered(whole, clean, iowa):
    clean.sign()
    clean.submit()
    sealed = bytes(clean.report.revision.documents.get().content)
    assert "has been altered" in whole(iowa.project, "a.pdf", sealed + b"\n%").text
    preview = whole(iowa.project, "a.pdf", sealed)
    assert "genuine and current" in preview.text
    preview.confirm()
    imported = record_of(iowa.project.foundations.last())
    assert imported == changed(record_of(clean.foundation), project=IOWA.project)


def test_an_unclear_column_is_asked_about_and_the_answer_can_be_saved(table, iowa):
    cells = "Pile\tLength\tStroke\tNo. of Blows\n6\t42\t5\t40"
    preview = table(iowa, cells=cells)
    assert "Blows per ft Pile 6 bears 42.8 tons (Pass)" in preview.text
    assert preview.token is None
    assert "642540 42.8 Pass" in preview.send(answer="column:D=Blows per ft").text
    preview.confirm(**{"heading-D": "Blows per ft", "remember": "on"})
    assert record_of(iowa).piles[-1].final.blows == 40

    again = table(iowa, cells=cells.replace("\n6", "\n7"))
    assert "Use the saved columns" in again.text
    assert again.token is None
    assert again.send(saved=again.response.context["matching"].layout).token


def test_the_preview_shows_what_import_would_refuse(table, iowa):
    before = Change.objects.count()
    preview = table(iowa, cells="Pile\taccepted_reason\n1\tGood enough")
    assert "project engineer" in preview.text
    assert (preview.token, Change.objects.count()) == (None, before)
