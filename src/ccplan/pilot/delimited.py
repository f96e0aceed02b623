"""The rows of a text file: CSV, TSV, or columns separated by spaces."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ccplan import formatting
from ccplan.core.work import checkpoint
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits, words
from ccplan.pilot.footer import NOTE_MARK
from ccplan.pilot.numerals import read_numeral

# A comma is also a decimal mark, so those before it win a tie. Spaces are a last resort.
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}

_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_QUOTED_OR_DECIMAL = re.compile(r'"[^"]*"|(?<=\d),(?=\d)')
_QUOTED_ROW_NAME = re.compile(r'"\d+"[^"]{2}|"\d+"."[^"]*"[^"]{2}')
_IDENTIFIER = re.compile(
    r"id$|^id|^(no|nr|n)$|num|name|nom|code|subj|patient|person|particip|record|serial|obs", re.IGNORECASE
)
_MOST_TITLE_ROWS = 5
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 200
_ROWS_A_CHECKPOINT = 5_000


def choose_separator(content: bytes, encoding: str, chosen: str | None) -> str:
    """The name of the separator that splits the most rows into the same number of cells."""
    names = {sign: name for name, sign in SEPARATORS.items()}
    if chosen is not None:
        if chosen not in SEPARATORS and chosen not in names:
            raise InputError("separator", _("The separator must be comma, semicolon, tab, bar or space."))
        return names.get(chosen, chosen)
    lines = _first_lines(content, encoding)
    declared = _DECLARED.fullmatch(lines[0]) if lines else None
    if declared and declared[1] in names:
        return names[declared[1]]

    def agreement(name: str) -> int:
        widths = Counter(len(row) for row in _sample(lines, name) if len(row) > 1)
        return max(widths.values(), default=0)

    scores = {name: agreement(name) for name in SEPARATORS}
    by_spaces = scores.pop("space")
    best = max(scores, key=scores.__getitem__)
    filled = [line for line in lines[:_SAMPLE_ROWS] if line.strip()]
    if 2 * by_spaces < len(filled):
        return best
    # Commas that are all decimal marks, or inside quoted cells, separate nothing.
    separated = sum(SEPARATORS[best] in _QUOTED_OR_DECIMAL.sub("", line) for line in filled)
    return "space" if not separated or 2 * scores[best] < by_spaces - 1 else best


def row_names_header(content: bytes, encoding: str, separator: str) -> int:
    """The row of column names if it lacks one for the first column, as R's write.table leaves it; or 0."""
    lines = _first_lines(content, encoding)
    rows = [(number, row) for number, row in enumerate(_sample(lines, separator), 1) if any(row)]
    if len(rows) < 3:
        return 0
    width = len(rows[-1][1])
    index = max((at for at, (_number, row) in enumerate(rows) if len(row) != width), default=len(rows))
    if index > min(_MOST_TITLE_ROWS, len(rows) - 3):
        return 0
    number, header = rows[index]
    body = [row for _number, row in rows[index + 1 :]]
    columns = list(zip(*body, strict=True))
    if len(header) != width - 1 or not all(header) or not all(columns[0]) or len(set(columns[0])) < len(body):
        return 0
    if 2 * sum(map(bool, columns[-1])) <= len(body):  # a separator at the end of each row
        return 0
    if all(line.startswith('"') for line in lines[number - 1 : number + 1]) and _QUOTED_ROW_NAME.match(
        lines[number]
    ):
        return number
    # A short title may stand over the real names.
    is_data = any(read_numeral(column[0]) for column in columns) or all(
        words.key(column[0]) in map(words.key, column[1:]) for column in columns[1:]
    )
    if not is_data or (read_numeral(body[1][0]) and not read_numeral(body[0][0])):
        return 0
    # If the first name suits the first column, and not the second, it is the last column that has none.
    return 0 if _IDENTIFIER.search(header[0]) and len(set(columns[1])) < len(body) else number


def delimited_rows(
    content: bytes, encoding: str, separator: str, short_header: int = 0
) -> Iterator[list[str]]:
    """`short_header` is a row that is given an empty first cell."""
    limits.check_size(max(content.count(b"\n"), content.count(b"\r")) - 1, 1)
    stream = io.BytesIO(content)
    lines: list[str] = []  # of the row being read

    def noted() -> Iterator[str]:
        for line in text:
            lines.append(line)
            yield line

    text = _opened(stream, encoding)
    # Strict, because a stray quotation mark would otherwise swallow the rows after it unseen.
    reader = _reader(noted(), separator, strict=True)
    width = 0
    for number in itertools.count(1):
        try:
            row = next(reader, None)
        except csv.Error as error:
            if not (row := _loosely_quoted(lines, separator, width)):
                message = _("Row {row} has a quotation mark that is not closed, or a cell too long to read.")
                raise InputError("FILE", message.format(row=formatting.count(number))) from error
        if row is None:
            return
        lines.clear()
        width = len(row) or width
        if number % _ROWS_A_CHECKPOINT == 0:
            checkpoint(stream.tell() / len(content))
        yield ["", *row] if number == short_header else row


def _loosely_quoted(lines: list[str], separator: str, width: int) -> list[str]:
    """A row with a cell such as `"Big" Joe`, if its quotation marks swallow no line and no cell."""
    rows = _sample([*lines, "\n"], separator) if len(lines) == 1 else []
    return rows[0] if len(rows) == 2 and len(rows[0]) >= width else []


def _reader(lines: Iterable[str], separator: str, strict: bool) -> Iterator[list[str]]:
    if separator == "space":
        lines = map(_spaced, lines)
    return csv.reader(lines, delimiter=SEPARATORS[separator], skipinitialspace=True, strict=strict)


def _spaced(line: str) -> str:
    line = line.replace("\t", " ").strip()
    if line.startswith(("*", "†", "# ", "Note:", "Source:")) and NOTE_MARK.match(line):
        return '"' + line.replace('"', '""') + '"'  # a footnote stays in one piece
    return line.replace('\\"', '""')  # R's way to put a quotation mark in a cell


def _first_lines(content: bytes, encoding: str) -> list[str]:
    text = _opened(io.BytesIO(content), encoding).read(_SAMPLE_CHARACTERS)
    lines = list(io.StringIO(text, newline=""))
    return lines[:-1] if len(text) == _SAMPLE_CHARACTERS and len(lines) > 1 else lines


def _sample(lines: list[str], separator: str) -> list[list[str]]:
    try:
        return list(itertools.islice(_reader(lines, separator, strict=False), _SAMPLE_ROWS))
    except csv.Error:
        return []


def _opened(stream: io.BytesIO, encoding: str) -> io.TextIOWrapper:
    text = io.TextIOWrapper(stream, encoding, newline="")
    if text.read(1) != "\ufeff":
        text.seek(0)
    return text
