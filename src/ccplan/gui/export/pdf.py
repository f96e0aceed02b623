"""The document laid out by Qt: for the preview, and on A4 pages for the PDF."""

import textwrap
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QImage,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
)

from ccplan.gui.export.page_breaks import break_pages
from ccplan.report.document import Block, Command, Document, Figure
from ccplan.report.formats.html import as_html
from ccplan.version import __version__

_FIGURE = "figure.png"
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
    break_pages(text)
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for page in range(text.pageCount()):
            if page:
                writer.newPage()
            painter.save()
            painter.translate(_MARGIN, _MARGIN - page * height)
            _draw(text, painter, QRectF(0, page * height, width, height))
            painter.restore()
            painter.setPen(QColor("#4a4a4a"))
            painter.drawText(
                QRectF(_MARGIN, _MARGIN + height + 20, width, 24), Qt.AlignmentFlag.AlignCenter, str(page + 1)
            )
    return bytes(buffer.data().data())


def _draw(text: QTextDocument, painter: QPainter, page: QRectF) -> None:
    painter.setClipRect(page)
    context: Any = QAbstractTextDocumentLayout.PaintContext()
    # Short of the edges, or a line that touches one would be written on both pages.
    context.clip = page.adjusted(0, 4, 0, -4)
    text.documentLayout().draw(painter, context)


def _broken_at_spaces(block: Block) -> Block:
    """Qt would break a flag after its hyphens, and it could not then be copied."""
    if isinstance(block, Command):
        return Command(textwrap.fill(block.text, 78, break_on_hyphens=False, break_long_words=False))
    return block
