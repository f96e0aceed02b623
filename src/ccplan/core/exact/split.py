"""A study whose total is fixed, while chance decides who is a case, as with a test-negative design."""

import math
from collections.abc import Callable

from ccplan.core.exact.binomial import Counts, Floats, distribution
from ccplan.core.work import step

_MOST_SPLITS = 400
_AT_ONCE = 16
_NEGLIGIBLE = 1e-10


def over_splits(cases: int, controls: int, chances: Callable[[Counts, Counts], Floats]) -> float:
    """The mean of `chances` when each person is a case with the planned share. An empty group fails.

    In a large study, where neighbouring splits hardly differ, evenly spaced ones stand for the rest.
    """
    total = cases + controls
    counts, weights = distribution(total, cases / total)
    counts, weights = counts[weights > _NEGLIGIBLE], weights[weights > _NEGLIGIBLE]
    stride = math.ceil(len(counts) / _MOST_SPLITS)
    counts, weights = counts[::stride], weights[::stride] / weights[::stride].sum()
    has_both = (counts > 0) & (counts < total)
    counts, weights, mean = counts[has_both], weights[has_both], 0.0
    for first in range(0, len(counts), _AT_ONCE):
        some = slice(first, first + _AT_ONCE)
        with step(first, len(counts)):
            mean += float(weights[some] @ chances(counts[some], total - counts[some]))
    return min(mean, 1.0)
