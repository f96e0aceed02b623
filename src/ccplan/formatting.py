"""Numbers as people read them, in their language. Inputs are shown in full; only results are rounded."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from ccplan.i18n import _, language


def local(english: str) -> str:
    """A number that Python has written, with the language's decimal mark and thousands."""
    spoken = language()
    if spoken.decimal_mark == "." and spoken.thousands_mark == ",":
        return english
    return english.translate({ord("."): spoken.decimal_mark, ord(","): spoken.thousands_mark})


def _read_back(shown: str) -> Decimal:
    spoken = language()
    return Decimal(shown.replace(spoken.thousands_mark, "").replace(spoken.decimal_mark, "."))


def plain(value: float) -> str:
    """For commands and files, in any language: the shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0").replace("e-0", "e-")


def exact(value: float) -> str:
    return local(plain(value))


def count(value: int) -> str:
    return local(f"{value:,}")


def fixed(value: float, decimals: int) -> str:
    return local(f"{value:,.{decimals}f}")


def exact_percent(share: float) -> str:
    """A share as typed, such as 12.5%; tiny ones, such as 5e-8, stay proportions."""
    if not math.isfinite(share) or 0 < abs(share) < 1e-5 or abs(share) > 1e6:
        return exact(share)
    return local(f"{(Decimal(repr(float(share))) * 100).normalize():f}%")


def number(value: float, digits: int = 3) -> str:
    """Rounded to `digits` significant figures, keeping every digit before the point."""
    if abs(value) >= 10 ** (digits - 1):
        return fixed(value, 0)
    return exact(float(f"{value:.{digits}g}"))


def percent(share: float, decimals: int = 1) -> str:
    """A computed share. It is never rounded to a certainty that it is not."""
    step = 10.0**-decimals
    if 100 - step / 2 <= share * 100 <= 100:
        return f">{fixed(100 - step, decimals)}%"
    if 0 < share < 1e-5:
        return local("<0.001%")
    if 0 < share * 100 < 10 * step:
        return number(share * 100, 2) + "%"
    return fixed(share * 100, decimals) + "%"


def odds_ratio(value: float) -> str:
    """A computed ratio, with the decimals needed to tell it from 0 and from 1."""
    if value < 0.1 or value >= 100:
        return number(value, 2)
    distance = abs(value - 1)
    return fixed(value, min(1 - math.floor(math.log10(distance)), 6) if 1e-9 < distance < 0.1 else 2)


def detectable(value: float, null: float = 1) -> str:
    """A detectable odds ratio is rounded away from the null one, as one nearer to it would lack the power."""
    shown = odds_ratio(value)
    nearest, outward = _read_back(shown), 1 if value > null else -1
    if outward * (float(nearest) - value) >= -1e-9 * value:
        return shown
    places = len(str(nearest).partition(".")[2]) if value >= 0.1 else 1 - math.floor(math.log10(value))
    return local(f"{nearest + outward * Decimal(10) ** -places:,f}")


def effectiveness(odds_ratio: str) -> str:
    """From an odds ratio as it is shown, so that the two are rounded alike."""
    share = 1 - _read_back(odds_ratio)
    return local(f"{(share * 100).normalize():,f}%").replace("-", "−")


def separated(items: Iterable[str]) -> str:
    """By commas; or by semicolons, where a comma could be taken for part of a number."""
    items = list(items)
    has_numbers = language().decimal_mark == "," and any(re.search(r"\d", item) for item in items)
    return ("; " if has_numbers else ", ").join(items)


def listed(items: Sequence[str]) -> str:
    """a, b and c."""
    if len(items) < 2:
        return "".join(items)
    joined = _("{first_items} and {last_item}").format(first_items="", last_item=items[-1])
    for pattern, spelling in language().list_spellings.items():
        joined = re.sub(pattern, spelling, joined)
    return separated(items[:-1]) + joined


def in_sentence(name: str) -> str:
    """A name as typed, but for the capital of a word that is surely no proper noun."""
    common = _(
        "age alcohol anaemia anemia area blood body breastfeeding calendar childlessness chronic comorbidity "
        "date dementia diabetes diet distance district earlier education ethnicity exercise family few first "
        "frailty gender height high higher hospital hours household hypertension income low marital maternal "
        "month obesity occupation overweight parity physical poor poverty pregnancy previous prior region "
        "residence rural season second sex site smoking social socioeconomic tobacco urban week weight year"
    )
    first = name.partition(" ")[0]
    return first.lower() + name[len(first) :] if first.istitle() and first.lower() in common.split() else name
