"""An odds ratio and its 95% interval, as a paper prints them."""

import math
from dataclasses import dataclass
from decimal import Decimal

from ccplan.core.analysis.estimate import Estimate
from ccplan.core.analysis.summary import Summary
from ccplan.errors import InputError
from ccplan.i18n import _

_SMALLEST, _LARGEST = 1e-6, 1e6
_TOLERATED_OFFSET = 0.1  # of the interval's width: exact and profile intervals are a little off centre


@dataclass(frozen=True)
class Published:
    estimate: Estimate
    p0: float | None
    is_lopsided: bool  # further off centre, on the log scale, than rounding explains: perhaps mistyped

    @property
    def summary(self) -> Summary:
        return Summary.of(self.estimate, self.p0)


def analyse_published(odds_ratio: float, ci_low: float, ci_high: float, p0: float | None = None) -> Published:
    for field, value in (("odds_ratio", odds_ratio), ("ci_low", ci_low), ("ci_high", ci_high)):
        if not _SMALLEST <= value <= _LARGEST:
            raise InputError(
                field, _("An odds ratio and its limits must lie between 0.000001 and 1,000,000.")
            )
    if ci_low >= ci_high:
        raise InputError("ci_low", _("The lower limit must be below the upper limit."))
    if not ci_low <= odds_ratio <= ci_high:
        raise InputError("odds_ratio", _("The odds ratio must lie between its two limits."))
    if p0 is not None and not 0 < p0 < 1:
        raise InputError("p0", _("The share of controls exposed must be above 0% and below 100%."))
    offset = abs(math.log(odds_ratio) - math.log(ci_low * ci_high) / 2)
    rounding = _rounding(odds_ratio) + (_rounding(ci_low) + _rounding(ci_high)) / 2
    is_lopsided = offset > rounding + _TOLERATED_OFFSET * math.log(ci_high / ci_low)
    return Published(Estimate(odds_ratio, ci_low, ci_high), p0, is_lopsided)


def _rounding(value: float) -> float:
    """Half a unit in the last printed place, relative to the value."""
    return 0.5 * 10.0 ** int(Decimal(repr(float(value))).as_tuple().exponent) / value
