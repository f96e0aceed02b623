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
from ccplan.pilot import footer, headings, limits, words
from ccplan.pilot.cells import Cells, as_text
from ccplan.pilot.footer import NumberedRow, Row
from ccplan.pilot.numerals import read_numeral
from ccplan.pilot.sheet_marks import Merge

_SAMPLE_ROWS = 100
_HEADING_SAMPLE_ROWS = 50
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
    second_header_row: int = 0  # where the names take two rows, the lower
    aliases: list[tuple[str, ...]] = field(default_factory=list)  # each column's names in those two rows
    footnote_rows: list[int] = field(default_factory=list)
    sums_row: int = 0
    filled_rows: list[int] = field(default_factory=list)  # they took a value from a merged cell
    labels: list[dict[str, str]] = field(
        default_factory=list
    )  # each column's, by the codes that they replace


def find_table(
    rows: Iterable[Row], header_row: int | None, merges: Sequence[Merge] = (), must_be_even: bool = False
) -> Layout:
    """`must_be_even` refuses a short row: for files in which it is not known which cell is absent."""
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
        layout, taken = Layout(0, _names(header), []), 0
    else:
        index = 0 if header_row else _header_index([row for _number, row in sample])
        number, header = sample[index]
        layout, taken = Layout(number, _names(header), []), index + 1
        if not header_row:
            taken = _join_headings(layout, sample, index)
    layout.columns = [Cells() for _name in layout.names]
    headers = [row for number, row in sample[:taken] if number >= layout.header_row] or [header]
    people: Iterator[NumberedRow] = itertools.chain(sample[taken:], filled)
    _fill(layout, headers, _unmerged(layout, people, merges) if merges else people)
    if must_be_even and layout.short_rows:
        message = _("Row {row} has too few cells, and which is absent cannot be told: type NA in its place.")
        raise InputError("FILE", message.format(row=formatting.count(layout.short_rows[0])))
    if not layout.row_numbers.size:
        raise NoTable("FILE", _("The file has column names but no rows of data below them."))
    return layout


def _names(row: Row) -> list[str]:
    return [words.tidy(as_text(cell)) for cell in row]


def _join_headings(layout: Layout, sample: list[NumberedRow], index: int) -> int:
    """Takes in a second row of names, if there is one. Returns where in `sample` the data start."""
    numbers = [number for number, _row in sample]
    rows = [_names(row) for _number, row in sample[: index + _HEADING_SAMPLE_ROWS]]
    if index + 2 < len(rows) and headings.is_second_heading(rows[index + 1], rows[index + 2 :]):
        upper = index
    elif index and numbers[index - 1] + 1 == numbers[index]:
        if not headings.is_first_heading(rows[index - 1], rows[index]):
            return index + 1
        upper = index - 1
    else:
        return index + 1
    layout.header_row, layout.second_header_row = numbers[upper : upper + 2]
    layout.names, layout.aliases = headings.joined_names(rows[upper], rows[upper + 1])
    return upper + 2


def _unmerged(layout: Layout, rows: Iterator[NumberedRow], merges: Sequence[Merge]) -> Iterator[NumberedRow]:
    """A merged cell holds its value in its first row only, but shows it beside them all."""
    starting: dict[int, list[Merge]] = {}
    for merge in merges:
        starting.setdefault(merge.first, []).append(merge)
    running: list[tuple[Merge, object]] = []
    for number, row in rows:
        if running := [(merge, value) for merge, value in running if number <= merge.last]:
            row = list(row)
            for merge, value in running:
                row[merge.column] = value
            layout.filled_rows.append(number)
        for merge in starting.get(number, ()):
            if 0 <= merge.column < len(row) and row[merge.column] != "":
                running.append((merge, row[merge.column]))
        yield number, row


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
    if len(used) < 2:  # the other columns are mostly empty: merged cells, or ticks
        used = {at for row in rows for at in row}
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


def _fill(layout: Layout, headers: list[Row], rows: Iterator[NumberedRow]) -> None:
    width = len(layout.names)
    named = max((at + 1 for at, name in enumerate(layout.names) if name), default=width)
    could_be_a_person = all(words.meaning(words.key(name)) is not None for name in layout.names if name)
    numbers: list[Codes] = []
    previous: list[NumberedRow] = []
    count = 0
    block = list(itertools.islice(rows, max(_SAMPLE_ROWS, _BLOCK_CELLS // width)))
    while block:
        following = list(itertools.islice(rows, len(block)))
        if len(following) < _SAMPLE_ROWS:  # so that the rows under the table are all in one block
            block, following = block + following, []
            _drop_footer(layout, previous, block)
        if not could_be_a_person:
            layout.skipped_rows += [number for number, row in block if row in headers]
            block = [(number, row) for number, row in block if row not in headers]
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


def _drop_footer(layout: Layout, previous: list[NumberedRow], block: list[NumberedRow]) -> None:
    while block:
        (number, row), pending = block[-1], block[:-1]
        above = previous + pending
        if footer.is_total(row, above):
            layout.skipped_rows.append(number)
        elif footer.is_footnote(block[-1], above[-_SAMPLE_ROWS:]):
            layout.footnote_rows.insert(0, number)
        elif not layout.sums_row and footer.is_sums(row, above[-_SAMPLE_ROWS:], layout.columns, pending):
            layout.sums_row = number
        else:
            return
        block.pop()


def _evened(layout: Layout, number: int, row: Row, named: int) -> Row:
    width = len(layout.names)
    if len(row) > width and not _is_blank(row[named:]):
        # Its values may have slid into the wrong columns.
        message = _("Row {row} has more cells than there are column names: look for a stray separator in it.")
        raise InputError("FILE", message.format(row=formatting.count(number)))
    if len(row) < named:
        layout.short_rows.append(number)
    return [*row[:width], *[""] * (width - len(row))]
