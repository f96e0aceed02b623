"""A legend under the plot, where it can hide no curve."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen

_SAMPLE = 34


class Legend(pg.GraphicsWidget):  # type: ignore[misc]
    """Entries flow over as many lines as they need. An entry with no pen is the plan's diamond."""

    def __init__(self, font: QFont) -> None:
        super().__init__()
        self._font, self._metrics = font, QFontMetrics(font)
        self.entries: list[tuple[str, QPen | None]] = []
        self._ink = QColor()
        self.geometryChanged.connect(self._fit)

    def show_entries(self, entries: list[tuple[str, QPen | None]], ink: QColor) -> None:
        self.entries, self._ink = entries, ink
        self._fit()
        self.update()

    def _places(self) -> list[QPointF]:
        places, x, y = [], 0, 0
        for text, _pen in self.entries:
            width = _SAMPLE + 6 + self._metrics.horizontalAdvance(text)
            if x and x + width > self.width():
                x, y = 0, y + self._metrics.height() + 3
            places.append(QPointF(x, y + 4))
            x += width + 20
        return places

    def _fit(self) -> None:
        places = self._places()
        height = places[-1].y() + self._metrics.height() + 2 if places else 0
        if height != self.minimumHeight():
            self.setFixedHeight(height)

    def paint(self, painter: QPainter, *_options: object) -> None:
        painter.setFont(self._font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for (text, pen), place in zip(self.entries, self._places(), strict=True):
            middle = place + QPointF(_SAMPLE / 2, self._metrics.height() / 2)
            if pen is None:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(self._ink)
                painter.drawPolygon([middle + QPointF(*step) for step in ((0, -7), (6, 0), (0, 7), (-6, 0))])
            else:
                painter.setPen(pen)
                painter.drawLine(middle - QPointF(_SAMPLE / 2, 0), middle + QPointF(_SAMPLE / 2, 0))
            painter.setPen(self._ink)
            painter.drawText(QRectF(place.x() + _SAMPLE + 6, place.y(), 2000, self._metrics.height()), text)
