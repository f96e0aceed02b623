"""A table's geometry, the same in every format: column widths, aligned numbers, rows kept together."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from ccplan.report.document import Table

Measure = Callable[[str], float]  # the width of a text, in ems

PADDING = 0.5  # ems on each side of a cell
_ROWS_KEPT_WHOLE = 12
_SLACK = 1.18  # for bold, and for a wider font than the one measured
_NUMBER = re.compile(r"[-+−<>≤≥]?\d[\d,]*((?:\.\d+)?%?(?: \([^()]{1,7}\))?)")
_WIDTHS = {
    letter: width
    for letters, width in (
        (" .,:;'’!|/ijlI", 0.28),
        ("()[]-ftr", 0.33),
        ("mw%MW", 0.89),
        ("ABCDEFGHKNOPQRSUVXY", 0.72),
    )
    for letter in letters
}


@lru_cache(maxsize=4096)
def estimate(text: str) -> float:
    """Near to Arial's widths, for formats whose reader chooses the font."""
    return sum(
        _WIDTHS.get(letter, 1 if unicodedata.east_asian_width(letter) in "WF" else 0.56) for letter in text
    )


def indents(table: Table, measure: Measure = estimate) -> list[list[float]]:
    """For each cell, the ems to leave on its right so that the units of a column stand in line."""
    found = [[0.0] * len(table.header) for _row in table.rows]
    for column in range(table.text_columns, len(table.header)):
        tails = {
            index: measure(number[1])
            for index, row in enumerate(table.rows)
            if (number := _NUMBER.fullmatch(row[column]))
        }
        longest = max(tails.values(), default=0)
        for index, tail in tails.items():
            found[index][column] = longest - tail
    return found


def widths(table: Table, room: float, measure: Measure = estimate) -> list[float]:
    """Ems that add up to `room`. It goes first to whole words, then to short cells, then to long ones."""
    shifts = indents(table, measure)
    wishes = []
    for column, title in enumerate(table.header):
        cells = {row[column]: shift[column] for row, shift in zip(table.rows, shifts, strict=True)}
        words = {word for text in (title, *cells) for word in text.split()}
        word = _SLACK * max(map(measure, words), default=1)
        body = _SLACK * max((measure(text) + shift for text, shift in cells.items()), default=0)
        heading = _SLACK * measure(title)
        steps = [min(word, 7.5), min(word, room / 3), min(body, 10), min(heading / 2 + 1, 10), body, heading]
        wishes.append([max(steps[: count + 1]) + 2 * PADDING for count in range(len(steps))])
    granted = [0.0] * len(wishes)
    for wanted in map(list, zip(*wishes, strict=True)):
        if sum(wanted) > room:
            share = (room - sum(granted)) / (sum(wanted) - sum(granted))
            return [has + share * (wants - has) for has, wants in zip(granted, wanted, strict=True)]
        granted = wanted
    return [has + (room - sum(granted)) / len(granted) for has in granted]


def is_short(table: Table) -> bool:
    """Short enough to be kept on one page."""
    return len(table.rows) <= _ROWS_KEPT_WHOLE


def is_near_an_end(table: Table, row: int) -> bool:
    """Whether a page that ended after this row would leave one or two rows by themselves."""
    return row < 2 or row >= len(table.rows) - 3
