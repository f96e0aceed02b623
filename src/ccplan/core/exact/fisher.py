"""True power of Fisher's exact test, and two cheap upper bounds on it.

Tables are laid out with one row for each exposed total, centred on the count expected with no
association. Power is 1 less the chance of an accepted table, so every table left out of the
layout counts as rejected, and a smaller layout can only overstate it.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import as_strided

from ccplan.core.exact.binomial import Counts, Floats, distribution, reach, relative_probabilities
from ccplan.core.significance import Criterion
from ccplan.core.work import TooSlow, checkpoint
from ccplan.i18n import _

MOST_TABLES = 60_000_000
_TABLES_AT_ONCE = 40_000  # fits the processor's cache
_TIE = 1 + 1e-7  # as in R: tables this close are equally likely
_AT_ALPHA = 1 + 1e-9  # a p-value of exactly alpha rejects, whatever the rounding

Acceptance = Callable[[Floats, float], Floats]


def power(cases: int, controls: int, p1: float, p0: float, criterion: Criterion) -> float:
    accepts = _two_sided if criterion.sides == 2 else _upper_tail
    p1, p0 = (p1, p0) if criterion.upward else (1 - p1, 1 - p0)
    return _power(cases, controls, p1, p0, criterion.alpha * _AT_ALPHA, accepts, criterion.alpha * 1e-10)


def rough_ceiling(
    cases: int, controls: int, p1: float, p0: float, criterion: Criterion, deviations: float
) -> float:
    """At least `power`, from only the totals within `deviations` of their mean."""
    accepts = _two_sided if criterion.sides == 2 else _upper_tail
    p1, p0 = (p1, p0) if criterion.upward else (1 - p1, 1 - p0)
    tail = criterion.alpha / 20
    # Cutting the tails inflates no p-value by more than this divisor.
    return _power(
        cases, controls, p1, p0, criterion.alpha * _AT_ALPHA / (1 - tail), accepts, tail, deviations
    )


def rising_ceiling(cases: int, controls: int, p1: float, p0: float, criterion: Criterion) -> float:
    """At least `power` for this study and for every smaller one.

    It is the power of the randomised one-sided test, which no conditional test beats and which,
    being the most powerful unbiased test, cannot lose power when people are added.
    """
    p1, p0 = (p1, p0) if p1 >= p0 else (1 - p1, 1 - p0)
    return _power(cases, controls, p1, p0, criterion.alpha * _AT_ALPHA, _randomised, criterion.alpha * 1e-10)


def _two_sided(weights: Floats, alpha: float) -> Floats:
    ordered = np.sort(weights, axis=1)
    running = ordered.cumsum(axis=1)
    first_accepted = (running > alpha * running[:, -1:]).argmax(axis=1)
    accepted: Floats = np.asarray(weights >= ordered[np.arange(len(ordered)), first_accepted][:, None] / _TIE)
    return accepted


def _upper_tail(weights: Floats, alpha: float) -> Floats:
    at_least = weights[:, ::-1].cumsum(axis=1)[:, ::-1]
    accepted: Floats = np.asarray(at_least > alpha * at_least[:, :1])
    return accepted


def _randomised(weights: Floats, alpha: float) -> Floats:
    at_least = weights[:, ::-1].cumsum(axis=1)[:, ::-1]
    beyond_alpha = np.clip(at_least - alpha * at_least[:, :1], 0, weights)
    accepted: Floats = beyond_alpha / np.maximum(weights, 1e-300)
    return accepted


def _power(
    cases: int,
    controls: int,
    p1: float,
    p0: float,
    alpha: float,
    accepts: Acceptance,
    tail: float,
    deviations: float | None = None,
) -> float:
    people, mean = cases + controls, cases * p1 + controls * p0
    variance = cases * p1 * (1 - p1) + controls * p0 * (1 - p0)
    rows = reach(variance) if deviations is None else math.ceil(deviations * math.sqrt(variance))
    totals = np.arange(max(int(mean) - rows, 0), min(int(mean) + rows + 1, people) + 1)
    widest = min(max(people / 2, totals[0]), totals[-1])
    null_variance = cases * controls / people**2 * widest * (people - widest) / (people - 1)
    half = min(reach(null_variance, tail) + 1, cases, controls)
    width = 2 * half + 1
    if len(totals) * width > MOST_TABLES:
        raise TooSlow(_("Fisher’s test would have to be run on over 60 million tables."))

    case_centres = np.rint(totals * (cases / people)).astype(np.int64)
    null_cases, true_cases = _rows(cases, p1, mean / people, case_centres, half)
    null_controls, true_controls = _rows(controls, p0, mean / people, totals - case_centres, half)
    case_rows = case_centres - case_centres[0]
    control_rows = totals - totals[0] - case_rows
    accepted, at_once = 0.0, max(_TABLES_AT_ONCE // width, 1)
    for start in range(0, len(totals), at_once):
        if start:
            checkpoint(start / len(totals))
        i, j = case_rows[start : start + at_once], control_rows[start : start + at_once]
        kept = accepts(null_cases[i] * null_controls[:, ::-1][j], alpha)
        accepted += float(np.einsum("ij,ij->", true_cases[i] * kept, true_controls[:, ::-1][j]))
    return min(max(1 - accepted, 0.0), 1.0)


def _rows(size: int, share: float, pooled: float, centres: Counts, half: int) -> tuple[Floats, Floats]:
    """One group's weights with no association, and its true probabilities, around each centre."""
    low, high = int(centres[0]) - half, int(centres[-1]) + half
    possible = np.arange(max(low, 0), min(high, size) + 1)
    null = _laid_out(possible, relative_probabilities(size, pooled, possible), low, high)
    true = _laid_out(*distribution(size, share), low, high)
    shape = (len(null) - 2 * half, 2 * half + 1)
    return as_strided(null, shape, null.strides * 2), as_strided(true, shape, true.strides * 2)


def _laid_out(counts: Counts, values: Floats, low: int, high: int) -> Floats:
    """`values` on the counts from `low` to `high`, with zeros where there are none."""
    result, start = np.zeros(high - low + 1), int(counts[0])
    first, last = max(low, start), min(high, int(counts[-1]))
    if first <= last:
        result[first - low : last - low + 1] = values[first - start : last - start + 1]
    return result
