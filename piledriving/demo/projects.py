"""The agencies' worked examples as projects, and copies of them at each stage of review."""

import math

from piledriving import record
from piledriving.demo.accounts import IOWA_DISTRICT
from piledriving.demo.data_forms import add_data_forms
from piledriving.demo.reports import advance_reports
from piledriving.models import Foundation, Project, Role, User, Via
from piledriving.paths import FIXTURES
from piledriving.record_file import changed, read_record
from piledriving.services.foundations import create_foundation
from piledriving.services.materials import save_materials
from piledriving.services.projects import create_project

# (changes to the first example's project, {foundation name: example})
PROJECTS: tuple[tuple[dict[str, str], dict[str, str]], ...] = (
    (
        {"number": "Demo: Mn/DOT reports in review"},
        {
            "Pier 1": "mndot-asd-h-pile",
            "Pier 2": "mndot-length-adjustments",
            "Pier 3": "mndot-length-adjustments",
        },
    ),
    (
        {"number": "Demo: Iowa reports in review", "district": IOWA_DISTRICT},
        {
            **dict.fromkeys(("Pier 1", "Pier 2", "Pier 3", "Pier 4"), "iowa-timber-gravity"),
            **dict.fromkeys(("Pier 5", "Pier 6"), "iowa-steel-diesel"),
        },
    ),
    ({"number": "185-694-01 (metric)"}, {"West Abutment": "mndot-asd-metric"}),
    ({}, {"Pier 2": "mndot-lrfd-shell-redrive"}),
    (
        {},
        {
            "West Abutment (ASD)": "mndot-asd-h-pile",
            "West Abutment (LRFD)": "mndot-lrfd-h-pile",
            "Pier 1": "mndot-length-adjustments",
        },
    ),
    ({"district": IOWA_DISTRICT}, {"Pier 1": "iowa-timber-gravity"}),
    ({"district": IOWA_DISTRICT}, {"North Abutment": "iowa-steel-diesel"}),
)
# The stage that each foundation of the first two projects is taken to.
STAGES = (
    ("test-pile", "submitted", "accepted"),
    ("signed", "forwarded", "accepted", "correcting", "returned", "corrected"),
)


def _example(name: str) -> record.Record:
    """The samples' sketches are lost, so the piles are put in rows, battered ones leaning out."""
    source = read_record(FIXTURES / "examples" / f"{name}.json")
    across = len(source.piles) if len(source.piles) < 7 else math.ceil(len(source.piles) / 2)
    placed = [
        changed(
            pile,
            x=index % across,
            y=index // across,
            batter_direction=(90 if index else 270) if pile.batter else None,
        )
        for index, pile in enumerate(source.piles)
    ]
    return changed(source, piles=placed)


def _project(users: dict[str, User], source: record.Record, changes: dict[str, str]) -> Project:
    project = create_project(
        actor=users["engineer"],
        agency=source.agency,
        units=source.units,
        details=changed(source.project, **changes),
        role=Role.ENGINEER,
        via=Via.COMMAND,
    )
    project.memberships.create(user=users["inspector"], role=Role.INSPECTOR)
    project.memberships.create(user=users["guest"], role=Role.GUEST)
    return project


def _load_general(users: dict[str, User]) -> None:
    """A job under no state's forms, driven to criteria. Its figures are made up."""
    source = read_record(FIXTURES / "demo" / "general-criteria.json")
    project, actor = _project(users, source, {}), users["engineer"]
    heat = record.Heat(number="D1001", mill_report="Demonstration", domestic=True)
    save_materials(
        actor=actor,
        project=project,
        materials=record.Materials(heats=(heat,)),
        version=project.version,
        via=Via.COMMAND,
    )
    create_foundation(actor=actor, project=project, source=source, via=Via.COMMAND)


def load_projects(users: dict[str, User]) -> None:
    _load_general(users)
    loaded: list[list[Foundation]] = []
    for changes, examples in PROJECTS:
        sources = {name: _example(example) for name, example in examples.items()}
        project = _project(users, next(iter(sources.values())), changes)
        loaded.append(
            [
                create_foundation(
                    actor=users["engineer"],
                    project=project,
                    source=changed(source, foundation=changed(source.foundation, name=name)),
                    via=Via.COMMAND,
                )
                for name, source in sources.items()
            ]
        )
    add_data_forms(
        foundation=loaded[0][0], inspector=users["inspector"], engineer=users["engineer"]
    )
    for stages, foundations in zip(STAGES, loaded, strict=False):
        advance_reports(
            foundations=dict(zip(stages, foundations, strict=True)),
            inspector=users["inspector"],
            engineer=users["engineer"],
            reviewers=[user for user in users.values() if user.reviews_for],
        )
