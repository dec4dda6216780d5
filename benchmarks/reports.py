"""Sealed reports beside bare WeasyPrint, and how time and memory grow with their size."""

import multiprocessing
import re
import resource
from unittest import mock

from benchmarks.table import Row, medians, ms, seconds
from piledriving.reports import render_report
from piledriving.reports.document import report_html
from piledriving.reports.forms import parts
from piledriving.services.review.keys import new_key
from tests.reports.records import IOWA, ISSUE, MNDOT, evaluated, log, pile, with_piles

AGENCIES = {"Iowa": IOWA, "Mn/DOT": MNDOT}
COLUMNS = 17
MOST_MEGABYTES = 400


def sealed(evaluation, key):
    return key.seal(render_report(evaluation, issue=ISSUE), code=ISSUE.code)


def cells_in(evaluation):
    """Every cell that the report shows, with the blank ones that it leaves out of its HTML."""
    with mock.patch.object(parts, "written", list):
        html = "".join(report_html(parts.Printing(evaluation, issue=ISSUE)))
    return len(re.findall(r"<t[dh][ >]", html))


def bare_table(cells):
    import weasyprint

    style = "table { border-collapse: collapse } td { border: 1px solid; font-size: 7pt }"
    rows = f"<tr>{'<td>12.3' * COLUMNS}" * round(cells / COLUMNS)
    return weasyprint.HTML(string=f"<style>{style}</style><table>{rows}</table>").write_pdf()


def _timed(evaluation, results):
    key = new_key()
    sealed(with_piles(IOWA, 1), key)
    taken = seconds(lambda: sealed(evaluation, key))
    results.put((taken, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024))


def alone(evaluation):
    """(seconds, peak megabytes) in a process that does nothing else."""
    context = multiprocessing.get_context("fork")
    results = context.Queue()
    process = context.Process(target=_timed, args=(evaluation, results))
    process.start()
    try:
        return results.get(timeout=300)
    finally:
        process.join()


def growth(work, small, large):
    """`large` is ten times the size of `small`."""
    (short, _), (long, megabytes) = alone(small), alone(large)
    return Row(
        f"{work}, sealed",
        f"{ms(long)} ({long / short:.1f}×), {megabytes:.0f} MB",
        f"{ms(short)} at a tenth of the size",
        f"at most 10×; under {MOST_MEGABYTES} MB",
        long <= 10 * short and megabytes < MOST_MEGABYTES,
    )


def beside_bare(agency, evaluation, key):
    cells = cells_in(evaluation)
    report, bare = medians(lambda: sealed(evaluation, key), lambda: bare_table(cells), rounds=7)
    return Row(
        f"A 25-pile {agency} report, warm, sealed",
        f"{ms(report)} ({report / bare:.2f}×)",
        f"{ms(bare)}: bare WeasyPrint, {cells} cells",
        "at most 1.5×",
        report <= 1.5 * bare,
    )


def logged(count):
    return evaluated(IOWA, piles=[pile(number, log=log(42)) for number in range(1, count + 1)])


def measure():
    for agency, name in AGENCIES.items():
        yield growth(f"A 250-pile {agency} report", with_piles(name, 25), with_piles(name, 250))
    yield growth("An Iowa report of 30 piles, all logged", logged(3), logged(30))
    key = new_key()
    for agency, name in AGENCIES.items():
        yield beside_bare(agency, with_piles(name, 25), key)
