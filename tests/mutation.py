"""Mutation testing, for scripts/mutate.

cosmic-ray makes each change. It is tried in memory, in a forked process, so the files stay as they
are and the libraries are imported only once.
"""

import multiprocessing
import os
import re
import signal
import sys
from collections import Counter
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from unittest import mock

import pytest

PACKAGES = ("piledriving/engineering", "piledriving/agencies")
RULE_TESTS = [
    "tests/core/test_rule_cases.py",
    "tests/core/test_rules.py",
    "tests/core/test_rule_edges.py",
    "tests/core/test_doubts.py",
    "tests/core/test_as_built.py",
    "tests/core/test_materials.py",
    "tests/criteria/test_reading.py",
    "tests/criteria/test_general_agency.py",
]
ENGINEERING_TESTS = [
    "tests/core/test_engineering_edges.py",
    "tests/calculators/test_weights.py",
    "tests/core/test_typed_input.py",
    "tests/core/test_formulas.py",
    "piledriving/engineering",
]
OPTIONS = ["-x", "--noconftest", "--assert=plain", "-p", "no:cacheprovider"]
LIBRARIES = ("pydantic.main", "hypothesis.strategies", "numpy", "django.forms", "doctest")
MOST_SECONDS = 60
NO_RULE = re.compile(r"^\s*(@|\*,|\d+: \()|strict=|About\(")
"""Decorators, signatures, labels, and the rows of tables that are checked by their totals."""
# The likeliest slip for each operator. The other replacements seldom find more.
OPERATORS = [
    *(f"ReplaceBinaryOperator_{x}" for x in ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul")),
    *(f"ReplaceComparisonOperator_{x}" for x in ("Lt_LtE", "LtE_Lt", "Gt_GtE", "GtE_Gt")),
    *(f"ReplaceComparisonOperator_{x}" for x in ("Eq_NotEq", "NotEq_Eq")),
    *("ReplaceAndWithOr", "ReplaceOrWithAnd", "ReplaceUnaryOperator_Delete_Not"),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue", "NumberReplacer"),
]


def mutants_of(path):
    """Yield (path, the changed source, what changed) for one file."""
    from cosmic_ray.mutating import mutate_code
    from cosmic_ray.plugins import get_operator

    source = path.read_text()
    for name in OPERATORS:
        operator, step = get_operator(f"core/{name}")(), 2 if name == "NumberReplacer" else 1
        occurrence = 0  # A number's are one more and one less, in turn.
        while changed := mutate_code(source, operator, occurrence):
            lines = enumerate(zip(source.splitlines(), changed.splitlines(), strict=True), 1)
            number, (was, now) = next(x for x in lines if x[1][0] != x[1][1])
            if not NO_RULE.search(was):
                yield path, changed, f"{path}:{number}\n  - {was.strip()}\n  + {now.strip()}"
            occurrence += step


def rules_hold(path=None, source=""):
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    signal.alarm(MOST_SECONDS)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    read = SourceFileLoader.get_code

    def get_code(loader, name):
        mutated = path and loader.path == str(path.absolute())
        return compile(source, loader.path, "exec") if mutated else read(loader, name)

    with mock.patch.object(SourceFileLoader, "get_code", get_code):
        more = () if path and "agencies" in path.parts else ENGINEERING_TESTS
        os._exit(pytest.main([*OPTIONS, *RULE_TESTS, *more]))


def survival(mutant):
    path, source, change = mutant
    return change if rules_hold(path, source) else None


def main(names):
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    sys.dont_write_bytecode = False
    for library in LIBRARIES:
        import_module(library)
    if not rules_hold():
        sys.exit("The tests of the rules fail with nothing changed.")
    everything = (x for package in PACKAGES for x in sorted(Path(package).rglob("*.py")))
    paths = map(Path, names) if names else (x for x in everything if "_tables" not in x.name)
    seen = Counter()
    with multiprocessing.get_context("fork").Pool() as pool:
        for change in pool.imap(survival, (x for path in paths for x in mutants_of(path))):
            seen[bool(change)] += 1
            if change:
                sys.stdout.write(f"{change}\n")
                sys.stdout.flush()
    sys.stdout.write(f"{seen[True]} of {seen.total()} changes went unnoticed.\n")


if __name__ == "__main__":
    main(sys.argv[1:])
