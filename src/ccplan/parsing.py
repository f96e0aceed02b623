"""Typed text to numbers, the same in every locale. Ambiguous text is queried, never guessed."""

import math
import re
import unicodedata
from decimal import Decimal
from enum import Enum, auto

from ccplan import formatting
from ccplan.errors import InputError
from ccplan.i18n import _

_LONGEST = 60
_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,3})?", re.IGNORECASE)
_FRACTION = re.compile(r"(\d+) ?/ ?(\d+)")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SURELY_THOUSANDS = re.compile(r"[1-9]\d{0,2}(( \d{3})+|(,\d{3}){2,}|(\.\d{3}){2,})")
_SIGNS = str.maketrans({"−": "-", "٫": ".", "٪": "%", "⁄": "/"})


class Kind(Enum):
    """How text without a % sign is read."""

    NUMBER = auto()  # an odds ratio, controls per case
    AMOUNT = auto()  # a cost or a mean, which may well run to thousands
    COUNT = auto()
    PROPORTION = auto()  # 0.2 or 20%, never a bare 20
    SHARE = auto()  # 20 is 20%; 0.2 could be either, so it is queried
    HIGH_SHARE = auto()  # power or sensitivity: 80 and 0.8 are both 80%, and 1 is 100%
    LEVEL = auto()  # significance: 5 and 0.05 are both 5%, and 1 is 1%


PERCENT_KINDS = (Kind.SHARE, Kind.HIGH_SHARE, Kind.LEVEL)


class Ambiguous(InputError):
    """Text with two readings. `choices` spells each of them without ambiguity."""

    def __init__(self, field: str, text: str, choices: tuple[str, str]) -> None:
        message = _("“{text}” could mean {first} or {second}: type the one you mean.")
        super().__init__(field, message.format(text=text, first=choices[0], second=choices[1]))
        self.choices = choices


def parse(text: str, kind: Kind, field: str = "") -> float:
    """Read one number, or raise InputError naming `field`."""
    if len(text) > _LONGEST:
        raise InputError(field, _("This is too long to be a number."))
    # Superscripts are checked first: normalising would turn 10² into 102.
    if not any(unicodedata.category(sign) == "No" for sign in text):
        text = unicodedata.normalize("NFKC", text)
    text = text.translate(_SIGNS).strip()
    if not text:
        raise InputError(field, _("Type a number."))
    if text.endswith("%"):
        if kind not in (*PERCENT_KINDS, Kind.PROPORTION):
            raise InputError(field, _("This is not a percentage: type a plain number."))
        value = float(_decimal(text[:-1].strip(), field) / 100)
    else:
        value = _without_percent_sign(text, kind, field)
    if not math.isfinite(value):
        raise InputError(field, _("“{text}” is too large.").format(text=text))
    if kind is Kind.COUNT and not value.is_integer():
        raise InputError(field, _("Type a whole number."))
    return value


def written(value: float, kind: Kind) -> str:
    return formatting.exact_percent(value) if kind in PERCENT_KINDS else formatting.exact(value)


def show(value: float, kind: Kind) -> str:
    """For a field: text that `parse` reads back as exactly `value`."""
    text = written(value, kind)
    return text + "0" if _may_be_thousands(text, kind) else text


def _may_be_thousands(text: str, kind: Kind) -> bool:
    may_be_large = kind in (Kind.AMOUNT, Kind.COUNT) or (kind is Kind.NUMBER and "," in text)
    return may_be_large and bool(_MAYBE_THOUSANDS.fullmatch(text))


def _decimal(text: str, field: str) -> Decimal:
    if _DECIMAL.fullmatch(text):
        return Decimal(text.replace(",", "."))
    if _SURELY_THOUSANDS.fullmatch(text):
        return Decimal(re.sub(r"\D", "", text))
    fraction = _FRACTION.fullmatch(text)
    if fraction and int(fraction[2]):
        return Decimal(fraction[1]) / Decimal(fraction[2])
    if ":" in text:
        raise InputError(field, _("Type one number, such as 2 for two controls per case (1:2)."))
    raise InputError(field, _("“{text}” is not a number: type it in digits.").format(text=text))


def _without_percent_sign(text: str, kind: Kind, field: str) -> float:
    value = _decimal(text, field)
    if _may_be_thousands(text, kind):
        if kind is Kind.COUNT and value % 1:
            return float(value * 1000)  # the only reading that is a whole number
        raise Ambiguous(field, text, (show(float(value), Kind.AMOUNT), re.sub("[.,]", "", text)))
    if kind is Kind.PROPORTION and 1 < value <= 100:
        hint = _("A proportion lies between 0 and 1: for {text} per cent, type {text}% or {share}.")
        raise InputError(field, hint.format(text=text, share=formatting.plain(float(value / 100))))
    if kind not in PERCENT_KINDS or (value < 1 and re.search("[eE/]", text)):
        return float(value)
    if kind is Kind.SHARE and 0 < value < 1:
        raise Ambiguous(
            field, text, (formatting.exact_percent(float(value)), formatting.local(f"{value:f}%"))
        )
    is_proportion = value < 1 or (value == 1 and kind is Kind.HIGH_SHARE)
    return float(value if is_proportion else value / 100)
