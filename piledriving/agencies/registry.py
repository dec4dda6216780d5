"""The agencies that the product knows. A new one is a module, and a line here."""

from ..record_file import RecordError
from .base import Agency
from .iowa import Iowa
from .mndot import MnDot

AGENCIES: dict[str, Agency] = {agency.id: agency for agency in (Iowa(), MnDot())}


def agency_for(agency_id: str) -> Agency:
    if agency_id not in AGENCIES:
        raise RecordError([("agency", f"Must be one of: {', '.join(AGENCIES)}.")])
    return AGENCIES[agency_id]
