"""The spreadsheet that the proof feeds in, and checks of the documents that come out."""

import zipfile
from pathlib import Path

from proof import check

ODDS_RATIO = (30 * 85) / (15 * 70)
PEOPLE = [(1, 1)] * 30 + [(1, 0)] * 70 + [(0, 1)] * 15 + [(0, 0)] * 85
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_KINDS = f"{_SCHEMAS}/officeDocument/2006/relationships"


def _link(kind: str, target: str) -> str:
    link = f'<Relationship Id="r1" Type="{_KINDS}/{kind}" Target="{target}"/>'
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{link}</Relationships>'


def write_spreadsheet(path: Path) -> Path:
    rows = ["".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in ("case", "exposed"))]
    rows += [f"<c><v>{case}</v></c><c><v>{exposed}</v></c>" for case, exposed in PEOPLE]
    cells = "".join(f"<row>{row}</row>" for row in rows)
    sheets = f'<sheets><sheet name="Data" sheetId="1" xmlns:r="{_KINDS}" r:id="r1"/></sheets>'
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("_rels/.rels", _link("officeDocument", "xl/workbook.xml"))
        book.writestr("xl/workbook.xml", f"<workbook {_MAIN}>{sheets}</workbook>")
        book.writestr("xl/_rels/workbook.xml.rels", _link("worksheet", "worksheets/1.xml"))
        book.writestr("xl/worksheets/1.xml", f"<worksheet {_MAIN}><sheetData>{cells}</sheetData></worksheet>")
    return path


def check_word(path: Path, words: str) -> None:
    with zipfile.ZipFile(path) as document:
        has_figure = any(name.endswith(".png") for name in document.namelist())
        text = document.read("word/document.xml").decode()
    check(has_figure and words in text, f"{path.name} holds a figure and the words '{words}'")


def check_pdf(path: Path) -> None:
    content = path.read_bytes()
    is_whole = content.startswith(b"%PDF") and b"%%EOF" in content[-16:]
    check(
        is_whole and b"/FontFile" in content and b"/Subtype /Image" in content,
        f"{path.name} has text and a figure",
    )
