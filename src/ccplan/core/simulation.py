"""True power by simulation, where a sum over every outcome would be too long."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ccplan.core.exact.binomial import Floats
from ccplan.core.significance import Criterion
from ccplan.core.work import checkpoint

_AT_ONCE = 5_000
_SEED = 20_000

# Runs that many studies, and gives each one's score and the score's variance with no association.
Experiment = Callable[["np.random.Generator", int], tuple[Floats, Floats]]


def rejects(score: Floats, variance: Floats, criterion: Criterion) -> NDArray[np.bool_]:
    """A study with no variation in exposure does not reject."""
    if criterion.sides == 2:
        score = np.abs(score)
    elif not criterion.upward:
        score = -score
    return (variance > 0) & (score >= criterion.z * np.sqrt(variance))


def rejection_rate(experiment: Experiment, criterion: Criterion, parts: int) -> float:
    """`parts` counts a study's strata, levels or kinds of set, which is what makes it slow to draw."""
    studies = 100_000 if parts <= 10 else 65_000  # the standard error is at most 0.0016, or 0.002
    generator, rejected = np.random.default_rng(_SEED), 0
    for done in range(0, studies, _AT_ONCE):
        checkpoint(done / studies)
        rejected += int(rejects(*experiment(generator, _AT_ONCE), criterion).sum())
    return rejected / studies
