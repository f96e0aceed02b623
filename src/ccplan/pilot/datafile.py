"""Reading a data file once, so that it can be analysed in many ways."""

import stat
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from ccplan.errors import InputError
from ccplan.files import cause_of
from ccplan.i18n import _
from ccplan.pilot import limits, statistical, words
from ccplan.pilot.cells import Cells
from ccplan.pilot.choices import Notation, ReadOptions
from ccplan.pilot.column import Column
from ccplan.pilot.delimited import choose_separator, delimited_rows, row_names_header
from ccplan.pilot.encoding import Encoding, choose_encoding
from ccplan.pilot.foreign import refuse_foreign
from ccplan.pilot.layout import Layout, NoTable, find_table
from ccplan.pilot.numerals import MARKS, read_numeral
from ccplan.pilot.questions import Question
from ccplan.pilot.workbook import Workbook

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SAMPLE_CELLS = 200
_PLAIN_NOTATION = Notation()


@dataclass(frozen=True)
class Source:
    """How a file was read. What does not apply to its format is None or empty."""

    file_name: str
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    encoding: Encoding | None = None
    separator: str | None = None
    header_row: int = 0
    rows: int = 0
    skipped_rows: tuple[int, ...] = ()  # totals, and repeats of the header
    short_rows: tuple[int, ...] = ()  # their last cells are absent, and count as missing
    hidden_rows: tuple[int, ...] = ()  # a workbook hides them, and they were read all the same
    program: str | None = None  # Stata, SPSS or SAS, for a file in its own format
    second_header_row: int = 0  # where the names take two rows, the lower
    has_row_names: bool = False  # the names stood one place to the left of their columns
    footnote_rows: tuple[int, ...] = ()
    sums_row: int = 0  # it has no label, and holds the sums of the columns
    filled_rows: tuple[int, ...] = ()  # they took a value from a merged cell


class DataFile:
    def __init__(self, source: Source, layout: Layout) -> None:
        self.source = replace(
            source,
            header_row=layout.header_row,
            rows=len(layout.row_numbers),
            skipped_rows=tuple(layout.skipped_rows),
            short_rows=tuple(layout.short_rows),
            second_header_row=layout.second_header_row,
            footnote_rows=tuple(layout.footnote_rows),
            sums_row=layout.sums_row,
            filled_rows=_among(layout, [range(row, row + 1) for row in layout.filled_rows]),
        )
        self.row_numbers = layout.row_numbers
        self._cells = _named_columns(layout)
        aliases = dict(zip(layout.columns, layout.aliases, strict=False))
        self._aliases = {
            name: set(map(words.key, aliases.get(cells, ()))) - {""} for name, cells in self._cells.items()
        }
        self._labels = dict(zip(layout.columns, layout.labels, strict=False))
        self._typed_names = Counter(map(words.key, layout.names))
        self._columns: dict[str, tuple[Notation, Column]] = {}
        self.names = tuple(self._cells)

    def has_column(self, name: str) -> bool:
        return bool(self._matches(name))

    def find(self, name: str, field: str = "") -> str:
        """The column's own name: letter case and spaces do not matter. A refusal names `field`."""
        matches = self._matches(name)
        if len(matches) != 1:
            if matches or self._typed_names[words.key(name)] > 1:
                message = _("More than one column is named {name}; the columns are {names}.")
            else:
                message = _("No column is named {name}; the columns are {names}.")
            message = message.format(name=words.quoted(name), names=words.quoted_list(self.names))
            raise Question(field, message, self.names)
        return matches[0]

    def column(self, name: str, notation: Notation = _PLAIN_NOTATION, field: str = "") -> Column:
        if notation.decimal is not None and notation.decimal not in MARKS:
            raise InputError("decimal", _("The decimal mark must be point or comma."))
        found = self.find(name, field)
        remembered = self._columns.get(found)
        if remembered is None or remembered[0] != notation:
            column = Column(found, self._cells[found], self.row_numbers, notation, lambda: self._decimal_mark)
            remembered = self._columns[found] = notation, column
        return remembered[1]

    def label_of(self, name: str, value: str) -> str:
        """What a column shows for a code that the file has labelled; any other value stays as it is."""
        labels = self._labels.get(self._cells[self.find(name)], {}) if self.has_column(name) else {}
        is_label = words.key(value) in map(words.key, labels.values())
        return value if is_label else labels.get(words.key(value), value)

    def _matches(self, name: str) -> list[str]:
        wanted = words.key(name)
        named = [candidate for candidate in self.names if words.key(candidate) == wanted]
        return named or [candidate for candidate in self.names if wanted in self._aliases[candidate]]

    @cached_property
    def _decimal_mark(self) -> str:
        """The one decimal mark that the file shows beyond doubt, or ""."""
        numerals = (
            read_numeral(cell) for cells in self._cells.values() for cell in cells.sample(_SAMPLE_CELLS)
        )
        marks = {numeral.mark for numeral in numerals if numeral and numeral.as_thousands is None} - {""}
        if self.source.separator == "comma" and not marks:
            return "."
        return marks.pop() if len(marks) == 1 else ""


