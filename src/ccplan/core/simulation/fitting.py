"""Logistic and conditional logistic regression, fitted to many studies at once by Newton's method.

A study leaves the batch when its fit has settled. Where the estimate is infinite the likelihood still
settles, at its limit, while the coefficient keeps moving: that is how the two are told apart.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccplan.core.exact.binomial import Floats
from ccplan.core.significance import Analysis
from ccplan.core.simulation.running import Statistics

_MOST_STEPS = 60
_NARROW = 8
_SETTLED_STEP = 1e-3  # the error after taking it is about its square
_SETTLED_GAIN = 1e-7
_STILL_MOVING = 0.01
_SAFE_MOVE = 1.75  # a step that moves no log odds further than this cannot lower the likelihood


class Slope(NamedTuple):
    """Newton's step for each study; the first coefficient is the exposure's."""

    step: Floats
    gain: Floats  # twice the rise in log likelihood that it promises
    variance: Floats  # of the first coefficient
    move: Floats  # at least the largest change that it makes in any log odds


class Fit(NamedTuple):
    coefficients: Floats
    variance: Floats  # of the first; 0 where it is infinite


def maximise(slope_at: Callable[[Floats, NDArray[np.intp]], Slope], start: Floats) -> Fit:
    """`slope_at` takes the coefficients of the studies still being fitted, and their places in the batch."""
    coefficients, variance, active = start.copy(), np.zeros(len(start)), np.arange(len(start))
    for _step in range(_MOST_STEPS):
        slope = slope_at(coefficients[active], active)
        allowed = np.maximum(_SAFE_MOVE, np.log1p(slope.move))
        coefficients[active] += slope.step * (allowed / np.maximum(slope.move, allowed))[:, None]
        is_settled = (slope.move < _SETTLED_STEP) | (slope.gain < _SETTLED_GAIN)
        is_finite = is_settled & (np.abs(slope.step[:, 0]) < _STILL_MOVING)
        variance[active[is_finite]] = slope.variance[is_finite]
        active = active[~is_settled]
        if not len(active):
            break
    return Fit(coefficients, variance)


def _signed_root(fit: Fit, log_likelihood_gain: Floats) -> Statistics:
    root = np.sqrt(np.maximum(2 * log_likelihood_gain, 0))
    return np.copysign(root, fit.coefficients[:, 0]), np.ones(len(root))


def _log_odds(terms: Floats, coefficients: Floats) -> Floats:
    return coefficients @ terms.T if terms.ndim == 2 else (terms @ coefficients[..., None])[..., 0]


def _solve(information: Floats, score: Floats) -> tuple[Floats, Floats]:
    """Newton's step, and the first coefficient's variance."""
    studies, width = score.shape
    if width > _NARROW or studies < 20 * width:
        wanted = np.zeros((studies, width, 2))
        wanted[..., 0], wanted[:, 0, 1] = score, 1
        solved = np.linalg.solve(information, wanted).astype(np.float64, copy=False)
        return solved[..., 0], solved[:, 0, 1]
    # For many tiny matrices, eliminating in all at once is several times quicker than solving each.
    matrix, step = information.transpose(1, 2, 0).copy(), score.T.copy()
    for last in range(width - 1, 0, -1):
        factors = matrix[:last, last] / matrix[last, last]
        matrix[:last, :last] -= factors[:, None] * matrix[last, :last]
        step[:last] -= factors * step[last]
    for at in range(width):
        step[at] = (step[at] - (matrix[at, :at] * step[:at]).sum(axis=0)) / matrix[at, at]
    return step.T, 1 / matrix[0, 0]


def fit_logistic(terms: Floats, cases: Floats, people: Floats, start: Floats) -> Fit:
    """`cases` and `people` are counts by study and row. `terms` are by row, or by study and row."""
    width = terms.shape[-1]
    is_shared, diagonal = terms.ndim == 2, np.arange(width)
    products = (terms[:, :, None] * terms[:, None, :]).reshape(len(terms), -1) if is_shared else terms

    def slope_at(coefficients: Floats, active: NDArray[np.intp]) -> Slope:
        studies = active if len(active) < len(cases) else slice(None)
        rows, counts = terms if is_shared else terms[studies], people[studies]
        risks = 0.5 + 0.5 * np.tanh(_log_odds(rows, coefficients / 2))
        expected = counts * risks
        residuals, weights = cases[studies] - expected, expected * (1 - risks)
        if is_shared:
            score, information = residuals @ rows, (weights @ products).reshape(-1, width, width)
        else:
            score = (residuals[:, None, :] @ rows)[:, 0]
            information = (rows * weights[..., None]).swapaxes(1, 2) @ rows
        # A term that nobody has, or that copies another, must not make the matrix singular.
        information[:, diagonal, diagonal] = information[:, diagonal, diagonal] * (1 + 1e-12) + 1e-11
        step, variance = _solve(information, score)
        move = np.abs(rows @ step.T).max(axis=0) if is_shared else np.abs(_log_odds(rows, step)).max(axis=1)
        return Slope(step, np.einsum("ij,ij->i", step, score), variance, move)

    return maximise(slope_at, np.tile(start, (len(cases), 1)))


class LogisticTest:
    """Tests the first term in batch after batch of like studies. The terms must include an intercept."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._starts: dict[int, Floats] = {}

    def __call__(self, terms: Floats, cases: Floats, people: Floats) -> Statistics:
        fit = self._fit(terms, cases, people)
        if self._analysis == "wald":
            return fit.coefficients[:, 0], fit.variance
        others = np.ascontiguousarray(terms[..., 1:])
        full = _log_odds(terms, fit.coefficients)
        null = _log_odds(others, self._fit(others, cases, people).coefficients)
        gains = cases * (full - null) - people * (_log_one_plus_exp(full) - _log_one_plus_exp(null))
        return _signed_root(fit, gains.sum(axis=1))

    def _fit(self, terms: Floats, cases: Floats, people: Floats) -> Fit:
        """Starts from the typical fit of the first few studies, which halves the steps."""
        width, few = terms.shape[-1], slice(31)
        if width not in self._starts:
            first = fit_logistic(
                terms if terms.ndim == 2 else terms[few], cases[few], people[few], np.zeros(width)
            )
            self._starts[width] = np.clip(np.median(first.coefficients, axis=0), -5, 5)
        return fit_logistic(terms, cases, people, self._starts[width])


