"""The document laid out by Qt: for the preview, and on A4 pages for the PDF.

The PDF is set line by line, since QTextDocument scales lengths by the screen's dots per inch and
cannot keep lines together.
"""

from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import accumulate, pairwise

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextCharFormat,
    QTextDocument,
    QTextLayout,
    QTextOption,
)

from ccplan.formatting import count
from ccplan.gui.export.page_breaks import FREE, LAST_RESORT, POOR, UNTIDY, Strip, paginate
from ccplan.i18n import _
from ccplan.report.document import Block, Command, Document, Figure, Heading, Items, Paragraph, Table
from ccplan.report.formats import shared, table_layout
from ccplan.report.formats.html import as_html
from ccplan.version import __version__

_FIGURE = "figure.png"
_PREVIEW_ROWS = 200
_PT = 10  # the PDF's dots to the point
_MARGIN, _WIDTH, _HEIGHT = 68 * _PT, 459 * _PT, 706 * _PT  # A4 is 595 by 842 points
_SANS = ("Arial", "Liberation Sans", "Helvetica")
_MONO = ("Consolas", "DejaVu Sans Mono", "Menlo", "Liberation Mono", "Courier New", "monospace")
_Align = Qt.AlignmentFlag


@dataclass(frozen=True)
class _Style:
    size: float  # in points, like the space above
    above: float = 0
    bold: bool = False
    colour: str = "#1a1a1a"
    leading: float = 1.42
    families: tuple[str, ...] = _SANS
    kerned: bool = True


_BODY = _Style(10, 6)
_TITLE = _Style(19, 0, True, "#17405c", 1.2)
_HEADINGS = (replace(_TITLE, size=13, above=16), replace(_TITLE, size=11, above=10))
_CAPTION = _Style(9, 13, colour="#17405c", leading=1.35)
_NOTE = _Style(8.5, 4, colour="#4a4a4a", leading=1.35)
_CELL = _Style(9, leading=1.25, kerned=False)  # a kerned "11" would stand out of line in a column
_COMMAND = _Style(9, 6, families=_MONO)


def fill(text: QTextDocument, document: Document) -> None:
    text.clear()
    for block in document.blocks:
        if isinstance(block, Figure):
            image = QImage.fromData(block.png)
            text.addResource(QTextDocument.ResourceType.ImageResource, QUrl(_FIGURE), image)
    text.setHtml(as_html(replace(document, blocks=tuple(map(_abridged, document.blocks))), _FIGURE))


def _abridged(block: Block) -> Block:
    """Qt would hold the window still for many seconds over thousands of rows."""
    if not isinstance(block, Table) or len(block.rows) <= _PREVIEW_ROWS:
        return block
    note = _("The preview shows the first {shown} rows; the exported file has all {total}.")
    note = note.format(shown=count(_PREVIEW_ROWS), total=count(len(block.rows)))
    return replace(block, rows=block.rows[:_PREVIEW_ROWS], note=f"{note} {block.note}".strip())


def as_pdf(document: Document) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(72 * _PT)
    writer.setTitle(document.title)
    writer.setCreator(f"ccplan {__version__}")
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.translate(_MARGIN, _MARGIN)
        setter = _Setter(painter)
        pages = paginate(setter.strips(document), _HEIGHT)
        for number, page in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            for strip, top, height in page:
                strip.draw(top, height)
            if len(pages) > 1:
                setter.lines(str(number), _NOTE, align=_Align.AlignHCenter)[0].draw(_HEIGHT + 20 * _PT, 0)
    return bytes(buffer.data().data())


