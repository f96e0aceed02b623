"""How narrow a confidence interval is meant to be."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np


@dataclass(frozen=True)
class Width:
    """The odds ratio's upper limit over its lower; or the one minus the other, as for effectiveness."""

    value: float
    is_difference: bool = False

    @classmethod
    def of_relative_precision(cls, share: float) -> Self:
        """The lower limit lies within that share of the odds ratio."""
        return cls(1 / (1 - share) ** 2)

    def log_ratio(self, odds_ratio: Any) -> Any:
        """Of the limits, for one estimate or an array of them."""
        return 2 * np.arcsinh(self.value / (2 * odds_ratio)) if self.is_difference else math.log(self.value)
