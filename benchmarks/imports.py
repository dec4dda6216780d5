"""Reading a table takes time and memory in line with its size, and a file past a limit is quick."""

import contextlib
import tracemalloc
from functools import partial

from benchmarks.table import Row, medians, ms
from piledriving.exchange import Options, import_file
from piledriving.record_file import RecordError
from tests.examples import example
from tests.exchange.files import with_part, xlsx

HEADINGS = ["Pile No.", "Date", "Length", "Cut-off", "Ram Rise", "Set", "Remarks"]
MOST_GROWTH = 13


def table(piles):
    return [HEADINGS, *([n, "5/24/06", 42, 0.4, 5, 0.362, "Even driving"] for n in range(piles))]


def csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def peak_memory(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 2**20:.1f} MB"


def measure():
    options = Options(example("iowa-steel-diesel"))
    for name, write in (("a.csv", csv), ("a.xlsx", xlsx)):
        small, large = (partial(import_file, name, write(table(n)), options) for n in (200, 2000))
        tenth, whole = medians(small, large, rounds=3)
        yield Row(
            f"Reading 2,000 piles from {name[2:].upper()}",
            f"{ms(whole)}, {peak_memory(large)}",
            f"200 piles: {ms(tenth)}, {peak_memory(small)}",
            f"at most {MOST_GROWTH}× the time",
            whole <= MOST_GROWTH * tenth,
        )

    bomb = with_part(xlsx(table(1)), "xl/worksheets/sheet1.xml", lambda _: b" " * 200 * 2**20)

    def refuse():
        with contextlib.suppress(RecordError):
            import_file("a.xlsx", bomb, options)

    (refusal,) = medians(refuse, rounds=3)
    work = "Refusing a workbook that unpacks to 200 MB"
    yield Row(work, ms(refusal), f"200 piles: {ms(tenth)}", "quicker", refusal < tenth)
