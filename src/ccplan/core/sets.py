"""Matched sets, sorted by how many members are at each level of exposure: all that their tests use."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from ccplan.core.exact.binomial import Counts, Floats
from ccplan.core.significance import Analysis, Chance, Criterion
from ccplan.core.simulation.fitting import conditional_test
from ccplan.core.simulation.running import (
    Random,
    Statistics,
    TooLarge,
    binomials,
    classical_power,
    fitted_power,
    steadied,
)
from ccplan.core.work import checkpoint

MOST_KINDS = 20_000
_MOST_SIMULATED = 5_000  # kinds times levels


@dataclass(frozen=True)
class Unreplaced:
    """The shares lost. A set is lost with its case, and each control is lost on its own."""

    cases: float = 0.0
    controls: float = 0.0

    def set_sizes(self, invited: int) -> dict[int, float]:
        """The chance that a set is left with its case and 1, 2, ... controls."""
        kept = 1 - self.controls
        chances = {
            left: (1 - self.cases) * math.comb(invited, left) * kept**left * self.controls ** (invited - left)
            for left in range(1, invited + 1)
        }
        return {left: chance for left, chance in chances.items() if chance}


NO_LOSSES = Unreplaced()


def kinds_of_set(levels: int, controls: int) -> int:
    return math.comb(controls + levels, levels - 1)


@cache
def compositions(levels: int, people: int) -> Counts:
    """Every way to share the people among the levels."""
    members = np.array([*combinations_with_replacement(range(levels), people)])
    result: Counts = (members[..., None] == np.arange(levels)).sum(axis=1)
    return result


@lru_cache(maxsize=128)
def shared_chances(
    p0: tuple[float, ...], odds_ratios: tuple[float, ...], phi: float, controls: int
) -> Floats:
    """The chance of each of the `compositions` of a case and its controls, in sets that share surroundings.

    Each set has its own shares π, from a Dirichlet distribution with mean `p0`; its case's are in
    proportion to π × OR. The mean of 1 / Σ π OR, given the members, is one integral for any number of levels.
    """
    if not controls:  # the integral would converge too slowly, so take the case of a pair
        weights = compositions(len(p0), 2) * np.array(odds_ratios)
        return steadied(
            shared_chances(p0, odds_ratios, phi, 1) @ (weights / weights.sum(axis=1, keepdims=True))
        )
    people, shares, ratios = compositions(len(p0), controls + 1), np.array(p0), np.array(odds_ratios)
    if len(people) > 200:
        checkpoint(0)
    spread, before = max(phi / (1 - phi), 1e-12), np.arange(controls + 1)
    factors = np.ones((len(p0), controls + 2))
    np.cumprod((shares[:, None] + before * spread) / (before + 1), axis=1, out=factors[:, 1:])
    scale = math.factorial(controls) / math.prod(1 + earlier * spread for earlier in range(controls))
    ways = scale * factors[np.arange(len(p0)), people].prod(axis=1)
    logs = np.arange(
        -25 - math.log(max(odds_ratios) * (1 + controls * spread)), 25 - math.log(min(odds_ratios)), 0.5
    )
    decays = np.log1p(spread * ratios[:, None] * np.exp(logs))
    integrals = np.exp(logs - shares / spread @ decays - people @ decays).sum(axis=1) * 0.5
    return steadied(ways * (people @ ratios) * integrals)


@lru_cache(maxsize=32)
def _informative(levels: int, set_sizes: tuple[int, ...]) -> tuple[Counts, NDArray[np.bool_]]:
    people = np.concatenate([compositions(levels, controls + 1) for controls in set_sizes])
    differ = np.count_nonzero(people, axis=1) > 1
    return people[differ], differ


@dataclass(frozen=True, eq=False)
class Kinds:
    """The kinds of set whose members differ in exposure. Only they say anything about it."""

    people: Counts  # a row for each kind, and a column for each level
    chances: Floats  # that a set invited ends up of that kind
    odds_ratios: Floats

    @classmethod
    def of(
        cls, chances_with: Callable[[int], Floats], odds_ratios: tuple[float, ...], sizes: dict[int, float]
    ) -> "Kinds":
        people, differ = _informative(len(odds_ratios), tuple(sizes))
        chances = np.concatenate([chances_with(controls) * chance for controls, chance in sizes.items()])
        return cls(people, chances[differ], np.array(odds_ratios, float))

    @property
    def case_levels(self) -> Floats:
        """For each kind, the chance that its case is at each level."""
        shares = self.people / self.people.sum(axis=1, keepdims=True)
        result: Floats = (
            self.odds_ratios * shares / (1 + (shares * (self.odds_ratios - 1)).sum(axis=1, keepdims=True))
        )
        return result

    def moments(self, with_effect: bool) -> tuple[Floats, Floats]:
        """The mean and the variance of the case's score in each kind."""
        shares = self.case_levels if with_effect else self.people / self.people.sum(axis=1, keepdims=True)
        scores = np.arange(shares.shape[1])
        mean = shares @ scores
        return mean, (shares * (scores - mean[:, None]) ** 2).sum(axis=1)

    def variance_at_highest(self) -> float:
        """Of the log odds ratio of the highest level against the first, times the number of sets."""
        shares = self.case_levels
        between = (shares.T * self.chances) @ shares
        np.fill_diagonal(between, 0)
        information = (np.diag(between.sum(axis=1) * (1 + 1e-13) + 1e-300) - between)[1:, 1:]
        return float(np.linalg.inv(information)[-1, -1])

    def simulated_power(self, sets: int, criterion: Criterion, analysis: Analysis) -> Chance:
        """May raise TooLarge."""
        if self.people.size > _MOST_SIMULATED:
            raise TooLarge
        case_levels, levels = self.case_levels, self.people.shape[1]
        # The chance of each level for a case who is at none above it.
        stepwise = case_levels / np.maximum(case_levels.cumsum(axis=1), 1e-300)
        stepwise[:, -1] = case_levels[:, -1]
        chances = [*np.minimum(self.chances, 1), max(1 - self.chances.sum(), 0)]

        def experiment(random: Random, studies: int) -> Statistics:
            drawn = random.multinomial(sets, chances, studies)[:, :-1]
            left, case_scores = drawn.T.copy(), np.zeros(studies)
            for level in range(levels - 1, 0, -1):
                at_level = binomials(random, left, stepwise[:, level, None])
                left -= at_level
                case_scores += level * at_level.sum(axis=0)
            return self.test(drawn.astype(float), case_scores, analysis)

        if analysis == "score" and levels == 2 and len(self.people) <= 20:
            return classical_power(experiment, criterion, len(self.people))
        return fitted_power(experiment, criterion, len(self.people))

    def test(self, sets: Floats, case_scores: Floats, analysis: Analysis) -> Statistics:
        """From each study's number of sets of each kind, and the sum of its cases' scores."""
        scores, members = np.arange(self.people.shape[1]), self.people.T.astype(float)

        def likelihood(logs: Floats, studies: NDArray[np.intp]) -> tuple[Floats, Floats, Floats]:
            odds, counts = np.exp(np.clip(logs[:, None] * scores, -600, 600)), sets[studies]
            total, first, second = ((odds * scores**power) @ members for power in range(3))
            mean, observed = first / total, case_scores[studies]
            parts = np.log(total), mean, np.maximum(second / total - mean**2, 0)
            log, expected, variance = (np.einsum("ij,ij->i", counts, part) for part in parts)
            return logs * observed - log, observed - expected, variance

        return conditional_test(likelihood, np.full(len(sets), float(scores[-1])), analysis)
