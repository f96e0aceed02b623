"""A 2x2 block of counts copied from a spreadsheet or a paper."""

import re
from dataclasses import dataclass, replace
from typing import Self

from ccplan.core.analysis.counts import Counts
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import words
from ccplan.pilot.numerals import read_numeral

_LONGEST = 10_000
_ASIDE = re.compile(r"\s*\([^()]*\)")  # 120 (68.6%), or Cases (n = 175)
_PERCENTAGE = re.compile(r"[0-9.,]+ ?%")
_RULE = re.compile(r"[:-]*--[:-]*")
_UNITS = {"n", "no", "%", "number"}
_NEGATION = re.compile(r"(non|not|no|never|un)[- ]?(.+)")


@dataclass(frozen=True)
class Pasted:
    """Two rows of two counts, and their labels, which are empty where there were none."""

    cells: tuple[int, int, int, int]
    rows: tuple[str, str]
    columns: tuple[str, str]
    is_arranged: bool = False  # the labels settled the layout; if not, the user must check it

    def transposed(self) -> Self:
        a, b, c, d = self.cells
        return replace(self, cells=(a, c, b, d), rows=self.columns, columns=self.rows)

    def with_rows_swapped(self) -> Self:
        a, b, c, d = self.cells
        return replace(self, cells=(c, d, a, b), rows=(self.rows[1], self.rows[0]))

    def with_columns_swapped(self) -> Self:
        return self.transposed().with_rows_swapped().transposed()


def parse_counts(text: str) -> Pasted:
    """With exposed people in the first row and cases in the first column, as far as the labels tell."""
    block = _block(text)
    if _names(block.rows, words.CASE | words.CONTROL) or _names(
        block.columns, words.EXPOSED | words.UNEXPOSED
    ):
        block = block.transposed()
    is_oriented = _names(block.columns, words.CASE | words.CONTROL) or _names(block.rows, words.EXPOSED)
    return _yes_first(block, is_oriented)


def parse_pair_counts(text: str) -> Pasted:
    """With the case's exposure in rows and the control's in columns, exposed first."""
    block = _block(text)
    if _names(block.rows, words.CONTROL) or _names(block.columns, words.CASE):
        block = block.transposed()
    is_oriented = _names(block.rows, words.CASE) or _names(block.columns, words.CONTROL)
    return _yes_first(block, is_oriented, words.CASE | words.CONTROL)


def parse_strata(text: str) -> list[tuple[str, Counts]]:
    """A line a stratum: its name, if any, and four counts. Headings and totals are passed over."""
    if len(text) > _LONGEST:
        raise InputError("", _("This is too much text to be a table of counts."))
    misshapen = InputError("", _("Paste a line for each stratum: its name, if you like, and four counts."))
    lines = [cells for cells in map(_cells, text.splitlines()) if cells]
    if lines and not any(map(read_numeral, lines[0])):
        del lines[0]
    if {len(cells) for cells in lines} not in ({4}, {5}):
        raise misshapen
    strata = [
        ("".join(cells[:-4]), Counts(*map(_count, cells[-4:])))
        for cells in lines
        if words.key(cells[0]) not in words.TOTAL | {"all"}
    ]
    # Five numbers might be a numbered stratum and its counts, or four counts and their total.
    if all(name.isdecimal() and int(name) + sum(c.cells[:3]) == c.cells[3] for name, c in strata):
        raise misshapen
    return strata


def _names(labels: tuple[str, str], vocabulary: frozenset[str]) -> bool:
    keys = [words.key(label) for label in labels]
    return any(key in vocabulary or vocabulary.intersection(key.split()) for key in keys)


def _yes_first(block: Pasted, is_oriented: bool, ignored: frozenset[str] = frozenset()) -> Pasted:
    rows, columns = (_is_yes_first(labels, ignored) for labels in (block.rows, block.columns))
    if rows is False:
        block = block.with_rows_swapped()
    if columns is False:
        block = block.with_columns_swapped()
    return replace(block, is_arranged=is_oriented and rows is not None and columns is not None)