def _log_one_plus_exp(values: Floats) -> Floats:
    result: Floats = np.maximum(values, 0) + np.log1p(np.exp(-np.abs(values)))  # faster than logaddexp
    return result


# For some studies, each at its own log odds ratio: the conditional log likelihood, score and information.
Conditional = Callable[[Floats, NDArray[np.intp]], tuple[Floats, Floats, Floats]]


def conditional_test(likelihood: Conditional, spans: Floats, analysis: Analysis) -> Statistics:
    """`spans` has, for each study, at least the widest range of exposure within one of its sets."""
    everyone, zeros = np.arange(len(spans)), np.zeros(len(spans))
    null = likelihood(zeros, everyone)
    if analysis == "score":
        return null[1], null[2]

    def slope_at(coefficients: Floats, active: NDArray[np.intp]) -> Slope:
        is_start = len(active) == len(spans) and not coefficients.any()
        _log, score, information = null if is_start else likelihood(coefficients[:, 0], active)
        variance = 1 / np.maximum(information, 1e-11)
        step = score * variance
        return Slope(step[:, None], step * score, variance, np.abs(step) * spans[active])

    fit = maximise(slope_at, zeros[:, None])
    if analysis == "wald":
        return fit.coefficients[:, 0], fit.variance
    return _signed_root(fit, likelihood(fit.coefficients[:, 0], everyone)[0] - null[0])
