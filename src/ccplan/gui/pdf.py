"""The document laid out by Qt: for the preview, and on A4 pages for the PDF."""

import textwrap
from dataclasses import replace

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QImage,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)

from ccplan.report.document import Block, Command, Document, Figure
from ccplan.report.formats.html import as_html
from ccplan.version import __version__

_FIGURE = "figure.png"
_PICTURE = "\ufffc"  # stands for a picture in the text
_LINES_KEPT_WHOLE = 6
_MARGIN = 90  # at 96 dots an inch, about 24 mm


def fill(text: QTextDocument, document: Document) -> None:
    text.clear()
    for block in document.blocks:
        if isinstance(block, Figure):
            image = QImage.fromData(block.png)
            text.addResource(QTextDocument.ResourceType.ImageResource, QUrl(_FIGURE), image)
    text.setHtml(as_html(document, _FIGURE))


def as_pdf(document: Document) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(document.title)
    writer.setCreator(f"ccplan {__version__}")
    width, height = writer.width() - 2 * _MARGIN, writer.height() - 2 * _MARGIN

    text = QTextDocument()
    text.documentLayout().setPaintDevice(writer)
    text.setUseDesignMetrics(True)
    text.setDocumentMargin(0)
    font = QFont()
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # ligatures would garble text copied from the PDF
    text.setDefaultFont(font)
    fill(text, replace(document, blocks=tuple(map(_broken_at_spaces, document.blocks))))
    text.setPageSize(QSizeF(width, height))
    _keep_together(text, height)
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for page in range(text.pageCount()):
            if page:
                writer.newPage()
            painter.save()
            painter.translate(_MARGIN, _MARGIN - page * height)
            # Short of the edge, or the next page's first line would be written here too, unseen.
            text.drawContents(painter, QRectF(0, page * height, width, height - 2))
            painter.restore()
            painter.setPen(QColor("#4a4a4a"))
            painter.drawText(
                QRectF(_MARGIN, _MARGIN + height + 20, width, 24), Qt.AlignmentFlag.AlignCenter, str(page + 1)
            )
    return bytes(buffer.data().data())


def _broken_at_spaces(block: Block) -> Block:
    """Qt would break a flag after its hyphens, and it could not then be copied."""
    if isinstance(block, Command):
        return Command(textwrap.fill(block.text, 78, break_on_hyphens=False, break_long_words=False))
    return block


def _keep_together(text: QTextDocument, page_height: int) -> None:
    """Qt has no "keep with next", so break the page before whatever it would strand."""
    layout = text.documentLayout()

    def page_of(block: QTextBlock, at_end: bool = False) -> int:
        text.pageCount()  # finishes the layout; asking for a line that is not laid out crashes Qt
        lines = block.layout()
        line = lines.lineAt(at_end * (lines.lineCount() - 1)).y() if lines.lineCount() else 0
        return int((layout.blockBoundingRect(block).top() + line + 2) // page_height)

    def last_companion(block: QTextBlock) -> QTextBlock:
        following = block.next()
        if not following.isValid():
            return block
        if table := QTextCursor(following).currentTable():
            return table.lastCursorPosition().block()
        if block.blockFormat().headingLevel():
            return last_companion(following)
        return following if _PICTURE in block.text() else block

    block = text.firstBlock()
    while block.isValid():
        if not QTextCursor(block).currentTable():
            last = last_companion(block)
            first_page = page_of(block)
            if first_page != page_of(last, at_end=last.layout().lineCount() <= _LINES_KEPT_WHOLE):
                style = block.blockFormat()
                style.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
                QTextCursor(block).setBlockFormat(style)
                block = last  # once is enough, even for a table taller than a page
        block = block.next()
