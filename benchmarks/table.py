"""A benchmark's result, and the ways of timing that all of them share."""

import statistics
import time
from typing import NamedTuple

HEADER = "| Work | Measured | Baseline | Target | Met |\n|---|---|---|---|---|"


class Row(NamedTuple):
    work: str
    measured: str
    baseline: str
    target: str
    met: bool

    def __str__(self):
        return f"| {' | '.join(self[:4])} | {'yes' if self.met else '**no**'} |"


def seconds(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def medians(*works, rounds):
    """The median seconds of each, warm. They take turns, so that a busy spell slows all alike."""
    for work in works:
        work()
    timings = [[seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*timings, strict=True)]


def p95(timings):
    return statistics.quantiles(timings, n=20, method="inclusive")[-1]


def ms(duration):
    return f"{duration * 1000:,.{1 if duration < 0.1 else 0}f} ms"
