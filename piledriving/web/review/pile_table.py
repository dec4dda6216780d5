"""A check sheet's piles as the table that opens the signing and review pages."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from django.forms import BoundField
from django.utils.safestring import SafeString

from piledriving.agencies.results import Verdict
from piledriving.reports.bearing_plot import PlottedPile, bearing_plot_svg
from piledriving.services.review.check_sheet import Data

TONES_IN_ORDER = ("fail", "unconfirmed", "pending", "pass")
LONG_TABLE = 20
"""Beside more piles than this, there is room for the findings."""


@dataclass(frozen=True)
class PileRow:
    pile: Data
    findings: list[Data]
    comment: BoundField | None

    @property
    def errors(self) -> int:
        return sum(each["level"] == "error" for each in self.findings)

    @property
    def warnings(self) -> int:
        return len(self.findings) - self.errors

    @property
    def rank(self) -> tuple[int, bool, bool, bool]:
        """Lowest for the pile that most needs a look."""
        pile = self.pile
        usual = pile["verdict"] == Verdict.PASS.label and not pile["line"].get("confirmed")
        return TONES_IN_ORDER.index(pile["tone"]), not self.errors, usual, not self.warnings


class PileTable:
    """`comments` holds a box for each pile's number, if the reader can comment."""

    def __init__(self, sheet: Data, comments: Mapping[str, BoundField] | None = None) -> None:
        self.sheet = sheet
        findings = defaultdict(list)
        for each in sheet["findings"]:
            findings[each["pile"]].append(each)
        rows = (
            PileRow(pile, findings[pile["number"]], (comments or {}).get(pile["number"]))
            for pile in sheet["piles"]
        )
        self.rows = sorted(rows, key=lambda row: row.rank)

    @property
    def is_long(self) -> bool:
        return len(self.rows) > LONG_TABLE

    @property
    def tally(self) -> list[tuple[str, str, int]]:
        """(verdict, tone, how many piles), exceptions first."""
        counts = Counter((row.pile["verdict"], row.pile["tone"]) for row in self.rows)
        return [(*verdict, count) for verdict, count in counts.items()]

    @property
    def has_field_lengths(self) -> bool:
        return any(row.pile["line"].get("field_authorized") for row in self.rows)

    def plot(self) -> SafeString:
        """Return the piles' bearings against the required one, or a lone pile's log."""
        sheet, piles = self.sheet, self.sheet["piles"]
        if len(piles) == 1 and piles[0]["plot"]:
            return SafeString(piles[0]["plot"])  # Drawn, and its text escaped, by reports.plot.
        plotted = [
            PlottedPile(
                x["number"], math.inf if x["line"].get("refusal") else x["line"]["value"], x["tone"]
            )
            for x in piles
        ]
        return bearing_plot_svg(plotted, sheet["required_value"], sheet["bearing_unit"])
