"""What the analysis of a data file gives. It holds no person's row."""

from dataclasses import dataclass, field
from enum import Enum

from ccplan.core.analysis.estimate import ChiSquare, Estimate
from ccplan.core.analysis.model import Failure
from ccplan.core.analysis.pairs import PairsAnalysis
from ccplan.core.analysis.strata import StrataAnalysis
from ccplan.core.analysis.summary import Summary
from ccplan.core.analysis.two_by_two import TableAnalysis
from ccplan.pilot.choices import Choices
from ccplan.pilot.coding import Coding
from ccplan.pilot.datafile import Source
from ccplan.pilot.people import Gap
from ccplan.pilot.questions import Query


class Method(Enum):
    TABLE = "two_by_two"
    MANTEL_HAENSZEL = "mantel_haenszel"
    LOGISTIC = "logistic"
    CONDITIONAL = "conditional_logistic"


@dataclass(frozen=True)
class Term:
    """One odds ratio: `level` against `reference`, or per unit where both are None."""

    column: str
    level: str | None
    reference: str | None
    crude: Estimate | None  # from this column alone, ignoring any strata or sets
    adjusted: Estimate | None


@dataclass(frozen=True)
class Amount:
    """An exposure that is a quantity."""

    sd: float | None  # among controls
    per_sd: Estimate | None
    crude_per_sd: Estimate | None
    within_set_sd: float | None = None
    per_within_set_sd: Estimate | None = None


@dataclass(frozen=True)
class Matching:
    column: str
    sets: int  # with a case and a control
    sets_left_out: int
    rows_left_out: int
    controls_per_case: float
    phi: float | None
    pairs: PairsAnalysis | None  # where every set is a pair and exposure is yes or no
    unadjusted: Estimate | None  # within sets, before the confounders enter
    matched_on: tuple[str, ...]  # confounders that never vary within a set, and so are already allowed for


@dataclass(frozen=True)
class Levels:
    """An exposure in three or more categories."""

    names: tuple[str, ...]  # the reference first
    is_ordered: bool
    trend: Estimate | None = None  # for each step up


@dataclass(frozen=True)
class DataAnalysis:
    source: Source
    method: Method
    outcome: Coding | None  # None where a row is a group or a pair
    exposure: Coding | None  # None for an amount, or categories
    adjusted_for: tuple[str, ...]
    strata_column: str | None
    cases: int
    controls: int
    gaps: tuple[Gap, ...]
    rows_used: int
    terms: tuple[Term, ...]  # the exposure first
    summary: Summary
    table: TableAnalysis | None = None  # the crude table, for an exposure that is yes or no
    strata: StrataAnalysis | None = None
    matching: Matching | None = None
    amount: Amount | None = None
    hosmer_lemeshow: ChiSquare | None = None
    failure: Failure | None = None
    one_sided_levels: tuple[tuple[str, str], ...] = ()  # (column, category) behind a separation
    levels: Levels | None = None
    choices: Choices = field(default_factory=Choices)
    rows_set_aside: int = 0  # at the researcher's wish
    doubts: tuple[Query, ...] = ()

    @property
    def main_term(self) -> Term:
        """For categories, the highest; if they have no order, none stands for the rest."""
        if self.levels and not self.levels.is_ordered:
            return Term(self.terms[0].column, None, None, None, None)
        return self.terms[len(self.levels.names) - 2 if self.levels else 0]

    @property
    def estimate(self) -> Estimate | None:
        """The exposure's odds ratio by `method`; per unit for an amount."""
        return self.main_term.adjusted

    @property
    def crude(self) -> Estimate | None:
        return self.main_term.crude

    @property
    def rows_left_out(self) -> int:
        """For missing values."""
        return self.source.rows - self.rows_set_aside - self.rows_used
