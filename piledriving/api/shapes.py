"""What the API takes and gives. The parts of a record keep the record format's own keys."""

import datetime as dt
from typing import Annotated, Any, ClassVar, Literal
from uuid import UUID

from pydantic import BaseModel, ConfigDict, Field, model_validator

from piledriving import record
from piledriving.agencies.results import Level, Stage, Verdict
from piledriving.engineering.equipment import Hammer, PileType
from piledriving.engineering.readings import EnergySource, Reading
from piledriving.engineering.units import Units
from piledriving.engineering.values import Frozen, Label

Version = Annotated[
    int, Field(ge=0, description="The version that you last read. An older one gets 409.")
]


class Shown(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, from_attributes=True)


class Change(Frozen):
    """A body for PUT. The keys that GET adds to it may come too, and are passed over."""

    read_only: ClassVar[frozenset[str]] = frozenset()

    @model_validator(mode="before")
    @classmethod
    def _without_read_only_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {key: value for key, value in data.items() if key not in cls.read_only}


class FieldProblem(Shown):
    field: str
    message: str


class Refusal(Shown):
    code: str = ""
    """stale, locked, refused, invalid, forbidden, not-found, not-allowed, not-json or no-token."""
    detail: str
    problems: list[FieldProblem] = []


class Account(Shown):
    username: str
    name: str
    can_write: bool
    """Whether this token may change records."""


class NewProject(Frozen):
    agency: Label
    units: Units
    project: record.Project = record.Project()
    role: Literal["inspector", "engineer"] = "inspector"
    """Yours, on the new project."""


class ProjectChange(Change):
    read_only = frozenset({"id", "agency", "units"})

    version: Version
    project: record.Project


class StoredProject(Shown):
    id: int
    version: int
    agency: str
    units: Units
    project: record.Project


class FoundationChange(Change):
    read_only = frozenset({"id", "project_id", "locked", "changed_at"})

    version: Version
    foundation: record.Foundation
    pile_type: PileType
    hammer: Hammer
    welders: tuple[record.Welder, ...]


class StoredFoundation(Shown):
    id: int
    project_id: int
    version: int
    """Of the settings. Each pile has its own."""
    locked: bool
    """Signed, so closed to changes."""
    changed_at: dt.datetime
    """Changes to its piles count too."""
    foundation: record.Foundation
    pile_type: PileType
    hammer: Hammer
    welders: tuple[record.Welder, ...]


class NewPile(Frozen):
    pile: record.Pile
    uid: UUID | None = None
    """Make one up, and a repeat of the request succeeds without adding a second pile."""


class PileChange(Change):
    read_only = frozenset({"id", "uid", "foundation_id", "locked"})

    version: Version
    pile: record.Pile


class StoredPile(Shown):
    id: int
    uid: UUID
    foundation_id: int
    version: int
    locked: bool
    pile: record.Pile


class NewReadings(Frozen):
    """The lists are added to the pile's. A final reading replaces the pile's."""

    version: Version
    log: tuple[record.LogRow, ...] = ()
    final: Reading | None = None
    redrives: tuple[record.Redrive, ...] = ()
    extensions: tuple[record.Extension, ...] = ()


class EvaluatedReading(Shown):
    stage: Stage
    index: int
    date: dt.date | None
    reading: dict[str, object]
    """As it was recorded, without its blanks."""
    depth: float | None
    tip_elevation: float | None
    set: float | None
    energy: float | None
    energy_source: EnergySource | None
    pile_weight: float | None
    formula: str
    bearing: float | None
    refusal: bool
    passes: bool | None
    problem: str | None
    """Why there is no bearing."""


class EvaluatedPile(Shown):
    """With the agency's own pay columns."""

    model_config = ConfigDict(extra="allow")

    number: str
    bearing: float | None
    """At the final drive."""
    log: list[float | None]
    redrives: list[float | None]
    extensions: list[float | None]
    governing_bearing: float | None
    verdict: Verdict


class Finding(Shown):
    code: str
    level: Level
    pile: str | None
    message: str
    fact: str
    """The message without its advice."""


class Evaluation(Shown):
    """What `piledriving check --json` prints."""

    agency: str
    units: Units
    formula: str
    bearing_unit: str
    required_bearing: float
    piles: list[EvaluatedPile]
    totals: dict[str, object]
    findings: list[Finding]


class SealedIssue(Shown):
    number: int
    code: str
    sha256: str
    issued_at: dt.datetime


class SubmittedReport(Shown):
    """One revision of a report, frozen when the engineer submitted it."""

    id: int
    revision: int
    replaces_id: int | None
    standing: Literal["accepted", "in-review", "returned", "withdrawn"]
    latest: bool
    """No later revision has been submitted."""
    submitted_at: dt.datetime
    agency: str
    district: str
    county: str
    project_number: str
    foundation_id: int
    foundation_name: str
    test_pile: str | None
    issues: list[SealedIssue]
    """Each reviewer's initials make another sealed PDF."""


class CalculatorSummary(Shown):
    name: str
    title: str
    summary: str
    source: str
