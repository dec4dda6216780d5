import re

import pytest
from django.core.management import CommandError, call_command

from piledriving.agencies import evaluate
from piledriving.demo.accounts import ACCOUNTS
from piledriving.models import Foundation, Report, User
from piledriving.services.records import evaluation_of
from tests.examples import NAMES, example


def password_from(capsys):
    call_command("demo")
    return re.search(r"Password: (\S+)", capsys.readouterr().out)[1]


def outcome(evaluation):
    return [(x.credited_bearing, x.verdict, x.pay) for x in evaluation.piles], evaluation.totals


def test_the_demo_has_every_example_role_and_state_and_loads_once(transactional_db, capsys):
    first = password_from(capsys)
    loaded = [outcome(evaluation_of(each)) for each in Foundation.objects.all()]
    assert all(outcome(evaluate(example(name))) in loaded for name in NAMES)
    states = Report._meta.get_field("state").choices
    # A foundation that nobody has signed has no report yet, and counts as a draft.
    shown = {
        each or "draft" for each in Foundation.objects.values_list("reports__state", flat=True)
    }
    assert shown == {state for state, _ in states}

    second = password_from(capsys)
    assert second != first
    assert Foundation.objects.count() == len(loaded)
    assert sum(user.check_password(second) for user in User.objects.all()) == len(ACCOUNTS)


def test_the_demo_never_takes_over_a_real_account(transactional_db, inspector):
    with pytest.raises(CommandError, match="is a real account"):
        call_command("demo")
    assert User.objects.get().password == inspector.password
