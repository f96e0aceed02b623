"""Two independent groups and a yes/no exposure.

Kelsey et al. (1996) and Fleiss, Levin and Paik (2003). With 20% of controls exposed and an odds
ratio of 2, `fleiss` gives 172 cases and 172 controls.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ccplan import formatting
from ccplan.core import limits
from ccplan.core.bias import PERFECT
from ccplan.core.confounding import Adjusted, exposed_cases
from ccplan.core.designs.base import TRUE_POWER, Design, Terms, yes_no_counts
from ccplan.core.exact.binomial import Floats
from ccplan.core.exact.regression import chances_of_narrow
from ccplan.core.exact.smallest import LARGEST_SEARCHED, Search, Sizes, Test, table_powers
from ccplan.core.exact.split import over_splits
from ccplan.core.odds import odds_ratio_of, shifted
from ccplan.core.precision import Width
from ccplan.core.rounding import Groups, nearest, round_up
from ccplan.core.significance import Chance, Criterion
from ccplan.core.work import slow
from ccplan.errors import InputError
from ccplan.i18n import _

METHODS = ("unpooled", "kelsey", "fleiss", "fleiss-cc", "exact-chi2", "exact-fisher")
LOG_ODDS, CONTROL_VARIANCE = "log-odds", "control-variance"
ARCSINE = "arcsine"  # only to recognise the figures of other programs
_FORMULA_OF = {"exact-chi2": "fleiss", "exact-fisher": "fleiss-cc"}


def fleiss_terms(p1: float, p0: float, ratio: float) -> Terms:
    pooled = (p1 + ratio * p0) / (1 + ratio)
    unexposed = (1 - p1 + ratio * (1 - p0)) / (1 + ratio)
    return Terms(p1 - p0, pooled * unexposed * (1 + 1 / ratio), p1 * (1 - p1) + p0 * (1 - p0) / ratio)


def woolf_variance(p1: float, p0: float, ratio: float) -> float:
    return 1 / (p1 * (1 - p1)) + 1 / (ratio * p0 * (1 - p0))


@dataclass(frozen=True, kw_only=True)
class Unmatched(Design):
    p0: float
    is_split_random: bool = False  # only the total is fixed, as when a test decides who is a case

    def __post_init__(self) -> None:
        limits.check_share("p0", self.p0)
        limits.check_odds_ratio("odds_ratio", self.odds_ratio)

    @property
    def p1(self) -> float:
        if self.confounders:
            return exposed_cases(self.confounders, self.p0, self.odds_ratio)
        return shifted(self.p0, self.odds_ratio)

    @property
    def recorded(self) -> tuple[float, float]:
        """The shares of cases and of controls recorded as exposed."""
        return self.errors.among_cases(self.p1), self.errors.among_controls(self.p0)

    @property
    def observed_odds_ratio(self) -> float:
        if self.adjusted:
            return self.adjusted.observed_odds_ratio
        return self.odds_ratio if self.errors == PERFECT else odds_ratio_of(*self.recorded)

    @property
    def exposure(self) -> float:
        return self.p0

    @property
    def adjusted(self) -> Adjusted | None:
        return (
            Adjusted(self.confounders, ((1, self.p0),), self.odds_ratio, self.errors)
            if self.confounders
            else None
        )

    @property
    def crude_odds_ratio(self) -> float | None:
        return odds_ratio_of(*self.recorded) if self.confounders else None

    @property
    def formula(self) -> str:
        return _FORMULA_OF.get(self.method, "fleiss" if self.analysis == "score" else LOG_ODDS)

    @property
    def test(self) -> Test:
        """The one that will be run."""
        is_fisher = self.analysis == "score" and self.method in ("fleiss-cc", "exact-fisher")
        return "fisher" if is_fisher else self.analysis

    @property
    def _searched_test(self) -> Test:
        return (
            "fisher"
            if self.method == "exact-fisher"
            else "score"
            if self.method == "exact-chi2"
            else self.test
        )

    @property
    def is_exact(self) -> bool:
        return self.method in (*_FORMULA_OF, TRUE_POWER)

    @property
    def searches_own_test(self) -> bool:
        return self.is_exact and self._searched_test == self.test

    def as_exact(self) -> Self:
        return replace(
            self, method={"fisher": "exact-fisher", "score": "exact-chi2"}.get(self.test, TRUE_POWER)
        )

    def is_simulated(self, ratio: float) -> bool:
        return bool(self.confounders)

    def without_effect(self) -> Self:
        if self.margin:
            return super().without_effect()
        return replace(self, p0=self.recorded[1], odds_ratio=1, errors=PERFECT)

    def terms(self, ratio: float) -> Terms:
        method = self.formula if self.is_exact else self.method_name
        if method == LOG_ODDS:
            return self.log_odds_terms(ratio)
        p1, p0 = self.recorded
        fleiss = fleiss_terms(p1, p0, ratio)
        if method == "unpooled":
            variance = (p1 * (1 - p1) + p0 * (1 - p0)) * (1 + ratio) / (2 * ratio)
            return Terms(fleiss.effect, variance, variance)
        if method == CONTROL_VARIANCE:
            return Terms(fleiss.effect, p0 * (1 - p0) * (1 + 1 / ratio), fleiss.variance)
        if method == ARCSINE:
            effect = 2 * (math.asin(math.sqrt(p1)) - math.asin(math.sqrt(p0)))
            return Terms(effect, 1 + 1 / ratio, 1 + 1 / ratio)
        if method == "kelsey":
            return Terms(fleiss.effect, fleiss.null_variance, fleiss.null_variance)
        if method == "fleiss-cc":
            return Terms(fleiss.effect, fleiss.null_variance, fleiss.variance, (1 + 1 / ratio) / 2)
        return fleiss

    def log_odds_ratio_variance(self, ratio: float) -> float:
        return self.adjusted.variance(ratio) if self.adjusted else woolf_variance(*self.recorded, ratio)

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        return yes_no_counts(groups, [self.recorded])

    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        if self.adjusted:
            return self.adjusted.true_power(groups, criterion, self.analysis, self.is_split_random)
        return Chance(self._table_power(groups.cases, groups.controls, criterion, self.test), "enumerated")

    def chance_of_narrow(self, groups: Groups, width: Width, z: float) -> float:
        sizes = groups.cases, groups.controls, self.is_split_random
        return _enumerated(chances_of_narrow, *sizes, *self.recorded, width, z)

    def power(self, cases: float, controls: float, criterion: Criterion) -> float:
        if self.method not in _FORMULA_OF:
            return super().power(cases, controls, criterion)
        return self._table_power(_whole(cases), _whole(controls), criterion, self._searched_test)

    def _table_power(self, cases: int, controls: int, criterion: Criterion, test: Test) -> float:
        return _enumerated(
            table_powers, cases, controls, self.is_split_random, *self.recorded, criterion, test
        )

    def _tries_every_size(self, cases: float) -> bool:
        """`true-power` has no limit: in a large study, where the teeth are tiny, it halves instead."""
        is_modest = self.method == TRUE_POWER and not self.confounders and cases <= LARGEST_SEARCHED / 2
        return not self.is_split_random and (is_modest or self.method in _FORMULA_OF)

    def cases_needed(self, ratio: float, criterion: Criterion, power: float) -> float:
        expected, found = self.terms(ratio).cases(criterion, max(power, 0.5)), None
        if not self._tries_every_size(expected * max(1, ratio / 10)):
            return super().cases_needed(ratio, criterion, power)
        if expected * max(1, ratio / 10) <= 1.1 * LARGEST_SEARCHED:
            found = _smallest_cases(self._search(criterion, power), ratio, round_up(expected))
        if found is None and self.method == TRUE_POWER:
            return super().cases_needed(ratio, criterion, power)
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
    ) -> tuple[tuple[int, ...], int] | None:
        """In cases, or with no `ratio` in controls."""
        is_tried = self._tries_every_size(max(groups.cases, groups.controls / 10))
        return _dips(self._search(criterion, power), groups, ratio) if is_tried else None

    def most_controls(self, cases: int) -> int:
        is_tried = self._tries_every_size(5 * cases)
        return min(50 * cases, LARGEST_SEARCHED) if is_tried else super().most_controls(cases)

    def controls_needed(self, cases: int, worth: float, criterion: Criterion, power: float) -> int | None:
        if not self._tries_every_size(5 * cases):
            return super().controls_needed(cases, worth, criterion, power)
        most = self.most_controls(cases)
        expected = self.as_formula().controls_needed(cases, worth, criterion, power) or most
        return _smallest_controls(self._search(criterion, power), cases, worth, min(expected, most), most)

    def _search(self, criterion: Criterion, power: float) -> Search:
        return Search(*self.recorded, criterion, power, self._searched_test)


def _whole(people: float) -> int:
    return max(nearest(people), 1)


def _at_ratio(ratio: float) -> Sizes:
    return lambda cases: (cases, round_up(ratio * cases))


@slow
def _enumerated(
    chances: Callable[..., Floats], cases: int, controls: int, is_split_random: bool, *given: Any
) -> float:
    if is_split_random:
        return over_splits(cases, controls, lambda *sizes: chances(*sizes, *given))
    return float(chances(np.array([cases]), np.array([controls]), *given)[0])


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