def _is_yes_first(labels: tuple[str, str], ignored: frozenset[str]) -> bool | None:
    first, second = (
        " ".join(word for word in words.key(label).split() if word not in ignored) for label in labels
    )
    for key, other, is_first in ((second, first, True), (first, second, False)):
        if (negation := _NEGATION.fullmatch(key)) and negation[2] == other:
            return is_first
    meanings = words.meaning(first), words.meaning(second)
    # A lone letter proves nothing: F may be for female.
    if meanings[0] == meanings[1] or (None in meanings and min(len(first), len(second)) == 1):
        return None
    return meanings[0] is True or meanings[1] is False


def _block(text: str) -> Pasted:
    if len(text) > _LONGEST:
        raise InputError("", _("This is too much text to be a table of counts."))
    headers: list[str] = []
    labels: list[str] = []
    rows: list[list[int]] = []
    for line in text.splitlines():
        cells = _cells(line)
        first = next((at for at, cell in enumerate(cells) if read_numeral(cell)), None)
        if first is not None:
            labels.append(cells[first - 1] if first else "")
            rows.append([_count(cell) for cell in cells[first:]])
        elif not rows and not {words.key(cell) for cell in cells} <= _UNITS:
            headers.append(line)
    if [len(row) for row in rows] == [4] and not headers:
        rows, labels = [rows[0][:2], rows[0][2:]], ["", ""]
    if len(rows) not in (2, 3) or {len(row) for row in rows} not in ({2}, {3}):
        raise InputError("", _("Paste two rows of two counts; they may have labels and totals."))
    titles = _titles(headers[-1] if headers else "", len(rows[0]))
    rows, labels = _without_total(rows, labels)
    columns, titles = _without_total([list(column) for column in zip(*rows, strict=True)], titles)
    (a, c), (b, d) = columns
    return Pasted((a, b, c, d), (labels[0], labels[1]), (titles[0], titles[1]))


def _titles(line: str, width: int) -> list[str]:
    cells = _cells(line)
    # Split at single spaces, “Cancer No cancer” would look like a corner cell and two titles.
    has_corner = len(cells) == width + 1 and re.search(r"[\t|;]|\S  +\S", line)
    return cells[-width:] if has_corner or len(cells) == width else [""] * width


def _cells(line: str) -> list[str]:
    line = _ASIDE.sub("", line)
    if re.search(r"[\t|;]", line):
        cells = re.split(r"[\t|;]", line)
    elif re.search(r"[0-9]", line):
        cells = re.split(r"\s+(?=[0-9-])", line.strip())
    else:
        cells = re.split(r"\s{2,}", line.strip()) if "  " in line.strip() else line.split()
    tidied = map(words.tidy, cells)
    return [cell for cell in tidied if cell and not _PERCENTAGE.fullmatch(cell) and not _RULE.fullmatch(cell)]


def _count(cell: str) -> int:
    numeral = read_numeral(cell)
    # A count has no decimals, so 1,234 can only be thousands; 1.000 could be either.
    if (
        numeral
        and numeral.as_thousands is not None
        and not (numeral.mark == "." and numeral.value.is_integer())
    ):
        value = numeral.as_thousands
    else:
        value = numeral.value if numeral and numeral.as_thousands is None else -1.0
    if value < 0 or not value.is_integer():
        message = _("{cell} is not a count: paste whole numbers of people.")
        raise InputError("", message.format(cell=words.quoted(cell)))
    return int(value)


def _without_total(lines: list[list[int]], labels: list[str]) -> tuple[list[list[int]], list[str]]:
    named = [at for at, label in enumerate(labels) if words.key(label) in words.TOTAL | {"all"}]
    if len(lines) == 2:
        if named:
            raise InputError("", _("A total stands in place of one group: paste the counts of both groups."))
        return lines, labels
    at = named[0] if named else 2
    parts = lines[:at] + lines[at + 1 :]
    if lines[at] != [first + second for first, second in zip(*parts, strict=True)]:
        raise InputError(
            "", _("The third row or column is not the total of the other two: check the counts.")
        )
    return parts, labels[:at] + labels[at + 1 :]
