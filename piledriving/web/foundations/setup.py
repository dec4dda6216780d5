"""The settings page's forms, taken together."""

from collections.abc import Iterable, Sequence

from django.http import QueryDict

from piledriving import models, record
from piledriving.agencies import evaluate
from piledriving.agencies.evaluation import setup_problems
from piledriving.agencies.findings.foundation import doubt_about_method
from piledriving.agencies.results import PileResult
from piledriving.engineering.equipment import Hammer, PileType
from piledriving.engineering.formulas import FORMULAS
from piledriving.engineering.units import Units
from piledriving.record_file import RecordError, validate
from piledriving.services.records import project_of, with_piles
from piledriving.web.foundations.equipment_forms import HammerForm, PileTypeForm
from piledriving.web.foundations.forms import ContractForm, FoundationForm, WelderFormSet
from piledriving.web.record_forms import RecordForm, built_rows, form_for

MOST_MOVES_SHOWN = 8


class SetupForms:
    def __init__(
        self,
        project: models.Project,
        data: QueryDict | None,
        current: record.Record | None,
        *,
        engineer: bool,
    ) -> None:
        self.project, self.current = project, current
        settings = current.foundation if current else None
        self.foundation = form_for(FoundationForm, project, data, part=settings)
        # A project's only foundation can go unnamed until it is signed.
        unnamed = not settings.name if settings else not project.foundations.exists()
        self.foundation.fields["name"].required = not unnamed
        self.contract = form_for(ContractForm, project, data, part=settings, engineer=engineer)
        self.hammer = form_for(HammerForm, project, data, part=current and current.hammer)
        self.pile_type = form_for(PileTypeForm, project, data, part=current and current.pile_type)
        self.welders = None
        if "welders" not in project.rules.unused_fields:
            self.welders = WelderFormSet(
                data,
                prefix="welders",
                initial=[dict(each) for each in current.welders] if current else None,
                form_kwargs={"agency": project.rules, "units": Units(project.units)},
            )

    @property
    def forms(self) -> tuple[RecordForm, ...]:
        return self.foundation, self.contract, self.hammer, self.pile_type

    def build(self) -> record.Record | None:
        """The settings that were typed, or None with each problem beside its field."""
        if not self.foundation.is_bound:
            return None
        hammer, pile_type = self.hammer.build(Hammer), self.pile_type.build(PileType)
        kept = self.current.welders if self.current else ()
        welders = kept if self.welders is None else built_rows(self.welders, record.Welder)
        settings = self._settings()
        if settings is None or hammer is None or pile_type is None or welders is None:
            return None
        setup = record.Record(
            agency=self.project.agency,
            units=Units(self.project.units),
            project=project_of(self.project),
            foundation=settings,
            pile_type=pile_type,
            hammer=hammer,
            welders=welders,
        )
        self.show(problems := setup_problems(setup))
        return None if problems else setup

    def _settings(self) -> record.Foundation | None:
        if not all([self.foundation.is_valid(), self.contract.is_valid()]):
            return None
        try:
            typed = self.foundation.cleaned_data | self.contract.cleaned_data
            return validate(record.Foundation, self.foundation.merged(record.Foundation, typed))
        except RecordError as error:
            self.show(error.problems)
            return None

    def show(self, problems: Iterable[tuple[str, str]]) -> None:
        for path, message in problems:
            owner, _, name = path.rpartition(".")
            usual = self.contract if name in self.contract.fields else self.foundation
            form = {"hammer": self.hammer, "pile_type": self.pile_type}.get(owner, usual)
            form.show([(path, message)])

    def queries(self, setup: record.Record) -> list[str]:
        questions = [question for form in self.forms for question in form.queries()]
        method = FORMULAS[setup.foundation.formula].method
        doubt = doubt_about_method(method, setup.foundation, setup.units, self.project.measures)
        if doubt and {"formula", "required_bearing"} & set(self.foundation.changed_data):
            questions.append(doubt)
        return questions

    def differences(self) -> list[tuple[str, str, str]]:
        forms = [*self.forms, *(self.welders or ())]
        return [row for form in forms for row in form.differences()]


def consequences(
    before: record.Record, after: record.Record, piles: Sequence[record.Pile]
) -> list[str]:
    """What a change of settings would do to the piles that have readings."""
    driven = [pile for pile in piles if pile.started]
    old, new = (evaluate(with_piles(setup, driven)) for setup in (before, after))
    moves = [
        f"Pile {a.number}: {_outcome(a)} becomes {_outcome(b)}."
        for a, b in zip(old.piles, new.piles, strict=True)
        if _outcome(a) != _outcome(b)
    ]
    if more := len(moves[MOST_MOVES_SHOWN:]):
        moves[MOST_MOVES_SHOWN:] = [f"{more} more piles change too."]
    if driven and old.formula != new.formula:
        moves.insert(0, f"The formula changes from {old.formula.name} to {new.formula.name}.")
    return moves


def _outcome(pile: PileResult) -> str:
    last = pile.governing or (pile.log[-1] if pile.log else None)
    return f"{last.shown if last else ''} ({pile.verdict.label.lower()})".strip()
