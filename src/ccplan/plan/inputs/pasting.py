"""Cells copied from a spreadsheet, into a design’s table."""

import csv
import io
from typing import Any

from msgspec.structs import replace

from ccplan.core.limits import MOST_ROWS
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.parsing import Kind
from ccplan.plan.inputs.fields import Rows, Value, entered

_LONGEST = 20_000


def _is_number(text: str) -> bool:
    return any(not isinstance(entered(text, kind), str) for kind in (Kind.HIGH_SHARE, Kind.NUMBER))


def _values(cells: list[str], kind: Kind | None) -> list[Value]:
    if kind is None:
        return list(cells)
    as_proportions = [entered(cell, Kind.PROPORTION) for cell in cells]
    # One 0.3 is ambiguous; a whole column with nothing above 1 is a column of proportions.
    if (
        kind is Kind.SHARE
        and len(cells) > 1
        and not any("%" in cell for cell in cells)
        and all(not isinstance(value, str) and value < 1 for value in as_proportions)
    ):
        return as_proportions
    return [entered(cell, kind) for cell in cells]


def pasted(
    table: Rows, rows: tuple[Any, ...], text: str, at_row: int = 0, at_column: int = 0
) -> tuple[Any, ...]:
    """Fills from the given cell. Every column of numbers, pasted from the top, replaces the whole table."""
    too_long = InputError("", _("A table can have up to 30 rows: copy fewer."))
    if len(text) > _LONGEST:
        raise too_long
    lines = [
        [cell.strip() for cell in line] for line in csv.reader(io.StringIO(text, newline=""), delimiter="\t")
    ]
    lines = [line for line in lines if any(line)]
    if not lines:
        raise InputError("", _("There is nothing to paste: copy the cells in a spreadsheet first."))
    width = max(max(index for index, cell in enumerate(line) if cell) for line in lines) + 1
    lines = [(line + [""] * width)[:width] for line in lines]
    has_numbers = any(_is_number(cell) for line in lines[1:] for cell in line)
    if has_numbers and not any(map(_is_number, lines[0])):
        del lines[0]  # headings
    columns: list[tuple[str, Kind | None]] = [
        ("name", None),
        *((n, f.kind) for n, f in table.columns.items()),
    ]
    numbers_end = len(columns)
    columns += [(name, None) for name in table.remarks]
    if at_column == 0 and width == numbers_end - 1 and all(_is_number(line[0]) for line in lines):
        at_column = 1
    if at_column + width > len(columns):
        raise InputError(
            "", _("The copied cells have too many columns: copy only those that this table has.")
        )
    if at_row + len(lines) > MOST_ROWS:
        raise too_long
    if not table.add_label and at_row + len(lines) > len(rows):
        raise InputError("", _("The copied cells have more rows than this table: copy fewer."))

    is_whole = at_row == 0 and at_column <= 1 and at_column + width >= numbers_end
    result = [*rows, *[table.row()] * (at_row + len(lines) - len(rows))]
    if is_whole and table.add_label:
        result = [replace(row, **dict.fromkeys(table.remarks, "")) for row in result[: len(lines)]]
    for offset, (name, kind) in enumerate(columns[at_column : at_column + width]):
        for index, value in enumerate(_values([line[offset] for line in lines], kind), at_row):
            result[index] = replace(result[index], **{name: value})
    return tuple(result)
