"""How much a data file may hold. Past a limit the answer is a quick refusal, not a long wait."""

from ccplan import formatting
from ccplan.errors import InputError
from ccplan.i18n import _

MEGABYTE = 1_000_000
FILE_BYTES = 250 * MEGABYTE
UNPACKED_BYTES = 250 * MEGABYTE
ROWS = 2_000_000
COLUMNS = 1_000
CELLS = 50_000_000
CATEGORIES = 30
TERMS = 100
MODEL_CELLS = 30_000_000  # rows times terms


def check_size(rows: int, columns: int) -> None:
    for amount, limit, message in (
        (rows, ROWS, _("The file has more than {limit} rows, which is the most that can be read.")),
        (columns, COLUMNS, _("The file has more than {limit} columns: save a copy with those you need.")),
        (rows * columns, CELLS, _("The file has more than {limit} cells: save a copy with fewer columns.")),
    ):
        if amount > limit:
            raise InputError("FILE", message.format(limit=formatting.count(limit)))
