"""A program written against a released main still finds every name, and can make every call."""

import inspect
from importlib import import_module
from pathlib import Path

import pytest

from piledriving.exchange.tables import cells
from piledriving.services import imports, storing

LINES = Path(__file__).with_name("released-names.txt").read_text().splitlines()


def declares(owner, name):
    """A field with no default is no attribute of its class."""
    kinds = getattr(owner, "__mro__", ())
    return any(name in vars(kind).get("__annotations__", {}) for kind in kinds)


def trouble_calling(function, released):
    """Why a call that the released parameters allowed would now fail, if it would."""
    ordered, _, keywords = ([x for x in part.split(",") if x] for part in released.partition("*"))
    if inspect.ismethod(function):
        ordered = ordered[1:]
    signature = inspect.signature(function)
    names = [x.rstrip("=") for x in ordered]
    if list(signature.parameters)[: len(names)] != names:
        return f"it now takes {signature}"
    try:
        signature.bind(*names, **{x.rstrip("="): None for x in keywords})
        required = ([x for x in part if not x.endswith("=")] for part in (ordered, keywords))
        signature.bind(*next(required), **dict.fromkeys(next(required)))
    except TypeError as error:
        return str(error)
    return None


def trouble_with(module, entry):
    path, called, released = entry.rstrip(")").partition("(")
    found = module
    for name in path.split("."):
        if not hasattr(found, name):
            return None if declares(found, name) else "it is gone"
        found = getattr(found, name)
    return trouble_calling(found, released) if called else None


@pytest.mark.parametrize("line", LINES, ids=lambda line: line.split()[0])
def test_every_released_name_and_call_still_works(line):
    name, *entries = line.split()
    module = import_module(name)
    assert {x: why for x in entries if (why := trouble_with(module, x))} == {}


def test_a_renamed_name_is_the_same_thing_as_its_new_one():
    assert cells.Habits is cells.Notation
    assert imports.carry_out is imports.apply_import
    assert storing.hold is storing.lock_foundation
