"""Numbers in cells, with either decimal mark and with or without thousands marks."""

import math
import re
import unicodedata
from typing import NamedTuple

POINT, COMMA = "point", "comma"
MARKS = {POINT: ".", COMMA: ","}

_PLAIN = re.compile(r"[+-]?(?:[0-9]+([.,])?[0-9]*|([.,])[0-9]+)(?:[eE][+-]?[0-9]+)?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([.,'’ ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]+))?")
_LONGEST = 60


class Numeral(NamedTuple):
    value: float
    mark: str  # the decimal mark that it shows, or ""
    as_thousands: float | None = None  # the other reading of 1.234 or 1,234
    thousands_mark: str = ""  # where it is beyond doubt, as in 1,234.5


def read_numeral(text: str) -> Numeral | None:
    if len(text) > _LONGEST:
        text = text.strip()
    if not text.isascii():
        # Normalising would turn 10² into 102.
        if any(unicodedata.category(sign) == "No" for sign in text):
            return None
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    text = text.strip()
    if len(text) > _LONGEST:
        return None
    if plain := _PLAIN.fullmatch(text):
        value, mark = float(text.replace(",", ".")), plain[1] or plain[2] or ""
        if not math.isfinite(value):
            return None
        return Numeral(value, mark, float(text.replace(mark, "")) if _EITHER.fullmatch(text) else None)
    if grouped := _GROUPED.fullmatch(text):
        whole, thousands, mark, decimals = grouped.groups("")
        return Numeral(float(f"{whole.replace(thousands, '')}.{decimals}0"), mark, thousands_mark=thousands)
    return None
