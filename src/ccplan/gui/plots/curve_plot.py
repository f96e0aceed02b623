"""The power curves, with a read-out under the pointer and a click or a key to adopt a point."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainterPath, QPen, QPolygonF

from ccplan.formatting import count, exact, exact_percent
from ccplan.gui.plots.legend import Legend
from ccplan.gui.plots.plot import PRINT_WIDTH, Plot
from ccplan.gui.plots.ticks import linear_ticks, log_ticks
from ccplan.i18n import _
from ccplan.plan.calculation.curves import Curves, axis_of
from ccplan.plan.designs import in_its_words
from ccplan.report.answer import curve_text

_REACH = 40  # pixels


def _diamond() -> QPainterPath:
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(0, -0.5), QPointF(0.43, 0), QPointF(0, 0.5), QPointF(-0.43, 0)]))
    path.closeSubpath()
    return path


class CurvePlot(Plot):
    pointed = Signal(str)
    adopted = Signal(int, int)  # series, point

    def __init__(self, for_print: bool = False) -> None:
        super().__init__(for_print)
        self.curves: Curves | None = None
        self._lines: list[pg.PlotCurveItem] = []
        self._cursor: tuple[int, int] | None = None
        self._target = pg.PlotCurveItem(antialias=True)
        self._planned = pg.ScatterPlotItem(symbol=_diamond(), size=17, antialias=True, useCache=False)
        self._ring = pg.ScatterPlotItem(symbol="o", size=13, brush=None, antialias=True, useCache=False)
        self._readout = pg.TextItem()
        self._readout.setFont(self.text_font)
        for depth, item in enumerate((self._target, self._planned, self._ring, self._readout)):
            item.setZValue(10 * depth - 1)
            self.addItem(item, ignoreBounds=True)
        self.key = Legend(self.text_font)
        self.getPlotItem().layout.addItem(self.key, 4, 1)
        self.setAccessibleName(_("Power curves"))
        self.setAccessibleDescription(
            _("The arrow keys move along and between the curves; Enter adopts the point.")
        )

    def show_curves(self, curves: Curves | None) -> None:
        self.curves = curves
        self.redraw()

    def redraw(self) -> None:
        self._point_at(None)
        self.getPlotItem().setVisible(self.curves is not None)
        if self.curves is not None:
            with in_its_words(self.curves.answer.inputs):
                self._draw(self.curves)

    def _draw(self, curves: Curves) -> None:
        while len(self._lines) < len(curves.series):
            self._lines.append(line := pg.PlotCurveItem(antialias=True))
            line.setSegmentedLineMode("off")
            self.addItem(line)
        values = list(dict.fromkeys(series.value for series in curves.series))
        entries: list[tuple[str, QPen | None]] = []
        for index, line in enumerate(self._lines):
            line.setVisible(index < len(curves.series))
        for line, series in zip(self._lines, curves.series, strict=False):
            order = values.index(series.value)
            pen = self.series_pen(order, 1, dashed=False) if series.is_true_power else self.series_pen(order)
            line.setData(*self.plotted(series.x, series.y), pen=pen, connect="finite")
            entries.append((curve_text.series_label(curves, series), pen))
        x_range = self._fit_axes(curves)
        self._target.setVisible(curves.target is not None)
        if curves.target is not None:
            pen = self.pen(self.ink)
            pen.setStyle(Qt.PenStyle.DashLine)
            self._target.setData(list(x_range), [curves.target] * 2, pen=pen)
            entries.append((_("Target {power}").format(power=exact_percent(curves.target)), pen))
        x, y = self.plotted(curves.planned[:1], curves.planned[1:])
        self._planned.setData(x, y, brush=self.ink, pen=self.pen(self.paper, 1.5), symbol=_diamond(), size=17)
        self.key.show_entries([*entries, (_("Planned study"), None)], self.ink)

    def plotted(self, x: tuple[float, ...], y: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
        """Data as the view's coordinates."""
        assert self.curves
        xs, ys = np.array(x, float), np.array(y, float)
        return (
            np.log10(xs) if self.curves.is_logarithmic else xs,
            np.log10(ys) if self.curves.kind == "cases_needed" else ys,
        )

    def _fit_axes(self, curves: Curves) -> tuple[float, float]:
        name = curves.input_for(axis_of(curves.kind))
        low, high = min(curves.series[0].x), max(curves.series[0].x)
        if curves.is_logarithmic:
            x_range = math.log10(low), math.log10(high)
            x_ticks = [(math.log10(tick), exact(tick)) for tick in log_ticks(low, high)]
        else:
            is_whole_share = name in ("p0", "ve") and high > 0.9
            x_range = low if curves.kind == "cases_needed" else min(low, 0), 1.03 if is_whole_share else high
            ticks = linear_ticks(*x_range, 10, 1 if name in ("cases", "ratio") else 0)
            x_ticks = [(tick, curve_text.value_text(name, tick)) for tick in ticks]
        y_range, y_ticks = (0.0, 1.02), [(tenth / 10, f"{tenth * 10}%") for tenth in range(0, 11, 2)]
        if curves.kind == "cases_needed":
            heights = [y for series in curves.series for y in series.y if not math.isnan(y)] + [
                curves.planned[1]
            ]
            least, most = min(heights) / 1.2, max(heights) * 1.2
            y_range = math.log10(least), math.log10(most)
            y_ticks = [
                (math.log10(tick), count(int(tick)))
                for tick in log_ticks(least, most, 9)
                if tick == int(tick)
            ]
        self.set_axes(
            x_range, y_range, x_ticks, y_ticks, curve_text.x_label(curves), curve_text.y_label(curves)
        )
        return x_range

    def _nearest(self, pixel: QPointF) -> tuple[int, int] | None:
        box = self.getViewBox()
        if self.curves is None or not box.sceneBoundingRect().adjusted(-4, -4, 4, 4).contains(pixel):
            return None
        place, (x_unit, y_unit) = box.mapSceneToView(pixel), box.viewPixelSize()
        best: tuple[float, int, int] | None = None
        for index in range(len(self.curves.series)):
            x, y = self._lines[index].getData()
            distances = np.nan_to_num(
                np.hypot((x - place.x()) / x_unit, (y - place.y()) / y_unit), nan=np.inf
            )
            found = float(distances.min()), index, int(distances.argmin())
            best = min(best or found, found)
        return best[1:] if best and best[0] <= _REACH else None

    def _point_at(self, cursor: tuple[int, int] | None) -> None:
        self._cursor = cursor
        self._ring.setVisible(cursor is not None)
        self._readout.setVisible(cursor is not None)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if cursor else Qt.CursorShape.ArrowCursor)
        if cursor is None or self.curves is None:
            self.pointed.emit("")
            return
        x, y = (values[cursor[1]] for values in self._lines[cursor[0]].getData())
        with in_its_words(self.curves.answer.inputs):
            text = curve_text.point_text(self.curves, self.curves.series[cursor[0]], cursor[1])
        (left, right), (bottom, top) = self.viewRange()
        self._ring.setData([x], [y], pen=pg.mkPen(self.ink, width=2), brush=None, symbol="o", size=13)
        self._readout.fill, self._readout.border = pg.mkBrush(self.paper), pg.mkPen(self.ink)
        self._readout.setText(text, self.ink)
        self._readout.setAnchor(
            (1.06 if x > (left + right) / 2 else -0.06, -0.15 if y > (bottom + top) / 2 else 1.15)
        )
        self._readout.setPos(x, y)
        self.pointed.emit(text)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (nearest := self._nearest(event.position())) != self._cursor:
            self._point_at(nearest)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._point_at(self._nearest(event.position()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._cursor:
            self.adopted.emit(*self._cursor)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._point_at(None)  # the first click has already moved the axes

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        moves = {
            Qt.Key.Key_Left: (0, -1),
            Qt.Key.Key_Right: (0, 1),
            Qt.Key.Key_Up: (1, 0),
            Qt.Key.Key_Down: (-1, 0),
        }
        key = Qt.Key(event.key())
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self._cursor:
            self.adopted.emit(*self._cursor)
        elif key in moves and self.curves:
            self._move(self.curves, *moves[key])
        else:
            event.ignore()

    def _move(self, curves: Curves, across: int, along: int) -> None:
        index, x = 0, curves.planned[0]
        if self._cursor:
            index, x = self._cursor[0], curves.series[self._cursor[0]].x[self._cursor[1]]
        index = (index + across) % len(curves.series)
        series = curves.series[index]
        points = [point for point, y in enumerate(series.y) if not math.isnan(y)]
        if points:
            here = min(range(len(points)), key=lambda place: abs(series.x[points[place]] - x))
            self._point_at((index, points[min(max(here + along, 0), len(points) - 1)]))


def picture_of(curves: Curves, ending: str = ".png", width: int = PRINT_WIDTH) -> bytes:
    """For print: on white in any theme."""
    plot = CurvePlot(for_print=True)
    try:
        plot.show_curves(curves)
        with in_its_words(curves.answer.inputs):
            title = curve_text.title(curves.answer.inputs, curves.kind)
        return plot.as_svg(title) if ending == ".svg" else plot.as_png(width)
    finally:
        plot.dispose()
