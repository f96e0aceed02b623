"""A normally distributed exposure, with the odds ratio per standard deviation (Hsieh et al. 1998)."""

import math
from dataclasses import dataclass

from ccplan.core import limits
from ccplan.core.designs.base import Chance, Design, Terms
from ccplan.core.rounding import Groups
from ccplan.core.significance import Criterion
from ccplan.errors import InputError
from ccplan.i18n import _


def odds_ratio_per_sd(field: str, log_odds_ratio: float) -> float:
    if abs(log_odds_ratio) > math.log(limits.MOST_ODDS_RATIO):
        raise InputError(field, _("This puts the groups over 13 standard deviations apart: check the units."))
    return math.exp(log_odds_ratio)


@dataclass(frozen=True)
class Continuous(Design):
    odds_ratio: float
    method: str = "hsieh"

    def __post_init__(self) -> None:
        limits.check_odds_ratio("odds_ratio", self.odds_ratio)

    def terms(self, ratio: float) -> Terms:
        return Terms(math.log(self.odds_ratio), 1 + 1 / ratio, 1 + 1 / ratio)

    def log_odds_ratio_variance(self, ratio: float) -> float:
        # The second term is the price of estimating the variance of the exposure.
        return 1 + 1 / ratio + 2 * math.log(self.odds_ratio) ** 2 / (1 + ratio)

    def true_power(self, groups: Groups, criterion: Criterion) -> Chance:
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
