"""Two independent groups and a yes/no exposure.

Kelsey et al. (1996) and Fleiss, Levin and Paik (2003). With 20% of controls exposed and an odds
ratio of 2, `fleiss` gives 172 cases and 172 controls.
"""

from dataclasses import dataclass, replace
from typing import Self

from ccplan import formatting
from ccplan.core import limits
from ccplan.core.bias import PERFECT, Misclassification
from ccplan.core.designs.base import Chance, Design, Terms, yes_no_counts
from ccplan.core.exact import chi_square, fisher
from ccplan.core.exact.smallest import LARGEST_SEARCHED, Search, Sizes
from ccplan.core.odds import odds_ratio_of, shifted
from ccplan.core.rounding import Groups, nearest, round_up
from ccplan.core.significance import Criterion
from ccplan.core.work import slow
from ccplan.errors import InputError
from ccplan.i18n import _

METHODS = ("unpooled", "kelsey", "fleiss", "fleiss-cc", "exact-chi2", "exact-fisher")
_FORMULA_OF = {"exact-chi2": "fleiss", "exact-fisher": "fleiss-cc"}


def fleiss_terms(p1: float, p0: float, ratio: float) -> Terms:
    pooled = (p1 + ratio * p0) / (1 + ratio)
    unexposed = (1 - p1 + ratio * (1 - p0)) / (1 + ratio)
    return Terms(p1 - p0, pooled * unexposed * (1 + 1 / ratio), p1 * (1 - p1) + p0 * (1 - p0) / ratio)


def woolf_variance(p1: float, p0: float, ratio: float) -> float:
    return 1 / (p1 * (1 - p1)) + 1 / (ratio * p0 * (1 - p0))


@dataclass(frozen=True)
class Unmatched(Design):
    p0: float
    odds_ratio: float
    method: str = "fleiss"
    errors: Misclassification = PERFECT

    def __post_init__(self) -> None:
        limits.check_share("p0", self.p0)
        limits.check_odds_ratio("odds_ratio", self.odds_ratio)

    @property
    def p1(self) -> float:
        return shifted(self.p0, self.odds_ratio)

    @property
    def recorded(self) -> tuple[float, float]:
        """The shares of cases and of controls recorded as exposed."""
        return self.errors.among_cases(self.p1), self.errors.among_controls(self.p0)

    @property
    def observed_odds_ratio(self) -> float:
        return self.odds_ratio if self.errors == PERFECT else odds_ratio_of(*self.recorded)

    @property
    def exposure(self) -> float:
        return self.p0

    @property
    def uses_fisher(self) -> bool:
        return self.method in ("fleiss-cc", "exact-fisher")

    @property
    def is_exact(self) -> bool:
        return self.method in _FORMULA_OF

    def as_formula(self) -> Self:
        return replace(self, method=_FORMULA_OF[self.method]) if self.is_exact else self

    def as_exact(self) -> Self:
        return replace(self, method="exact-fisher" if self.uses_fisher else "exact-chi2")

    def without_effect(self) -> Self:
        return replace(self, p0=self.recorded[1], odds_ratio=1, errors=PERFECT)

    def terms(self, ratio: float) -> Terms:
        p1, p0 = self.recorded
        fleiss = fleiss_terms(p1, p0, ratio)
        if self.method == "unpooled":
            variance = (p1 * (1 - p1) + p0 * (1 - p0)) * (1 + ratio) / (2 * ratio)
            return Terms(fleiss.effect, variance, variance)
        if self.method == "kelsey":
            return Terms(fleiss.effect, fleiss.null_variance, fleiss.null_variance)
        return replace(fleiss, continuity=(1 + 1 / ratio) / 2) if self.uses_fisher else fleiss

    def log_odds_ratio_variance(self, ratio: float) -> float:
        return woolf_variance(*self.recorded, ratio)

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        return yes_no_counts(groups, [self.recorded])

    def true_power(self, groups: Groups, criterion: Criterion) -> Chance:
        value = _enumerated(groups.cases, groups.controls, self.recorded, criterion, self.uses_fisher)
        return Chance(value, "enumerated")

    def power(self, cases: float, controls: float, criterion: Criterion) -> float:
        if not self.is_exact:
            return super().power(cases, controls, criterion)
        return self.true_power(self.allocated(_whole(cases), _whole(controls)), criterion).value

    def cases_needed(self, ratio: float, criterion: Criterion, power: float) -> float:
        if not self.is_exact:
            return super().cases_needed(ratio, criterion, power)
        expected, found = self.terms(ratio).cases(criterion, max(power, 0.5)), None
        if expected * max(1, ratio / 10) <= 1.1 * LARGEST_SEARCHED:
            found = _smallest_cases(self._search(criterion, power), ratio, round_up(expected))
        if found is None:
            message = _(
                "Exact sizes are searched up to {cases} cases and {controls} controls, and this study needs "
                "more: use a formula, which is accurate at that size."
            )
            most = {"cases": LARGEST_SEARCHED, "controls": 10 * LARGEST_SEARCHED}
            raise InputError("method", message.format(**{k: formatting.count(n) for k, n in most.items()}))
        return found

    def dips(
        self, groups: Groups, ratio: float | None, criterion: Criterion, power: float
    ) -> tuple[tuple[int, ...], int]:
        """Larger sizes that fall short, and the last tried: in cases, or with no `ratio` in controls."""
        return _dips(self._search(criterion, power), groups, ratio)

    def most_controls(self, cases: int) -> int:
        return min(50 * cases, LARGEST_SEARCHED) if self.is_exact else super().most_controls(cases)

    def power_ceiling(self, cases: int, worth: float, criterion: Criterion) -> float:
        if not self.is_exact:
            return super().power_ceiling(cases, worth, criterion)
        return self.power(cases * worth, self.most_controls(cases) * worth, criterion)

    def controls_needed(self, cases: int, worth: float, criterion: Criterion, power: float) -> int | None:
        if not self.is_exact:
            return super().controls_needed(cases, worth, criterion, power)
        most = self.most_controls(cases)
        expected = self.as_formula().controls_needed(cases, worth, criterion, power) or most
        return _smallest_controls(self._search(criterion, power), cases, worth, min(expected, most), most)

    def _search(self, criterion: Criterion, power: float) -> Search:
        return Search(*self.recorded, criterion, power, self.uses_fisher)


def _whole(people: float) -> int:
    return max(nearest(people), 1)


def _at_ratio(ratio: float) -> Sizes:
    return lambda cases: (cases, round_up(ratio * cases))


@slow
def _enumerated(
    cases: int, controls: int, shares: tuple[float, float], criterion: Criterion, uses_fisher: bool
) -> float:
    return (fisher.power if uses_fisher else chi_square.power)(cases, controls, *shares, criterion)


@slow
def _smallest_cases(search: Search, ratio: float, expected: int) -> int | None:
    return search.smallest(_at_ratio(ratio), expected, int(LARGEST_SEARCHED / max(1, ratio / 10)))


@slow
def _smallest_controls(search: Search, cases: int, worth: float, expected: int, most: int) -> int | None:
    return search.smallest(lambda controls: (_whole(cases * worth), _whole(controls * worth)), expected, most)


@slow
def _dips(search: Search, groups: Groups, ratio: float | None) -> tuple[tuple[int, ...], int]:
    if ratio is None:
        return search.dips(lambda controls: (groups.cases, controls), groups.controls)
    return search.dips(_at_ratio(ratio), groups.cases)
