"""The released names of what is now in `data_forms`, where `sheet=` is `contents=`."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from piledriving.services import data_forms
from piledriving.services.data_forms import FORMAT as FORMAT
from piledriving.services.data_forms import DecidedT as DecidedT
from piledriving.services.data_forms import Row as Row
from piledriving.services.data_forms import conclude_load_test as conclude_load_test
from piledriving.services.data_forms import decide_equipment_form as decide_equipment_form
from piledriving.services.data_forms import put_dial_readings as put_dial_readings
from piledriving.services.data_forms import withdraw_decision as withdraw_decision

Result = TypeVar("Result")


def _taking_sheet(service: Callable[..., Result]) -> Callable[..., Result]:
    @wraps(service, assigned=("__name__", "__doc__"))
    def released(*, sheet: Any, **arguments: Any) -> Result:
        return service(contents=sheet, **arguments)

    del released.__wrapped__  # Its signature is its own.
    return released


create_load_test = _taking_sheet(data_forms.create_load_test)
update_load_test = _taking_sheet(data_forms.update_load_test)
create_equipment_form = _taking_sheet(data_forms.create_equipment_form)
update_equipment_form = _taking_sheet(data_forms.update_equipment_form)
save_quantity_estimate = _taking_sheet(data_forms.save_quantity_estimate)
remove_sheet = data_forms.remove_data_form
