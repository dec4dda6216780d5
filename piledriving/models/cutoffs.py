"""State-owned cut-offs: where they lie, and which pile each went into."""

from django.db import models

from piledriving.models.columns import line, possible
from piledriving.models.piles import Pile
from piledriving.models.projects import Project
from piledriving.models.readings import PileRow


class StockPiece(models.Model):
    """A piece brought from outside the project. A pile's own cut-off is worked out, not stored."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="stock_pieces")
    label = models.CharField(max_length=200)
    size = line()
    length = models.FloatField()
    heat_number = line()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "label"], name="stock_label_once"),
            *possible(positive=["length"]),
        ]


class StateCutoff(PileRow):
    """A piece spliced into a pile. The one-to-one links are what stop a second use."""

    pile = models.ForeignKey(Pile, models.CASCADE, related_name="state_cutoffs")
    length = models.FloatField()
    source = line()
    heat_number = line()
    origin = models.OneToOneField(
        Pile, models.RESTRICT, null=True, blank=True, related_name="cutoff_use"
    )
    stock_piece = models.OneToOneField(
        StockPiece, models.RESTRICT, null=True, blank=True, related_name="use"
    )

    class Meta:
        ordering = ["position"]
        constraints = possible(positive=["length"])
