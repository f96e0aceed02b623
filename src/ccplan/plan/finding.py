"""One thing that the researcher should know about the plan."""

from dataclasses import dataclass, field
from typing import Literal

from ccplan.plan.inputs.fields import Changes

NOTABLE_LOSS = 0.02  # of power, by another test or under another model
NOTABLE_SHORTFALL = 0.01  # of true power, below the target

Severity = Literal["serious", "caution", "note"]
Direction = Literal["away", "toward", "either", "none"]


@dataclass(frozen=True)
class Finding:
    """`direction` is that of the bias, relative to an odds ratio of 1.

    `item` is the checklist item or the input concerned. A limitation belongs in the protocol;
    any other finding is a fault in the plan, to be mended before it is handed in.
    """

    id: str
    severity: Severity
    item: str
    title: str
    text: str
    remedy: str
    direction: Direction = "none"
    is_limitation: bool = True
    action: str = ""  # the label of the button that makes `changes`
    changes: Changes = field(default_factory=dict)
    other_action: str = ""  # a second way out
    other_changes: Changes = field(default_factory=dict)
    is_beside_answer: bool = False  # it says that the power shown may not be had
    raises_odds_ratio: bool = False  # `direction` then follows from the plan's side of 1

    @property
    def offers(self) -> list[tuple[str, Changes]]:
        both = (self.action, self.changes), (self.other_action, self.other_changes)
        return [offer for offer in both if offer[0]]
