"""The sheets and rows of an xlsx, xls or ods file."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ccplan.core.work import checkpoint
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import foreign, limits, sheet_marks
from ccplan.pilot.sheet_marks import Marks, Merge

_ROWS_A_CHECKPOINT = 5_000


class Workbook:
    def __init__(self, content: bytes) -> None:
        self._content = content
        with _refusing_damage():
            if content.startswith(b"PK"):
                _check_unpacked_size(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
        self.sheets = tuple(sheet.name for sheet in sheets)  # hidden ones last

    def read(self, name: str) -> tuple[Iterator[Sequence[object]], Marks]:
        """From the sheet's first row, so that row numbers are those on the user's screen."""
        checkpoint(0.0)
        place = self._book.sheet_names.index(name)
        with _refusing_damage(), ThreadPoolExecutor(1) as pool:
            # Both unpack the sheet, and neither holds the interpreter while it does.
            search = pool.submit(sheet_marks.read_marks, self._content, name, place)
            sheet = self._book.get_sheet_by_name(name)
            marks = search.result()
        if sheet.start is None or sheet.end is None:
            return iter(()), marks
        limits.check_size(sheet.end[0] + 1, sheet.width)
        for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
            if bottom > top:
                marks.merges.append(Merge(top + 1, bottom + 1, left))
        # Rows start at the first column that holds anything.
        marks.merges = [replace(merge, column=merge.column - sheet.start[1]) for merge in marks.merges]
        return _rows(sheet, sheet.end[0] + 1), marks


def _rows(sheet: CalamineSheet, height: int) -> Iterator[Sequence[object]]:
    for index, row in enumerate(sheet.iter_rows()):
        if index % _ROWS_A_CHECKPOINT == 0:
            checkpoint(index / height)
        yield row


def _check_unpacked_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            message = _("The workbook unpacks to more than {limit} MB: save the sheet you need as CSV.")
            raise InputError("FILE", message.format(limit=limits.UNPACKED_BYTES // limits.MEGABYTE))


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except PasswordError as error:
        raise InputError("FILE", _(foreign.PASSWORD)) from error
    except BaseException as error:
        # A panic in the Rust reader arrives as a class that cannot be imported and is not an Exception.
        is_panic = type(error).__name__ == "PanicException"
        unreadable = (CalamineError, zipfile.BadZipFile, OSError, ValueError, NotImplementedError)
        if not is_panic and not isinstance(error, unreadable + sheet_marks.FAULTS):
            raise
        if "limit exceeded" in str(error):
            message = _("The sheet spans too many cells: delete any stray cells far from the table.")
        else:
            message = _("The file is damaged, or is not an xlsx, xls or ods workbook.")
        raise InputError("FILE", message) from error
