"""Numbers as people read them. Inputs are shown in full; only results are rounded."""

import math
from collections.abc import Sequence
from decimal import Decimal

from ccplan.i18n import _


def count(value: int) -> str:
    return f"{value:,}"


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0").replace("e-0", "e-")


def exact_percent(share: float) -> str:
    """A share as typed, such as 12.5%; tiny ones, such as 5e-8, stay proportions."""
    if not math.isfinite(share) or 0 < abs(share) < 1e-5 or abs(share) > 1e6:
        return exact(share)
    return f"{(Decimal(repr(float(share))) * 100).normalize():f}%"


def number(value: float, digits: int = 3) -> str:
    """Rounded to `digits` significant figures, keeping every digit before the point."""
    if abs(value) >= 10 ** (digits - 1):
        return f"{value:,.0f}"
    return exact(float(f"{value:.{digits}g}"))


def percent(share: float, decimals: int = 1) -> str:
    """A computed share. It is never rounded to a certainty that it is not."""
    step = 10.0**-decimals
    if 100 - step / 2 <= share * 100 <= 100:
        return f">{100 - step:.{decimals}f}%"
    if 0 < share < 1e-5:
        return "<0.001%"
    if 0 < share * 100 < 10 * step:
        return number(share * 100, 2) + "%"
    return f"{share * 100:.{decimals}f}%"


def odds_ratio(value: float) -> str:
    """A computed ratio, with the decimals needed to tell it from 0 and from 1."""
    if value < 0.1 or value >= 100:
        return number(value, 2)
    distance = abs(value - 1)
    if 1e-9 < distance < 0.1:
        return f"{value:.{min(1 - math.floor(math.log10(distance)), 6)}f}"
    return f"{value:.2f}"


def detectable(value: float, null: float = 1) -> str:
    """A detectable odds ratio is rounded away from the null one, as one nearer to it would lack the power."""
    shown = odds_ratio(value)
    nearest, outward = Decimal(shown.replace(",", "")), 1 if value > null else -1
    if outward * (float(nearest) - value) >= -1e-9 * value:
        return shown
    places = len(shown.partition(".")[2]) if value >= 0.1 else 1 - math.floor(math.log10(value))
    return f"{nearest + outward * Decimal(10) ** -places:,f}"


def effectiveness(odds_ratio: str) -> str:
    """From an odds ratio as it is shown, so that the two are rounded alike."""
    share = 1 - Decimal(odds_ratio.replace(",", ""))
    return f"{(share * 100).normalize():,f}%".replace("-", "−")


def listed(items: Sequence[str]) -> str:
    """a, b and c."""
    if len(items) < 2:
        return "".join(items)
    return _("{first_items} and {last_item}").format(first_items=", ".join(items[:-1]), last_item=items[-1])
