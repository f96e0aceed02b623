"""A Word file with real headings, tables and numbered captions.

Paragraphs and tables are written as XML, in the schema's order: python-docx takes minutes over a long table.
"""

import io
import re
from collections import Counter
from datetime import UTC, datetime
from html import escape
from itertools import pairwise
from typing import Any

from docx.document import Document as WordDocument
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from ccplan.report.document import Command, Document, Figure, Heading, Items, Paragraph, Table
from ccplan.report.formats import table_layout
from ccplan.report.formats.shared import (
    caption_pattern,
    command_lines,
    introduces,
    reads_right_to_left,
    writable,
)
from ccplan.report.formats.word_styles import COMMAND_SIZE, TABLE_SIZE, TEXT_WIDTH, blank

_TWIPS = 20  # to the point
_NARROWER = 0.91  # Calibri's digits, beside Arial's
_STRONG = '<w:rStyle w:val="Strong"/>'
_CLEAR_OF_TABLE = '<w:spacing w:before="200"/>'
_RIGHT_TO_LEFT = re.compile(
    "([\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]+(?:[ ،,.:-]+[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]+)*)"
)


def as_docx(document: Document) -> bytes:
    word = blank(document.language)
    _describe(word, document)
    word.sections[0].footer.paragraphs[0]._p.extend(_parsed(_field("PAGE", "1")))
    _append(word, _paragraph("Title", document.title))
    for line in document.byline:
        _append(word, _paragraph("Author", line))
    seen: Counter[type] = Counter()
    gap = ""
    for block, following in pairwise((*document.blocks, None)):
        assert block is not None
        seen[type(block)] += 1
        match block:
            case Heading(text, level):
                _append(word, _paragraph(f"Heading{level}", text))
            case Paragraph(text, lead):
                runs = (_runs(lead + " ", _STRONG) if lead else "") + _runs(text)
                _append(word, _paragraph("Normal", lead + text, runs, introduces(block, following), gap))
            case Items(items, is_numbered):
                style, count = ("ListNumber", _new_count(word)) if is_numbered else ("ListBullet", "")
                _append(word, "".join(_paragraph(style, item, count=count) for item in items))
            case Command(text):
                _append(word, _paragraph("Command", "", _command(text)))
            case Table():
                _append(word, _caption(block, seen[Table]))
                _table(word, block)
            case Figure(caption, png):
                run = word.add_paragraph(style="Figure").add_run()
                picture = run.add_picture(io.BytesIO(png), width=round(0.9 * TEXT_WIDTH))
                picture._inline.docPr.set("descr", writable(caption))
                _append(word, _caption(block, seen[Figure]))
        # A table style cannot ask for space below the table.
        gap = _CLEAR_OF_TABLE if isinstance(block, Table) and not block.note else ""
    if gap:
        word.add_paragraph()  # Word wants a paragraph after the last table
    stream = io.BytesIO()
    word.save(stream)
    return stream.getvalue()


def _describe(word: WordDocument, document: Document) -> None:
    about = word.core_properties
    # Word allows these properties 255 characters; the whole text is on the first page.
    about.title, about.author = writable(document.title)[:255], writable("; ".join(document.byline))[:255]
    about.comments = about.last_modified_by = ""
    about.created = about.modified = datetime.now(UTC)


