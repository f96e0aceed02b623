"""The empty Word file: its page, its settings, and the named styles that a template can replace."""

from typing import Any

import docx
from docx.document import Document as WordDocument
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from ccplan.report.formats.table_layout import PADDING

TEXT_WIDTH = Mm(160)
TABLE_SIZE = 9  # points
COMMAND_SIZE = 9
_INK = RGBColor(0x17, 0x40, 0x5C)
_RULE = 'w:val="single" w:space="0" w:color="auto"'
_SIDE = f'w:w="{round(PADDING * TABLE_SIZE * 20)}" w:type="dxa"'
_TABLE_STYLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="ProtocolTable">
  <w:name w:val="Protocol Table"/><w:basedOn w:val="TableNormal"/><w:uiPriority w:val="59"/>
  <w:tblPr>
    <w:tblBorders><w:top {_RULE} w:sz="8"/><w:bottom {_RULE} w:sz="8"/></w:tblBorders>
    <w:tblCellMar><w:left {_SIDE}/><w:right {_SIDE}/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:rPr><w:b/><w:bCs/></w:rPr>
    <w:tcPr>
      <w:tcBorders><w:top {_RULE} w:sz="8"/><w:bottom {_RULE} w:sz="4"/></w:tcBorders>
      <w:vAlign w:val="bottom"/>
    </w:tcPr>
  </w:tblStylePr>
</w:style>"""


def blank(language: str) -> WordDocument:
    word = docx.Document()
    page = word.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(25)
    _set_styles(word.styles)
    _set_language(word, language)
    _modernise(word)
    return word


def _set_styles(styles: Any) -> None:
    styles.element.append(parse_xml(_TABLE_STYLE))
    for name in ("Author", "Command", "Figure", "Table Text", "Table Note"):
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    styles.add_style("Table Number", WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Table Text"]
    for name, size, before, after in (
        ("Normal", 11, 0, 6),
        ("Title", 20, 0, 8),
        ("Author", 11, 0, 10),
        ("Heading 1", 14, 16, 4),
        ("Heading 2", 12, 10, 2),
        ("Caption", 10, 10, 4),
        ("Command", COMMAND_SIZE, 0, 6),
        ("Figure", 11, 10, 0),
        ("Table Text", TABLE_SIZE, 2, 2),
        ("Table Note", 9, 4, 10),
    ):
        style = styles[name]
        style.font.size = Pt(size)
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
        if name in ("Title", "Heading 1", "Heading 2", "Caption"):
            style.font.color.rgb = _INK
    styles["Normal"].font.name = "Calibri"
    styles["Normal"].paragraph_format.line_spacing = 1.1
    styles["Normal"].paragraph_format.widow_control = True
    styles["Title"].font.bold = True
    _remove(styles["Title"].element.xpath("w:pPr/w:pBdr"))
    styles["Caption"].font.bold = False
    styles["Command"].font.name = "Consolas"
    styles["Command"].font.no_proof = True
    for name in ("Caption", "Command", "Table Note"):
        styles[name].paragraph_format.keep_together = True
    for name in ("Figure", "Table Text"):
        styles[name].paragraph_format.line_spacing = 1
    styles["Figure"].paragraph_format.keep_with_next = True
    for name in ("Figure", "Footer"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    styles["Footer"].font.size = Pt(9)
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    for name in ("List Bullet", "List Number"):
        _remove(styles[name].element.xpath("w:pPr/w:contextualSpacing"))
        styles[name].paragraph_format.space_after = Pt(4)


def _set_language(word: WordDocument, language: str) -> None:
    # Word would check plain "en" as American, and underline "analyse".
    tag = "en-GB" if language == "en" else language.replace("_", "-")
    word.core_properties.language = tag
    for element in word.styles.element.xpath("w:docDefaults//w:lang"):
        element.set(qn("w:val"), tag)
    word.settings.element.find(qn("w:themeFontLang")).set(qn("w:val"), tag)


def _modernise(word: WordDocument) -> None:
    """The library's template is a Word 2010 file, with a thumbnail of some other page."""
    settings = word.settings.element
    for mode in settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
    _remove(settings.xpath("w:zoom | w:proofState | w:savePreviewPicture | w:compat/w:useFELayout"))
    for links in (word.part.rels, word.part.package.rels):
        for key, link in list(links.items()):
            if link.reltype == RELATIONSHIP_TYPE.THUMBNAIL or link.reltype.endswith("stylesWithEffects"):
                del links[key]


def _remove(elements: list[Any]) -> None:
    for element in elements:
        element.getparent().remove(element)
