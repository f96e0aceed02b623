"""Ordered levels of exposure in matched sets that share their surroundings, tested for a trend."""

from dataclasses import dataclass, field

from ccplan.core.designs.in_sets import InKindsOfSet, check_shared_phi
from ccplan.core.designs.trend import Trend, scaled_to_one
from ccplan.core.sets import MOST_KINDS, kinds_of_set


@dataclass(frozen=True, kw_only=True)
class MatchedLevels(InKindsOfSet, Trend):
    odds_ratio: float = field(init=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_shared_phi(self.phi)

    @property
    def formula(self) -> str:
        return "trend-in-sets"

    @property
    def set_sizes(self) -> range:
        sizes = (size for size in super().set_sizes if kinds_of_set(len(self.p0), size) <= MOST_KINDS)
        return range(1, max(sizes) + 1)

    @property
    def levels(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        return scaled_to_one(self.p0), self.odds_ratios

    @property
    def p1(self) -> tuple[float, ...]:
        return tuple(self.chances_with(0).tolist())
