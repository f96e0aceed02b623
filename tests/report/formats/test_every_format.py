import base64
import re

import pytest
from exported import AWKWARD, squeezed, text_of
from plans import plan_with
from PySide6.QtGui import QImage

from ccplan.gui import theme
from ccplan.gui.export.writing import export_without_window, write_document
from ccplan.report.document import Document, Heading, Items, Paragraph, Table
from ccplan.report.formats import clipboard, table_layout
from ccplan.report.formats.html import as_html


@pytest.mark.parametrize("ending", [".docx", ".pdf", ".html", ".md"])
def test_text_stays_text_in_every_kind_of_block(qapp, tmp_path, ending):
    blocks = (
        Heading(AWKWARD),
        Paragraph(AWKWARD, AWKWARD),
        Items((AWKWARD,)),
        Table(AWKWARD, (AWKWARD,), ((AWKWARD,),), AWKWARD),
        Paragraph("x\x01y\n# z"),
    )
    write_document(Document(AWKWARD, (AWKWARD, "1. دراسة الحالات"), blocks), path := tmp_path / f"a{ending}")
    text = text_of(path)
    assert squeezed(text).count(squeezed(AWKWARD)) == 10 and "# z" in text
    if ending != ".pdf":  # a PDF holds Arabic as shaped glyphs
        assert "1. دراسة الحالات" in text and "x\ufffdy" in text


def test_html_gives_its_language_and_the_direction_of_arabic():
    page = as_html(Document("1. دراسة ccplan", (), (Paragraph("Texte"),), "pt_BR"))
    assert '<html lang="pt-BR">' in page
    assert re.findall(r'<(\w+) dir="rtl"', page) == ["h1"]


def test_html_is_self_contained_and_its_figure_is_on_white_in_a_dark_theme(qapp, tmp_path):
    theme.apply_theme("dark")
    export_without_window(plan_with(), tmp_path / "out.html")
    theme.apply_theme("light")
    (source,) = re.findall(r'(?:src|href)="([^"]*)"', (tmp_path / "out.html").read_text(encoding="utf-8"))
    image = QImage.fromData(base64.b64decode(source.removeprefix("data:image/png;base64,")))
    assert image.width() > 2000 and image.pixelColor(3, 3).name() == "#ffffff"


def test_a_copied_table_gives_a_spreadsheet_numbers_and_no_formulas():
    table = Table("", ("Stratum", "Cases"), (("=1+1", "12,345"), ("a\tb <i>", "−3")))
    assert clipboard.as_tabbed_text(table) == "Stratum\tCases\n'=1+1\t12345\na b <i>\t-3\n"
    assert "&lt;i&gt;" in clipboard.as_html(table)


def test_the_units_of_a_column_stand_in_line():
    table = Table("", ("Name", "n"), (("1.5", "1.25"), ("2", "1,000"), ("3", "0.5"), ("4", "none")))
    assert table_layout.indents(table, len) == [[0, 0], [0, 3], [0, 1], [0, 0]]


def test_long_text_wraps_before_a_number_or_a_heading_does():
    table = Table("", ("Method", "Controls", "n"), (("word " * 60, "12", "1,204 (80%)"),))
    text, controls, numbers = table_layout.widths(table, 50, lambda text: len(text) / 2)
    assert text + controls + numbers == pytest.approx(50)
    assert text > 33 and controls >= 5 and numbers >= 6.5  # each with an em of padding
