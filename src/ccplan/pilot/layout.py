"""Finding the table among a sheet's rows: its header, its people and the rows that are neither."""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ccplan import formatting
from ccplan.core.analysis.model import Codes
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits, words
from ccplan.pilot.cells import Cells, as_text
from ccplan.pilot.numerals import read_numeral

Row = Sequence[object]
NumberedRow = tuple[int, Row]

_SAMPLE_ROWS = 100
_BLOCK_CELLS = 4_000  # few enough to stay in the processor's cache


class NoTable(InputError):
    """A sheet with nothing that looks like data, such as a cover sheet."""


@dataclass(eq=False)
class Layout:
    header_row: int  # counted from 1, as a spreadsheet does; 0 where there is none
    names: list[str]
    columns: list[Cells]
    row_numbers: Codes = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    skipped_rows: list[int] = field(default_factory=list)  # totals, and repeats of the header
    short_rows: list[int] = field(default_factory=list)  # fewer cells than the header has names


def find_table(rows: Iterable[Row], header_row: int | None) -> Layout:
    filled: Iterator[NumberedRow] = (
        (number, row) for number, row in enumerate(rows, 1) if not _is_blank(row)
    )
    first = header_row or 1
    filled = itertools.dropwhile(lambda numbered: numbered[0] < first, filled)
    sample = list(itertools.islice(filled, _SAMPLE_ROWS))
    limits.check_size(len(sample), max((len(row) for _number, row in sample), default=0))
    if header_row and (not sample or sample[0][0] != header_row):
        message = _("Row {row} is empty, so it cannot hold the column names.")
        raise NoTable("header_row", message.format(row=formatting.count(header_row)))
    if not sample:
        raise NoTable("FILE", _("The file holds no data."))
    if header_row == 0:
        header: Row = [""] * max(len(row) for _number, row in sample)
    else:
        index = 0 if header_row else _header_index([row for _number, row in sample])
        (header_row, header), sample = sample[index], sample[index + 1 :]
    layout = Layout(header_row, [words.tidy(as_text(cell)) for cell in header], [Cells() for _cell in header])
    _fill(layout, header, itertools.chain(sample, filled))
    if not layout.row_numbers.size:
        raise NoTable("FILE", _("The file has column names but no rows of data below them."))
    return layout


def _is_blank(row: Row) -> bool:
    for cell in row:
        if not isinstance(cell, str):
            return False
        # Besides spaces: the end-of-file sign of old programs, and a code fence copied with a table.
        if cell.strip(" \t\r\n\xa0\x00\x1a") and not cell.startswith("```"):
            return False
    return True


def _header_index(sample: list[Row]) -> int:
    """Of the rows above the data, the first that names the most columns."""
    rows = [{at: key for at, cell in enumerate(row) if (key := words.key(as_text(cell)))} for row in sample]
    lower_half = rows[len(rows) // 2 :]
    usage = Counter(at for row in lower_half for at in row)
    used = {at for at, count in usage.items() if 2 * count >= len(lower_half)}
    if max(map(len, rows)) < 2:
        message = _("The file has only one column: separate its columns with commas, semicolons or tabs.")
        raise NoTable("FILE", message)
    best, most = None, 1
    for index, row in enumerate(rows):
        named = len(used & row.keys())
        if 2 * named > len(used) and _is_data(row, rows[index + 1 :]):
            break
        is_caption = next(iter(row.values()), "").endswith(":")
        if named > most and not is_caption:
            best, most = index, named
    if best is None:
        message = _("No row of column names was found: give its row number, or 0 if there is none.")
        raise NoTable("header_row", message)
    return best


def _is_data(row: dict[int, str], below: list[dict[int, str]]) -> bool:
    def is_value(at: int, key: str) -> bool:
        if read_numeral(key) is not None or key in words.MISSING:
            return True
        # A column named "case" may well hold the word "case".
        is_also_a_name = key in words.CASE | words.EXPOSED
        return not is_also_a_name and any(other.get(at) == key and other != row for other in below)

    return 2 * sum(itertools.starmap(is_value, row.items())) > len(row)


def _fill(layout: Layout, header: Row, rows: Iterator[NumberedRow]) -> None:
    width = len(header)
    named = max((at + 1 for at, name in enumerate(layout.names) if name), default=width)
    could_be_a_person = all(words.meaning(words.key(name)) is not None for name in layout.names if name)
    numbers: list[Codes] = []
    previous: list[NumberedRow] = []
    count = 0
    block = list(itertools.islice(rows, max(_SAMPLE_ROWS, _BLOCK_CELLS // width)))
    while block:
        following = list(itertools.islice(rows, len(block)))
        while block and not following and _is_total(block[-1][1], previous + block[:-1]):
            layout.skipped_rows.append(block.pop()[0])
        if not could_be_a_person:
            layout.skipped_rows += [number for number, row in block if row == header]
            block = [(number, row) for number, row in block if row != header]
        count += len(block)
        limits.check_size(count, width)
        if block:
            even = [
                row if len(row) == width else _evened(layout, number, row, named) for number, row in block
            ]
            for column, cells in zip(layout.columns, zip(*even, strict=True), strict=True):
                column.extend(cells)
            numbers.append(np.array([number for number, _row in block], dtype=np.intp))
        previous, block = block, following
    layout.skipped_rows.sort()
    if numbers:
        layout.row_numbers = np.concatenate(numbers)


def _is_total(row: Row, above: list[NumberedRow]) -> bool:
    at, first = next(((at, key) for at, cell in enumerate(row) if (key := words.key(as_text(cell)))), (0, ""))
    # "Total" is also a value, as in a column for the extent of a resection.
    return first.rstrip(":") in words.TOTAL and not any(
        words.key(as_text(cell)) == first for _number, other in above for cell in other[at : at + 1]
    )


def _evened(layout: Layout, number: int, row: Row, named: int) -> Row:
    width = len(layout.names)
    if len(row) > width and not _is_blank(row[named:]):
        # Its values may have slid into the wrong columns.
        message = _("Row {row} has more cells than there are column names: look for a stray separator in it.")
        raise InputError("FILE", message.format(row=formatting.count(number)))
    if len(row) < named:
        layout.short_rows.append(number)
    return [*row[:width], *[""] * (width - len(row))]
