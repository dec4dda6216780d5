"""Each agency's forms. A new agency is a package here, its templates, and a line in FORMS."""

from collections.abc import Iterator
from typing import Protocol

from ...agencies.results import PileResult
from . import general, iowa, mndot
from .parts import Part, Printing


class Forms(Protocol):
    def report(self, printing: Printing) -> Iterator[Part]:
        """Everything that is filed for a foundation."""

    def pile_report(self, printing: Printing, pile: PileResult) -> Iterator[Part]:
        """The form for one test pile or logged pile."""


FORMS: dict[str, Forms] = {"iowa": iowa, "mndot": mndot, "general": general}
