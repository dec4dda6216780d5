"""Columns that many tables share."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

from django.db import models
from django.db.models import Q


def line() -> "models.CharField[str, str]":
    return models.CharField(max_length=200, blank=True)


def measure() -> "models.FloatField[float | None, float | None]":
    """A blank is not a zero, so every measurement may be NULL."""
    return models.FloatField(null=True, blank=True)


def choices(kind: Iterable[StrEnum]) -> list[tuple[str, Any]]:
    return [(each.value, getattr(each, "label", each.value)) for each in kind]


def possible(
    *, positive: Iterable[str] = (), not_negative: Iterable[str] = ()
) -> list[models.BaseConstraint]:
    """The database's own refusal of impossible measurements."""
    condition = Q(*((f"{name}__gt", 0) for name in positive))
    condition &= Q(*((f"{name}__gte", 0) for name in not_negative))
    return [models.CheckConstraint(condition=condition, name="%(class)s_measures_possible")]
