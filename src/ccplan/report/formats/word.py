"""A Word file with real headings, tables and numbered captions."""

import io
import re
from collections import Counter
from datetime import UTC, datetime
from typing import Any

import docx
from docx.document import Document as WordDocument
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph as WordParagraph

from ccplan.report.document import Command, Document, Figure, Heading, Items, Paragraph, Table
from ccplan.report.formats.shared import caption_pattern, reads_right_to_left, writable

_TEXT_WIDTH = 160  # mm, on A4
_INK = RGBColor(0x17, 0x40, 0x5C)
_RIGHT_TO_LEFT = re.compile(
    "([\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]+(?:[ ،,.:-]+[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]+)*)"
)


def as_docx(document: Document) -> bytes:
    word = _blank(document)
    _write(word.add_paragraph(style="Title"), document.title)
    for line in document.byline:
        _write(word.add_paragraph(), line)
    seen: Counter[type] = Counter()
    for block in document.blocks:
        seen[type(block)] += 1
        match block:
            case Heading(text, level):
                word.add_heading(text, level)
            case Paragraph(text, lead):
                paragraph = word.add_paragraph()
                if lead:
                    paragraph.add_run(lead + " ").bold = True
                _write(paragraph, text)
            case Items(items, is_numbered):
                for item in items:
                    _write(word.add_paragraph(style="List Number" if is_numbered else "List Bullet"), item)
            case Command(text):
                word.add_paragraph(text, style="Command")
            case Table():
                _caption(word, block, seen[Table]).paragraph_format.keep_with_next = True
                _table(word, block)
            case Figure(caption, png):
                picture = word.add_picture(io.BytesIO(png), width=Mm(_TEXT_WIDTH - 10))
                picture._inline.docPr.set("descr", caption)
                word.paragraphs[-1].paragraph_format.keep_with_next = True
                _caption(word, block, seen[Figure])
    stream = io.BytesIO()
    word.save(stream)
    return stream.getvalue()


def _blank(document: Document) -> WordDocument:
    word = docx.Document()
    about = word.core_properties
    # Word allows these properties 255 characters; the whole text is on the first page.
    about.title, about.author = writable(document.title)[:255], writable("; ".join(document.byline))[:255]
    about.comments = about.last_modified_by = ""
    about.created = about.modified = datetime.now(UTC)
    page = word.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(25)
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    footer.paragraph_format.tab_stops.clear_all()
    _field(footer, "PAGE", "1")

    for name in ("Command", "Table Text", "Table Note"):
        word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = word.styles["Normal"]
    for name, size, before, after in (
        ("Normal", 11, 0, 6),
        ("Title", 20, 0, 8),
        ("Heading 1", 14, 16, 4),
        ("Heading 2", 12, 10, 2),
        ("Caption", 10, 10, 4),
        ("Command", 9, 0, 6),
        ("Table Text", 10, 2, 2),
        ("Table Note", 9, 4, 10),
    ):
        style = word.styles[name]
        style.font.size = Pt(size)
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
        if name in ("Title", "Heading 1", "Heading 2", "Caption"):
            style.font.color.rgb = _INK
    word.styles["Normal"].font.name = "Calibri"
    word.styles["Normal"].paragraph_format.line_spacing = 1.1
    word.styles["Command"].font.name = "Consolas"
    return word


def _add(parent: Any, tag: str, **attributes: str) -> Any:
    element = OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})
    parent.append(element)
    return element


def _field(paragraph: WordParagraph, instruction: str, shown: str) -> None:
    """A number that Word keeps up to date."""
    _add(paragraph.add_run()._r, "w:fldChar", fldCharType="begin")
    _add(paragraph.add_run()._r, "w:instrText").text = instruction
    _add(paragraph.add_run()._r, "w:fldChar", fldCharType="separate")
    paragraph.add_run(shown)
    _add(paragraph.add_run()._r, "w:fldChar", fldCharType="end")


def _write(paragraph: WordParagraph, text: str, bold: bool | None = None) -> None:
    """Word orders Arabic and Hebrew words rightly only in runs that are marked as such."""
    if reads_right_to_left(paragraph.text + text):
        paragraph._p.get_or_add_pPr().insert_element_before(
            OxmlElement("w:bidi"), "w:spacing", "w:ind", "w:jc"
        )
    for index, part in enumerate(_RIGHT_TO_LEFT.split(writable(text))):
        if part:
            run = paragraph.add_run(part)
            run.bold, run.font.rtl = bold, index % 2 == 1 or None


def _caption(word: WordDocument, block: Table | Figure, number: int) -> WordParagraph:
    paragraph = word.add_paragraph(style="Caption")
    before, after = caption_pattern(block).split("{number}")
    paragraph.add_run(before)
    _field(paragraph, f"SEQ {type(block).__name__} \\* ARABIC", str(number))
    paragraph.add_run(after.format(caption=block.caption))
    return paragraph


def _table(word: WordDocument, content: Table) -> None:
    table = word.add_table(0, len(content.header), style="Table Grid")
    style = word.styles["Table Text"]
    for index, cells in enumerate((content.header, *content.rows), -1):
        row = table.add_row()
        _add(row._tr.get_or_add_trPr(), "w:cantSplit")
        if index < 0:
            _add(row._tr.get_or_add_trPr(), "w:tblHeader")
        for column, (cell, text) in enumerate(zip(row.cells, cells, strict=True)):
            paragraph = cell.paragraphs[0]
            paragraph.style = style
            paragraph.paragraph_format.keep_with_next = index < len(content.rows) - 1 or bool(content.note)
            _write(paragraph, text, bold=index < 0 or (index, column) in content.marked or None)
            if column >= content.text_columns:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if index < 0:
                _add(cell._tc.get_or_add_tcPr(), "w:shd", val="clear", color="auto", fill="E8EEF2")
    if content.note:
        word.add_paragraph(content.note, style="Table Note")
