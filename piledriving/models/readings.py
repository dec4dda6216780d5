"""What was read at the hammer."""

from django.db import models
from django.db.models import Q

from piledriving.engineering.readings import Counted
from piledriving.models.columns import choices, line, measure, possible
from piledriving.models.piles import Pile


class PileRow(models.Model):
    """One of a pile's ordered rows."""

    position = models.PositiveIntegerField()

    class Meta:
        abstract = True


class Reading(PileRow):
    """The fields of `engineering.readings.Reading`, which says what each means."""

    stroke = measure()
    stroke_timed = models.BooleanField(default=False)
    stroke_carried = models.BooleanField(default=False)
    bounce = measure()
    energy = measure()
    set = measure()
    blows = models.PositiveIntegerField(null=True, blank=True)
    # NULL, as in the Record: files and forms need not say.
    counted = models.CharField(max_length=10, null=True, blank=True, choices=choices(Counted))  # noqa: DJ001
    penetration = measure()
    blows_per_minute = measure()
    weight = measure()
    reported_bearing = measure()
    note = line()
    confirmed = models.BooleanField(default=False)

    class Meta:
        abstract = True
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(fields=["pile", "position"], name="%(class)s_position_once"),
            *possible(positive=["stroke", "energy"], not_negative=["set", "penetration"]),
        ]


class DrivingRecord(Reading):
    """A reading from the first driving: a row of the log, or the final set."""

    pile = models.ForeignKey(Pile, models.CASCADE, related_name="driving_records", db_index=False)
    final = models.BooleanField(default=False)
    depth = measure()
    length = measure()

    class Meta(Reading.Meta):
        constraints = [
            *Reading.Meta.constraints,
            models.CheckConstraint(
                condition=Q(final=True) | Q(depth__isnull=False), name="log_row_has_a_depth"
            ),
            models.UniqueConstraint(
                fields=["pile"], condition=Q(final=True), name="one_final_set_each"
            ),
        ]


class Redrive(Reading):
    pile = models.ForeignKey(Pile, models.CASCADE, related_name="redrives", db_index=False)
    date = models.DateField(null=True, blank=True)
    wait_hours = measure()
    warm_up_blows = models.PositiveIntegerField(null=True, blank=True)


class Extension(Reading):
    pile = models.ForeignKey(Pile, models.CASCADE, related_name="extensions", db_index=False)
    added = models.FloatField()
    cutoff = measure()
    welds = models.PositiveIntegerField(default=0)
    date = models.DateField(null=True, blank=True)
    welder = line()
    authorized_by = line()
    added_heat = line()
