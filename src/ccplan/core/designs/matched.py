"""Sets of one case and its own controls.

Dupont (1988). With 60% of controls exposed, an odds ratio of 3 and phi 0.2, it takes 80 pairs. His controls
resemble their case but hardly each other; in sets that share their surroundings, they do that too.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ccplan import formatting
from ccplan.core import limits
from ccplan.core.designs.in_sets import SHARED, InKindsOfSet, check_shared_phi
from ccplan.core.designs.unmatched import LOG_ODDS
from ccplan.core.exact import binomial
from ccplan.core.exact.binomial import Floats
from ccplan.core.exact.regression import deviance
from ccplan.core.odds import odds_ratio_of, shifted
from ccplan.core.rounding import Groups
from ccplan.core.search import boundary
from ccplan.core.significance import Analysis, Chance, Criterion
from ccplan.core.simulation.running import Statistics, rejects
from ccplan.core.work import checkpoint
from ccplan.errors import InputError
from ccplan.i18n import _

_MOST_PAIRS_ENUMERATED = 20_000


def _case_exposure(p0: float, odds_ratio: float, phi: float) -> float:
    # With t² the odds ratio of the margins, Dupont's condition is t² + phi (OR − 1) t − OR = 0.
    slope = phi * (odds_ratio - 1)
    root = math.sqrt(slope * slope + 4 * odds_ratio)
    t = 2 * odds_ratio / (root + slope) if slope > 0 else (root - slope) / 2
    return shifted(p0, t * t)


def _covariance(p1: float, p0: float, phi: float) -> float:
    return phi * math.sqrt(p1 * (1 - p1) * p0 * (1 - p0))


def _is_possible(p0: float, odds_ratio: float, phi: float) -> bool:
    """Given the odds ratio, only a negative phi can make a pair probability negative."""
    if not -1 < phi < 1:
        return False
    p1 = _case_exposure(p0, odds_ratio, phi)
    return p1 < 1 and min(p1 * p0, (1 - p1) * (1 - p0)) + _covariance(p1, p0, phi) >= 0


def _impossible_phi(lowest: float, highest: float) -> InputError:
    message = _(
        "With these exposures the correlation must be from {lowest} to {highest}, or some kind of pair "
        "would have a negative probability."
    )
    low, high = math.floor(lowest * 1000 + 1) / 1000, math.ceil(highest * 1000 - 1) / 1000
    return InputError("phi", message.format(lowest=formatting.exact(low), highest=formatting.exact(high)))


def within_set_odds_ratio(p1: float, p0: float, phi: float) -> float:
    margins, both = math.sqrt(odds_ratio_of(p1, p0)), math.sqrt(odds_ratio_of(p1, 1 - p0))
    lowest, highest = -min(both, 1 / both), min(margins, 1 / margins)
    if not lowest <= phi < highest:
        raise _impossible_phi(lowest, highest)
    return margins * (margins - phi) / (1 - phi * margins)


def shared_odds_ratio(p1: float, p0: float, phi: float) -> float:
    """The odds ratio at which `p1` of cases are exposed, in sets that share their surroundings."""
    widest = math.log(limits.MOST_ODDS_RATIO) - 1e-9

    def reaches(log: float) -> bool:
        return Matched(p0=p0, odds_ratio=math.exp(log), phi=phi, is_shared=True).p1 >= p1

    if reaches(-widest) or not reaches(widest):
        raise InputError(
            "phi", _("No odds ratio gives these exposures in sets as alike as this: lower the correlation.")
        )
    return 1.0 if p1 == p0 else math.exp(boundary(reaches, -widest, widest))


def control_exposure(p1: float, odds_ratio: float, phi: float, is_shared: bool) -> float:
    """The share of controls exposed at which `p1` of cases are."""
    if not is_shared:
        return _case_exposure(p1, 1 / odds_ratio, phi)  # Dupont's pair is the same seen from either member

    def reaches(log_odds: float) -> bool:
        return (
            Matched(p0=shifted(0.5, math.exp(log_odds)), odds_ratio=odds_ratio, phi=phi, is_shared=True).p1
            >= p1
        )

    widest = -math.log(2 * limits.LEAST_SHARE)
    if reaches(-widest) or not reaches(widest):
        return float(not reaches(widest))
    return shifted(0.5, math.exp(boundary(reaches, -widest, widest)))


@dataclass(frozen=True, kw_only=True)
class Matched(InKindsOfSet):
    p0: float
    is_shared: bool = False

    def __post_init__(self) -> None:
        limits.check_share("p0", self.p0)
        limits.check_odds_ratio("odds_ratio", self.odds_ratio)
        if self.is_shared:
            check_shared_phi(self.phi)
        elif not _is_possible(self.p0, self.odds_ratio, self.phi):
            raise _impossible_phi(boundary(lambda phi: _is_possible(self.p0, self.odds_ratio, phi), -1, 0), 1)

    @property
    def formula(self) -> str:
        return LOG_ODDS if self.margin else SHARED if self.is_shared else "dupont"

    @property
    def levels(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        return (1 - self.p0, self.p0), (1, self.odds_ratio)

    @property
    def p1(self) -> float:
        return float(self.chances_with(0)[1])

    @property
    def exposure(self) -> float:
        return self.p0

    def without_effect(self) -> Self:
        # With phi below 0 the null may be impossible; the test's level barely depends on phi.
        null = self.null_odds_ratio
        return replace(self, odds_ratio=null, phi=self.phi if _is_possible(self.p0, null, self.phi) else 0)

    def chances_with(self, controls: int) -> Floats:
        """Of 0, 1, ... exposed people in a set."""
        if self.is_shared:
            return super().chances_with(controls)
        p1 = _case_exposure(self.p0, self.odds_ratio, self.phi)
        covariance = _covariance(p1, self.p0, self.phi)

        def exposed_controls(share: float) -> Floats:
            share = min(max(share, 0), 1)
            return np.array(
                [
                    math.comb(controls, k) * share**k * (1 - share) ** (controls - k)
                    for k in range(controls + 1)
                ]
            )

        chances = np.zeros(controls + 2)
        chances[1:] = p1 * exposed_controls(self.p0 + covariance / p1)
        chances[:-1] += (1 - p1) * exposed_controls(self.p0 - covariance / (1 - p1))
        return chances

    def discordant_sets(self, groups: Groups) -> tuple[float, float]:
        """The informative sets expected whose case is exposed, and those whose case is not."""
        kinds = self.kinds(groups.controls / groups.cases)
        unexposed, exposed = (groups.cases * kinds.chances @ kinds.case_levels).tolist()
        return exposed, unexposed

    def smallest_count(self, groups: Groups) -> float:
        return min(super().smallest_count(groups) or 0, *self.discordant_sets(groups))

    def is_simulated(self, ratio: float) -> bool:
        return ratio > 1

    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        if groups.controls > groups.cases or groups.cases > _MOST_PAIRS_ENUMERATED:
            return super().rejection_chance(groups, criterion)
        checkpoint(0)
        share = min(max(float(self.kinds(1).chances[0]), 1e-300), 1 - 1e-16)
        discordant, chances = binomial.distribution(groups.cases, share)
        exposed_cases, given = binomial.distributions(discordant, shifted(0.5, self.odds_ratio))
        pairs = np.minimum(exposed_cases, discordant[:, None]).astype(float)
        rejected = rejects(*_test_of_pairs(pairs, discordant[:, None] - pairs, self.analysis), criterion)
        return Chance(min(float((chances * (given * rejected).sum(axis=1)).sum()), 1.0), "enumerated")


def _test_of_pairs(case_exposed: Floats, control_exposed: Floats, analysis: Analysis) -> Statistics:
    half = (case_exposed + control_exposed) / 2
    if analysis == "score":  # McNemar's
        return case_exposed - half, half / 2
    if analysis == "lr":
        statistic = np.maximum(deviance(case_exposed, half) + deviance(control_exposed, half), 0)
        return np.sign(case_exposed - half) * np.sqrt(statistic), np.ones(half.shape)
    b, c = np.maximum(case_exposed, 1), np.maximum(control_exposed, 1)
    return np.log(b / c), (1 / b + 1 / c) * (case_exposed * control_exposed > 0)
