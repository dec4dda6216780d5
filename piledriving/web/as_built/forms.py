"""Forms for a pile as built, and for a foundation's tolerances."""

from typing import Any

from piledriving import record
from piledriving.engineering.facts import Topic, facts_of
from piledriving.engineering.rounding import plain
from piledriving.engineering.tolerances import Tolerances
from piledriving.web.record_forms import THE_REST, RecordForm


class AsBuiltForm(RecordForm):
    model = record.Pile
    groups = tuple(
        (topic.label, [name for name, fact in facts_of(record.Pile).items() if fact.topic is topic])
        for topic in Topic
    )
    only = tuple(name for _, names in groups for name in names)


class TolerancesForm(RecordForm):
    model = Tolerances
    groups = (
        ("Position", ["position", "lean", "batter_lean", "cutoff_high", "cutoff_low", "bent"]),
        ("Driving and redriving", [THE_REST, "friction"]),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        flags = {name: bool(self.initial.get(name)) for name in ("bent", "friction")}
        for name, default in vars(Tolerances(**flags).limits(self.units)).items():
            field = self.fields[name]
            said = f"Blank for {plain(default)}: confirm against your contract."
            field.help_text = f"{field.help_text} {said}".strip()
