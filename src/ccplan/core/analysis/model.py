"""What the two regressions take and give."""

from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from ccplan.core.analysis.estimate import Estimate, wald

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Codes = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Design:
    """A row a person and a column a term, with no intercept."""

    matrix: Floats
    variables: tuple[str, ...]  # the variable behind each column; its categories share its name


@dataclass(frozen=True)
class Coefficient:
    log_odds_ratio: float
    standard_error: float

    def odds_ratio(self, per: float = 1.0) -> Estimate | None:
        return wald(self.log_odds_ratio * per, self.standard_error * per)


class Obstacle(Enum):
    COMPLETE_SEPARATION = "complete_separation"
    QUASI_SEPARATION = "quasi_complete_separation"
    COLLINEARITY = "collinearity"
    NO_VARIATION = "no_variation"
    NO_CONVERGENCE = "no_convergence"


@dataclass(frozen=True)
class Failure:
    """Why a model has no estimates, and the variables at fault."""

    obstacle: Obstacle
    variables: tuple[str, ...]


def distinct(variables: tuple[str, ...], chosen: Flags) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for name, wanted in zip(variables, chosen, strict=True) if wanted))
