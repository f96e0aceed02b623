"""The rows under a table that are not people: totals, footnotes and unlabelled sums."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ccplan.pilot import words
from ccplan.pilot.cells import Cells, as_text
from ccplan.pilot.numerals import read_numeral

Row = Sequence[object]
NumberedRow = tuple[int, Row]

NOTE_MARK = re.compile(
    r"[*†‡§¶#¹²³]+\s*[^\W\d]{2}|[*†‡§¶#¹²³]+\s+\S+\s+\S|[^\s=]+ ?= ?[^\W\d]"
    r"|(foot)?(notes?|notas?|n\.?b\.?|sources?|fuente|fonte|quelle|key|legend|abbreviations?)\s*(:|$)",
    re.IGNORECASE,
)
_LONGEST_NOTE = 10  # rows
_SURELY_MANY = 8  # rows


def is_total(row: Row, above: list[NumberedRow]) -> bool:
    at, first = next(((at, key) for at, cell in enumerate(row) if (key := words.key(as_text(cell)))), (0, ""))
    # "Total" is also a value, as in a column for the extent of a resection.
    return first.rstrip(":") in words.TOTAL and first not in _keys(above, at)


def is_footnote(last: NumberedRow, above: list[NumberedRow]) -> bool:
    """Prose, with no cell that is a number or a value of its column."""
    number, row = last
    filled = _filled(row)
    if not filled or not above or any(read_numeral(text) is not None for text in filled.values()):
        return False
    table = above[: max(len(above) // 2 + 1, len(above) - _LONGEST_NOTE)]
    if any(words.key(text) in _keys(table, at) for at, text in filled.items()):
        return False
    at, text = next(iter(filled.items()))
    if NOTE_MARK.match(text):
        return True
    if at > min(min(_filled(other), default=at) for _number, other in table):
        return False
    length = len(text.split())
    is_apart = number > above[-1][0] + 1
    column = _keys(table, at)
    if len(filled) == 1 and is_apart and (length > 1 or all(map(read_numeral, column))):
        return True
    # A separator in a sentence splits it into cells.
    longest = max((len(key.split()) for key in column), default=0)
    return length >= max(3, 2 * longest + 1) and (len(filled) < len(table[0][1]) or is_apart)


def is_sums(row: Row, above: list[NumberedRow], stored: Sequence[Cells], pending: list[NumberedRow]) -> bool:
    """Every number is its column's sum, and chance is no explanation.

    `above` holds the nearest rows; `stored` and `pending` together hold all of them.
    """
    filled = _filled(row)
    numerals = {at: numeral for at, text in filled.items() if (numeral := read_numeral(text))}
    labels = filled.keys() - numerals.keys()
    if len(above) < 2 or len(numerals) <= bool(labels) or max(filled) >= len(stored):
        return False
    if any(words.key(filled[at]) in _keys(above, at) - words.MISSING for at in labels):
        return False
    # In a table of counts or a tiny file, a real row may well equal the sum of two others.
    times = 2 if len(above) >= _SURELY_MANY else 3

    def is_outsize(at: int) -> bool:
        largest = max(map(abs, _numbers(_texts(above, at))), default=0)
        return max(numerals[at].value, numerals[at].as_thousands or 0) >= times * largest > 0

    def lacks_label(at: int) -> bool:
        return at not in filled and "" not in (keys := _keys(above, at)) and bool(keys)

    def is_sum(at: int) -> bool:
        texts = [text for block in stored[at].text_blocks() for text in block] + _texts(pending, at)
        total = math.fsum(_numbers(texts))
        decimals = len(re.split("[.,]", filled[at])[-1]) if numerals[at].mark else 0
        slack = 0.5 * 10.0**-decimals  # a sum may be shown rounded
        readings = (numerals[at].value, numerals[at].as_thousands)
        return any(one is not None and math.isclose(one, total, abs_tol=slack) for one in readings)

    is_no_person = any(map(is_outsize, numerals)) or (
        not labels and lacks_label(0) and not _numbers(_texts(above, 0)) and _has_a_count(numerals, above)
    )
    return is_no_person and all(map(is_sum, numerals))


def _has_a_count(places: Iterable[int], above: list[NumberedRow]) -> bool:
    return any(sum(number > 1 for number in _numbers(_texts(above, at))) > 1 for at in places)


def _filled(row: Row) -> dict[int, str]:
    return {at: text for at, cell in enumerate(row) if (text := as_text(cell).strip())}


def _texts(rows: list[NumberedRow], at: int) -> list[str]:
    return [as_text(cell) for _number, row in rows for cell in row[at : at + 1]]


def _keys(rows: list[NumberedRow], at: int) -> set[str]:
    return set(map(words.key, set(_texts(rows, at))))


def _numbers(texts: list[str]) -> list[float]:
    numerals = ((read_numeral(text.strip()), count) for text, count in Counter(texts).items())
    return [numeral.value for numeral, count in numerals if numeral for _each in range(count)]
