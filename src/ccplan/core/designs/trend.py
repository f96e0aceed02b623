"""Dose-response: ordered levels scored 0, 1, 2 ... and the Cochran-Armitage test for trend."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ccplan.core import limits
from ccplan.core.designs.base import Design, Terms
from ccplan.core.exact.smallest import table_power
from ccplan.core.rounding import Groups
from ccplan.core.significance import Chance, Criterion
from ccplan.core.simulation.patterns import Patterns, grouped_power
from ccplan.core.simulation.running import Random, Statistics, classical_power
from ccplan.errors import InputError
from ccplan.i18n import _


def scaled_to_one(weights: Sequence[float]) -> tuple[float, ...]:
    total = math.fsum(weights)
    return tuple(weight / total for weight in weights)


def score_moments(shares: Sequence[float]) -> tuple[float, float]:
    mean = sum(score * share for score, share in enumerate(shares))
    return mean, sum((score - mean) ** 2 * share for score, share in enumerate(shares))


@dataclass(frozen=True, kw_only=True)
class Trend(Design):
    p0: tuple[float, ...]  # the controls' shares
    odds_ratios: tuple[float, ...]  # against the first level
    odds_ratio: float = field(init=False)  # of the highest level

    def __post_init__(self) -> None:
        limits.check_shares("p0", self.p0, fewest=2)
        if len(self.odds_ratios) != len(self.p0):
            raise InputError("odds_ratio", _("Give one odds ratio for each level, starting with 1."))
        for odds_ratio in self.odds_ratios:
            limits.check_odds_ratio("odds_ratio", odds_ratio)
        if self.odds_ratios[0] != 1:
            raise InputError(
                "odds_ratio", _("The first level is the reference, so its odds ratio must be 1.")
            )
        object.__setattr__(self, "odds_ratio", self.odds_ratios[-1])

    @property
    def formula(self) -> str:
        return "cochran-armitage"

    @property
    def p1(self) -> tuple[float, ...]:
        return scaled_to_one([share * ratio for share, ratio in zip(self.p0, self.odds_ratios, strict=True)])

    @property
    def has_effect(self) -> bool:
        return any(odds_ratio != 1 for odds_ratio in self.odds_ratios)

    @property
    def is_steady(self) -> bool:
        """Whether the odds ratios only rise or only fall."""
        return sorted(self.odds_ratios) in (list(self.odds_ratios), list(self.odds_ratios[::-1]))

    @property
    def upward(self) -> bool:
        return self.terms(1).effect > -1e-12

    @property
    def exposure(self) -> float:
        """The controls above the first level."""
        return math.fsum(self.p0[1:])

    def with_exposure(self, share: float) -> Self:
        limits.check_share("p0", share)
        return replace(self, p0=(1 - share, *(share * part for part in scaled_to_one(self.p0[1:]))))

    def without_effect(self) -> Self:
        return replace(self, odds_ratios=(1,) * len(self.p0))

    def check_scalable(self) -> None:
        if self.odds_ratio == 1 and self.has_effect:
            raise InputError(
                "odds_ratio",
                _("These odds ratios cannot be scaled up or down while the highest level’s is 1: change it."),
            )

    def with_odds_ratio(self, odds_ratio: float) -> Self:
        """Keeps the pattern of the log odds ratios; where all are 0, they rise evenly."""
        limits.check_odds_ratio("odds_ratio", odds_ratio)
        if odds_ratio == self.odds_ratio:
            return self
        self.check_scalable()
        pattern = (
            [math.log(ratio) for ratio in self.odds_ratios] if self.odds_ratio != 1 else range(len(self.p0))
        )
        logs = [math.log(odds_ratio) * step / pattern[-1] for step in pattern[:-1]]
        # Past e^700 the value is refused anyway; the cap only avoids an overflow first.
        return replace(self, odds_ratios=(*(math.exp(min(log, 700)) for log in logs), odds_ratio))

    def terms(self, ratio: float) -> Terms:
        p1, p0 = self.p1, scaled_to_one(self.p0)
        (case_mean, case_variance), (control_mean, control_variance) = score_moments(p1), score_moments(p0)
        pooled = score_moments([(a + ratio * b) / (1 + ratio) for a, b in zip(p1, p0, strict=True)])[1]
        return Terms(
            case_mean - control_mean, pooled * (1 + 1 / ratio), case_variance + control_variance / ratio
        )

    def log_odds_ratio_variance(self, ratio: float) -> float:
        p1 = self.p1
        return 1 / p1[0] + 1 / p1[-1] + (1 / self.p0[0] + 1 / self.p0[-1]) / ratio

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        return [(groups.cases * p1, groups.controls * p0) for p1, p0 in zip(self.p1, self.p0, strict=True)]

    def exposure_groups(self, exposed: float | None) -> list[tuple[float, float]]:
        return list(zip(self.p0, self.odds_ratios, strict=True))

    def is_simulated(self, ratio: float) -> bool:
        return len(self.p0) > 2

    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        p1, p0 = self.p1, scaled_to_one(self.p0)
        if len(p0) == 2:
            return Chance(
                table_power(groups.cases, groups.controls, p1[1], p0[1], criterion, self.analysis),
                "enumerated",
            )
        scores, case_share = np.arange(len(p0)), groups.cases / groups.total
        if self.analysis != "score":
            levels = Patterns(scores[:, None].astype(float), np.array(p1), np.array(p0))
            return grouped_power([levels], groups, criterion, self.analysis)

        def experiment(random: Random, studies: int) -> Statistics:
            cases = random.multinomial(groups.cases, p1, studies)
            people = cases + random.multinomial(groups.controls, p0, studies)
            centred = scores - (people @ scores)[:, None] / groups.total
            spread = (people * centred**2).sum(axis=1)
            return (cases * centred).sum(axis=1), case_share * (1 - case_share) * spread

        return classical_power(experiment, criterion, len(p0))
