"""What a design says for itself: its sentences, its working and its table."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.report import terms
from ccplan.report.document import Table

Step = tuple[str, str]  # of the working


@dataclass(frozen=True)
class Method:
    label: str
    sentence: str  # for the protocol, with a {citation}
    reference: str


class DesignText(ABC):
    """The words for one answer. Class attributes are marked for translation."""

    openings: tuple[str, str]  # of the size paragraph: for a size that was found, and for one that was given
    unit = "{odds_ratio}"
    detectable = N_("With {target} power, {cases} and {controls}, {test}.")
    size_sentence = N_(
        "For {target} power, the study must analyse {cases} and {controls}, {total} people in all."
    )
    odds_ratio_axis = N_("Odds ratio")
    exposure_axis = exposure_heading = N_("Exposed controls")
    variation_note = ""  # how the table of other assumptions varies them
    table_pointer = ""
    replacement_note = ""
    one_sided = (
        N_("Power refers to {test}, one-sided for an odds ratio below 1, at the {alpha} significance level."),
        N_("Power refers to {test}, one-sided for an odds ratio above 1, at the {alpha} significance level."),
    )

    def __init__(self, answer: Answer) -> None:
        self.answer = answer
        self.design: Any = answer.study.design

    def with_unit(self, odds_ratio: str = "") -> str:
        """The plan's own odds ratio, unless another is given."""
        return _(self.unit).format(odds_ratio=odds_ratio or terms.odds_ratio(self.answer))

    @abstractmethod
    def test(self) -> tuple[str, str]:
        """Its label in a table, and its name in a sentence."""

    @abstractmethod
    def assumptions(self) -> Iterator[str]: ...

    @abstractmethod
    def exposure_steps(self) -> Iterator[Step]: ...

    @abstractmethod
    def formulas(self) -> tuple[str, str, str]:
        """Of the effect, its variance if there is none, and its variance."""

    def own_size_steps(self) -> list[Step]:
        """Where the size is not worked from those three."""
        return []

    def table(self) -> Table | None:
        return None

    def level_names(self) -> dict[int, str]:
        """The rows of the expected counts, in the order shown."""
        return {1: _("Exposed"), 0: _("Unexposed")}

    def aim(self) -> str:
        """The sentence under the answer, where the usual one would mislead."""
        return ""

    def remark(self) -> str:
        """What follows that sentence."""
        return ""

    def on_matching(self, matching: str | None) -> str:
        """What the protocol says of the checklist's answer on matching."""
        return ""

    def at_detectable(self) -> str:
        return ""
