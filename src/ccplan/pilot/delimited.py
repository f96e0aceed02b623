"""The rows of a CSV or TSV file."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from ccplan import formatting
from ccplan.core.work import checkpoint
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits

# A comma comes last because it is also a decimal mark, so the others win a tie.
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}

_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 200
_ROWS_A_CHECKPOINT = 5_000


def choose_separator(content: bytes, encoding: str, chosen: str | None) -> str:
    """The name of the separator that splits the most rows into the same number of cells."""
    names = {sign: name for name, sign in SEPARATORS.items()}
    if chosen is not None:
        if chosen not in SEPARATORS and chosen not in names:
            raise InputError("separator", _("The separator must be comma, semicolon, tab or bar."))
        return names.get(chosen, chosen)
    lines = list(io.StringIO(_opened(io.BytesIO(content), encoding).read(_SAMPLE_CHARACTERS), newline=""))
    declared = _DECLARED.fullmatch(lines[0]) if lines else None
    if declared and declared[1] in names:
        return names[declared[1]]

    def agreement(name: str) -> int:
        try:
            rows = csv.reader(lines, delimiter=SEPARATORS[name], skipinitialspace=True)
            widths = Counter(len(row) for row in itertools.islice(rows, _SAMPLE_ROWS) if len(row) > 1)
        except csv.Error:
            return 0
        return max(widths.values(), default=0)

    return max(SEPARATORS, key=agreement)


def delimited_rows(content: bytes, encoding: str, separator: str) -> Iterator[list[str]]:
    limits.check_size(max(content.count(b"\n"), content.count(b"\r")) - 1, 1)
    stream = io.BytesIO(content)
    # Strict, because a stray quotation mark would otherwise swallow the rows after it unseen.
    reader = csv.reader(
        _opened(stream, encoding), delimiter=SEPARATORS[separator], skipinitialspace=True, strict=True
    )
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if number % _ROWS_A_CHECKPOINT == 0:
                checkpoint(stream.tell() / len(content))
            yield row
    except csv.Error as error:
        message = _("Row {row} has a quotation mark that is not closed, or a cell too long to read.")
        raise InputError("FILE", message.format(row=formatting.count(number + 1))) from error


def _opened(stream: io.BytesIO, encoding: str) -> io.TextIOWrapper:
    text = io.TextIOWrapper(stream, encoding, newline="")
    if text.read(1) != "\ufeff":
        text.seek(0)
    return text
