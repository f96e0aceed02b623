"""How far the terms of a model repeat one another."""

import numpy as np

from ccplan.core.analysis.model import Codes, Failure, Floats, Obstacle, distinct

_UNEXPLAINED = 1e-9  # a term with less of its variance left over is a copy of the others


def centred(matrix: Floats, groups: Codes | None = None) -> Floats:
    """A copy with each column's mean removed, within `groups` (numbered from 0 without gaps) if given."""
    # Subtracting a member first leaves exact zeros where nothing varies; a mean alone leaves rounding.
    if groups is None:
        result: Floats = np.subtract(matrix, matrix[0], order="F")
        result -= result.mean(axis=0)
        return result
    sizes = np.bincount(groups)
    member = np.zeros(len(sizes), dtype=np.intp)
    member[groups] = np.arange(len(groups))
    result = np.array(matrix, order="F")
    for column in result.T:
        column -= column[member][groups]
        column -= (np.bincount(groups, column) / sizes)[groups]
    return result


def standardise(matrix: Floats, variables: tuple[str, ...]) -> Floats | Failure:
    """Scale centred columns in place and return their scales, unless some column adds nothing."""
    scales: Floats = np.sqrt(np.einsum("ij,ij->j", matrix, matrix) / len(matrix))
    if not scales.all():
        return Failure(Obstacle.NO_VARIATION, distinct(variables, scales == 0))
    matrix /= scales
    correlation = matrix.T @ matrix / len(matrix)
    for last in range(1, len(variables)):
        weights = np.linalg.solve(correlation[:last, :last], correlation[:last, last])
        if 1 - weights @ correlation[:last, last] < _UNEXPLAINED:
            involved = np.append(np.abs(weights) > 1e-4, True)
            return Failure(Obstacle.COLLINEARITY, distinct(variables[: last + 1], involved))
    return scales


def r_squared(matrix: Floats, groups: Codes | None = None) -> float:
    """The share of the first column's variance, within `groups` if given, that the others explain."""
    columns = centred(matrix, groups)
    products = columns.T @ columns
    scales = np.sqrt(np.diag(products))
    scales[scales == 0] = 1
    correlation = products / np.outer(scales, scales)
    weights = np.linalg.lstsq(correlation[1:, 1:], correlation[1:, 0])[0]
    return float(np.clip(weights @ correlation[1:, 0], 0, 1))  # the clip removes rounding only
