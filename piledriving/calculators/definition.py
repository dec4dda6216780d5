"""What a calculator is: one typed input, one typed result and the function between them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from pydantic import ValidationError

from ..engineering.errors import OutOfRange
from ..engineering.plausible import query
from ..engineering.units import Units
from ..engineering.values import Frozen
from ..record_file import RecordError, validate


class Step(Frozen):
    """One line of working."""

    label: str
    text: str


class Result(Frozen):
    """Every result carries its working, and a warning for each input outside the method's range."""

    working: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()
    source: str = ""


InputT = TypeVar("InputT", bound=Frozen)
ResultT = TypeVar("ResultT", bound=Result)


@dataclass(frozen=True)
class Calculator(Generic[InputT, ResultT]):
    """The one definition behind a calculator's page, its API endpoint and `piledriving calc`."""

    name: str
    title: str
    summary: str
    source: str
    input: type[InputT]
    result: type[ResultT]
    function: Callable[[InputT], ResultT]

    def run(self, given: object) -> ResultT:
        """Calculate from an input model or plain data. Raises RecordError, naming the fields."""
        checked = validate(self.input, given)
        try:
            result = self.function(checked)
        except OutOfRange as error:
            raise RecordError([(error.field, error.message)]) from error
        except (ArithmeticError, ValidationError) as error:
            # Results refuse NaN and infinity, so an overflow ends here and is never returned.
            message = "These figures are too large or too small to work with. Check their units."
            raise RecordError([("", message)]) from error
        return result if result.source else result.model_copy(update={"source": self.source})


AnyCalculator = Calculator[Any, Any]


def required(value: float | None, field: str, purpose: str) -> float:
    """An input that is optional in general, but not for the method in hand."""
    if value is None:
        raise OutOfRange(field, f"This is required for {purpose}.")
    return value


def unusual(units: Units, **figures: float | None) -> list[str]:
    """A question about each figure that looks like a slip, named as in `plausible`."""
    return [doubt for field, value in figures.items() if (doubt := query(field, value, units))]


def steps(*lines: tuple[str, str]) -> tuple[Step, ...]:
    return tuple(Step(label=label, text=text) for label, text in lines)
