"""A report as it would be signed at this moment."""

import hashlib
import json
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from piledriving import record
from piledriving.agencies import Evaluation, agency_for, evaluate
from piledriving.agencies.materials import materials_used
from piledriving.agencies.results import Finding, PileResult
from piledriving.models import Attachment, Foundation, Photograph, Pile, Report, TestPile
from piledriving.record_file import as_json
from piledriving.reports import Reason
from piledriving.services.errors import Refused
from piledriving.services.foundations import PLANNED
from piledriving.services.photographs.printing import to_print
from piledriving.services.project_files import files_behind
from piledriving.services.records import evaluation_of, record_of, with_piles
from piledriving.services.splicing import overdrawn


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def finding_key(finding: Finding) -> str:
    """A reason answers these very words: if the figures change, it no longer applies."""
    return digest(finding.pile, finding.message)[:16]


@dataclass(frozen=True)
class Draft:
    report: Report
    record: record.Record
    test_pile: str | None
    enclosures: dict[str, bytes]

    @property
    def piles(self) -> QuerySet[Pile]:
        """The rows that it covers."""
        piles = self.report.foundation.piles.all()
        return piles.filter(pk=self.report.pile_id) if self.report.pile_id else piles

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluation_for(self.record, self.test_pile)

    @cached_property
    def photographs(self) -> list[Photograph]:
        return list(to_print(self.report.foundation, self.test_pile))

    @cached_property
    def fingerprint(self) -> str:
        """Changes with anything that a signer vouches for."""
        # The Bridge Office's lengths are its own word, and no signer's.
        covered = self.record.model_copy(update={"office_lengths": ()})
        if self.test_pile:
            # The other piles only fill in the sketch, and their length is the report's answer.
            foundation = covered.foundation.model_copy(
                update={"authorized_length": None, "length_authorized_by": ""}
            )
            own = tuple(pile for pile in covered.piles if pile.number == self.test_pile)
            covered = covered.model_copy(update={"foundation": foundation, "piles": own})
        files = {name: hashlib.sha256(data).hexdigest() for name, data in self.enclosures.items()}
        shown = [(str(each.uid), each.sha256, each.caption) for each in self.photographs]
        return digest(as_json(covered), files, *shown)

    @property
    def token(self) -> str:
        """A signing form sends this back, to show that nothing has changed since it was read."""
        return digest(self.fingerprint, self.report.version)

    def reason_for(self, finding: Finding) -> str:
        given = (x for x in self.report.reasons if x["finding"] == finding.message)
        return next((x["reason"] for x in given if x["pile"] == finding.pile), "")

    @property
    def reasons(self) -> tuple[Reason, ...]:
        errors = self.evaluation.errors
        return tuple(Reason(x.message, why, x.pile) for x in errors if (why := self.reason_for(x)))

    @property
    def unexplained(self) -> list[Finding]:
        return [each for each in self.evaluation.errors if not self.reason_for(each)]

    @cached_property
    def unconfirmed(self) -> tuple[PileResult, ...]:
        """The piles whose pass is withheld. A test pile is also held against its foundation."""
        if self.evaluation.unconfirmed or not self.test_pile:
            return self.evaluation.unconfirmed
        whole = evaluation_of(self.report.foundation)
        return tuple(each for each in whole.unconfirmed if each.number == self.test_pile)

    @cached_property
    def obstacle(self) -> str:
        """What stops this being signed, whatever reason the engineer gives."""
        if not any(pile.started for pile in self.record.piles):
            return "Nothing has been driven yet, so there is nothing to sign."
        if self.unconfirmed:
            numbers = ", ".join(each.number for each in self.unconfirmed)
            which = f"Piles {numbers} are" if self.unconfirmed[1:] else f"Pile {numbers} is"
            return f"{which} unconfirmed. Correct or confirm the doubted figure before signing."
        for office in agency_for(self.record.agency).route:
            if office.by_district and not self.record.project.district:
                return (
                    f"Fill in the project’s district first. It decides which {office.name} "
                    "gets the report."
                )
        return next(overdrawn(self.piles), "")


def report_for(foundation: Foundation, pile: Pile | None = None) -> Report:
    """The foundation's report, or one test pile's. It is unsaved until its first step."""
    report = Report.objects.filter(foundation=foundation, pile=pile).first()
    report = report or Report(agency=foundation.project.agency)
    report.foundation, report.pile = foundation, pile
    return report


def draft_of(foundation: Foundation, pile: Pile | None = None) -> Draft:
    """Everything is read afresh."""
    foundation = Foundation.objects.select_related("project", "hammer", "pile_type").get(
        pk=foundation.pk
    )
    whole = record_of(foundation)
    files = Attachment.objects.filter(pile__foundation=foundation)
    if pile is not None:
        pile = TestPile.objects.filter(foundation=foundation, pk=pile.pk).first()
        if pile is None or not foundation.project.rules.has_test_piles:
            raise Refused("Only a test pile has a report of its own.")
        files = files.filter(pile=pile)
        whole = with_piles(
            whole, (x if x.number == pile.number else _planned(x) for x in whole.piles)
        )
    enclosures: dict[str, bytes] = {}
    for number, name, content in files.values_list("pile__number", "filename", "content"):
        name = f"pile {number} {name}".replace("/", "-")
        enclosures[f"{len(enclosures)} {name}" if name in enclosures else name] = bytes(content)
    for each in files_behind(foundation.project, whole):
        enclosures[each.filename] = bytes(each.content)
    # A heat or a welder that only other foundations use is no part of this report.
    whole = whole.model_copy(update={"materials": materials_used(whole.materials, whole.piles)})
    return Draft(report_for(foundation, pile), whole, pile.number if pile else None, enclosures)


def _planned(pile: record.Pile) -> record.Pile:
    return record.Pile(**{key: getattr(pile, key) for key in PLANNED})


def evaluation_for(source: record.Record, test_pile: str | None) -> Evaluation:
    """A test pile's report goes out before the other piles are driven, which is no fault."""
    evaluation = evaluate(source)
    if not test_pile:
        return evaluation
    own = (x for x in evaluation.findings if x.pile in (None, test_pile))
    return replace(evaluation, findings=tuple(x for x in own if x.code != "piles-not-driven"))
