"""Two yes/no exposures, independent among controls, and the product term of logistic regression.

With 40% and 30% of controls exposed, odds ratios of 1.5 and 1.2 alone and an interaction of 2,
`log-odds` gives 393 cases at 3 controls per case.
"""

import math
from dataclasses import dataclass
from operator import mul

import numpy as np

from ccplan.core import limits
from ccplan.core.designs.base import Design, Terms
from ccplan.core.designs.trend import scaled_to_one
from ccplan.core.designs.unmatched import LOG_ODDS
from ccplan.core.rounding import Groups
from ccplan.core.significance import Chance, Criterion
from ccplan.core.simulation.patterns import Patterns, grouped_power
from ccplan.errors import InputError
from ccplan.i18n import _

_PATTERNS = (0, 0), (1, 0), (0, 1), (1, 1)


@dataclass(frozen=True, kw_only=True)
class Interaction(Design):
    """`odds_ratio` is the interaction: with both exposures, it multiplies the product of `alone`."""

    p0: tuple[float, ...]
    alone: tuple[float, ...]  # each exposure's odds ratio in the absence of the other

    def __post_init__(self) -> None:
        for name, values in (("p0", self.p0), ("odds_ratio", self.alone)):
            if len(values) != 2:
                raise InputError(name, _("An interaction is between two exposures: give a value for each."))
        for share in self.p0:
            limits.check_share("p0", share)
        limits.check_odds_ratio("interaction_or", self.odds_ratio)

    @property
    def formula(self) -> str:
        return LOG_ODDS

    @property
    def odds_ratios(self) -> tuple[float, ...]:
        """For neither exposure, the first, the second and both; the shares below are in that order."""
        first, second = self.alone
        return 1, first, second, first * second * self.odds_ratio

    @property
    def control_shares(self) -> tuple[float, ...]:
        return tuple(
            math.prod(share if has else 1 - share for share, has in zip(self.p0, pattern, strict=True))
            for pattern in _PATTERNS
        )

    @property
    def case_shares(self) -> tuple[float, ...]:
        return scaled_to_one([*map(mul, self.control_shares, self.odds_ratios)])

    def terms(self, ratio: float) -> Terms:
        return self.log_odds_terms(ratio)

    def log_odds_ratio_variance(self, ratio: float) -> float:
        return sum(
            1 / w1 + 1 / (ratio * w0) for w1, w0 in zip(self.case_shares, self.control_shares, strict=True)
        )

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        shares = zip(self.case_shares, self.control_shares, strict=True)
        return [(groups.cases * w1, groups.controls * w0) for w1, w0 in shares]

    def exposure_groups(self, exposed: float | None) -> list[tuple[float, float]]:
        return list(zip(self.control_shares, self.odds_ratios, strict=True))

    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        terms = np.array([(first * second, first, second) for first, second in _PATTERNS], float)
        patterns = Patterns(terms, np.array(self.case_shares), np.array(self.control_shares))
        return grouped_power([patterns], groups, criterion, self.analysis)
