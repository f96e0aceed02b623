"""Runs simulated studies in batches, and counts those that reject."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ccplan.core.exact.binomial import Counts, Floats
from ccplan.core.significance import Chance, Criterion
from ccplan.core.work import checkpoint

_SEED = 20_000
_STANDARD_ERROR = 0.002
_FEW_CELLS = 48
_FEWEST_STUDIES, _ROUGH_STUDIES = 30_000, 4_000
_CELLS_AT_ONCE = 30_000  # their arrays stay in the processor's cache

# NumPy promises that RandomState's draws stay the same between releases; Generator's may change.
Random: TypeAlias = "np.random.RandomState"
Statistics = tuple[Floats, Floats]  # for each study, a signed statistic and its variance with no effect
Experiment = Callable[[Random, int], Statistics]  # runs that many studies


class TooLarge(Exception):
    """Each study has so many people or patterns that simulating them would take too long."""


def can_show(chance: float) -> bool:
    """Whether so small a chance would turn up often enough to be measured."""
    return chance * _FEWEST_STUDIES >= 10


def noise_near(chance: float) -> float:
    """How far a simulation may overshoot a small chance by luck: two standard errors, and two studies."""
    return 2 * math.sqrt(chance / _FEWEST_STUDIES) + 2 / _FEWEST_STUDIES


def steadied(weights: Floats) -> Floats:
    """As shares, to ten digits: processors differ in the last digit of exp, which can change a draw."""
    mantissas, exponents = np.frexp(weights)
    rounded = np.ldexp(np.round(mantissas * 2**32), exponents - 32)
    result: Floats = rounded / math.fsum(rounded)
    return result


def binomials(random: Random, trials: Counts, shares: Floats) -> Counts:
    """Spends no random number where there are no trials."""
    drawn, some = np.zeros(trials.shape, np.int64), trials > 0
    drawn[some] = random.binomial(trials[some], np.broadcast_to(shares, trials.shape)[some])
    return drawn


def rejects(score: Floats, variance: Floats, criterion: Criterion) -> NDArray[np.bool_]:
    """A variance of 0 marks a study with nothing to test, or no finite estimate: it does not reject."""
    score = score - (criterion.margin or 0)
    if criterion.looks_both_ways:
        score = np.abs(score)
    elif not criterion.upward:
        score = -score
    return (variance > 0) & (score >= criterion.z * np.sqrt(variance))


def classical_power(experiment: Experiment, criterion: Criterion, parts: int) -> Chance:
    """`parts` counts a study's strata, levels or kinds of set, which is what makes it slow to draw."""
    return _simulated(experiment, criterion, 5_000, 100_000 if parts <= 10 else 65_000, _STANDARD_ERROR)


def fitted_power(experiment: Experiment, criterion: Criterion, cells: int) -> Chance:
    """Fitting is dear, so this stops once the standard error is small. Each study has `cells` rows."""
    at_once = min(max(_CELLS_AT_ONCE // cells, 50), 2_000)
    effort = min(max(_FEW_CELLS / cells, 1), 3)  # where studies are cheap, run more of them
    return _simulated(experiment, criterion, at_once, effort * _FEWEST_STUDIES, _STANDARD_ERROR / effort**0.5)


def _simulated(
    experiment: Experiment, criterion: Criterion, at_once: int, fewest: float, error: float
) -> Chance:
    random, rejected, done = np.random.RandomState(np.random.PCG64(_SEED)), 0, 0
    needed: float = _ROUGH_STUDIES if criterion.is_rough else fewest
    while done < needed:
        checkpoint(done / needed)
        rejected += int(rejects(*experiment(random, at_once), criterion).sum())
        done += at_once
        if not criterion.is_rough:
            needed = max(fewest, rejected / done * (1 - rejected / done) / error**2)
    return Chance(rejected / done, "simulated")
