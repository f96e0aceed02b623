"""What every design offers, and the one formula that they all share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from operator import mul
from typing import Any, ClassVar, Self

from ccplan.core import limits
from ccplan.core.bias import PERFECT, Misclassification
from ccplan.core.confounding import Adjusted, Confounder
from ccplan.core.precision import Width
from ccplan.core.rounding import Groups, nearest, round_up
from ccplan.core.search import first_near, first_on_ladder, ladder
from ccplan.core.significance import Analysis, Chance, Criterion, Margin, normal_cdf, normal_quantile
from ccplan.core.simulation.running import TooLarge
from ccplan.core.simulation.search import smallest_reaching
from ccplan.core.work import slow
from ccplan.errors import InputError
from ccplan.i18n import _

TRUE_POWER = "true-power"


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

    @classmethod
    def of_log_odds(cls, odds_ratio: float, variance: float) -> Self:
        return cls(math.log(odds_ratio), variance, variance)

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


def yes_no_counts(groups: Groups, shares: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """From the shares of cases and of controls exposed in each stratum."""
    p1, p0 = zip(*shares, strict=True)
    cases, controls = (
        sum(map(mul, groups.cases_by_stratum, p1)),
        sum(map(mul, groups.controls_by_stratum, p0)),
    )
    return [(groups.cases - cases, groups.controls - controls), (cases, controls)]


@dataclass(frozen=True, kw_only=True)
class Design(ABC):
    """Assumptions about exposure, with the method that sizes the study and the test that will be run."""

    method: str = ""  # if empty, its formula
    analysis: Analysis = "score"
    odds_ratio: float = 1.0
    errors: Misclassification = PERFECT
    confounders: tuple[Confounder, ...] = ()  # only where the design can adjust for them
    margin: Margin | None = None  # only with Wald's test, and a yes/no exposure

    most_odds_ratio: ClassVar[float] = limits.MOST_ODDS_RATIO

    @abstractmethod
    def __post_init__(self) -> None:
        """Refuses assumptions that cannot hold."""

    @property
    @abstractmethod
    def formula(self) -> str:
        """The name of the formula that is nearest to the method."""

    @property
    def set_sizes(self) -> range | None:
        """The controls that a case can have, where they must be a whole number."""
        return None

    @property
    def method_name(self) -> str:
        return self.method or self.formula

    @abstractmethod
    def terms(self, ratio: float) -> Terms: ...

    @abstractmethod
    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        """By `analysis`. May raise TooLarge."""

    def true_power(self, groups: Groups, criterion: Criterion) -> Chance:
        return _true_power(self.as_formula(), groups, criterion)

    @abstractmethod
    def log_odds_ratio_variance(self, ratio: float) -> float:
        """The variance of the estimate, times the number of cases."""

    def log_odds_terms(self, ratio: float) -> Terms:
        return Terms.of_log_odds(
            self.observed_odds_ratio / self.null_odds_ratio, self.log_odds_ratio_variance(ratio)
        )

    def with_odds_ratio(self, odds_ratio: float) -> Self:
        return self.changed(odds_ratio=odds_ratio)

    @property
    def exposure(self) -> float | None:
        """The share of all controls who are exposed, where that has a meaning."""
        return None

    def changed(self, **assumptions: Any) -> Self:
        """As `dataclasses.replace`, but quicker: a curve does this for every point."""
        other = object.__new__(type(self))
        other.__dict__.update(self.__dict__, **assumptions)
        other.__post_init__()
        return other

    def with_exposure(self, share: float) -> Self:
        return self.changed(p0=share)

    @property
    def observed_odds_ratio(self) -> float:
        """What the study would see, after any misclassification."""
        return self.odds_ratio

    @property
    def null_odds_ratio(self) -> float:
        """The one that the study sets out to exclude."""
        return self.margin.odds_ratio if self.margin else 1

    @property
    def has_effect(self) -> bool:
        return self.odds_ratio != self.null_odds_ratio

    @property
    def upward(self) -> bool:
        """The direction of the stated effect; with none, that of any spurious one."""
        if self.margin:
            return self.margin.upward
        return self.odds_ratio > 1 if self.has_effect else self.observed_odds_ratio > 1 - 1e-12

    @property
    def is_exact(self) -> bool:
        """Whether the method searches the true power, and has no formula."""
        return self.method == TRUE_POWER

    @property
    def searches_own_test(self) -> bool:
        """Whether the true power that the method searches is that of the test that will be run."""
        return self.is_exact

    def as_formula(self) -> Self:
        return replace(self, method=self.formula) if self.is_exact or not self.method else self

    def as_exact(self) -> Self:
        """The method that searches the true power of the test that will be run."""
        return replace(self, method=TRUE_POWER)

    def without_effect(self) -> Self:
        """At the null odds ratio, with cases recorded just as controls are."""
        # Errors cannot move an odds ratio of 1, but they do move a margin, and so must stay.
        return self.changed(odds_ratio=self.null_odds_ratio, errors=self.errors.as_in_controls)

    def dips(
        self, groups: Groups, ratio: float | None, criterion: Criterion, power: float
    ) -> tuple[tuple[int, ...], int] | None:
        """Where every size is tried: the larger ones that fall short, and the last tried."""
        return None

    def is_simulated(self, ratio: float) -> bool:
        """Whether each true power costs a simulation."""
        return True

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

    @property
    def adjusted(self) -> Adjusted | None:
        """The model of the exposure and its confounders, if there are any."""
        return None

    @property
    def crude_odds_ratio(self) -> float | None:
        """What the study would see if it ignored its confounders."""
        return None

    def chance_of_narrow(self, groups: Groups, width: Width, z: float) -> float:
        """For a design that can be sized for precision."""
        raise NotImplementedError

    def check_ratio(self, field: str, ratio: float) -> None:
        """Refuse controls per case that the design cannot have."""
        return

    def check_scalable(self) -> None:
        """Refuse an effect that cannot be made larger or smaller through `odds_ratio`."""
        return

    def cases_needed(self, ratio: float, criterion: Criterion, power: float) -> float:
        expected = self.terms(ratio).cases(criterion, max(power, 0.5) if self.is_exact else power)
        if not self.is_exact or expected > limits.MOST_CASES:
            return expected
        most = min(limits.MOST_CASES, int(limits.MOST_CONTROLS / ratio))
        return _smallest(self, criterion, power, expected, most, None, ratio) or math.inf

    def power(self, cases: float, controls: float, criterion: Criterion) -> float:
        if self.is_exact:
            return self.true_power(self.nearest_groups(cases, controls), criterion).value
        return self.terms(controls / cases).power(cases, criterion)

    def most_controls(self, cases: int) -> int:
        return min(cases * limits.MOST_RATIO, limits.MOST_CONTROLS)

    def power_ceiling(self, cases: int, worth: float, criterion: Criterion) -> float:
        """The power with as many controls as can be had. Each person counts as `worth`, 1 − R²."""
        if self.is_exact:
            return self.power(cases * worth, self.most_controls(cases) * worth, criterion)
        return self.power(cases * worth, cases * worth * 1e9, criterion)

    def controls_needed(self, cases: int, worth: float, criterion: Criterion, power: float) -> int | None:
        most = self.most_controls(cases)
        if self.is_exact:
            expected = self.as_formula().controls_needed(cases, worth, criterion, power) or 4 * cases
            return _smallest(self, criterion, power, expected, most, cases, worth)
        return first_on_ladder(
            lambda n: self.power(cases * worth, n * worth, criterion) >= power, ladder(most)
        )

    def rounded(self, cases: float, ratio: float) -> Groups:
        whole = round_up(cases)
        return Groups((whole,), (round_up(ratio * whole),))

    def allocated(self, cases: int, controls: int) -> Groups:
        return Groups((cases,), (controls,))

    def nearest_groups(self, cases: float, controls: float) -> Groups:
        return self.allocated(max(nearest(cases), 1), max(nearest(controls), 1))


@slow
def _true_power(design: Design, groups: Groups, criterion: Criterion) -> Chance:
    try:
        return design.rejection_chance(groups, criterion)
    except TooLarge:
        return Chance(design.power(groups.cases, groups.controls, criterion), "formula")


@slow
def _smallest(
    design: Design,
    criterion: Criterion,
    target: float,
    expected: float,
    most: int,
    cases: int | None,
    factor: float,
) -> int | None:
    """The fewest cases with `factor` controls each; or, for fixed `cases`, the fewest controls,
    when each person counts as `factor`.
    """

    def power_at(size: int, is_rough: bool = False) -> float:
        n1, n0 = (size, round_up(size * factor)) if cases is None else (cases * factor, size * factor)
        return design.power(n1, n0, replace(criterion, is_rough=is_rough))

    if not design.is_simulated(factor):
        return first_near(lambda size: power_at(size) >= target, expected, most)
    found = smallest_reaching(power_at, expected, most, target)
    if found and cases is None and power_at(found) > (3 + target) / 4:
        groups = design.nearest_groups(found, round_up(found * factor))
        if design.true_power(groups, criterion).basis == "formula":  # where it took over from simulation
            message = _(
                "By this test, no study that is small enough to simulate reaches the target: choose another "
                "test, or a less extreme effect."
            )
            raise InputError("analysis", message)
    return found
