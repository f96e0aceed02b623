"""A plot that follows the theme, and the same plot as a picture for print."""

from collections.abc import Sequence
from html import escape

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QImage, QImageWriter, QPainter, QPalette, QPen
from PySide6.QtSvg import QSvgGenerator

from ccplan.gui import theme

PRINT_SIZE = QSize(680, 400)
PRINT_WIDTH = 2125  # 300 dots an inch at 18 cm wide

# Okabe and Ito's colours, which stay apart in every kind of colour blindness: (on white, on dark).
_COLOURS = (
    ("#0072b2", "#56b4e9"),
    ("#d55e00", "#ff8c42"),
    ("#00875f", "#2ec49a"),
    ("#b8578f", "#e59cc6"),
    ("#222222", "#eeeeee"),
    ("#a87400", "#f0e442"),
)
_DASHES = ((), (4, 2), (1, 1.5), (6, 1.5, 1, 1.5), (9, 3), (4, 1.5, 1, 1.5, 1, 1.5))


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """No zoom, pan or menu. Log axes are plotted as logs by hand, since log mode moves only some items."""

    def __init__(self, for_print: bool = False) -> None:
        super().__init__(enableMenu=False)
        self.for_print = for_print
        self._pen_scale = 1.0 if for_print else self.devicePixelRatioF()  # pens count real pixels
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.scene().contextMenu.pop().setParent(None)  # pyqtgraph’s own export is broken
        self.disableAutoRange()
        self.setAntialiasing(True)
        self.getPlotItem().setContentsMargins(8, 12, 22, 6)
        self.text_font = QFont(self.font())
        if for_print:
            self.text_font.setPixelSize(13)
            # Hinting follows the screen, and would change where the legend wraps.
            self.text_font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
            self.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
            self.resize(PRINT_SIZE)
        for side in ("left", "bottom"):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(
                tickFont=self.text_font, tickLength=4, hideOverlappingLabels=False, tickTextOffset=4
            )
            axis.label.setFont(self.text_font)
        self.getAxis("bottom").setHeight(2 * QFontMetrics(self.text_font).height() + 16)
        self._grid = pg.PlotCurveItem(connect="pairs")
        self._grid.setZValue(-10)
        self.addItem(self._grid)
        self._ticks: dict[str, Sequence[tuple[float, str]]] = {}
        self._titles = {"left": "", "bottom": ""}
        if not for_print:
            self._follows_theme = True  # unset until now, as pyqtgraph changes the palette while it builds
        self._colour_frame()

    def redraw(self) -> None:
        """Draw the content again, in the colours now in force."""

    @property
    def is_dark(self) -> bool:
        return not self.for_print and theme.is_dark(self.palette())

    @property
    def ink(self) -> QColor:
        return QColor("#1b1f23") if self.for_print else self.palette().color(QPalette.ColorRole.Text)

    @property
    def paper(self) -> QColor:
        return QColor("white") if self.for_print else self.palette().color(QPalette.ColorRole.Base)

    def pen(self, colour: QColor | str, width: float = 1) -> QPen:
        pen: QPen = pg.mkPen(colour, width=width * self._pen_scale)
        return pen

    def series_pen(self, index: int, width: float = 2.2, dashed: bool = True) -> QPen:
        """Each series has its own dashes too, for print in grey."""
        pen = self.pen(_COLOURS[index][self.is_dark], width)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        if dashed and _DASHES[index]:
            pen.setDashPattern(_DASHES[index])
        return pen

    def set_axes(
        self,
        x_range: tuple[float, float],
        y_range: tuple[float, float],
        x_ticks: Sequence[tuple[float, str]],
        y_ticks: Sequence[tuple[float, str]],
        x_title: str,
        y_title: str,
    ) -> None:
        self.setRange(xRange=x_range, yRange=y_range, padding=0)
        metrics = QFontMetrics(self.text_font)
        widest = max((metrics.horizontalAdvance(text) for _place, text in y_ticks), default=0)
        # An axis is drawn afresh whenever it is told anything, so it is told only what has changed.
        width = widest + 14 + (metrics.height() + 10 if y_title else 0)
        if width != self.getAxis("left").fixedWidth:
            self.getAxis("left").setWidth(width)
        for side, ticks, title in (("bottom", x_ticks, x_title), ("left", y_ticks, y_title)):
            if ticks != self._ticks.get(side):
                self._ticks[side] = ticks
                self.getAxis(side).setTicks([list(ticks)])
            if title != self._titles[side]:
                self._titles[side] = title
                self.getAxis(side).setLabel(escape(title))
        points = [(x, y) for x, _text in x_ticks for y in y_range] + [
            (x, y) for y, _text in y_ticks for x in x_range
        ]
        self._grid.setData([x for x, _y in points], [y for _x, y in points], connect="pairs")
        self.getViewBox().prepareForPaint()  # left until the paint, this would ask for a second one

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and "_follows_theme" in vars(self):
            self._colour_frame()
            self.redraw()

    def _colour_frame(self) -> None:
        self.setBackground(self.paper)
        self._grid.setPen(self.pen("#383c42" if self.is_dark else "#e3e6e9"))
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(self.pen(self.ink))
            self.getAxis(side).setTextPen(self.ink)

    def as_png(self, width: int) -> bytes:
        scale = width / self.width()
        self._pen_scale = scale
        self._colour_frame()
        self.redraw()
        image = QImage(self.size() * scale, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(scale)
        image.fill(self.paper)
        with QPainter(image) as painter:
            self._paint_on(painter)
        image.setDotsPerMeterX(round(300 / 0.0254))
        image.setDotsPerMeterY(round(300 / 0.0254))
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QImageWriter(buffer, b"png")
        writer.setQuality(70)  # for PNG this trades size for speed, and loses nothing
        writer.write(image)
        return bytes(buffer.data().data())

    def as_svg(self, title: str) -> bytes:
        """Painted by Qt, since pyqtgraph's own SVG exporter fails on a plain line."""
        buffer, generator = QBuffer(), QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(self.logicalDpiX())
        generator.setSize(self.size())
        generator.setViewBox(self.rect())
        generator.setTitle(title)
        generator.setDescription("")
        with QPainter(generator) as painter:
            painter.fillRect(self.rect(), self.paper)
            self._paint_on(painter)
        return bytes(buffer.data().data())

    def _paint_on(self, painter: QPainter) -> None:
        self.show()
        self.getPlotItem().layout.activate()
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        for item in self.scene().items():
            if hasattr(item, "setExportMode"):
                item.setExportMode(True, {"antialias": True, "painter": painter})
        self.scene().prepareForPaint()
        self.scene().render(painter, QRectF(self.rect()), QRectF(self.rect()))

    def dispose(self) -> None:
        self.close()
        self.deleteLater()
