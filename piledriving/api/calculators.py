"""The calculators, each with its own typed endpoint."""

from typing import Any

from django.http import HttpRequest
from ninja import Router

from piledriving.api import shapes
from piledriving.api.auth import AnyToken
from piledriving.calculators import CALCULATORS
from piledriving.calculators.definition import AnyCalculator

router = Router(tags=["Calculators"], auth=AnyToken(), by_alias=True)


@router.get("/calculators", response=list[shapes.CalculatorSummary])
def list_calculators(request: HttpRequest) -> Any:
    return list(CALCULATORS.values())


def _add(calculator: AnyCalculator) -> None:
    def calculate(request: HttpRequest, body: Any) -> Any:
        return calculator.run(body)

    calculate.__annotations__["body"] = calculator.input  # Ninja takes the schema from here.
    router.post(
        f"/calculators/{calculator.name}",
        response=calculator.result,
        operation_id=f"calculate_{calculator.name.replace('-', '_')}",
        url_name=f"calculate-{calculator.name}",
        summary=calculator.title,
        description=calculator.summary,
    )(calculate)


for _calculator in CALCULATORS.values():
    _add(_calculator)