class _Setter:
    """Cuts a document into strips that draw themselves."""

    def __init__(self, painter: QPainter) -> None:
        self._painter = painter
        self._font = cache(_font)  # fonts belong to a thread, so none outlives the export
        self._cell = cache(self.lines)

    def strips(self, document: Document) -> list[Strip]:
        strips = self.lines(document.title, _TITLE)
        for line in document.byline:
            strips += self.lines(line, _BODY)
        blocks = list(shared.numbered(document))
        for before, block in zip([None, *blocks], blocks, strict=False):
            if not (own := self._block(block)):
                continue
            if isinstance(before, Heading) and isinstance(block, Paragraph | Items):
                own[0].above = 4 * _PT
            if isinstance(before, Table | Figure):
                own[0].above = max(own[0].above, 12 * _PT)
            if before and shared.introduces(before, block):
                strips[-1].break_after = LAST_RESORT
            strips += own
        return strips

    def _block(self, block: Block) -> list[Strip]:
        match block:
            case Heading(text, level):
                return _together(self.lines(text, _HEADINGS[level > 1]), LAST_RESORT)
            case Paragraph(text, lead):
                return self.lines(f"{lead} {text}".strip(), _BODY, lead)
            case Items(items, is_numbered):
                marks = (f"{n}." if is_numbered else "•" for n in range(1, len(items) + 1))
                return [
                    line for mark, item in zip(marks, items, strict=True) for line in self._item(mark, item)
                ]
            case Command(text):
                return _together(self.lines("\n".join(shared.command_lines(text)), _COMMAND), FREE)
            case Figure(caption, png):
                words = self.lines(caption, replace(_CAPTION, above=5), shared.caption_label(block))
                return _together([self._picture(QImage.fromData(png)), *words], FREE)
            case Table():
                return self._table(block)

    def lines(
        self,
        text: str,
        style: _Style,
        lead: str = "",
        left: float = 0,
        width: float = _WIDTH,
        align: Qt.AlignmentFlag | None = None,
    ) -> list[Strip]:
        """`lead` is the start of the text, to be set in bold."""
        painter, height = self._painter, style.size * style.leading * _PT
        shown = shared.writable(text).replace("\n", "\u2028").replace("\t", " ")
        layout = QTextLayout(shown, self._font(style), painter.device())
        is_mirrored = shared.reads_right_to_left(text)
        align = align or (_Align.AlignRight if is_mirrored else _Align.AlignLeft)
        option = QTextOption(align | _Align.AlignAbsolute)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setUseDesignMetrics(True)
        option.setTextDirection(
            Qt.LayoutDirection.RightToLeft if is_mirrored else Qt.LayoutDirection.LeftToRight
        )
        layout.setTextOption(option)
        layout.setCacheEnabled(True)
        if lead:
            bold, look = QTextLayout.FormatRange(), QTextCharFormat()
            look.setFontWeight(QFont.Weight.Bold)
            length = len(shared.writable(lead).encode("utf-16-le")) // 2  # as Qt counts
            bold.start, bold.length, bold.format = 0, length, look
            layout.setFormats([bold])
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
        layout.endLayout()

        def draw(index: int, top: float, _height: float) -> None:
            line = layout.lineAt(index)
            painter.setPen(QColor(style.colour))
            # From the baseline, which a letter out of another font must not move.
            line.draw(painter, QPointF(left, top + height / 2 + 0.35 * style.size * _PT - line.ascent()))

        total = layout.lineCount()
        strips = [Strip(height, partial(draw, index), give=0.04 * height) for index in range(total)]
        for index, strip in enumerate(strips[:-1]):
            strip.break_after = LAST_RESORT if index in (0, total - 2) else UNTIDY
        strips[0].above = style.above * _PT
        return strips

    def _item(self, mark: str, text: str) -> list[Strip]:
        indent, style = 22 * _PT, replace(_BODY, above=3)
        is_mirrored = shared.reads_right_to_left(text)
        lines = self.lines(text, style, "", 0 if is_mirrored else indent, _WIDTH - indent)
        place = _WIDTH - indent if is_mirrored else -6 * _PT
        sign = self.lines(mark, style, "", place, indent, _Align.AlignRight)[0]
        return [replace(lines[0], draw=partial(_draw_all, [sign, lines[0]], 0)), *lines[1:]]

    def _picture(self, image: QImage) -> Strip:
        shape = image.width() / image.height()

        def draw(top: float, height: float) -> None:
            self._painter.drawImage(QRectF((_WIDTH - height * shape) / 2, top, height * shape, height), image)

        height = min(0.94 * _WIDTH / shape, 0.7 * _HEIGHT)
        return Strip(height, draw, 12 * _PT, give=0.2 * height)

    def _rule(self, weight: float, above: float, below: float) -> Strip:
        def draw(top: float, _height: float) -> None:
            self._painter.fillRect(QRectF(0, top + above * _PT, _WIDTH, weight * _PT), QColor(_CELL.colour))

        return Strip((above + weight + below) * _PT, draw)

    def _table(self, table: Table) -> list[Strip]:
        em, metrics = _CELL.size * _PT, QFontMetricsF(self._font(_CELL), self._painter.device())
        measure = cache(lambda text: metrics.horizontalAdvance(text) / em)
        edges = [
            em * edge for edge in accumulate(table_layout.widths(table, _WIDTH / em, measure), initial=0)
        ]
        padding, styles = table_layout.PADDING * em, (_CELL, replace(_CELL, bold=True))

        def row(texts: tuple[str, ...], indents: list[float], index: int | None) -> list[Strip]:
            cells = []
            for column, (text, (left, right)) in enumerate(zip(texts, pairwise(edges), strict=True)):
                side = _Align.AlignLeft if column < table.text_columns else _Align.AlignRight
                style = styles[index is None or (index, column) in table.marked]
                width = right - left - 2 * padding - indents[column] * em
                cells.append(self._cell(text, style, "", left + padding, width, side))
            depth, strips = max(map(len, cells)), []
            for line in range(depth):
                at = line - depth if index is None else line  # headings stand on their rule
                parts = [cell[at] for cell in cells if -len(cell) <= at < len(cell)]
                above, below = 2 * _PT * (line == 0), 2 * _PT * (line == depth - 1)
                strips.append(Strip(above + parts[0].height + below, partial(_draw_all, parts, above)))
            return _together(strips, LAST_RESORT)

        titles = row(table.header, [0] * len(table.header), None)
        heading = _together([self._rule(0.9, 4, 1.5), *titles, self._rule(0.45, 1.5, 1.5)], LAST_RESORT)
        strips = _together(self.lines(table.caption, _CAPTION, shared.caption_label(table)), LAST_RESORT)
        strips += heading
        for index, indents in enumerate(table_layout.indents(table, measure)):
            lines = row(table.rows[index], indents, index)
            if not table_layout.is_near_an_end(table, index):
                lines[-1].break_after = POOR if table_layout.is_short(table) else UNTIDY
            for line in lines:
                line.heading = heading
            strips += lines
        note = self.lines(table.note, _NOTE) if table.note else []
        return strips + _together([self._rule(0.9, 1.5, 0), *note], FREE)


def _font(style: _Style) -> QFont:
    font = QFont(list(style.families))
    font.setPixelSize(round(style.size * _PT))
    font.setBold(style.bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # ligatures would garble text copied from the PDF
    font.setKerning(style.kerned)
    return font


def _draw_all(parts: list[Strip], down: float, top: float, height: float) -> None:
    for part in parts:
        part.draw(top + down, height)


def _together(strips: list[Strip], break_after: float) -> list[Strip]:
    for strip in strips:
        strip.break_after = LAST_RESORT
    strips[-1].break_after = break_after
    return strips
