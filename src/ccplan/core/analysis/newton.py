"""Maximum likelihood by Newton's method, which gives no estimates where no maximum exists."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ccplan.core.analysis.model import Coefficient, Failure, Floats, Obstacle
from ccplan.core.analysis.separation import find_separation
from ccplan.core.work import checkpoint, step

MOST_ITERATIONS = 100
_USUAL_ITERATIONS = 15
_MOST_HALVINGS = 50
_TOLERANCE = 1e-6  # of the last step; the error after taking it is about its square
_PROGRESS_STEPS = 8


class Likelihood(NamedTuple):
    log: float
    score: Floats
    information: Floats


class Maximum(NamedTuple):
    position: Floats
    standard_errors: Floats

    def coefficients(self, scales: Floats) -> tuple[Coefficient, ...]:
        """In the columns' own units, without any intercept after them."""
        return tuple(
            Coefficient(float(self.position[term] / scale), float(self.standard_errors[term] / scale))
            for term, scale in enumerate(scales)
        )


def maximise(
    likelihood: Callable[[Floats], Likelihood],
    start: Floats,
    contrasts: Callable[[], Floats],
    variables: tuple[str, ...],
) -> Maximum | Failure:
    """The terms must be standardised. `contrasts` is asked for only if the fit looks like running away."""

    @functools.cache
    def separation() -> Failure | None:
        with step(_PROGRESS_STEPS - 1, _PROGRESS_STEPS):
            return find_separation(contrasts(), variables)

    def at(point: Floats, iteration: int) -> Likelihood:
        with step(min(iteration, _PROGRESS_STEPS - 1), _PROGRESS_STEPS):
            return likelihood(point)

    position, here = start, at(start, 0)
    move = np.zeros(len(start))
    has_settled = False
    for iteration in range(1, MOST_ITERATIONS + 1):
        curvatures, axes = np.linalg.eigh(here.information)
        # Where the likelihood is flat, rounding can make a runaway fit look settled.
        is_flat = curvatures[0] < max(1e-6, 1e-10 * curvatures[-1])
        if (is_flat or iteration > _USUAL_ITERATIONS) and (failure := separation()):
            return failure
        if curvatures[0] <= 1e-14 * curvatures[-1]:
            move = axes[:, 0]
            break
        covariance = (axes / curvatures) @ axes.T
        if has_settled:
            checkpoint(1.0)
            return Maximum(position, np.sqrt(np.diag(covariance)))
        move = covariance @ here.score
        has_settled = bool((np.abs(move) < _TOLERANCE * (1 + np.abs(position))).all())
        for _halving in range(_MOST_HALVINGS):
            there = at(position + move, iteration)
            if there.log >= here.log - 1e-12 * (1 + abs(here.log)):
                break
            move = move / 2
        else:
            break
        position, here = position + move, there
    unsettled = variables[int(np.abs(move[: len(variables)]).argmax())]
    return separation() or Failure(Obstacle.NO_CONVERGENCE, (unsettled,))
