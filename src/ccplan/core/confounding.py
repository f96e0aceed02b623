"""Confounders, and what adjusting for them does to a study of a yes/no exposure.

Among controls they are independent of each other, and the log odds of exposure is linear in them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ccplan.core.bias import PERFECT, Misclassification
from ccplan.core.exact.binomial import Floats
from ccplan.core.rounding import Groups
from ccplan.core.significance import Analysis, Chance, Criterion
from ccplan.core.simulation.patterns import Patterns, grouped_power, individual_power, lattice
from ccplan.core.simulation.running import TooLarge
from ccplan.core.work import checkpoint

MOST_CONFOUNDERS = 10
_MOST_PATTERNS_SIMULATED = 2_000_000  # over all strata, to bound memory
_FEW_PEOPLE, _MOST_PATTERNS_REFINED = 100, 5_000


@dataclass(frozen=True)
class Confounder:
    """The odds ratios are adjusted, and per standard deviation for an amount."""

    share: float | None  # of controls who have it; None for a normal amount
    with_exposure: float
    with_outcome: float


class _Covariates(NamedTuple):
    values: Floats
    shares: Floats  # among controls
    exposure_log_odds: Floats
    outcome_odds: Floats
    unrelated: int  # normal amounts left out of `values`, as they bear on nothing


@lru_cache(maxsize=2)
def _covariates(confounders: tuple[Confounder, ...], coarseness: float) -> _Covariates:
    """Any number of normal amounts can be turned into one that bears on exposure, one more that bears on
    the outcome, and others that bear on nothing. The turn changes no test of the exposure.
    """
    axes = [
        (
            np.array([0.0, 1.0]),
            np.array([1 - one.share, one.share]),
            math.log(one.with_exposure),
            math.log(one.with_outcome),
        )
        for one in confounders
        if one.share is not None
    ]
    amounts = [one for one in confounders if one.share is None]
    to_exposure, to_outcome = (
        np.log([getattr(one, tie) for one in amounts]) for tie in ("with_exposure", "with_outcome")
    )
    first = math.hypot(*to_exposure)
    along = float(to_exposure @ to_outcome) / first if first else 0.0
    across = math.sqrt(max(float(to_outcome @ to_outcome) - along**2, 0))
    for g, h in ((first, along), (0.0, across)):
        if g or abs(h) > 1e-6:
            axes.append((*lattice(h, coarseness * min(1, 2 / (g + abs(h)))), g, h))
    values, shares = np.zeros((1, 0)), np.ones(1)
    for levels, weights, _g, _h in axes:
        values = np.column_stack([np.repeat(values, len(levels), axis=0), np.tile(levels, len(values))])
        shares = np.outer(shares, weights).ravel()
    exposure, outcome = (values @ np.array([axis[place] for axis in axes], float) for place in (2, 3))
    return _Covariates(values, shares, exposure, np.exp(outcome), len(confounders) - len(axes))


def _exposure_odds(covariates: _Covariates, p0: float) -> Floats:
    """For each pattern of covariates, such that `p0` of all controls are exposed."""
    odds = np.exp(covariates.exposure_log_odds)
    factor = p0 / (1 - p0)
    for attempt in range(100):
        unexposed = covariates.shares / (1 + factor * odds)
        exposed = unexposed * factor * odds
        yes, no = float(exposed.sum()), float(unexposed.sum())
        miss = math.log(p0 / (1 - p0) * no / yes)
        if abs(miss) < 1e-10:
            break
        slope = float((exposed / (1 + factor * odds)).sum()) / (yes * no)
        reach = 4 * 0.9**attempt  # Newton's step, held ever shorter so that it cannot circle
        factor *= math.exp(min(max(miss / slope, -reach), reach))
    return factor * odds


def _shares(covariates: _Covariates, p0: float, odds_ratio: float) -> tuple[Floats, Floats]:
    """Among cases and among controls; the unexposed are in the first row, and the exposed in the second."""
    checkpoint(0)
    odds = _exposure_odds(covariates, p0)
    controls = covariates.shares / (1 + odds) * np.stack([np.ones(len(odds)), odds])
    cases = controls * covariates.outcome_odds * [[1], [odds_ratio]]
    return cases / cases.sum(), controls / controls.sum()


@lru_cache(maxsize=1024)
def exposed_cases(confounders: tuple[Confounder, ...], p0: float, odds_ratio: float) -> float:
    return min(float(_shares(_covariates(confounders, 1), p0, odds_ratio)[0][1].sum()), 1 - 1e-16)


@dataclass(frozen=True)
class Adjusted:
    """A logistic model of the exposure and its confounders, with an intercept for each stratum."""

    confounders: tuple[Confounder, ...]
    strata: tuple[tuple[float, float], ...]  # each one's share of the cases, and of its controls exposed
    odds_ratio: float
    errors: Misclassification

    @property
    def observed_odds_ratio(self) -> float:
        """The Mantel-Haenszel one, over strata and patterns of confounders."""
        return self.odds_ratio if self.errors == PERFECT else _observed_odds_ratio(self)

    def recorded(self, covariates: _Covariates) -> Iterator[tuple[float, Floats, Floats]]:
        """Each stratum's share of the cases, and its cases and controls by the exposure recorded."""
        errors = self.errors
        accuracies = (
            (errors.case_sensitivity, errors.case_specificity),
            (errors.sensitivity, errors.specificity),
        )
        for share, p0 in self.strata:
            cases, controls = (
                np.array([[specificity, 1 - sensitivity], [1 - specificity, sensitivity]]) @ true
                for (sensitivity, specificity), true in zip(
                    accuracies, _shares(covariates, p0, self.odds_ratio), strict=True
                )
            )
            yield share, cases, controls

    def variance(self, ratio: float) -> float:
        """Of the exposure's coefficient, times the number of cases."""
        return _variance(self, ratio)

    def share_of_people_for(self, dropped: range, ratio: float) -> float:
        """The share of the study that could be spared if the confounders in these places did not exist."""
        kept = tuple(one for place, one in enumerate(self.confounders) if place not in dropped)
        return 1 - replace(self, confounders=kept).variance(ratio) / self.variance(ratio)

    def true_power(
        self, groups: Groups, criterion: Criterion, analysis: Analysis, is_split_random: bool = False
    ) -> Chance:
        """May raise TooLarge. Counts of patterns are drawn where they are fewer than the people."""
        coarse = _covariates(self.confounders, 1.25)
        patterns = 2 * len(coarse.values) * len(self.strata)
        # Whether the groups overlap at all, which matters in a small study, needs finely told amounts.
        has_amount = any(one.share is None for one in self.confounders)
        is_delicate = has_amount and groups.total <= _FEW_PEOPLE and patterns <= _MOST_PATTERNS_REFINED
        if not (coarse.unrelated or is_delicate) and patterns <= 2 * groups.total:
            return grouped_power(self._patterns(coarse), groups, criterion, analysis, is_split_random)
        fine = _covariates(self.confounders, 0.125 if is_delicate else 1)
        return individual_power(
            self._patterns(fine), groups, criterion, analysis, fine.unrelated, is_split_random
        )

    def _patterns(self, covariates: _Covariates) -> list[Patterns]:
        rows = len(covariates.values)
        if 2 * rows * len(self.strata) > _MOST_PATTERNS_SIMULATED:
            raise TooLarge
        terms = np.column_stack([np.repeat([0.0, 1.0], rows), np.tile(covariates.values, (2, 1))])
        return [
            Patterns(terms, cases.ravel(), controls.ravel())
            for _w, cases, controls in self.recorded(covariates)
        ]


