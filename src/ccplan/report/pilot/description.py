"""One shape for what is said about any kind of evidence."""

from dataclasses import dataclass

from ccplan.core.analysis.summary import Summary
from ccplan.i18n import _
from ccplan.report.document import Block, Items, Paragraph, Table


@dataclass(frozen=True)
class ForestRow:
    """Only for an odds ratio that exists, so every number is finite and above 0."""

    label: str
    odds_ratio: float
    low: float
    high: float
    is_main: bool = False


@dataclass(frozen=True)
class Description:
    headline: str
    reading: str
    cautions: tuple[str, ...]  # reasons to doubt the headline
    notes: tuple[str, ...]  # how the data were read and analysed
    tables: tuple[Table, ...]
    forest: tuple[ForestRow, ...]
    origin: str  # one sentence for the protocol
    summary: Summary
    absent: dict[str, str]  # why a value does not exist, by its JSON key
    people: tuple[str, ...] = ()  # for a file: who was taken for a case and for exposed, and how many
    origin_gives_odds_ratio: bool = False

    @property
    def blocks(self) -> tuple[Block, ...]:
        return (
            Paragraph(self.reading, lead=self.headline),
            *(Paragraph(caution, lead=_("Caution:")) for caution in self.cautions),
            *self.tables,
            *([Items(self.people + self.notes)] if self.people or self.notes else []),
        )
