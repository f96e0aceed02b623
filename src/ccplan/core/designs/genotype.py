"""A gene with two alleles, in Hardy-Weinberg proportions among controls.

With a risk allele of frequency 40%, an odds ratio of 2 and 3 controls per case, a dominant effect takes
111 cases, and one of that size for each allele 45. For both designs, `exposure` is the allele frequency.
"""

from dataclasses import dataclass
from typing import ClassVar, Self

from ccplan.core.designs.base import Design, Terms
from ccplan.core.designs.trend import Trend, scaled_to_one, score_moments
from ccplan.core.designs.unmatched import Unmatched
from ccplan.core.rounding import Groups
from ccplan.core.significance import Chance, Criterion
from ccplan.errors import InputError
from ccplan.i18n import _


def hardy_weinberg(frequency: float) -> tuple[float, float, float]:
    """The shares with no, one and two copies."""
    return (1 - frequency) ** 2, 2 * frequency * (1 - frequency), frequency**2


def check_allele_frequency(field: str, value: float) -> None:
    if not 1e-4 <= value <= 1 - 1e-4:
        raise InputError(field, _("An allele frequency must be from 0.01% to 99.99%."))


@dataclass(frozen=True, kw_only=True)
class Carriers(Unmatched):
    """Those with at least `copies` of the allele, against the rest: 1 is dominant, and 2 recessive."""

    allele_frequency: float
    copies: int
    p0: float = 0.5  # it follows from those two

    def __post_init__(self) -> None:
        check_allele_frequency("allele_frequency", self.allele_frequency)
        object.__setattr__(self, "p0", sum(hardy_weinberg(self.allele_frequency)[self.copies :]))
        super().__post_init__()

    @property
    def exposure(self) -> float:
        return self.allele_frequency

    def with_exposure(self, share: float) -> Self:
        return self.changed(allele_frequency=share)

    def exposure_groups(self, exposed: float | None) -> list[tuple[float, float]]:
        return [(1 - self.p0, 1), (self.p0, self.odds_ratio)]


@dataclass(frozen=True, kw_only=True)
class PerAllele(Design):
    """Each copy multiplies the odds by `odds_ratio`, which makes a trend over three levels."""

    allele_frequency: float
    most_odds_ratio: ClassVar[float] = 1000

    def __post_init__(self) -> None:
        check_allele_frequency("allele_frequency", self.allele_frequency)
        if not 1 / self.most_odds_ratio <= self.odds_ratio <= self.most_odds_ratio:
            raise InputError("odds_ratio", _("An odds ratio per allele must be from 0.001 to 1,000."))

    @property
    def trend(self) -> Trend:
        odds_ratios = 1, self.odds_ratio, self.odds_ratio**2
        return Trend(
            p0=hardy_weinberg(self.allele_frequency), odds_ratios=odds_ratios, analysis=self.analysis
        )

    @property
    def formula(self) -> str:
        return self.trend.formula

    @property
    def exposure(self) -> float:
        return self.allele_frequency

    def with_exposure(self, share: float) -> Self:
        return self.changed(allele_frequency=share)

    def terms(self, ratio: float) -> Terms:
        return self.trend.terms(ratio)

    def log_odds_ratio_variance(self, ratio: float) -> float:
        trend = self.trend
        weights = [w1 * ratio * w0 / (w1 + ratio * w0) for w1, w0 in zip(trend.p1, trend.p0, strict=True)]
        return 1 / (sum(weights) * score_moments(scaled_to_one(weights))[1])

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        return self.trend.expected_counts(groups)

    def exposure_groups(self, exposed: float | None) -> list[tuple[float, float]]:
        return self.trend.exposure_groups(exposed)

    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        return self.trend.rejection_chance(groups, criterion)
