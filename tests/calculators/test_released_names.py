"""Programs written against the first release's names keep working."""

from piledriving.calculators import equipment_form, load_test
from piledriving.demo import reports
from piledriving.models import EquipmentForm, data_forms
from piledriving.models import sheets as released_models
from piledriving.services import sheets
from piledriving.web.calculators import layout


def test_renamed_classes_keep_their_released_names():
    assert released_models.Sheet is data_forms.DataForm
    assert released_models.DecidedSheet is data_forms.DecidedDataForm
    assert released_models.LoadTest is data_forms.LoadTest
    assert load_test.LoadTestSheet is load_test.LoadTestData
    assert equipment_form.EquipmentSheet is equipment_form.EquipmentData
    assert layout.Ask is layout.InputBox
    assert (reports.Walk, reports.walk_reports) == (reports.ReportWorkflow, reports.advance_reports)


def test_the_released_services_still_take_a_sheet(mndot, inspector):
    first, second = (equipment_form.EquipmentSheet(manufacturer=x) for x in ("Delmag", "Vulcan"))
    form = sheets.create_equipment_form(actor=inspector, project=mndot.project, sheet=first)
    sheets.update_equipment_form(actor=inspector, form=form, version=1, sheet=second)
    assert EquipmentForm.objects.get().sheet == second
    sheets.remove_sheet(actor=inspector, row=form, version=2)
    assert not EquipmentForm.objects.exists()
