"""How alike the members of matched sets are. Sets are numbered from 0 without gaps."""

import math

import numpy as np

from ccplan.core.analysis.collinearity import centred
from ccplan.core.analysis.model import Codes, Flags, Floats


def pairings(is_exposed: Flags, is_case: Flags, sets: Codes) -> tuple[int, int, int, int]:
    """Every pairing of a case with a control of its set: both exposed, case only, control only, neither."""
    a, b, c, d = (
        np.bincount(sets[people], minlength=int(sets.max()) + 1)
        for people in (
            is_exposed & is_case,
            is_exposed & ~is_case,
            ~is_exposed & is_case,
            ~is_exposed & ~is_case,
        )
    )
    return int(a @ b), int(a @ d), int(c @ b), int(c @ d)


def within_set_sd(exposure: Floats, is_case: Flags, sets: Codes) -> float | None:
    """The spread left after the sets' means and the difference between cases and controls are removed."""
    values, status = centred(np.column_stack([exposure, is_case]), sets).T
    residuals = values - status * (values @ status) / (status @ status)
    degrees_of_freedom = len(sets) - (int(sets.max()) + 1) - 1
    if degrees_of_freedom < 1 or residuals @ residuals <= 1e-20 * (values @ values):
        return None
    return math.sqrt(residuals @ residuals / degrees_of_freedom)