@lru_cache(maxsize=1024)
def _observed_odds_ratio(model: Adjusted) -> float:
    above = below = 0.0
    for share, cases, controls in model.recorded(_covariates(model.confounders, 1)):
        weights = share / np.maximum((cases + controls).sum(axis=0), 1e-300)
        above += float(weights @ (cases[1] * controls[0]))
        below += float(weights @ (cases[0] * controls[1]))
    return above / below


@lru_cache(maxsize=1024)
def _variance(model: Adjusted, ratio: float) -> float:
    covariates = _covariates(model.confounders, 1)
    values, width = covariates.values, 1 + covariates.values.shape[1]
    information = np.zeros((width, width))
    for share, cases, controls in model.recorded(covariates):
        weights = share * cases * ratio * controls / np.maximum(cases + ratio * controls, 1e-300)
        # Centring within the stratum takes its intercept out.
        either, (unexposed, exposed) = weights.sum(axis=0), weights.sum(axis=1)
        centred = values - either @ values / either.sum()
        information[0, 0] += exposed * unexposed / (exposed + unexposed)
        information[1:, 0] += weights[1] @ centred
        information[1:, 1:] += (centred.T * either) @ centred
    ties = information[1:, 0]
    return 1 / max(float(information[0, 0] - ties @ np.linalg.solve(information[1:, 1:], ties)), 1e-300)