def _parsed(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"))


def _append(word: WordDocument, xml: str) -> None:
    for element in _parsed(xml):
        word.element.body[-1].addprevious(element)  # the page's settings come last


def _paragraph(
    style: str, text: str, runs: str = "", keep: bool = False, spacing: str = "", count: str = ""
) -> str:
    """`runs`, if given, are the text already marked up. `keep` holds it on the page of what follows."""
    direction = "<w:bidi/>" if reads_right_to_left(text) else ""
    settings = f'<w:pStyle w:val="{style}"/>{"<w:keepNext/>" * keep}{count}{direction}{spacing}'
    return f"<w:p><w:pPr>{settings}</w:pPr>{runs or _runs(text)}</w:p>"


def _runs(text: str, look: str = "") -> str:
    """Word orders Arabic and Hebrew words rightly only in runs that are marked as such."""
    runs, start = [], '<w:t xml:space="preserve">'
    for index, part in enumerate(_RIGHT_TO_LEFT.split(writable(text))):
        if part:
            settings = look + "<w:rtl/>" * (index % 2)
            words = escape(part).replace("\n", f"</w:t><w:br/>{start}")
            words = words.replace("\t", f"</w:t><w:tab/>{start}")
            runs.append(f"<w:r>{settings and f'<w:rPr>{settings}</w:rPr>'}{start}{words}</w:t></w:r>")
    return "".join(runs)


def _field(instruction: str, shown: str, look: str = "") -> str:
    """A number that Word keeps up to date."""
    parts = (
        '<w:fldChar w:fldCharType="begin"/>',
        f"<w:instrText>{instruction}</w:instrText>",
        '<w:fldChar w:fldCharType="separate"/>',
        f"<w:t>{shown}</w:t>",
        '<w:fldChar w:fldCharType="end"/>',
    )
    return "".join(f"<w:r><w:rPr>{look}</w:rPr>{part}</w:r>" for part in parts)


def _new_count(word: WordDocument) -> str:
    """Lists in one style would otherwise count on from each other."""
    numbering = word.part.numbering_part.element
    shared = numbering.num_having_numId(word.styles["List Number"].element.pPr.numPr.numId.val)
    own = numbering.add_num(shared.abstractNumId.val)
    own.add_lvlOverride(0).add_startOverride(1)
    return f'<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{own.numId}"/></w:numPr>'


def _command(text: str) -> str:
    """Word breaks lines after dashes, and a no-break hyphen or a line break would spoil a copy.

    So the space at which a line should end is widened until it reaches the margin.
    """
    *full, last = command_lines(text)
    letter = 0.55 * COMMAND_SIZE * _TWIPS  # in Consolas; its stand-ins are wider
    return "".join(
        _runs(line) + _runs(" ", f'<w:spacing w:val="{round(TEXT_WIDTH.twips - len(line) * letter)}"/>')
        if len(line) * letter < TEXT_WIDTH.twips
        else _runs(line + " ")
        for line in full
    ) + _runs(last)


def _caption(block: Table | Figure, number: int) -> str:
    before, after = caption_pattern(block).split("{number}")
    stop, end = after.split("{caption}")
    field = _field(f"SEQ {type(block).__name__} \\* ARABIC", str(number), _STRONG)
    runs = _runs(before, _STRONG) + field + _runs(stop, _STRONG) + _runs(block.caption + end)
    return _paragraph("Caption", before, runs, keep=isinstance(block, Table))


def _table(word: WordDocument, content: Table) -> None:
    em = TABLE_SIZE * _TWIPS
    widths = [round(width * em) for width in table_layout.widths(content, TEXT_WIDTH.twips / em)]
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    _append(
        word,
        '<w:tbl><w:tblPr><w:tblStyle w:val="ProtocolTable"/><w:tblW w:w="5000" w:type="pct"/>'
        '<w:tblLayout w:type="fixed"/><w:tblLook w:val="0620" w:firstRow="1" w:lastRow="0" '
        'w:firstColumn="0" w:lastColumn="0" w:noHBand="1" w:noVBand="1"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid></w:tbl>",
    )
    table, marked = word.element.body[-2], set(content.marked)
    indents = [[0.0] * len(widths), *table_layout.indents(content)]
    for index, row in enumerate((content.header, *content.rows), -1):
        if index == len(content.rows) - 1:
            keep = bool(content.note)
        else:
            keep = table_layout.is_short(content) or table_layout.is_near_an_end(content, index)
        cells = []
        for column, (text, width, indent) in enumerate(zip(row, widths, indents[index + 1], strict=True)):
            style = "TableText" if column < content.text_columns else "TableNumber"
            runs = _runs(text, _STRONG if (index, column) in marked else "")
            shift = f'<w:ind w:right="{round(indent * em * _NARROWER)}"/>' if indent else ""
            paragraph = _paragraph(style, text, runs, keep, shift)
            cells.append(f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{paragraph}</w:tc>')
        repeated = "<w:tblHeader/>" if index < 0 else ""
        table.extend(_parsed(f"<w:tr><w:trPr><w:cantSplit/>{repeated}</w:trPr>{''.join(cells)}</w:tr>"))
    if content.note:
        _append(word, _paragraph("TableNote", content.note))
