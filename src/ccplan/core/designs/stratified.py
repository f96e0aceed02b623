"""Frequency matching: the same ratio of controls to cases in every stratum.

Woolson, Bean and Rojas (1986), for the uncorrected Cochran-Mantel-Haenszel test.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ccplan.core import limits, simulation
from ccplan.core.bias import PERFECT, Misclassification
from ccplan.core.designs.base import Chance, Design, Terms, yes_no_counts
from ccplan.core.designs.unmatched import fleiss_terms, woolf_variance
from ccplan.core.exact.binomial import Floats
from ccplan.core.odds import shifted
from ccplan.core.rounding import Groups, apportion, round_up
from ccplan.core.search import boundary
from ccplan.core.significance import Criterion
from ccplan.errors import InputError
from ccplan.i18n import _


@dataclass(frozen=True)
class Stratified(Design):
    p0: tuple[float, ...]
    shares: tuple[float, ...]  # of the cases
    odds_ratio: float
    errors: Misclassification = PERFECT
    method: str = "woolson"

    def __post_init__(self) -> None:
        if len(self.p0) != len(self.shares):
            raise InputError("share", _("Give one share of the cases for each stratum’s exposure."))
        limits.check_shares("share", self.shares, fewest=1)
        for share in self.p0:
            limits.check_share("p0", share)
        limits.check_odds_ratio("odds_ratio", self.odds_ratio)

    @property
    def p1(self) -> tuple[float, ...]:
        return tuple(shifted(share, self.odds_ratio) for share in self.p0)

    @property
    def recorded(self) -> list[tuple[float, float, float]]:
        """For each stratum: its share of the cases, and the cases and controls recorded as exposed."""
        return [
            (share, self.errors.among_cases(p1), self.errors.among_controls(p0))
            for share, p1, p0 in zip(self.shares, self.p1, self.p0, strict=True)
        ]

    @property
    def observed_odds_ratio(self) -> float:
        """The Mantel-Haenszel odds ratio of the expected tables."""
        if self.errors == PERFECT:
            return self.odds_ratio
        strata = self.recorded
        return sum(w * p1 * (1 - p0) for w, p1, p0 in strata) / sum(w * p0 * (1 - p1) for w, p1, p0 in strata)

    @property
    def exposure(self) -> float:
        return self._exposure_shifted(1)

    def _exposure_shifted(self, factor: float) -> float:
        return sum(share * shifted(p0, factor) for share, p0 in zip(self.shares, self.p0, strict=True))

    def with_exposure(self, share: float) -> Self:
        """Every stratum's odds of exposure change by one factor."""
        limits.check_share("p0", share)
        factor = math.exp(boundary(lambda log: self._exposure_shifted(math.exp(log)) >= share, -30, 30))
        return replace(self, p0=tuple(shifted(p0, factor) for p0 in self.p0))

    def without_effect(self) -> Self:
        return replace(self, p0=tuple(map(self.errors.among_controls, self.p0)), odds_ratio=1, errors=PERFECT)

    def terms(self, ratio: float) -> Terms:
        strata = [(share, fleiss_terms(p1, p0, ratio)) for share, p1, p0 in self.recorded]
        return Terms(
            sum(share * terms.effect for share, terms in strata),
            sum(share * terms.null_variance for share, terms in strata),
            sum(share * terms.variance for share, terms in strata),
        )

    def log_odds_ratio_variance(self, ratio: float) -> float:
        return 1 / sum(share / woolf_variance(p1, p0, ratio) for share, p1, p0 in self.recorded)

    def rounded(self, cases: float, ratio: float) -> Groups:
        by_stratum = tuple(round_up(cases * share) for share in self.shares)
        return Groups(by_stratum, tuple(round_up(ratio * count) for count in by_stratum))

    def allocated(self, cases: int, controls: int) -> Groups:
        by_stratum = apportion(cases, self.shares)
        return Groups(by_stratum, apportion(controls, by_stratum))

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        return yes_no_counts(groups, (stratum[1:] for stratum in self.recorded))

    def is_simulated(self, ratio: float) -> bool:
        return True

    def true_power(self, groups: Groups, criterion: Criterion) -> Chance:
        strata = list(zip(groups.cases_by_stratum, groups.controls_by_stratum, self.recorded, strict=True))

        def experiment(generator: "np.random.Generator", studies: int) -> tuple[Floats, Floats]:
            score, variance = np.zeros(studies), np.zeros(studies)
            for cases, controls, (_share, p1, p0) in strata:
                if cases and controls:
                    people = cases + controls
                    exposed_cases = generator.binomial(cases, p1, studies)
                    exposed = exposed_cases + generator.binomial(controls, p0, studies)
                    score += exposed_cases - exposed * (cases / people)
                    variance += cases * controls / (people**2 * (people - 1)) * exposed * (people - exposed)
            return score, variance

        return Chance(simulation.rejection_rate(experiment, criterion, len(strata)), "simulated")
