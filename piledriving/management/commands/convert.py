"""`piledriving convert IN -o OUT`: turn one kind of file into another. It needs no database."""

import shlex
from argparse import ArgumentParser, ArgumentTypeError
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from piledriving.agencies import evaluate
from piledriving.exchange import FORMATS, FileError, Imported, Options, export_file, import_file
from piledriving.exchange.answers import with_flags
from piledriving.exchange.importing import RECORD_ENDINGS, ending_of
from piledriving.exchange.merging import pile_numbered
from piledriving.exchange.saved_mappings import read_mappings, save_mapping
from piledriving.paths import data_dir
from piledriving.record import Record, VerticalDatum
from piledriving.record_file import LARGEST_FILE, RecordError, changed

BAD_INPUT = 2

PLACE = ("latitude", "longitude", "vertical_datum")


def _correction(text: str) -> tuple[str, str]:
    column, equals, heading = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError('write it as E="Stroke (in)" or Weather=ignore')
    return column, heading


class Command(BaseCommand):
    help = (
        "Convert between record JSON, CSV, XLSX and DIGGS XML, going by the file endings. "
        "XLS and ODS workbooks and this product's PDFs can be read too."
    )
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("source", metavar="IN", type=Path)
        parser.add_argument("-o", "--output", metavar="OUT", type=Path, required=True)
        parser.add_argument(
            "--base",
            metavar="RECORD.json",
            type=Path,
            help="supplies what a table or DIGGS file lacks; its piles are replaced by the table's",
        )
        parser.add_argument("--pile", metavar="NUMBER", help="the input is this pile's log")
        parser.add_argument(
            "--from-pile", metavar="NUMBER", help="what the input calls the pile that --pile names"
        )
        parser.add_argument("--sheet", metavar="NAME", help="the workbook's sheet to read")
        parser.add_argument(
            "--column",
            metavar="COLUMN=HEADING",
            type=_correction,
            action="append",
            default=[],
            help='read a column, named by letter or heading, under another heading or "ignore" it',
        )
        parser.add_argument(
            "--save-mapping", metavar="NAME", help="keep the --column flags for this layout"
        )
        parser.add_argument("--mapping", metavar="NAME", help="use a saved mapping")
        parser.add_argument("--latitude", type=float, help="the foundation's, which DIGGS needs")
        parser.add_argument("--longitude", type=float, help="negative west of Greenwich")
        parser.add_argument(
            "--vertical-datum",
            choices=[each.value for each in VerticalDatum],
            help="of the elevations; without one, DIGGS coordinates have no height",
        )

    def handle(self, *args: Any, source: Path, output: Path, **options: Any) -> None:
        ending = ending_of(output.name).removeprefix(".").replace("diggs", "xml")
        try:
            if ending not in FORMATS:
                raise FileError(f"The output's name must end in .{', .'.join(FORMATS)}.")
            record = self._read(source, options)
            place = {x: options[x] for x in PLACE if options[x] is not None}
            record = changed(record, foundation=changed(record.foundation, **place))
            output.write_bytes(export_file(ending, [record], pile=_log_of(record, source, options)))
        except RecordError as error:
            raise CommandError(with_flags(error), returncode=BAD_INPUT) from error
        except OSError as error:
            message = f"Cannot use {error.filename or output}: {error.strerror}."
            raise CommandError(message, returncode=BAD_INPUT) from error

    def _read(self, source: Path, options: dict[str, Any]) -> Record:
        base = None
        if path := options["base"]:
            try:
                base = import_file(path.name, _content(path)).record
            except RecordError as error:
                raise FileError(f"The base record, {path}, cannot be used.\n{error}") from error
        told = Options(
            base,
            options["pile"],
            sheet=options["sheet"],
            columns=dict(options["column"]),
            from_pile=options["from_pile"],
        )
        imported = self._mapped(source, told, options["mapping"], options["save_mapping"])
        notes = list(imported.notes)
        if base and ending_of(source.name) in RECORD_ENDINGS:
            notes.append("The input is a whole record, so the base was not used.")
        problems = dict.fromkeys(message for _, message in evaluate(imported.record).problems)
        notes += [f"A bearing cannot be worked out yet. {message}" for message in problems]
        for note in notes:
            self.stderr.write(note, style_func=str)
        return imported.record

    def _mapped(self, source: Path, told: Options, use: str | None, save: str | None) -> Imported:
        """Read with the saved mapping `use`. One that fits is offered, and never assumed."""
        read = partial(import_file, source.name, _content(source))
        path = data_dir() / "import-mappings.json"
        try:
            first: Imported | FileError = read(told)
        except FileError as error:
            first = error
        layout = first.matching.layout
        saved = read_mappings(path) if layout else {}
        fitting = {name: each[layout] for name, each in saved.items() if layout in each}
        if use is None:
            for name in [] if told.columns else fitting:
                offer = f"A saved mapping fits this layout: --mapping {shlex.quote(name)}"
                self.stderr.write(offer, style_func=str)
        elif use in fitting:
            told = replace(told, columns={**fitting[use], **told.columns})
            first = read(told)
        else:
            raise FileError(f"No mapping named “{use}” was saved for a table with these headings.")
        if isinstance(first, FileError):
            raise first
        if save and layout:
            save_mapping(path, save, layout, told.columns)
        return first


def _content(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(LARGEST_FILE + 1)


def _log_of(record: Record, source: Path, options: dict[str, Any]) -> str | None:
    """From a whole record, --pile picks the log to write."""
    if not options["pile"] or ending_of(source.name) not in RECORD_ENDINGS:
        return None
    pile = pile_numbered(record, options["pile"])
    if not pile.log:
        raise FileError(f"The record has no log for pile {pile.number}.")
    return pile.number
