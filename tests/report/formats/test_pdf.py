import io
import json
import os
import re
import subprocess
import sys

import pypdf
import pytest
from PySide6.QtGui import QTextCursor, QTextDocument

from ccplan.gui.export.pdf import as_pdf, fill
from ccplan.report.document import Command, Document, Heading, Items, Paragraph, Table

pytestmark = pytest.mark.usefixtures("qapp")

WITH_A_FIGURE = """
import sys
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QGuiApplication, QImage
from ccplan.gui.export.pdf import as_pdf
from ccplan.report.document import *

app, image, png = QGuiApplication([]), QImage(680, 400, QImage.Format.Format_RGB32), QBuffer()
image.fill(0)
image.save(png, "png")
table = Table("Sizes", ("Name", "n"), (("a", "1.5"),))
blocks = (Paragraph("some\\twords " * 60, "Lead."), table, Figure("Power", png.data().data()))
sys.stdout.buffer.write(as_pdf(Document("Title", (), blocks)))
"""


def pages_of(*blocks):
    """The lines of each page, without its number."""
    pages = pypdf.PdfReader(io.BytesIO(as_pdf(Document("Title", (), blocks)))).pages
    lines = [[" ".join(line.split()) for line in page.extract_text().splitlines()] for page in pages]
    return [page[:-1] for page in lines] if len(lines) > 1 else lines


def sizes(rows):
    return Table("Sizes", ("Name", "Cases"), tuple((f"r{n}x", "1.5" if n else "2") for n in range(rows)))


def test_no_line_is_written_twice_or_lost_at_a_page_break():
    words = [f"w{number}x" for number in range(2500)]
    assert re.findall(r"w\d+x", str(pages_of(Paragraph(" ".join(words))))) == words


def test_a_long_table_starts_where_it_is_and_repeats_its_header():
    first, *others = pages = pages_of(Paragraph("Before"), sizes(200))
    assert "r0x 2" in first and len(others) >= 3
    assert {page[0] for page in others} == {"Name Cases"}
    assert re.findall(r"r(\d+)x", str(pages)) == [str(n) for n in range(200)]


def test_a_cell_taller_than_a_page_loses_nothing():
    words = [f"w{number}x" for number in range(1500)]
    pages = pages_of(Table("Notes", ("Name", "n"), ((" ".join(words), "1"),)))
    assert len(pages) > 1 and re.findall(r"w\d+x", str(pages)) == words


def test_pages_end_well_whatever_the_length():
    ending = (Heading("Heading"), Paragraph("These:"), Items(("one", "two")), sizes(4))
    for length in range(18, 76):
        pages = pages_of(*[Paragraph("Text")] * length, *ending, Paragraph("Type:"), Command("ccplan"))
        assert len(pages[-1]) >= 6, length
        for page in pages[:-1]:
            assert len(page) >= 24, length
            assert page[-1] in ("Text", "• one", "• two", "r3x 1.5"), length


def test_a_single_page_has_no_number():
    assert pages_of(Paragraph("Text")) == [["Title", "Text"]]


def test_the_pdf_is_the_same_on_any_screen(tmp_path):
    def drawn(dpi, scale):
        screen = {"name": "a", "width": 800, "height": 600, "logicalDpi": dpi, "logicalBaseDpi": dpi}
        (tmp_path / "screen.json").write_text(json.dumps({"screens": [screen]}))
        settings = {"QT_QPA_PLATFORM": "offscreen:configfile=screen.json", "QT_SCALE_FACTOR": scale}
        command = [sys.executable, "-c", WITH_A_FIGURE]
        pdf = subprocess.check_output(command, cwd=tmp_path, env=os.environ | settings)
        return [page.get_contents().get_data() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]

    assert drawn(96, "1") == drawn(72, "1") == drawn(72, "2")  # macOS reports 72


def test_the_preview_says_when_it_cuts_a_table_short_and_rules_its_foot():
    fill(text := QTextDocument(), Document("Title", (), (sizes(5000),)))
    assert "all 5,000" in text.toPlainText() and "r200x" not in text.toPlainText()
    table = QTextCursor(text.find("r199x")).currentTable()
    rules = [table.cellAt(row, 1).format().toTableCellFormat().bottomBorder() for row in (0, 199, 200)]
    assert [bool(rule) for rule in rules] == [True, False, True]
