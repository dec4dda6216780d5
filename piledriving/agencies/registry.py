"""The agencies that the product knows. A new one is a module, and a line here."""

from ..engineering.units import Measures
from ..record import Record
from ..record_file import RecordError
from .base import Agency
from .general import General
from .iowa import Iowa
from .mndot import MnDot

AGENCIES: dict[str, Agency] = {agency.id: agency for agency in (Iowa(), MnDot(), General())}


def agency_for(agency_id: str) -> Agency:
    if agency_id not in AGENCIES:
        raise RecordError([("agency", f"Must be one of: {', '.join(AGENCIES)}.")])
    return AGENCIES[agency_id]


def measures_of(record: Record) -> Measures:
    """Return the units of a record's figures, with bearings in its agency's unit."""
    return agency_for(record.agency).measures(record.units)
