"""One of everything that a route can name, and one of every kind of visitor."""

from uuid import uuid4

from piledriving import models
from piledriving.demo.data_forms import add_data_forms
from piledriving.demo.reports import ReportWorkflow
from piledriving.models import Role
from piledriving.record_file import as_data
from piledriving.services.foundations import create_foundation
from piledriving.services.projects import create_project
from piledriving.services.records import pile_of
from piledriving.services.review.reviewing import sealed_copy
from tests.criteria import tables
from tests.examples import example
from tests.people import make_user
from tests.photographs.camera import photograph

ACCOUNTS = {
    "outsider": {},
    "guest": {},
    "inspector": {},
    "engineer": {},
    "dlse": {"reviews_for": "iowa", "review_district": "4"},
    "other-dlse": {"reviews_for": "iowa", "review_district": "5"},
    "bridges": {"reviews_for": "iowa"},
    "mndot": {"reviews_for": "mndot"},
    "administrator": {"is_superuser": True},
}


def build():
    """(people by role, route arguments by name)"""
    people = {name: make_user(name, **fields) for name, fields in ACCOUNTS.items()}
    inspector, engineer = people["inspector"], people["engineer"]

    def load(record, owner=engineer):
        project = create_project(
            actor=owner,
            agency=record.agency,
            units=record.units,
            details=record.project,
            role=Role.ENGINEER,
        )
        return create_foundation(actor=owner, project=project, source=record)

    def attach(pile):
        return pile.attachments.create(
            filename="a.pdf", content=b"%PDF", content_type="application/pdf", uploaded_by=engineer
        )

    # The outsider is an engineer, but on another project.
    load(example("mndot-length-adjustments"), people["outsider"])
    unsigned = load(example("mndot-asd-h-pile"))
    submitted = load(example("iowa-timber-gravity", project={"district": "4"}))
    by_criteria = load(tables.record(tables.CHART))
    for foundation in (unsigned, submitted, by_criteria):
        foundation.project.memberships.create(user=inspector, role=Role.INSPECTOR)
        foundation.project.memberships.create(user=people["guest"], role=Role.GUEST)
    project, pile = unsigned.project, unsigned.piles.get(test=True)
    attach(submitted.piles.first())
    add_data_forms(foundation=unsigned, inspector=inspector, engineer=engineer)
    walk = ReportWorkflow(submitted, inspector, engineer)
    walk.sign()
    walk.submit()
    revision = walk.report.revision

    materials = {"heats": [{"number": "H1"}], "welders": [{"name": "Welder A"}]}
    models.Project.objects.filter(pk=project.pk).update(materials=materials)

    things = {
        "by-criteria": by_criteria.pk,
        "project-file": project.files.create(filename="a.pdf", uploaded_by=inspector).pk,
        "project": project.pk,
        "foundation": unsigned.pk,
        "pile": pile.pk,
        "pile-uid": pile.uid,
        "foundation-uid": pile.foundation.uid,
        "spliced-pile": models.StateCutoff.objects.filter(pile__foundation=unsigned)[0].pile_id,
        "photograph": photograph(pile, inspector).pk,
        "attachment": attach(pile).pk,
        "stock-piece": project.stock_pieces.create(label="Yard 1", length=10).pk,
        "load-test": models.LoadTest.objects.get().pk,
        "equipment-form": project.equipment_forms.get().pk,
        "person": make_user("someone").pk,
        "report": walk.report.pk,
        "revision": revision.pk,
        "code": revision.documents.get().code,
        "copy": sealed_copy(actor=engineer, revision=revision).code,
        "enclosure": revision.enclosures.get().pk,
        "api-token": engineer.api_tokens.create(name="Sample", digest="0").pk,
        "field-conflict": unsigned.field_submissions.create(
            uid=uuid4(),
            sender=inspector,
            pile_uid=pile.uid,
            pile_number=pile.number,
            outcome="waiting",
            reason="Changed in the office.",
            pile=as_data(pile_of(pile)),
        ).pk,
    }
    return people, things
