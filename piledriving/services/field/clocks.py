"""Taking a pile whose device had a wrong clock. Its readings matter more than its dates."""

import copy
import re
from typing import Any

from piledriving.record import Pile
from piledriving.record_file import RecordError, validate

NOTE = "The device's clock was wrong, so some dates or times are left blank."
_FROM_THE_CLOCK = re.compile(
    r"(?P<own>date|driving_minutes|start_time|end_time)"
    r"|(?P<rows>redrives|extensions|stoppages)\[(?P<row>\d+)\]\.(date|minutes)"
)


def pile_from_device(data: dict[str, Any]) -> Pile:
    """Return the pile, less any date or time that is impossible. Raises RecordError."""
    try:
        return validate(Pile, data)
    except RecordError as error:
        found = [_FROM_THE_CLOCK.fullmatch(field) for field, _ in error.problems]
        if not all(found):
            raise
    data = copy.deepcopy(data)
    for each in reversed([x for x in found if x]):
        if each["own"]:
            del data[each["own"]]
        elif each["rows"] == "stoppages":
            del data["stoppages"][int(each["row"])]
            # Without that stop, the rest would be taken for driving time.
            data = {k: x for k, x in data.items() if k not in ("end_time", "driving_minutes")}
        else:
            del data[each["rows"]][int(each["row"])]["date"]
    return validate(Pile, data | {"remarks": f"{data.get('remarks', '')}\n{NOTE}".strip()})
