"""Binomial probabilities over the counts that matter.

Each follows from its neighbour by a ratio, which stays accurate for millions of people.
"""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]

DROPPED_TAIL = 1e-12


def reach(variance: float, tail: float = DROPPED_TAIL) -> int:
    """A distance from the mean beyond which less than `tail` lies, on both sides together.

    Bernstein's inequality; it holds for any sum of independent yes/no events, hypergeometric included.
    """
    log = math.log(2 / tail)
    return math.ceil(log / 3 + math.sqrt(log * log / 9 + 2 * log * variance))


def relative_probabilities(trials: int | Counts, share: float, counts: Counts) -> Floats:
    """For consecutive `counts` along the last axis, scaled so that the largest is 1."""
    steps = np.zeros(counts.shape)
    with np.errstate(divide="ignore"):
        steps[..., 1:] = np.log(np.maximum(trials - counts[..., :-1], 0) / counts[..., 1:])
    steps += math.log(share) - math.log1p(-share)
    logs = steps.cumsum(axis=-1)
    result: Floats = np.exp(logs - logs.max(axis=-1, keepdims=True))
    return result


def distributions(trials: Counts, share: float) -> tuple[Counts, Floats]:
    """Counts and their probabilities, one row for each number of trials."""
    most = int(trials.max())
    half = reach(most * share * (1 - share)) + 1
    first = np.maximum((trials * share).astype(np.int64) - half, 0)
    counts = first[:, None] + np.arange(min(2 * half, most) + 1)
    weights = relative_probabilities(trials[:, None], share, counts)
    return counts, weights / weights.sum(axis=1, keepdims=True)


def distribution(trials: int, share: float) -> tuple[Counts, Floats]:
    mean, half = int(trials * share), reach(trials * share * (1 - share)) + 1
    counts = np.arange(max(mean - half, 0), min(mean + half, trials) + 1)
    weights = relative_probabilities(trials, share, counts)
    return counts, weights / weights.sum()
