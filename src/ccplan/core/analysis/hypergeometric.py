"""Exact inference on a 2x2 table with its margins held fixed (Fisher 1935; Cornfield 1956)."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ccplan.core.analysis.counts import Counts
from ccplan.core.analysis.estimate import TAIL, Estimate
from ccplan.core.search import boundary

Floats = NDArray[np.float64]

_TIE = 1e-7  # tables this close in log probability are equally likely but for rounding
_LOG_ODDS_RATIO_BOUND = 60  # beyond any limit that permitted counts can give


def fisher_p(counts: Counts) -> float:
    """Two-sided: the chance of every table that is no more likely than the one observed."""
    mean = counts.exposed * counts.cases / counts.total
    spread = math.sqrt(mean * counts.unexposed * counts.controls) / counts.total
    support, log_weights = _tables_around(counts, mean, spread)
    observed = log_weights[support == counts.exposed_cases]
    if not observed.size:
        return 0.0  # smaller than floating point can hold
    chances = _normalised(log_weights)
    return min(1.0, float(chances[log_weights <= observed[0] + _TIE].sum()))


def conditional_odds_ratio(counts: Counts) -> Estimate:
    """The conditional maximum likelihood estimate, its exact interval and Fisher's p."""
    spread = sum(1 / (cell + 1) for cell in counts.cells) ** -0.5
    support, log_weights = _tables_around(counts, counts.exposed_cases, spread)
    excess = support - counts.exposed_cases

    def solve(is_passed: Callable[[Floats], bool]) -> float:
        def at(log_odds_ratio: float) -> bool:
            return is_passed(_normalised(log_weights + excess * log_odds_ratio))

        return math.exp(boundary(at, -_LOG_ODDS_RATIO_BOUND, _LOG_ODDS_RATIO_BOUND))

    could_be_fewer, could_be_more = excess[0] < 0, excess[-1] > 0
    return Estimate(
        solve(lambda chances: float(chances @ excess) >= 0) if could_be_fewer and could_be_more else None,
        solve(lambda chances: float(chances[excess >= 0].sum()) >= TAIL) if could_be_fewer else 0.0,
        solve(lambda chances: float(chances[excess <= 0].sum()) <= TAIL) if could_be_more else math.inf,
        fisher_p(counts),
    )


def _tables_around(counts: Counts, centre: float, spread: float) -> tuple[Floats, Floats]:
    """Numbers of exposed cases near `centre`, and their log chances up to a constant."""
    reach = 40 * spread + 400  # tables further off have chances that underflow to zero
    first = max(0, counts.exposed - counts.controls, math.floor(centre - reach))
    last = min(counts.exposed, counts.cases, math.ceil(centre + reach))
    support = np.arange(first, last + 1, dtype=np.float64)
    a = support[:-1]
    # Ratios of neighbours keep the digits that differences of large log factorials would lose.
    ratios = (
        (counts.cases - a) * (counts.exposed - a) / ((a + 1) * (counts.controls - counts.exposed + a + 1))
    )
    return support, np.concatenate([[0.0], np.cumsum(np.log(ratios))])


def _normalised(log_weights: Floats) -> Floats:
    weights: Floats = np.exp(log_weights - log_weights.max())
    return weights / float(weights.sum())
