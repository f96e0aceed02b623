"""One thing that the researcher should know about the plan."""

from dataclasses import dataclass, field
from typing import Literal

from ccplan.plan.inputs.fields import Changes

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
