"""True power of Pearson's uncorrected chi-square test."""

import numpy as np

from ccplan.core.exact.binomial import Counts, Floats, distributions
from ccplan.core.significance import Criterion


def powers(cases: Counts, controls: Counts, p1: float, p0: float, criterion: Criterion) -> Floats:
    """For several studies of similar size at once.

    Given the exposed cases, the test accepts between the two roots of a quadratic in the exposed
    total, so the sum over controls is two look-ups in their cumulative distribution.
    """
    exposed_cases, case_probabilities = distributions(cases, p1)
    exposed_controls, control_probabilities = distributions(controls, p0)
    fewer_than = np.zeros((len(cases), exposed_controls.shape[1] + 1))
    np.cumsum(control_probabilities, axis=1, out=fewer_than[:, 1:])

    def chance_of_fewer_controls(than: Floats) -> Floats:
        index = np.clip(than - exposed_controls[:, :1], 0, exposed_controls.shape[1])
        return np.take_along_axis(fewer_than, index.astype(np.int64), axis=1)

    n1, n0 = cases[:, None].astype(float), controls[:, None].astype(float)
    x = np.minimum(exposed_cases, n1)
    people = n1 + n0
    k = criterion.z**2 * n1 * n0 / people
    scale = people / (2 * (n1 * n1 + k))
    centre = scale * (2 * x * n1 + k) - x
    # The slack keeps an empty margin, which lies exactly on a root, among the accepted tables.
    spread = scale * np.sqrt(k * k + 4 * k * x * (n1 - x)) + people * 4e-15
    rejected = np.zeros(x.shape)
    if criterion.looks_up:
        rejected += chance_of_fewer_controls(np.ceil(centre - spread))
    if criterion.looks_down:
        rejected += fewer_than[:, -1:] - chance_of_fewer_controls(np.floor(centre + spread) + 1)
    result: Floats = np.clip((case_probabilities * rejected).sum(axis=1), 0, 1)
    return result


def power(cases: int, controls: int, p1: float, p0: float, criterion: Criterion) -> float:
    return float(powers(np.array([cases]), np.array([controls]), p1, p0, criterion)[0])
