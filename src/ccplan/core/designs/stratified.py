"""Frequency matching: the same ratio of controls to cases in every stratum.

Woolson, Bean and Rojas (1986), for the uncorrected Cochran-Mantel-Haenszel test.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ccplan.core import limits
from ccplan.core.bias import PERFECT
from ccplan.core.confounding import Adjusted, exposed_cases
from ccplan.core.designs.base import Design, Terms, yes_no_counts
from ccplan.core.designs.unmatched import LOG_ODDS, fleiss_terms, woolf_variance
from ccplan.core.odds import shifted
from ccplan.core.rounding import Groups, apportion, round_up
from ccplan.core.search import boundary
from ccplan.core.significance import Chance, Criterion
from ccplan.core.simulation.patterns import Patterns, grouped_power
from ccplan.core.simulation.running import Random, Statistics, classical_power
from ccplan.errors import InputError
from ccplan.i18n import _


@dataclass(frozen=True, kw_only=True)
class Stratified(Design):
    p0: tuple[float, ...]
    shares: tuple[float, ...]  # of the cases

    def __post_init__(self) -> None:
        if len(self.p0) != len(self.shares):
            raise InputError("share", _("Give one share of the cases for each stratum’s exposure."))
        limits.check_shares("share", self.shares, fewest=1)
        for share in self.p0:
            limits.check_share("p0", share)
        limits.check_odds_ratio("odds_ratio", self.odds_ratio)

    @property
    def p1(self) -> tuple[float, ...]:
        if self.confounders:
            return tuple(exposed_cases(self.confounders, share, self.odds_ratio) for share in self.p0)
        return tuple(shifted(share, self.odds_ratio) for share in self.p0)

    @property
    def formula(self) -> str:
        return LOG_ODDS if self.confounders or self.margin else "woolson"

    @property
    def adjusted(self) -> Adjusted | None:
        strata = tuple(zip(self.shares, self.p0, strict=True))
        return Adjusted(self.confounders, strata, self.odds_ratio, self.errors) if self.confounders else None

    @property
    def recorded(self) -> list[tuple[float, float, float]]:
        """For each stratum: its share of the cases, and the cases and controls recorded as exposed."""
        return [
            (share, self.errors.among_cases(p1), self.errors.among_controls(p0))
            for share, p1, p0 in zip(self.shares, self.p1, self.p0, strict=True)
        ]

    @property
    def observed_odds_ratio(self) -> float:
        if self.adjusted:
            return self.adjusted.observed_odds_ratio
        return self.odds_ratio if self.errors == PERFECT else self._of_expected_tables()

    @property
    def crude_odds_ratio(self) -> float | None:
        return self._of_expected_tables() if self.confounders else None

    def _of_expected_tables(self) -> float:
        """The Mantel-Haenszel odds ratio."""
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
        if self.margin:
            return super().without_effect()
        return replace(self, p0=tuple(map(self.errors.among_controls, self.p0)), odds_ratio=1, errors=PERFECT)

    def terms(self, ratio: float) -> Terms:
        if LOG_ODDS in (self.formula, self.method):
            return self.log_odds_terms(ratio)
        strata = [(share, fleiss_terms(p1, p0, ratio)) for share, p1, p0 in self.recorded]
        return Terms(
            sum(share * terms.effect for share, terms in strata),
            sum(share * terms.null_variance for share, terms in strata),
            sum(share * terms.variance for share, terms in strata),
        )

    def log_odds_ratio_variance(self, ratio: float) -> float:
        if self.adjusted:
            return self.adjusted.variance(ratio)
        return 1 / sum(share / woolf_variance(p1, p0, ratio) for share, p1, p0 in self.recorded)

    def rounded(self, cases: float, ratio: float) -> Groups:
        if self.is_exact:  # the search tried whole studies, shared out as here
            return self.allocated(round_up(cases), round_up(ratio * round_up(cases)))
        by_stratum = tuple(round_up(cases * share) for share in self.shares)
        return Groups(by_stratum, tuple(round_up(ratio * count) for count in by_stratum))

    def allocated(self, cases: int, controls: int) -> Groups:
        by_stratum = apportion(cases, self.shares)
        return Groups(by_stratum, apportion(controls, by_stratum))

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        return yes_no_counts(groups, (stratum[1:] for stratum in self.recorded))

    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        if self.adjusted:
            return self.adjusted.true_power(groups, criterion, self.analysis)
        if self.analysis != "score":
            exposure = np.array([[0.0], [1.0]])
            tables = [
                Patterns(exposure, *(np.array([1 - p, p]) for p in pair)) for _w, *pair in self.recorded
            ]
            return grouped_power(tables, groups, criterion, self.analysis)
        strata = list(zip(groups.cases_by_stratum, groups.controls_by_stratum, self.recorded, strict=True))

        def experiment(random: Random, studies: int) -> Statistics:
            score, variance = np.zeros(studies), np.zeros(studies)
            for cases, controls, (_share, p1, p0) in strata:
                if cases and controls:
                    people = cases + controls
                    among_cases = random.binomial(cases, p1, studies)
                    exposed = among_cases + random.binomial(controls, p0, studies)
                    score += among_cases - exposed * (cases / people)
                    variance += cases * controls / (people**2 * (people - 1)) * exposed * (people - exposed)
            return score, variance

        return classical_power(experiment, criterion, len(strata))
