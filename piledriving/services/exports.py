"""A foundation or a project as one file to download."""

from dataclasses import dataclass
from typing import Any

from django.utils.text import slugify

from piledriving import models
from piledriving.exchange import FORMATS, export_file
from piledriving.exchange.tables.writing import as_csv, as_xlsx
from piledriving.record_file import changed
from piledriving.services.records import evaluations_of, record_of


@dataclass(frozen=True)
class Download:
    filename: str
    media_type: str
    content: bytes


def file_stem(*names: object) -> str:
    return slugify(" ".join(map(str, names)).replace("/", " "))[:100].strip("-") or "records"


def export_foundation(foundation: models.Foundation, ending: str, **place: Any) -> Download:
    """`place` is a latitude, longitude and datum for this file alone. Raises RecordError."""
    record = record_of(foundation)
    if place := {key: value for key, value in place.items() if value is not None}:
        record = changed(record, foundation=changed(record.foundation, **place))
    name = f"{file_stem(foundation.project, foundation)}.{ending}"
    return Download(name, FORMATS[ending].media_type, export_file(ending, [record]))


def export_project(project: models.Project, ending: str) -> Download:
    """Every foundation in one table: csv or xlsx."""
    write = {"csv": as_csv, "xlsx": as_xlsx}[ending]
    content = write([evaluation for _, evaluation in evaluations_of(project)])
    return Download(f"{file_stem(project)}.{ending}", FORMATS[ending].media_type, content)
