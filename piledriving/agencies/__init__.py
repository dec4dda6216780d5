"""Each agency's rules, and the one evaluation that applies them. Nothing here knows Django."""

from .evaluation import evaluate as evaluate
from .registry import AGENCIES as AGENCIES
from .registry import agency_for as agency_for
from .results import Evaluation as Evaluation
