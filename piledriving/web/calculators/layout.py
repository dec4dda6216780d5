"""How a pydantic input is laid out on a page: which values are asked for, under what names."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from piledriving.engineering.units import Units

Data = dict[str, Any]

_MORE_UNITS = {
    "area": {Units.US: "in²", Units.METRIC: "mm²"},
    "modulus": {Units.US: "ksi", Units.METRIC: "MPa"},
    "unit_weight": {Units.US: "lb/ft", Units.METRIC: "kg/m"},
    "volume": {Units.US: "ft³", Units.METRIC: "m³"},
}


@dataclass(frozen=True)
class InputBox:
    """One input. Without a label, it takes the model's own title and description."""

    path: str
    label: str = ""
    unit: str = ""
    """A quantity of `Measures`, such as "weight", or a unit written out."""
    help: str = ""
    when: str = ""
    """Asked only while another input has one of some values: "material: timber concrete"."""
    choices: Sequence[tuple[str, str]] = ()
    suggestions: Sequence[str] = ()
    wide: bool = False


@dataclass(frozen=True)
class Section:
    title: str
    boxes: Sequence[InputBox]
    note: str = ""
    when: str = ""
    folded: bool = False
    rows_of: str = ""
    """The list that this section fills, with `boxes` as its columns."""


def boxes(*paths: str) -> list[InputBox]:
    return [InputBox(path) for path in paths]


def unit_name(unit: str, units: Units) -> str:
    return _MORE_UNITS[unit][units] if unit in _MORE_UNITS else getattr(units.measures, unit, unit)


def applies(when: str, values: Mapping[str, Any]) -> bool:
    name, _, wanted = when.partition(":")
    return not when or values.get(name) in wanted.split()


def bare(annotation: Any) -> Any:
    """A type without its constraints or its `| None`."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return bare(next(each for each in get_args(annotation) if each is not NoneType))
    return annotation


def fields_along(model: type[BaseModel], path: str) -> Iterator[FieldInfo]:
    """The model's field for each step of a dotted path. Row numbers are stepped over."""
    kind: Any = model
    for name in path.split("."):
        if name.isdigit():
            kind = get_args(kind)[0]
        else:
            info = kind.model_fields[name]
            kind = bare(info.annotation)
            yield info


def value_at(data: Any, path: str) -> Any:
    for name in path.split("."):
        if isinstance(data, Mapping):
            data = data.get(name)
        else:
            data = data[int(name)] if name.isdigit() and int(name) < len(data or ()) else None
    return data


def put(data: Data, path: str, value: Any) -> None:
    *parents, last = path.split(".")
    for name in parents:
        data = data.setdefault(name, {})
    data[last] = value


Ask = InputBox
"""The released name."""
