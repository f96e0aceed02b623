"""Which rows are to be analysed, and how many people each stands for."""

import numpy as np

from ccplan import formatting
from ccplan.core.analysis.model import Codes, Flags, Floats
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits, words
from ccplan.pilot.choices import Choices
from ccplan.pilot.column import Column
from ccplan.pilot.datafile import DataFile


def kept_rows(data: DataFile, choices: Choices) -> Flags:
    """All but those that the researcher has asked to leave out."""
    kept = np.ones(len(data.row_numbers), dtype=bool)
    if choices.skip_hidden:
        kept &= ~np.isin(data.row_numbers, data.source.hidden_rows)
    for name, value in choices.leave_out:
        kept &= ~rows_with(data.column(name, field="leave_out"), value)
    if choices.once_by:
        kept &= ~repeats(data.column(choices.once_by, field="once_by").identities, kept)
    if not kept.any():
        raise InputError("leave_out", _("Every row has been left out."))
    return kept


def rows_with(column: Column, value: str) -> Flags:
    spellings, codes = column.spellings
    found: Flags = np.array([words.key(one) == words.key(value) for one in spellings])[codes]
    if not found.any():
        message = _("The column {column} has no value {value}.")
        raise InputError(
            "leave_out", message.format(column=words.quoted(column.name), value=words.quoted(value))
        )
    return found


def repeats(codes: Codes, among: Flags) -> Flags:
    """The rows whose code an earlier row has too."""
    repeated = among & (codes >= 0)
    places = np.flatnonzero(repeated)
    repeated[places[np.unique(codes[places], return_index=True)[1]]] = False
    return repeated


def counts_in(column: Column, role: str) -> Floats:
    """A blank is refused: to take it for 0, or to drop its row, would be a guess."""
    counts = column.numbers()
    wrong = ~(counts >= 0) | (counts != counts.round())
    if wrong.any():
        message = _(
            "The column {column} must hold a whole number of people in every row, and row {row} does not."
        )
        row = column.first_row(wrong.astype(np.intp), 1)
        raise InputError(role, message.format(column=words.quoted(column.name), row=row))
    if not 0 < counts.sum() <= limits.ROWS:
        message = _("The counts in the column {column} must add up to between 1 and {most} people.")
        raise InputError(
            role, message.format(column=words.quoted(column.name), most=formatting.count(limits.ROWS))
        )
    return counts


def combined(columns: list[Codes]) -> Codes:
    """A code for each combination of values."""
    codes = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        codes = np.unique(codes * (column.max() + 2) + column + 1, return_inverse=True)[1]
    return codes
