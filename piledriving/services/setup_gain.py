"""The engineer's decision to count the soil's set-up for the piles that were not redriven."""

from dataclasses import dataclass

from django.db import transaction

from piledriving.agencies import Evaluation, evaluate
from piledriving.agencies.results import Verdict
from piledriving.models import Foundation, User
from piledriving.record import Record
from piledriving.record_file import changed
from piledriving.services.access import require_engineer
from piledriving.services.errors import Stale
from piledriving.services.foundations import update_foundation
from piledriving.services.records import evaluation_of
from piledriving.services.storing import lock_foundation


@dataclass(frozen=True)
class SetupOffer:
    """What accepting the measured set-up would do."""

    percent: float
    piles: tuple[str, ...]
    """Those that fail now and would then reach the required bearing."""

    @property
    def token(self) -> str:
        return f"{self.percent:g}:{','.join(self.piles)}"


def setup_offer(evaluation: Evaluation) -> SetupOffer | None:
    """Return the offer, or None unless set-up is measured, unaccepted and would help a pile."""
    setup = evaluation.setup
    failing = {each.number for each in evaluation.piles if each.verdict is Verdict.FAIL}
    if not failing or setup is None or setup.accepted or setup.withdrawn_by:
        return None
    helped = tuple(
        each.number
        for each in evaluate(_accepting(evaluation.record)).piles
        if each.number in failing and each.verdict.tone != "fail"
    )
    return SetupOffer(setup.percent, helped) if helped else None


@transaction.atomic
def accept_setup(*, actor: User, foundation: Foundation, token: str) -> None:
    """Accept set-up. `token` is that of the offer which the engineer was shown."""
    require_engineer(actor, foundation.project_id)
    foundation = lock_foundation(foundation)
    evaluation = evaluation_of(foundation)
    offer = setup_offer(evaluation)
    if offer is None or offer.token != token:
        raise Stale("The piles have changed since set-up was offered. Look at them again.")
    setup = _accepting(evaluation.record)
    update_foundation(actor=actor, foundation=foundation, setup=setup, version=foundation.version)


def _accepting(record: Record) -> Record:
    return record.model_copy(update={"foundation": changed(record.foundation, accept_setup=True)})
