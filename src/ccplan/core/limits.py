"""The range of every planning input, and the refusal for a value outside it."""

import math
from collections.abc import Sequence

from ccplan import formatting
from ccplan.errors import InputError
from ccplan.i18n import _

MOST_CASES = 10_000_000
MOST_CONTROLS = 1_000_000_000
MOST_TESTS = 1_000_000_000
MOST_RATIO = 1000
MOST_ODDS_RATIO = 1e6
MOST_ROWS = 30
LEAST_SHARE = 1e-9
LEAST_ALPHA = 1e-20


def check_share(field: str, value: float) -> None:
    if not 0 < value < 1:
        raise InputError(field, _("This must be above 0% and below 100%."))
    if not LEAST_SHARE <= value <= 1 - LEAST_SHARE:
        raise InputError(field, _("This must be at least one in a billion away from 0% and from 100%."))


def check_chance(field: str, value: float) -> None:
    if not LEAST_SHARE <= value <= 1:
        raise InputError(field, _("This must be above 0% and at most 100%."))


def check_loss(field: str, value: float) -> None:
    if not 0 <= value <= 0.99:
        raise InputError(field, _("This must be from 0% to 99%."))


def check_r2(field: str, value: float) -> None:
    if not 0 <= value < 1:
        raise InputError(field, _("R² must be 0 or more and below 1; 0.1 to 0.3 is usual."))


def check_odds_ratio(field: str, value: float) -> None:
    if not 1 / MOST_ODDS_RATIO <= value <= MOST_ODDS_RATIO:
        raise InputError(
            field, _("An odds ratio must be from 0.000001 to 1,000,000; for a protective one, try 0.5.")
        )


def check_ratio(field: str, value: float) -> None:
    if not 1 / MOST_RATIO <= value <= MOST_RATIO:
        raise InputError(field, _("Controls per case must be from 0.001 to 1,000; 1 to 4 is usual."))


def check_alpha(field: str, value: float) -> None:
    if 0.5 < value < 1:
        message = _("The significance level must be below 50%: for {confidence} confidence, type {alpha}.")
        alpha = formatting.exact_percent(round(1 - value, 12))
        raise InputError(field, message.format(confidence=formatting.exact_percent(value), alpha=alpha))
    if not LEAST_ALPHA <= value < 0.5:
        raise InputError(
            field, _("The significance level must be at least 1e-20 and below 50%; 5% is usual.")
        )


def check_power(field: str, value: float) -> None:
    if not 0 < value < 1:
        raise InputError(field, _("Power must be above 0% and below 100%; 80% and 90% are usual."))


def check_ci_chance(field: str, value: float) -> None:
    if not 0 < value <= 0.9999:
        raise InputError(field, _("This must be above 0% and at most 99.99%; 80% and 90% are usual."))


def check_ci_ratio(field: str, value: float) -> None:
    if not 1 < value <= MOST_ODDS_RATIO:
        raise InputError(
            field, _("The upper limit over the lower must be above 1 and at most 1,000,000; try 2 to 4.")
        )


def check_relative_precision(field: str, value: float) -> None:
    if not 1e-6 <= value <= 0.99:
        raise InputError(field, _("This must be above 0% and at most 99%; 20% to 30% is usual."))


def check_effectiveness(field: str, value: float) -> None:
    if not -1000 <= value <= 0.999999:
        raise InputError(
            field, _("An effectiveness must be from −100,000% to 99.9999%; 100% has no finite odds ratio.")
        )


def check_effectiveness_width(field: str, value: float) -> None:
    if not 1e-6 <= value <= 2:
        raise InputError(
            field, _("This must be above 0 and at most 200 percentage points; 20 to 30 is usual.")
        )


def check_design_effect(field: str, value: float) -> None:
    if not 1 <= value <= 1000:
        raise InputError(field, _("A design effect must be from 1 to 1,000; 1.5 to 2 is usual."))


def check_cluster_size(field: str, value: float) -> None:
    if not 1 <= value <= MOST_CASES:
        raise InputError(field, _("A cluster holds from 1 to 10 million people."))


def check_icc(field: str, value: float) -> None:
    if not 0 <= value <= 1:
        raise InputError(field, _("The correlation must be from 0 to 1; 0.01 to 0.05 is usual."))


def check_positive(field: str, value: float) -> None:
    if not 1e-15 <= value <= 1e15:
        raise InputError(field, _("This must be above 0 (from 1e-15 to 1e15)."))


def check_finite(field: str, value: float) -> None:
    if not math.isfinite(value):
        raise InputError(field, _("This must be a finite number."))


def _check_count(field: str, value: float, most: int) -> None:
    if not (1 <= value <= most and value == int(value)):
        message = _("This must be a whole number from 1 to {most}.")
        raise InputError(field, message.format(most=formatting.count(most)))


def check_cases(field: str, value: float) -> None:
    _check_count(field, value, MOST_CASES)


def check_controls(field: str, value: float) -> None:
    _check_count(field, value, MOST_CONTROLS)


def check_tests(field: str, value: float) -> None:
    _check_count(field, value, MOST_TESTS)


def check_shares(field: str, shares: Sequence[float], fewest: int) -> None:
    """Shares of one whole. Thirds typed to six decimals pass."""
    if not fewest <= len(shares) <= MOST_ROWS:
        message = _("There must be from {fewest} to {most} shares, one for each row, not {given}.")
        raise InputError(field, message.format(fewest=fewest, most=MOST_ROWS, given=len(shares)))
    for share in shares:
        check_chance(field, share)
    total = math.fsum(shares)
    if abs(total - 1) > 2e-6:
        message = _("The shares add up to {total}, and must add up to 100% (a third can be typed as 1/3).")
        raise InputError(field, message.format(total=formatting.exact_percent(round(total, 8))))


def check_tie(field: str, value: float) -> None:
    if not 0.01 <= value <= 100:
        raise InputError(field, _("A confounder’s odds ratio must be from 0.01 to 100; 1 means no tie."))


def check_tie_per_sd(field: str, value: float) -> None:
    if not 0.1 <= value <= 10:
        raise InputError(field, _("An amount’s odds ratio is per standard deviation, and from 0.1 to 10."))
