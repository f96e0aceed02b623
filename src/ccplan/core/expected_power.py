"""Power averaged over what the odds ratio might be (assurance: O'Hagan, Stevens and Campbell 2005)."""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from ccplan.core import limits
from ccplan.core.search import first_on_ladder, ladder
from ccplan.core.significance import normal_quantile
from ccplan.core.study import Study
from ccplan.core.work import checkpoint, slow

_REACH = 5  # standard deviations
_FEWEST_POINTS, _MOST_POINTS = 41, 3001


@dataclass(frozen=True)
class Belief:
    """The log odds ratio is normal, with this 95% interval for the odds ratio."""

    low: float
    high: float

    @property
    def log_odds_ratio(self) -> NormalDist:
        low, high = math.log(self.low), math.log(self.high)
        return NormalDist((low + high) / 2, (high - low) / (2 * normal_quantile(0.975)))

    def ceiling(self, study: Study) -> float:
        """The chance that the effect lies in the stated direction at all."""
        below = self.log_odds_ratio.cdf(math.log(study.design.null_odds_ratio))
        return 1 - below if study.design.upward else below


@slow
def expected_power(study: Study, belief: Belief, cases: float, controls: float) -> float:
    """By the study's formula. Only a significant result in the stated direction counts."""
    design, logs, ratio = study.design.as_formula(), belief.log_odds_ratio, controls / cases
    criterion = replace(
        study.criterion, alpha=study.criterion.alpha / study.sides, sides=1, upward=design.upward
    )
    # Points must be closer than the study's standard error, across which power rises.
    error = math.sqrt(design.log_odds_ratio_variance(ratio) / (cases * study.worth))
    points = int(min(max(6 * _REACH * logs.stdev / error, _FEWEST_POINTS), _MOST_POINTS))
    deviates, widest = np.linspace(-_REACH, _REACH, points), math.log(design.most_odds_ratio) - 1e-9
    powers: list[float] = []
    for log in np.clip(logs.mean + logs.stdev * deviates, -widest, widest).tolist():
        checkpoint(len(powers) / points)
        powers.append(
            design.with_odds_ratio(math.exp(log)).terms(ratio).power(cases * study.worth, criterion)
        )
    return float(np.average(powers, weights=np.exp(-(deviates**2) / 2)))


def cases_for_expected_power(study: Study, belief: Belief, ratio: float, target: float) -> int | None:
    """None if no study has it."""
    if belief.ceiling(study) <= target:
        return None
    return _cases_for(study, belief, ratio, target)


@slow
def _cases_for(study: Study, belief: Belief, ratio: float, target: float) -> int | None:
    rungs = ladder(min(limits.MOST_CASES, int(limits.MOST_CONTROLS / ratio)), 4)
    return first_on_ladder(lambda cases: expected_power(study, belief, cases, cases * ratio) >= target, rungs)
