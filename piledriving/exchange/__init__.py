"""Records from and to spreadsheets, DIGGS, JSON and PDFs. Nothing here knows Django."""

from .exporting import FORMATS as FORMATS
from .exporting import export_file as export_file
from .importing import import_file as import_file
from .outcome import FileError as FileError
from .outcome import Imported as Imported
from .outcome import Options as Options
