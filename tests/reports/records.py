"""Records that strain the forms, and an issue with everything filled in."""

import datetime as dt

from piledriving.agencies import evaluate
from piledriving.reports import Attachment, Initials, Issue, Reason, Signature
from tests.examples import example

IOWA, MNDOT, METRIC = "iowa-steel-diesel", "mndot-lrfd-shell-redrive", "mndot-asd-metric"

ISSUE = Issue(
    signatures=(
        Signature("inspector", "Site Inspector", dt.date(2006, 5, 26)),
        Signature(
            "engineer",
            "Project Engineer",
            dt.date(2006, 5, 30),
            licence_number="PE-00000",
            drawing="M10 80L40 10L50 90L90 40L120 70L160 30M170 70L260 50L330 62",
        ),
    ),
    revision=2,
    replaces=1,
    reasons=(Reason("The bearing is too low.", "The next pile carries its load.", pile="1"),),
    reviews=(Initials("Reviewing Office", "RO", dt.date(2006, 6, 2)),),
    authorized_lengths="All at 66 ft",
    code="ABCD-EFGH",
    verification_url="https://piles.example/verify/ABCD-EFGH/",
    attachments=(Attachment("evaluation.json", b"{}", "The results", "Data"),),
)


def pile(number, **changes):
    final = {"stroke": 7, "set": 0.2}
    plain = {"date": "2006-05-24", "length": 42, "cutoff": 0.4, "final": final}
    return {"number": str(number), **plain, **changes}


def log(rows):
    return [{"depth": n, "stroke": 5 + n // 60, "blows": 8 + n // 4} for n in range(1, rows + 1)]


def evaluated(name, **changes):
    return evaluate(example(name, **changes))


def with_piles(name, count):
    return evaluated(name, piles=[pile(number) for number in range(1, count + 1)])
