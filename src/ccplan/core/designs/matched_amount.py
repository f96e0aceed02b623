"""A normal amount of exposure in matched sets (Lachin 2008).

The odds ratio is per standard deviation among all controls. The share phi of their variance lies between
sets, and is lost to the study.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ccplan.core.designs.base import Terms
from ccplan.core.designs.continuous import Continuous
from ccplan.core.designs.in_sets import InSets, check_shared_phi
from ccplan.core.exact.binomial import Floats
from ccplan.core.rounding import Groups, nearest
from ccplan.core.sets import NO_LOSSES
from ccplan.core.significance import Analysis, Chance, Criterion
from ccplan.core.simulation.fitting import conditional_test
from ccplan.core.simulation.running import Random, Statistics, TooLarge, fitted_power

_MOST_PEOPLE_SIMULATED = 1_500


@dataclass(frozen=True, kw_only=True)
class MatchedAmount(InSets, Continuous):
    def __post_init__(self) -> None:
        super().__post_init__()
        check_shared_phi(self.phi)

    @property
    def formula(self) -> str:
        return "lachin"

    def terms(self, ratio: float) -> Terms:
        return Terms.of_log_odds(self.odds_ratio, self.log_odds_ratio_variance(ratio))

    def log_odds_ratio_variance(self, ratio: float) -> float:
        sizes = self.losses.set_sizes(nearest(ratio))
        return 1 / ((1 - self.phi) * sum(chance * left / (left + 1) for left, chance in sizes.items()))

    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        if groups.total > _MOST_PEOPLE_SIMULATED:
            raise TooLarge
        # In standard deviations within a set, which no test can tell from any other unit.
        shift = math.sqrt(1 - self.phi) * math.log(self.odds_ratio)

        def experiment(random: Random, studies: int) -> Statistics:
            shape = (groups.controls // groups.cases, studies, groups.cases)
            excess = random.standard_normal(shape) - random.standard_normal(shape[1:]) - shift
            present = np.ones(shape)
            if self.losses != NO_LOSSES:
                present *= random.random_sample(shape) >= self.losses.controls
                present *= random.random_sample(shape[1:]) >= self.losses.cases
            return amounts_tested(excess, present, self.analysis)

        return fitted_power(experiment, criterion, groups.total)


def amounts_tested(excess: Floats, present: Floats, analysis: Analysis) -> Statistics:
    """`excess` is each control's amount less its case's, by place in the set, study and set."""

    def likelihood(logs: Floats, studies: NDArray[np.intp]) -> tuple[Floats, Floats, Floats]:
        chosen = studies if len(studies) < excess.shape[1] else slice(None)
        amounts = excess[:, chosen]
        odds = present[:, chosen] * np.exp(np.minimum(amounts * logs[:, None], 600))
        total = 1 + odds.sum(axis=0)
        odds *= amounts
        mean = odds.sum(axis=0) / total
        variance = np.maximum((odds * amounts).sum(axis=0) / total - mean**2, 0)
        return -np.log(total).sum(axis=1), -mean.sum(axis=1), variance.sum(axis=1)

    spans = np.maximum(excess.max(axis=(0, 2)), 0) - np.minimum(excess.min(axis=(0, 2)), 0)
    return conditional_test(likelihood, spans, analysis)
