"""Every way of changing what a foundation's page shows. Each takes the foundation and its engineer.

They work on `scenes.make_job`'s foundation, alone or one after another.
"""

from uuid import uuid4

from django.test import Client

from piledriving import models
from piledriving.record import Heat, Materials, Pile
from piledriving.record_file import as_data, changed, validate
from piledriving.services.confirmations import confirm_reading
from piledriving.services.field.submissions import Submission, receive
from piledriving.services.foundations import update_foundation
from piledriving.services.imports import apply_import, plan_piles
from piledriving.services.materials import save_materials
from piledriving.services.piles import remove_pile, save_pile
from piledriving.services.projects import update_project
from piledriving.services.records import project_of, setup_of, stored_piles
from piledriving.services.review.lengths import Lengths, record_phoned_lengths
from piledriving.services.sketches import Change, Placement, save_sketch


def _first(foundation):
    return stored_piles(foundation.piles.all())[0]


def _settings(foundation, actor, /, **parts):
    setup = setup_of(foundation)
    parts = {name: changed(getattr(setup, name), **new) for name, new in parts.items()}
    setup = changed(setup, **parts)
    update_foundation(actor=actor, foundation=foundation, setup=setup, version=foundation.version)


def a_reading(foundation, actor):
    was = _first(foundation)
    pile = changed(was.pile, final={"stroke": 9, "set": 0.9})
    save_pile(actor=actor, foundation=foundation, pile=pile, uid=was.uid, version=was.version)


def a_confirmation(foundation, actor):
    was = _first(foundation)
    confirm_reading(
        actor=actor, foundation=foundation, uid=was.uid, version=was.version, reading="final"
    )


def field_work(foundation, actor):
    was = _first(foundation)
    pile = as_data(was.pile) | {"final": {"stroke": 9, "set": 0.17}}
    sent = Submission(format=1, id=uuid4(), person="", uid=was.uid, version=was.version, pile=pile)
    receive(actor=actor, foundation=foundation, submission=sent)


def an_import(foundation, actor):
    table = b"Pile,Length,Stroke,Set\n8,40,9,0.8\n"
    plan = plan_piles(foundation=foundation, filename="piles.csv", content=table)
    apply_import(actor=actor, plan=plan)


def the_required_bearing(foundation, actor):
    _settings(foundation, actor, foundation={"required_bearing": 130})


def the_hammer(foundation, actor):
    _settings(foundation, actor, hammer={"cap_weight": 2400})


def the_project(foundation, actor):
    project = foundation.project
    details = changed(project_of(project), contractor="")
    update_project(actor=actor, project=project, details=details, version=project.version)


def a_heat_number(foundation, actor):
    was = _first(foundation)
    pile = changed(was.pile, heat_numbers="H2")
    save_pile(actor=actor, foundation=foundation, pile=pile, uid=was.uid, version=was.version)


def the_projects_heats(foundation, actor):
    project, materials = foundation.project, Materials(heats=(Heat(number="H1"),))
    save_materials(actor=actor, project=project, materials=materials, version=project.version)


def the_authorized_lengths(foundation, actor):
    lengths = {foundation: Lengths(30, {_first(foundation).pile.number: 25})}
    record_phoned_lengths(
        actor=actor, project=foundation.project, lengths=lengths, given_by="Bridge Office"
    )


def the_sketch(foundation, actor):
    was = _first(foundation)
    seen = Placement.of(was.pile)
    moved = Change(seen, changed(seen, x=4, y=2))
    save_sketch(
        actor=actor, foundation=foundation, north=Change(0, 90), placements={was.uid: moved}
    )


def a_removal(foundation, actor):
    was = _first(foundation)
    remove_pile(actor=actor, foundation=foundation, uid=was.uid, version=was.version)


def another_pile_under_the_same_uid_and_version(foundation, actor):
    was = stored_piles(foundation.piles.all())[-1]
    remove_pile(actor=actor, foundation=foundation, uid=was.uid, version=was.version)
    pile = validate(Pile, {"number": "9", "length": 40, "final": {"stroke": 5, "set": 1}})
    save_pile(actor=actor, foundation=foundation, pile=pile, uid=was.uid)


WRITES = [
    a_reading,
    a_confirmation,
    field_work,
    an_import,
    the_required_bearing,
    the_hammer,
    the_project,
    a_heat_number,
    the_projects_heats,
    the_authorized_lengths,
    the_sketch,
    a_removal,
    another_pile_under_the_same_uid_and_version,
]


def write_and_summarize(name):
    """Make one of the writes, and return the summary as this new process works it out."""
    foundation, actor = (
        models.Foundation.objects.get(),
        models.User.objects.get(username="engineer"),
    )
    globals()[name](foundation, actor)
    client = Client(SERVER_NAME="localhost")
    client.force_login(actor)
    return client.get(f"/foundations/{foundation.pk}/summary/").json()
