"""Whether a likelihood has no maximum (Albert and Anderson 1984), by linear programming (Konis 2007).

Each row of `contrasts` is a combination of the terms that a perfect fit would make positive. The
data are separated when some coefficients make one of them positive and none negative.
"""

import numpy as np

from ccplan.core.analysis.model import Failure, Floats, Obstacle, distinct
from ccplan.core.work import checkpoint

_SLACK = 1e-9
_POSITIVE = 1e-6
_ROWS_AT_A_TIME = 200


def find_separation(contrasts: Floats, variables: tuple[str, ...]) -> Failure | None:
    """Name a set of variables that separates and from which none can be spared.

    Columns after those that `variables` names, such as an intercept, are always kept.
    """
    if not _separates(contrasts):
        return None
    kept = np.ones(contrasts.shape[1], dtype=np.bool_)
    for name in dict.fromkeys(variables):
        fewer = kept.copy()
        fewer[: len(variables)] &= np.array(variables) != name
        if fewer[: len(variables)].any() and _separates(contrasts[:, fewer]):
            kept = fewer
    is_complete = _separates_completely(contrasts[:, kept])
    obstacle = Obstacle.COMPLETE_SEPARATION if is_complete else Obstacle.QUASI_SEPARATION
    return Failure(obstacle, distinct(variables, kept[: len(variables)]))


def _separates(contrasts: Floats) -> bool:
    return bool((contrasts @ _best_direction(contrasts, contrasts.sum(axis=0))).max() > _POSITIVE)


def _separates_completely(contrasts: Floats) -> bool:
    """One more unknown is the margin by which every contrast is positive."""
    with_margin = np.column_stack([contrasts, -np.ones(len(contrasts))])
    gain = np.append(np.zeros(contrasts.shape[1]), 1.0)
    return bool(_best_direction(with_margin, gain)[-1] > _POSITIVE)


def _best_direction(contrasts: Floats, gain: Floats) -> Floats:
    """Maximise gain · b with contrasts · b ≥ 0 and |b| ≤ 1.

    Few rows bind, so they are added as they are found broken: a million at once would take minutes.
    """
    from scipy.optimize import linprog  # 30 MB that most analyses never need

    active = np.zeros(len(contrasts), dtype=np.bool_)
    active[:: max(1, len(contrasts) // _ROWS_AT_A_TIME)] = True
    while True:
        checkpoint(1.0)
        solution = linprog(
            -gain,
            A_ub=-contrasts[active],
            b_ub=np.zeros(int(active.sum())),
            bounds=(-1, 1),
            options={"primal_feasibility_tolerance": _SLACK},
        )
        if solution.x is None:
            return np.zeros(len(gain))
        direction = np.asarray(solution.x, dtype=np.float64)
        values = contrasts @ direction
        broken = np.flatnonzero((values < -_SLACK) & ~active)
        if not broken.size:
            return direction
        active[broken[np.argsort(values[broken])[:_ROWS_AT_A_TIME]]] = True
