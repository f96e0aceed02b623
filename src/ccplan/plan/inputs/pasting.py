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
from ccplan.plan.inputs.pasted_headings import headed_columns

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


def _destinations(table: Rows, headings: list[str], cells: list[list[str]], at_column: int) -> list[str]:
    """A column goes where its heading says. The others fill what is left, in order."""
    headed = headed_columns(table, headings, [any(map(_is_number, column)) for column in cells])
    are_numbers = [all(map(_is_number, column)) for column in cells]
    if at_column == 0 and len(cells) == len(table.columns) and are_numbers[0]:
        at_column = 1
    columns = ["name", *table.columns, *table.remarks]
    free = (name for name in columns[at_column:] if name not in headed)
    names = [name or next(free, "") for name in headed]
    # Numbers that spill into a column of words mean that the ones before them are out of place too.
    has_spilt = any(
        name in table.remarks and is_numbers and not said
        for name, is_numbers, said in list(zip(names, are_numbers, headed, strict=True))[1:]
    )
    if has_spilt or "" in names:
        raise InputError(
            "", _("The copied cells have too many columns: copy only those that this table has.")
        )
    return names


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
    headings = lines.pop(0) if has_numbers and not any(map(_is_number, lines[0])) else [""] * width
    cells = [[line[offset] for line in lines] for offset in range(width)]
    names = _destinations(table, headings, cells, at_column)
    if at_row + len(lines) > MOST_ROWS:
        raise too_long
    if not table.add_label and at_row + len(lines) > len(rows):
        raise InputError("", _("The copied cells have more rows than this table: copy fewer."))

    is_whole = at_row == 0 and set(table.columns) <= set(names)
    result = [*rows, *[table.row()] * (at_row + len(lines) - len(rows))]
    if is_whole and table.add_label:
        result = [replace(row, **dict.fromkeys(table.remarks, "")) for row in result[: len(lines)]]
    for name, column in zip(names, cells, strict=True):
        kind = table.columns[name].kind if name in table.columns else None
        for index, value in enumerate(_values(column, kind), at_row):
            result[index] = replace(result[index], **{name: value})
    return tuple(result)
