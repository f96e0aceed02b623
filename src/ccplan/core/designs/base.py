"""What every design offers, and the one formula that they all share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from operator import mul
from typing import Any, ClassVar, Literal, Self

from ccplan.core import limits
from ccplan.core.bias import PERFECT, Misclassification
from ccplan.core.rounding import Groups, nearest, round_up
from ccplan.core.search import first_on_ladder, ladder
from ccplan.core.significance import Criterion, normal_cdf, normal_quantile
from ccplan.errors import InputError
from ccplan.i18n import _


@dataclass(frozen=True)
class Terms:
    """The parts of n = [za √null_variance + zb √variance]² / effect², for one case and its controls."""

    effect: float  # positive when cases are the more exposed
    null_variance: float
    variance: float
    continuity: float = 0.0  # over n, it is taken off the effect

    def uncorrected_cases(self, criterion: Criterion, power: float) -> float:
        spread = criterion.z * math.sqrt(self.null_variance) + normal_quantile(power) * math.sqrt(
            self.variance
        )
        if spread <= 0:
            raise InputError(
                "power", _("The formula gives no size for a power this low: ask for 50% or more.")
            )
        return (spread / self.effect) ** 2 if self.effect else math.inf

    def cases(self, criterion: Criterion, power: float) -> float:
        cases = self.uncorrected_cases(criterion, power)
        if not self.continuity or math.isinf(cases):
            return cases
        return cases / 4 * (1 + math.sqrt(1 + 4 * self.continuity / (cases * abs(self.effect)))) ** 2

    def power(self, cases: float, criterion: Criterion) -> float:
        shift = self.effect * math.sqrt(cases)
        hurdle = criterion.z * math.sqrt(self.null_variance) + self.continuity / math.sqrt(cases)
        spread = math.sqrt(self.variance)
        above = normal_cdf((shift - hurdle) / spread) if criterion.looks_up else 0
        below = normal_cdf((-shift - hurdle) / spread) if criterion.looks_down else 0
        return min(above + below, 1.0)


@dataclass(frozen=True)
class Chance:
    """The probability that a test rejects, and how it was found."""

    value: float
    basis: Literal["enumerated", "simulated", "noncentral-t"]


def yes_no_counts(groups: Groups, shares: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """From the shares of cases and of controls exposed in each stratum."""
    p1, p0 = zip(*shares, strict=True)
    cases, controls = (
        sum(map(mul, groups.cases_by_stratum, p1)),
        sum(map(mul, groups.controls_by_stratum, p0)),
    )
    return [(groups.cases - cases, groups.controls - controls), (cases, controls)]


class Design(ABC):
    """A frozen set of assumptions about exposure, with the formula and the test that suit it."""

    __dataclass_fields__: ClassVar[dict[str, Any]]
    odds_ratio: float
    method: str
    errors: Misclassification = PERFECT
    set_sizes: range | None = None  # the controls that a case can have, where they must be a whole number

    @abstractmethod
    def terms(self, ratio: float) -> Terms: ...

    @abstractmethod
    def true_power(self, groups: Groups, criterion: Criterion) -> Chance: ...

    @abstractmethod
    def log_odds_ratio_variance(self, ratio: float) -> float:
        """The variance of the estimate, times the number of cases."""

    def with_odds_ratio(self, odds_ratio: float) -> Self:
        return replace(self, odds_ratio=odds_ratio)

    @property
    def exposure(self) -> float | None:
        """The share of all controls who are exposed, where that has a meaning."""
        return None

    def changed(self, **assumptions: Any) -> Self:
        return replace(self, **assumptions)

    def with_exposure(self, share: float) -> Self:
        return replace(self, p0=share)

    @property
    def observed_odds_ratio(self) -> float:
        """What the study would see, after any misclassification."""
        return self.odds_ratio

    @property
    def has_effect(self) -> bool:
        return self.odds_ratio != 1

    @property
    def upward(self) -> bool:
        """The direction of the stated effect; with none, that of any spurious one."""
        return self.odds_ratio > 1 if self.has_effect else self.observed_odds_ratio > 1 - 1e-12

    @property
    def is_exact(self) -> bool:
        return False

    def as_formula(self) -> Self:
        """The nearest method that needs no search."""
        return self

    def without_effect(self) -> Self:
        """Cases exposed, and recorded, just as controls are."""
        return self.with_odds_ratio(1)

    def as_exact(self) -> Self | None:
        """The method that searches the true power of the same test, where there is one."""
        return None

    def dips(
        self, groups: Groups, ratio: float | None, criterion: Criterion, power: float
    ) -> tuple[tuple[int, ...], int]:
        """For an exact method: larger sizes that fall short, and the last tried."""
        raise NotImplementedError

    def is_simulated(self, ratio: float) -> bool:
        """Whether each true power costs a simulation."""
        return False

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        """Cases and controls at each level of recorded exposure, lowest first; none for an amount."""
        return []

    def smallest_count(self, groups: Groups) -> float | None:
        """Of the expected counts that the test rests on."""
        return min((count for level in self.expected_counts(groups) for count in level), default=None)

    def exposure_groups(self, exposed: float | None) -> list[tuple[float, float]]:
        """Each group's share of the population and its odds ratio; `exposed` is the controls' if None."""
        exposed = (exposed or self.exposure) if self.exposure else 0
        return [(1 - exposed, 1), (exposed, self.odds_ratio)]

    def check_ratio(self, field: str, ratio: float) -> None:
        """Refuse controls per case that the design cannot have."""
        return

    def check_scalable(self) -> None:
        """Refuse an effect that cannot be made larger or smaller through `odds_ratio`."""
        return

    def cases_needed(self, ratio: float, criterion: Criterion, power: float) -> float:
        return self.terms(ratio).cases(criterion, power)

    def power(self, cases: float, controls: float, criterion: Criterion) -> float:
        return self.terms(controls / cases).power(cases, criterion)

    def most_controls(self, cases: int) -> int:
        return min(cases * limits.MOST_RATIO, limits.MOST_CONTROLS)

    def power_ceiling(self, cases: int, worth: float, criterion: Criterion) -> float:
        """The power with as many controls as can be had. Each person counts as `worth`, 1 − R²."""
        return self.as_formula().power(cases * worth, cases * worth * 1e9, criterion)

    def controls_needed(self, cases: int, worth: float, criterion: Criterion, power: float) -> int | None:
        return first_on_ladder(
            lambda controls: self.power(cases * worth, controls * worth, criterion) >= power,
            ladder(self.most_controls(cases)),
        )

    def rounded(self, cases: float, ratio: float) -> Groups:
        whole = round_up(cases)
        return Groups((whole,), (round_up(ratio * whole),))

    def allocated(self, cases: int, controls: int) -> Groups:
        return Groups((cases,), (controls,))

    def discounted(self, groups: Groups, worth: float) -> Groups:
        """The study that would be as informative with no covariates to adjust for."""
        return self.allocated(max(nearest(groups.cases * worth), 1), max(nearest(groups.controls * worth), 1))
