"""A normally distributed exposure, with the odds ratio per standard deviation (Hsieh et al. 1998)."""

import math
from dataclasses import dataclass

import numpy as np

from ccplan.core import limits
from ccplan.core.designs.base import Design, Terms
from ccplan.core.rounding import Groups
from ccplan.core.significance import Chance, Criterion
from ccplan.core.simulation.patterns import Patterns, grouped_power, individual_power, lattice
from ccplan.errors import InputError
from ccplan.i18n import _

_FEW_PEOPLE = 60


def odds_ratio_per_sd(field: str, log_odds_ratio: float) -> float:
    if abs(log_odds_ratio) > math.log(limits.MOST_ODDS_RATIO):
        raise InputError(field, _("This puts the groups over 13 standard deviations apart: check the units."))
    return math.exp(log_odds_ratio)


@dataclass(frozen=True, kw_only=True)
class Continuous(Design):
    def __post_init__(self) -> None:
        limits.check_odds_ratio("odds_ratio", self.odds_ratio)

    @property
    def formula(self) -> str:
        return "hsieh"

    def terms(self, ratio: float) -> Terms:
        return Terms.of_log_odds(self.odds_ratio, 1 + 1 / ratio)

    def log_odds_ratio_variance(self, ratio: float) -> float:
        # The second term is the price of estimating the variance of the exposure.
        return 1 + 1 / ratio + 2 * math.log(self.odds_ratio) ** 2 / (1 + ratio)

    def is_simulated(self, ratio: float) -> bool:
        return self.analysis != "score"

    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        if self.analysis == "score":
            return self._score_power(groups, criterion)
        # Whether the groups overlap at all, which matters in a small study, needs finely told amounts.
        is_small, shift = groups.total <= _FEW_PEOPLE, math.log(self.odds_ratio)
        amounts, controls = lattice(shift, 0.002 if is_small else 0.25)
        cases = np.exp(-((amounts - shift) ** 2) / 2)
        patterns = [Patterns(amounts[:, None], cases / cases.sum(), controls)]
        return (individual_power if is_small else grouped_power)(patterns, groups, criterion, self.analysis)

    def _score_power(self, groups: Groups, criterion: Criterion) -> Chance:
        """The score statistic N × correlation² rises with the two-sample t, which is noncentral."""
        from scipy.special import nctdtr  # half a second to import, and only this design needs it

        freedom, z = groups.total - 2, criterion.z
        if freedom < 1 or z * z >= groups.total:
            return Chance(0.0, "noncentral-t")
        critical = z * math.sqrt(freedom / (groups.total - z * z))
        shift = math.log(self.odds_ratio) * math.sqrt(groups.cases * groups.controls / groups.total)

        def beyond(centre: float) -> float:
            chance = float(nctdtr(freedom, -centre, -critical))
            # scipy gives NaN far out in a tail, where the answer is 0 or 1 to all digits shown.
            return float(centre > critical) if math.isnan(chance) else chance

        power = criterion.looks_up * beyond(shift) + criterion.looks_down * beyond(-shift)
        return Chance(min(power, 1.0), "noncentral-t")
