"""What logistic regression makes of every 2x2 table: its two tests, and the width of its interval.

Given the exposed cases, the tables wanted form one unbroken run of exposed controls. Its ends are found
by halving, so a study costs about √n steps, not n.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ccplan.core.exact.binomial import Counts, Floats, distributions
from ccplan.core.precision import Width
from ccplan.core.significance import Criterion

# Of the exposed and unexposed cases, then controls; above 0 for the tables wanted. It has one peak.
Excess = Callable[[Floats, Floats, Floats, Floats], Floats]


def _woolf_error(a: Floats, c: Floats, b: Floats, d: Floats) -> Floats:
    return np.sqrt(1 / a + 1 / c + 1 / b + 1 / d)


def deviance(observed: Floats, expected: Floats) -> Floats:
    """One count's part of the likelihood-ratio statistic; at 0, its limit."""
    return 2 * observed * np.log(np.maximum(observed, 1e-100) / np.maximum(expected, 1e-100))


def powers(
    cases: Counts, controls: Counts, p1: float, p0: float, criterion: Criterion, is_wald: bool
) -> Floats:
    """For several studies of similar size at once. Wald's test does not reject with an empty cell."""
    z = criterion.z

    def wald(margin: float) -> Excess:
        return lambda a, c, b, d: np.log(a * d / (b * c)) - margin - z * _woolf_error(a, c, b, d)

    def ratio(a: Floats, c: Floats, b: Floats, d: Floats) -> Floats:
        exposed = (a + b) / (a + b + c + d)
        total = sum(
            deviance(x, (x + y) * exposed) + deviance(y, (x + y) * (1 - exposed)) for x, y in ((a, c), (b, d))
        )
        root: Floats = np.sign(a * d - b * c) * np.sqrt(np.maximum(total, 0))
        return root - z

    margin = criterion.margin or 0
    tails = [(p1, p0, margin)] * criterion.looks_up + [(1 - p1, 1 - p0, -margin)] * criterion.looks_down
    found = [
        _chances(cases, controls, of_cases, of_controls, wald(beyond) if is_wald else ratio, not is_wald)
        for of_cases, of_controls, beyond in tails
    ]
    result: Floats = np.clip(np.sum(found, axis=0), 0, 1)
    return result


def chances_of_narrow(
    cases: Counts, controls: Counts, p1: float, p0: float, width: Width, z: float
) -> Floats:
    """That Woolf's interval is no wider than `width`, and no cell is empty."""

    def spare(a: Floats, c: Floats, b: Floats, d: Floats) -> Floats:
        result: Floats = width.log_ratio(a * d / (b * c)) / (2 * z * _woolf_error(a, c, b, d)) - 1
        return result

    return np.minimum(_chances(cases, controls, p1, p0, spare, False), 1)


def _first(holds: Callable[[Floats], NDArray[np.bool_]], low: Floats, high: Floats) -> Floats:
    """In each place, the first count from `low` that holds, or else `high`."""
    while (is_open := low < high).any():
        middle = np.floor((low + high) / 2)
        held = holds(middle)
        low, high = np.where(is_open & ~held, middle + 1, low), np.where(is_open & held, middle, high)
    return low


def _chances(
    cases: Counts, controls: Counts, p1: float, p0: float, excess: Excess, only_falls: bool
) -> Floats:
    exposed_cases, case_chances = distributions(cases, p1)
    exposed_controls, control_chances = distributions(controls, p0)
    n1, n0 = cases[:, None].astype(float), controls[:, None].astype(float)
    a, fewest = np.minimum(exposed_cases, n1), exposed_controls[:, :1]
    low, high = (
        np.full(a.shape, fewest, float),
        np.full(a.shape, np.minimum(exposed_controls[:, -1:], n0), float),
    )

    def at(b: Floats) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.fmax(excess(a, n1 - a, b, n0 - b), -np.inf)  # an undefined estimate is not wanted

    peak = start = low
    if not only_falls:
        peak = _first(lambda b: at(b + 1) <= at(b), low, high)
        start = _first(lambda b: at(b) > 0, low, peak)
    end = _first(lambda b: at(b) <= 0, peak, high + 1)
    fewer_than = np.pad(np.cumsum(control_chances, axis=1), ((0, 0), (1, 0)))
    before, through = (np.take_along_axis(fewer_than, (b - fewest).astype(int), axis=1) for b in (start, end))
    result: Floats = (case_chances * (through - before)).sum(axis=1)
    return result
