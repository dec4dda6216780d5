"""A project's load tests, equipment forms and estimate, as files in its archive."""

import json
from collections.abc import Callable, Iterator
from functools import partial

from django.core.serializers.json import DjangoJSONEncoder
from django.forms import model_to_dict

from piledriving.models import EquipmentForm, LoadTest, Project, QuantityEstimate
from piledriving.models.data_forms import DataForm
from piledriving.services.exports import file_stem
from piledriving.services.project_archive import Entry
from piledriving.services.review.sealed_forms import current_seal
from piledriving.web.calculators import equipment, load_tests


def data_form_entries(project: Project, *, pdfs: bool) -> Iterator[Entry]:
    tests = LoadTest.objects.filter(pile__foundation__project=project)
    for number, test in enumerate(tests.select_related("pile__foundation__project"), 1):
        name = test.pile.foundation.name
        stem = f"load-tests/{number:03}-{file_stem(name, test.pile)}"
        about = "Load test, concluded" if test.decided_on else "Load test, not concluded"
        place = {"foundation": name, "pile": test.pile.number, "units": project.units}
        yield Entry(f"{stem}.json", name, about, partial(_as_json, test, **place))
        if pdfs:
            yield Entry(f"{stem}.pdf", name, about, partial(_pdf, load_tests.printed, test))
    for number, form in enumerate(project.equipment_forms.all(), 1):
        stem = f"equipment-forms/{number:03}-{file_stem(form.contents.hammer_name)}"
        about = f"Equipment data form. {form.status}"
        yield Entry(f"{stem}.json", "", about, partial(_as_json, form))
        if pdfs:
            yield Entry(f"{stem}.pdf", "", about, partial(_pdf, equipment.printed, form))
    for estimate in QuantityEstimate.objects.filter(project=project):
        yield Entry("quantity-estimate.json", "", str(estimate), partial(_as_json, estimate))


def _pdf(printed: Callable[..., bytes], row: LoadTest | EquipmentForm) -> bytes:
    return bytes(seal.content) if (seal := current_seal(row)) else printed(row)


def _as_json(contents: DataForm, **place: str) -> bytes:
    stored = model_to_dict(contents, exclude=["id", "project", "pile", "version"])
    return json.dumps(place | stored, cls=DjangoJSONEncoder, indent=1, ensure_ascii=False).encode()
