"""From fractions of people to whole ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


def round_up(value: float) -> int:
    """The ceiling, blind to floating-point dust: 1.1 × 50 is 55, not 56."""
    return math.ceil(value * (1 - 1e-12))


def nearest(value: float) -> int:
    return math.floor(value + 0.5)


def to_invite(analysed: int, loss: float) -> int:
    return round_up(analysed / (1 - loss))


def apportion(total: int, weights: Sequence[float]) -> tuple[int, ...]:
    """Split `total` in proportion to `weights`; the largest remainders get the spare units."""
    whole = math.fsum(weights)
    quotas = [total * weight / whole for weight in weights]
    parts = [math.floor(quota) for quota in quotas]
    by_remainder = sorted(range(len(parts)), key=lambda index: parts[index] - quotas[index])
    for index in by_remainder[: total - sum(parts)]:
        parts[index] += 1
    return tuple(parts)


@dataclass(frozen=True)
class Groups:
    """The people analysed. A design without strata has one stratum."""

    cases_by_stratum: tuple[int, ...]
    controls_by_stratum: tuple[int, ...]

    @property
    def cases(self) -> int:
        return sum(self.cases_by_stratum)

    @property
    def controls(self) -> int:
        return sum(self.controls_by_stratum)

    @property
    def pooled(self) -> "Groups":
        return Groups((self.cases,), (self.controls,))

    @property
    def total(self) -> int:
        return self.cases + self.controls
