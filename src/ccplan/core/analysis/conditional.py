"""Conditional logistic regression, exact for any number of cases in a set (Gail et al. 1981)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ccplan.core.analysis.collinearity import centred, standardise
from ccplan.core.analysis.model import Codes, Coefficient, Design, Failure, Flags, Floats
from ccplan.core.analysis.newton import Likelihood, maximise
from ccplan.core.work import checkpoint, step
from ccplan.errors import InputError
from ccplan.i18n import _

_BATCH_NUMBERS = 500_000
_MOST_WORK = 300_000_000  # arithmetic in one iteration, which is a few seconds
_WORK_OF_A_PASS = 5_000  # what one turn of a Python loop costs, in the same units


class _Batch(NamedTuple):
    """Sets of one shape, as terms[set, person, term]. The first `chosen` people are the cases."""

    terms: Floats
    chosen: int


def fit_conditional(design: Design, is_case: Flags, sets: Codes) -> tuple[Coefficient, ...] | Failure:
    """`sets` numbers the sets from 0 without gaps; each must hold a case and a control."""
    terms = centred(design.matrix, sets)
    scales = standardise(terms, design.variables)
    if isinstance(scales, Failure):
        return scales
    batches = list(_batches(terms, is_case, sets))
    del terms
    if sum(map(_work, batches)) > _MOST_WORK:
        message = _("These sets hold too many cases each for a matched analysis: use the column as strata.")
        raise InputError("sets", message)
    maximum = maximise(
        lambda at: _likelihood(batches, at),
        np.zeros(len(scales)),
        lambda: np.concatenate([_contrasts(batch) for batch in batches]),
        design.variables,
    )
    return maximum if isinstance(maximum, Failure) else maximum.coefficients(scales)


def _batches(terms: Floats, is_case: Flags, sets: Codes) -> Iterator[_Batch]:
    order = np.lexsort((~is_case, sets))
    sizes = np.bincount(sets)
    starts = np.cumsum(sizes) - sizes
    base = int(sizes.max())
    shapes = sizes * base + np.bincount(sets[is_case], minlength=len(sizes))
    for shape in np.unique(shapes):
        size, cases = divmod(int(shape), base)
        people = order[starts[shapes == shape, None] + np.arange(size)]
        chosen = min(cases, size - cases)
        at_a_time = max(1, _BATCH_NUMBERS // (terms.shape[1] * max(size, chosen * terms.shape[1])))
        for first in range(0, len(people), at_a_time):
            block = terms[people[first : first + at_a_time]]
            # Choosing the controls with the terms negated is the same likelihood, and less work.
            yield _Batch(block if chosen == cases else -block[:, ::-1], chosen)


def _work(batch: _Batch) -> int:
    sets, size, terms = batch.terms.shape
    return 0 if batch.chosen == 1 else int(size * (sets * batch.chosen * (terms**2 + 20) + _WORK_OF_A_PASS))


def _contrasts(batch: _Batch) -> Floats:
    differences = batch.terms[:, : batch.chosen, None] - batch.terms[:, None, batch.chosen :]
    return differences.reshape(-1, batch.terms.shape[2])


def _likelihood(batches: list[_Batch], coefficients: Floats) -> Likelihood:
    size = len(coefficients)
    log, score, information = 0.0, np.zeros(size), np.zeros((size, size))
    for index, batch in enumerate(batches):
        with step(index, len(batches)):
            moments = _one_chosen if batch.chosen == 1 else _several_chosen
            log_total, mean, covariance = moments(batch, batch.terms @ coefficients)
        observed = batch.terms[:, : batch.chosen].sum(axis=1)
        log += float((observed @ coefficients - log_total).sum())
        score += (observed - mean).sum(axis=0)
        information += covariance
    return Likelihood(log, score, information)


def _one_chosen(batch: _Batch, log_odds: Floats) -> tuple[Floats, Floats, Floats]:
    """Each set's log total odds and expected terms of its case, and their covariance added over sets."""
    largest = log_odds.max(axis=1)
    odds = np.exp(log_odds - largest[:, None])
    total = odds.sum(axis=1)
    chances = odds / total[:, None]
    mean = np.einsum("sp,spt->st", chances, batch.terms)
    deviations = ((batch.terms - mean[:, None]) * np.sqrt(chances)[..., None]).reshape(-1, mean.shape[1])
    return largest + np.log(total), mean, deviations.T @ deviations


def _several_chosen(batch: _Batch, log_odds: Floats) -> tuple[Floats, Floats, Floats]:
    """The same for the sum over the cases, built up one person at a time.

    Choosing k of the people so far is a mixture of leaving the newest out and taking them with
    k - 1 others. Carrying the mixture's moments, not raw sums, cannot overflow.
    """
    sets, size, terms = batch.terms.shape
    log_total = np.full((sets, batch.chosen + 1), -np.inf)
    log_total[:, 0] = 0
    mean = np.zeros((sets, batch.chosen + 1, terms))
    covariance = np.zeros((sets, batch.chosen + 1, terms, terms))
    for person in range(size):
        checkpoint(person / size)
        most = min(person + 1, batch.chosen)
        same, fewer = slice(1, most + 1), slice(0, most)
        log_taken = log_total[:, fewer] + log_odds[:, person, None]
        log_total[:, same] = np.logaddexp(log_total[:, same], log_taken)
        taken = np.exp(log_taken - log_total[:, same])[..., None]
        gap = mean[:, fewer] + batch.terms[:, person, None] - mean[:, same]
        between = ((1 - taken) * gap)[..., None] * gap[..., None, :]
        covariance[:, same] += taken[..., None] * (covariance[:, fewer] - covariance[:, same] + between)
        mean[:, same] += taken * gap
    return log_total[:, -1], mean[:, -1], covariance[:, -1].sum(axis=0)
