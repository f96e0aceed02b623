"""What calamine does not tell of a sheet: its hidden rows, and the merged cells of an ods file."""

import io
import posixpath
import re
import struct
import zipfile
import zlib
from dataclasses import dataclass, field
from xml.etree import ElementTree

from ccplan.pilot import ole

FAULTS = (KeyError, IndexError, StopIteration, struct.error, zlib.error, EOFError, ElementTree.ParseError)

# A sheet's XML is searched, not parsed: parsing would double the time that a large file takes.
_HIDDEN = re.compile(rb"""hidden\s*=\s*["'](?:1|true)""")
_ROW = re.compile(rb"<(?:\w+:)?row[\s>/][^<]*")
_USUAL_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^>]*hidden="[1t]')
_ROW_NUMBER = re.compile(rb"""\sr\s*=\s*["'](\d+)""")
_ODS_TABLE = re.compile(rb"<table:table[\s>]")
_ODS_ROW = re.compile(rb"<table:table-row(?=[\s>/])([^>]*)")
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell([^>]*)")
_ODS_HIDDEN = re.compile(rb"""table:visibility=["'](?:collapse|filter)""")
_ODS_SPAN = b"number-rows-spanned"
# A ROW record whose flags say that it has no height.
_XLS_HIDDEN = re.compile(
    rb"\x08\x02\x10\x00(..).[\x00\x01].[\x00\x01].{6}[\x20-\x3f\x60-\x7f\xa0-\xbf\xe0-\xff]", re.DOTALL
)
_XLS_SHEET, _XLS_END = 0x85, 0x0A


@dataclass(frozen=True)
class Merge:
    """Cells merged down a column. Rows are counted from 1, and columns from 0."""

    first: int
    last: int
    column: int


@dataclass
class Marks:
    hidden: list[range] = field(default_factory=list)  # row numbers
    merges: list[Merge] = field(default_factory=list)


def read_marks(content: bytes, name: str, place: int) -> Marks:
    """`place` is the sheet's position among all of the workbook's sheets."""
    if not content.startswith(b"PK"):
        return _of_xls(ole.stream(content, ("Workbook", "Book")), place)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {member.replace("\\", "/").lower(): member for member in archive.namelist()}
        if "content.xml" in members:
            return _of_ods(archive.read(members["content.xml"]), place)
        if "xl/workbook.xml" not in members:
            return Marks()
        book, links = (
            ElementTree.fromstring(archive.read(members[member]))
            for member in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        )
        sheets = [tag for tag in book.iter() if tag.tag.rpartition("}")[2] == "sheet"]
        sheet = next((tag for tag in sheets if tag.get("name") == name), sheets[place])
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        target = next(tag.attrib["Target"] for tag in links if tag.get("Id") == link).lower()
        path = posixpath.normpath(posixpath.join("/xl", target))[1:]
        return _of_xlsx(archive.read(members.get(path) or members[target]))


def _of_xlsx(sheet: bytes) -> Marks:
    if not _HIDDEN.search(sheet, max(0, sheet.find(b"sheetData"))):
        return Marks()
    if sheet.count(b"<row") == sheet.count(b'<row r="') > 0 and b"hidden='" not in sheet:
        numbers = list(map(int, _USUAL_HIDDEN_ROW.findall(sheet)))
    else:
        numbers, number = [], 0
        for tag in _ROW.findall(sheet):
            number = int(stated[1]) if (stated := _ROW_NUMBER.search(tag)) else number + 1
            if _HIDDEN.search(tag):
                numbers.append(number)
    return Marks([range(number, number + 1) for number in numbers])


def _of_ods(book: bytes, place: int) -> Marks:
    marks = Marks()
    if _ODS_SPAN not in book and not _ODS_HIDDEN.search(book):
        return marks
    parts = _ODS_ROW.split(_ODS_TABLE.split(book)[place + 1])
    number = 1
    for attributes, cells in zip(parts[1::2], parts[2::2], strict=True):
        repeats = _amount(attributes, b"number-rows-repeated")
        if _ODS_HIDDEN.search(attributes):
            marks.hidden.append(range(number, number + repeats))
        column = 0
        for cell in _ODS_CELL.findall(cells) if _ODS_SPAN in cells else ():
            if (span := _amount(cell, _ODS_SPAN)) > 1:
                marks.merges.append(Merge(number, number + span - 1, column))
            column += _amount(cell, b"number-columns-repeated")
        number += repeats
    return marks


def _amount(attributes: bytes, name: bytes) -> int:
    found = re.search(name + rb"""=["'](\d+)""", attributes) if name in attributes else None
    return int(found[1]) if found else 1


def _of_xls(book: bytes, place: int) -> Marks:
    starts, at, kind = [], 0, 0
    while kind != _XLS_END:
        kind, size = struct.unpack_from("<HH", book, at)
        if kind == _XLS_SHEET:
            starts.append(struct.unpack_from("<I", book, at + 4)[0])
        at += 4 + size
    end = min((start for start in starts if start > starts[place]), default=len(book))
    numbers = (int.from_bytes(row, "little") + 1 for row in _XLS_HIDDEN.findall(book, starts[place], end))
    return Marks([range(number, number + 1) for number in numbers])
