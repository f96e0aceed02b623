"""Sets of one case and its own controls.

Dupont (1988). With 60% of controls exposed, an odds ratio of 3 and phi 0.2, it takes 80 pairs.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ccplan import formatting
from ccplan.core import limits, simulation
from ccplan.core.designs.base import Chance, Design, Terms, yes_no_counts
from ccplan.core.exact import binomial
from ccplan.core.exact.binomial import Floats
from ccplan.core.odds import odds_ratio_of, shifted
from ccplan.core.rounding import Groups, nearest
from ccplan.core.search import boundary
from ccplan.core.significance import Criterion
from ccplan.core.work import checkpoint
from ccplan.errors import InputError
from ccplan.i18n import _

MOST_CONTROLS_IN_SET = 20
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


@dataclass(frozen=True)
class Matched(Design):
    p0: float
    odds_ratio: float
    phi: float = 0.2
    method: str = "dupont"

    set_sizes = range(1, MOST_CONTROLS_IN_SET + 1)

    def __post_init__(self) -> None:
        limits.check_share("p0", self.p0)
        limits.check_odds_ratio("odds_ratio", self.odds_ratio)
        if not _is_possible(self.p0, self.odds_ratio, self.phi):
            raise _impossible_phi(boundary(lambda phi: _is_possible(self.p0, self.odds_ratio, phi), -1, 0), 1)

    @property
    def p1(self) -> float:
        return _case_exposure(self.p0, self.odds_ratio, self.phi)

    @property
    def exposure(self) -> float:
        return self.p0

    def without_effect(self) -> Self:
        # With phi below 0 the null may be impossible; the test's level barely depends on phi.
        return replace(self, odds_ratio=1, phi=self.phi if _is_possible(self.p0, 1, self.phi) else 0)

    def check_ratio(self, field: str, ratio: float) -> None:
        if ratio not in range(1, MOST_CONTROLS_IN_SET + 1):
            message = _(
                "Every matched set has a whole number of controls from 1 to 20, and this makes {ratio}."
            )
            raise InputError(field, message.format(ratio=formatting.number(ratio, 6)))

    def set_probabilities(self, controls: int) -> list[tuple[float, float]]:
        """For 0, 1, ... exposed controls: the chance of such a set with its case exposed, and unexposed."""
        p1, covariance = self.p1, _covariance(self.p1, self.p0, self.phi)
        if_exposed = min(max(self.p0 + covariance / p1, 0), 1)
        if_unexposed = min(max(self.p0 - covariance / (1 - p1), 0), 1)

        def chance(exposed: int, share: float) -> float:
            return math.comb(controls, exposed) * share**exposed * (1 - share) ** (controls - exposed)

        return [(p1 * chance(k, if_exposed), (1 - p1) * chance(k, if_unexposed)) for k in range(controls + 1)]

    def discordant(self, controls: int) -> list[float]:
        """The chance of 1, 2, ... `controls` exposed people in a set: only these sets inform."""
        sets = self.set_probabilities(controls)
        return [sets[exposed - 1][0] + sets[exposed][1] for exposed in range(1, controls + 1)]

    def terms(self, ratio: float) -> Terms:
        controls = nearest(ratio)
        effect = null_variance = variance = 0.0
        for exposed, share in enumerate(self.discordant(controls), 1):
            null = exposed / (controls + 1)
            true = shifted(null, self.odds_ratio)
            effect += share * (true - null)
            null_variance += share * null * (1 - null)
            variance += share * true * (1 - true)
        return Terms(effect, max(null_variance, 1e-300), max(variance, 1e-300))

    def log_odds_ratio_variance(self, ratio: float) -> float:
        return 1 / self.terms(ratio).variance

    def most_controls(self, cases: int) -> int:
        return cases * MOST_CONTROLS_IN_SET

    def power_ceiling(self, cases: int, worth: float, criterion: Criterion) -> float:
        return self.power(cases * worth, self.most_controls(cases) * worth, criterion)

    def controls_needed(self, cases: int, worth: float, criterion: Criterion, power: float) -> int | None:
        totals = range(cases, self.most_controls(cases) + 1, cases)
        return next((n for n in totals if self.power(cases * worth, n * worth, criterion) >= power), None)

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        return yes_no_counts(groups, [(self.p1, self.p0)])

    def discordant_sets(self, groups: Groups) -> tuple[float, float]:
        """The informative sets expected whose case is exposed, and those whose case is not."""
        sets = self.set_probabilities(nearest(groups.controls / groups.cases))
        return groups.cases * sum(kind[0] for kind in sets[:-1]), groups.cases * sum(
            kind[1] for kind in sets[1:]
        )

    def smallest_count(self, groups: Groups) -> float:
        return min(super().smallest_count(groups) or 0, *self.discordant_sets(groups))

    def is_simulated(self, ratio: float) -> bool:
        return ratio > 1

    def true_power(self, groups: Groups, criterion: Criterion) -> Chance:
        sets, controls = groups.cases, nearest(groups.controls / groups.cases)
        if controls == 1 and sets <= _MOST_PAIRS_ENUMERATED:
            return Chance(self._mcnemar_power(sets, criterion), "enumerated")
        shares = self.discordant(controls)
        null = np.arange(1, controls + 1) / (controls + 1)
        true = np.array([shifted(share, self.odds_ratio) for share in null])

        def experiment(generator: "np.random.Generator", studies: int) -> tuple[Floats, Floats]:
            drawn = generator.multinomial(sets, [*shares, max(1 - sum(shares), 0)], studies)[:, :-1]
            exposed_cases = generator.binomial(drawn.T, true[:, None]).sum(axis=0)
            return exposed_cases - (drawn * null).sum(axis=1), (drawn * (null * (1 - null))).sum(axis=1)

        return Chance(simulation.rejection_rate(experiment, criterion, controls), "simulated")

    def _mcnemar_power(self, pairs: int, criterion: Criterion) -> float:
        checkpoint(0)
        share = min(max(self.discordant(1)[0], 1e-300), 1 - 1e-16)
        discordant, chances = binomial.distribution(pairs, share)
        exposed_cases, given = binomial.distributions(discordant, shifted(0.5, self.odds_ratio))
        rejected = simulation.rejects(
            exposed_cases - discordant[:, None] / 2, discordant[:, None] / 4, criterion
        )
        return min(float((chances * (given * rejected).sum(axis=1)).sum()), 1.0)

    def discounted(self, groups: Groups, worth: float) -> Groups:
        sets = max(nearest(groups.cases * worth), 1)
        return self.allocated(sets, sets * (groups.controls // groups.cases))