def read_file(path: Path, options: ReadOptions | None = None, expected: Collection[str] = ()) -> DataFile:
    """The format is told from the content, not the name.

    `expected` holds column names that the caller will ask for. They pick the sheet and the code page.
    """
    options = options or ReadOptions()
    if options.header_row is not None and options.header_row < 0:
        raise InputError("header_row", _("Give the row number of the column names, or 0 if there are none."))
    content = _content(path)
    refuse_foreign(content)
    if known := statistical.format_of(content):
        for field in ("sheet", "separator", "header_row"):
            if getattr(options, field) is not None:
                message = _("This does not apply to {program} files.")
                raise InputError(field, message.format(program=known.program))
        layout = statistical.read_table(content, known, options.encoding)
        return DataFile(Source(path.name, program=known.program), layout)
    if content.startswith(_WORKBOOK_SIGNATURES):
        for field, value in (("encoding", options.encoding), ("separator", options.separator)):
            if value is not None:
                raise InputError(field, _("This applies to text files only, and the file is a workbook."))
        return _read_workbook(path.name, Workbook(content), options, expected)
    if options.sheet is not None:
        raise InputError("sheet", _("This applies to workbooks only, and the file is a text file."))
    encoding = choose_encoding(content, options.encoding, expected)
    separator = choose_separator(content, encoding.name, options.separator)
    short_header = row_names_header(content, encoding.name, separator)
    if options.header_row not in (None, short_header):
        short_header = 0
    rows = delimited_rows(content, encoding.name, separator, short_header)
    has_row_names = bool(short_header)
    layout = find_table(
        rows, short_header or options.header_row, must_be_even=has_row_names or separator == "space"
    )
    return DataFile(
        Source(path.name, encoding=encoding, separator=separator, has_row_names=has_row_names), layout
    )


def _content(path: Path) -> bytes:
    try:
        status = path.stat()
        if status.st_size > limits.FILE_BYTES:
            message = _("The file is larger than {limit} MB, which is the most that can be read.")
            raise InputError("FILE", message.format(limit=limits.FILE_BYTES // limits.MEGABYTE))
        if not stat.S_ISREG(status.st_mode) and not stat.S_ISDIR(status.st_mode):
            raise OSError(_("it is not an ordinary file"))  # a device or a pipe might never end
        return path.read_bytes()
    except OSError as error:
        message = _("“{name}” could not be read: {cause}.")
        raise InputError("FILE", message.format(name=path.name, cause=cause_of(error))) from error


def _read_workbook(name: str, book: Workbook, options: ReadOptions, expected: Collection[str]) -> DataFile:
    """The sheet asked for, or else the first with a table that has the expected columns."""
    sheets = book.sheets
    if options.sheet is not None:
        wanted = words.key(options.sheet)
        sheets = tuple(sheet for sheet in sheets if words.key(sheet) == wanted)
        if not sheets:
            message = _("No sheet is named {name}; the sheets are {names}.")
            message = message.format(name=words.quoted(options.sheet), names=words.quoted_list(book.sheets))
            raise Question("sheet", message, book.sheets)
    first: DataFile | None = None
    for sheet in sheets:
        try:
            rows, marks = book.read(sheet)
            layout = find_table(rows, options.header_row, marks.merges)
            data = DataFile(
                Source(name, book.sheets, sheet, hidden_rows=_among(layout, marks.hidden)), layout
            )
        except NoTable:
            if len(sheets) == 1:
                raise
            continue
        if all(map(data.has_column, expected)):
            return data
        first = first or data
    if first is None:
        message = _("No sheet has a table with column names: choose one of {names}, and give its header row.")
        raise Question("sheet", message.format(names=words.quoted_list(book.sheets)), book.sheets)
    return first


def _among(layout: Layout, spans: list[range]) -> tuple[int, ...]:
    """The rows in `spans` that are rows of data."""
    if not spans:
        return ()
    is_in = np.zeros(int(layout.row_numbers[-1]) + 1, dtype=bool)
    for span in spans:
        is_in[span.start : span.stop] = True
    return tuple(layout.row_numbers[is_in[layout.row_numbers]].tolist())


def _named_columns(layout: Layout) -> dict[str, Cells]:
    """Each under a name of its own. Columns with neither a name nor a value are left out."""
    uses = Counter(map(words.key, layout.names))
    columns = {}
    for number, (name, cells) in enumerate(zip(layout.names, layout.columns, strict=True), 1):
        if name and uses[words.key(name)] == 1:
            columns[name] = cells
        elif name:
            columns[_("{name} (column {number})").format(name=name, number=number)] = cells
        elif any("".join(block).strip() for block in cells.text_blocks()):
            columns[_("Column {number}").format(number=number)] = cells
    return columns
