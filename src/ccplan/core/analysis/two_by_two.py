"""One 2x2 table (Woolf 1955; Levin 1953; Katz et al. 1978)."""

import math
from dataclasses import dataclass, replace

from ccplan.core.analysis.counts import Counts
from ccplan.core.analysis.estimate import ChiSquare, Estimate, chi_square, wald
from ccplan.core.analysis.hypergeometric import conditional_odds_ratio
from ccplan.core.analysis.summary import Summary, plannable_share
from ccplan.core.bias import attributable_fraction
from ccplan.errors import InputError
from ccplan.i18n import _

SMALL_EXPECTED_COUNT = 5


@dataclass(frozen=True)
class AttributableFraction:
    among_exposed: float
    in_population: float


@dataclass(frozen=True)
class TableAnalysis:
    counts: Counts
    cohort: bool
    woolf: Estimate | None  # None with a zero cell
    exact: Estimate  # its p is Fisher's
    pearson: ChiSquare
    yates: ChiSquare
    smallest_expected_count: float
    risk_ratio: Estimate | None  # only for a cohort
    attributable: AttributableFraction | None  # only for a ratio above 1

    @property
    def p1(self) -> float:
        return self.counts.exposed_cases / self.counts.cases

    @property
    def p0(self) -> float:
        return self.counts.exposed_controls / self.counts.controls

    @property
    def relies_on_exact(self) -> bool:
        return self.woolf is None or self.smallest_expected_count < SMALL_EXPECTED_COUNT

    @property
    def estimate(self) -> Estimate:
        """The cross-product ratio, with the interval and p that suit the size of the counts."""
        if self.woolf is None:
            return self.exact
        if self.relies_on_exact:
            return replace(self.exact, value=self.woolf.value)
        return replace(self.woolf, p=self.pearson.p)

    @property
    def summary(self) -> Summary:
        p0 = plannable_share(self.counts.exposed_controls, self.counts.controls)
        summary = Summary.of(self.estimate, p0)
        return summary.as_cohort() if self.cohort else summary


def analyse_table(counts: Counts, cohort: bool = False) -> TableAnalysis:
    """For `Counts(15, 110, 40, 90)` the odds ratio is 0.31; as a cohort, its risk ratio is 0.39."""
    _refuse_empty_margins(counts)
    a, b, c, d = counts.cells
    scale = counts.total / (counts.cases * counts.controls * counts.exposed * counts.unexposed)
    difference = abs(a * d - b * c)
    odds_ratio = woolf(counts)
    risk_ratio = _risk_ratio(counts) if cohort else None
    return TableAnalysis(
        counts,
        cohort,
        odds_ratio,
        conditional_odds_ratio(counts),
        pearson=chi_square(scale * difference**2),
        yates=chi_square(scale * max(0.0, difference - counts.total / 2) ** 2),
        smallest_expected_count=smallest_expected_count(counts),
        risk_ratio=risk_ratio,
        # Controls stand for the population; a cohort is the population.
        attributable=(
            _attributable(risk_ratio, counts.exposed / counts.total)
            if cohort
            else _attributable(odds_ratio, b / counts.controls)
        ),
    )


def woolf(counts: Counts) -> Estimate | None:
    a, b, c, d = counts.cells
    if 0 in counts.cells:
        return None
    return wald(math.log(a * d / (b * c)), math.sqrt(1 / a + 1 / b + 1 / c + 1 / d))


def smallest_expected_count(counts: Counts) -> float:
    return min(counts.cases, counts.controls) * min(counts.exposed, counts.unexposed) / counts.total


def _refuse_empty_margins(counts: Counts) -> None:
    for margin, message in (
        (counts.cases, _("There are no cases, so there is nothing to compare.")),
        (counts.controls, _("There are no controls, so there is nothing to compare.")),
        (counts.exposed, _("Nobody is exposed, so there is nothing to compare.")),
        (counts.unexposed, _("Everybody is exposed, so there is nothing to compare.")),
    ):
        if not margin:
            raise InputError("", message)


def _risk_ratio(counts: Counts) -> Estimate | None:
    a, b, c, d = counts.cells
    if not (a and c):
        return None
    variance = b / (a * counts.exposed) + d / (c * counts.unexposed)
    return wald(math.log(a * counts.unexposed / (c * counts.exposed)), math.sqrt(variance))


def _attributable(ratio: Estimate | None, share_exposed: float) -> AttributableFraction | None:
    if ratio is None or ratio.value is None or ratio.value <= 1:
        return None
    return AttributableFraction(
        attributable_fraction(ratio.value, 1), attributable_fraction(ratio.value, share_exposed)
    )
