"""Numbers that would be taken for amounts although they look like codes."""

import numpy as np

from ccplan.pilot.people import Variable
from ccplan.pilot.results import Doubt

_MISSING_CODES = (-9999, -999, -99, -9, -1, 9, 88, 99, 888, 999, 9999, 99999)
_FEW_VALUES = 5


def doubt_about(variable: Variable) -> Doubt | None:
    if variable.labels:
        return None
    values = np.unique(variable.values)
    if len(values) < 3:
        return None
    for extreme, rest in ((values[-1], values[:-1]), (values[0], values[1:])):
        stands_apart = np.abs(rest - extreme).min() > (rest[-1] - rest[0]) / 2 + 1
        if extreme in _MISSING_CODES and (stands_apart or extreme < -1 < 0 <= rest[0]):
            return Doubt(variable.name, (float(extreme),), is_missing_code=True)
    if len(values) <= _FEW_VALUES and (values == values.round()).all():
        return Doubt(variable.name, tuple(values.tolist()), is_missing_code=False)
    return None
