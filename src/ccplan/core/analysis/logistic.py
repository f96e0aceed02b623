"""Logistic regression, with Hosmer and Lemeshow's (1980) test of fit."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from ccplan.core.analysis.collinearity import centred, standardise
from ccplan.core.analysis.estimate import ChiSquare, chi_square
from ccplan.core.analysis.model import Coefficient, Design, Failure, Flags, Floats
from ccplan.core.analysis.newton import Likelihood, maximise
from ccplan.core.work import checkpoint

_BLOCK = 16_384  # rows that stay in the processor's cache
_DECILES = 10


@dataclass(frozen=True)
class LogisticFit:
    coefficients: tuple[Coefficient, ...]
    hosmer_lemeshow: ChiSquare | None


def fit_logistic(design: Design, is_case: Flags, test_fit: bool = True) -> LogisticFit | Failure:
    """There must be both cases and controls."""
    terms = centred(design.matrix)
    scales = standardise(terms, design.variables)
    if isinstance(scales, Failure):
        return scales
    signs = np.where(is_case, 1.0, -1.0)
    # With controls' rows negated, every person's likelihood is expit(row · coefficients).
    contrasts = np.empty((len(terms), len(scales) + 1), order="F")
    np.multiply(terms, signs[:, None], out=contrasts[:, :-1])
    contrasts[:, -1] = signs
    del terms
    cases = int(is_case.sum())
    start = np.append(np.zeros(len(scales)), math.log(cases / (len(is_case) - cases)))
    maximum = maximise(lambda at: _likelihood(contrasts, at), start, lambda: contrasts, design.variables)
    if isinstance(maximum, Failure):
        return maximum
    if not test_fit:
        return LogisticFit(maximum.coefficients(scales), None)
    # Column by column, so that people who are alike get the very same risk and stay in one group.
    log_odds = signs * sum(
        column * weight for column, weight in zip(contrasts.T, maximum.position, strict=True)
    )
    return LogisticFit(maximum.coefficients(scales), hosmer_lemeshow(expit(log_odds), is_case))


def hosmer_lemeshow(risks: Floats, is_case: Flags) -> ChiSquare | None:
    """Groups are cut at the distinct deciles of risk and closed on the right. None with fewer than three."""
    ordered = np.sort(risks)
    # Whole-number arithmetic: a decile that falls on a person must not land a rounding error short.
    below, tenths = np.divmod(np.arange(_DECILES + 1) * (len(risks) - 1), _DECILES)
    above = np.minimum(below + 1, len(risks) - 1)
    cuts = np.unique(ordered[below] + (ordered[above] - ordered[below]) * tenths / _DECILES)
    groups = np.searchsorted(cuts[1:], risks, side="left")
    filled = np.bincount(groups) > 0
    if filled.sum() < 3:
        return None
    observed, cases, controls = (
        np.bincount(groups, weights)[filled] for weights in (is_case, risks, 1 - risks)
    )
    # A group whose risk rounds to 0 or 1 is fitted without error, and adds nothing.
    variance = cases * controls / (cases + controls)
    varies = variance > 0
    return chi_square(((observed - cases)[varies] ** 2 / variance[varies]).sum(), int(filled.sum()) - 2)


def _likelihood(contrasts: Floats, coefficients: Floats) -> Likelihood:
    size = len(coefficients)
    log, score, information = 0.0, np.zeros(size), np.zeros((size, size))
    for start in range(0, len(contrasts), _BLOCK):
        checkpoint(start / len(contrasts))
        rows = contrasts[start : start + _BLOCK]
        margins = rows @ coefficients
        lesser_odds = np.exp(-np.abs(margins))
        greater_chance = 1 / (1 + lesser_odds)
        lesser_chance = lesser_odds * greater_chance
        log += float(np.minimum(margins, 0).sum() - np.log1p(lesser_odds).sum())
        score += np.where(margins > 0, lesser_chance, greater_chance) @ rows
        information += (rows.T * (lesser_chance * greater_chance)) @ rows
    return Likelihood(log, score, information)
