"""Odds ratios and their intervals, a line each, on a log axis."""

import math

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent, QWheelEvent

from ccplan import formatting
from ccplan.gui.plots.plot import Plot
from ccplan.gui.plots.ticks import log_ticks
from ccplan.i18n import _
from ccplan.report.pilot.description import ForestRow
from ccplan.report.pilot.wording import forest_text

_LABELS_SHARE = 0.55  # of the width, at most
_LETTERS_KEPT = 12
_MARGIN = 0.06


class ForestPlot(Plot):
    def __init__(self) -> None:
        super().__init__()
        self.rows: tuple[ForestRow, ...] = ()
        self.setAccessibleName(_("Forest plot"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.no_effect = pg.PlotCurveItem()
        self.intervals = {is_main: pg.PlotCurveItem(connect="pairs") for is_main in (False, True)}
        self.points = pg.ScatterPlotItem(pen=None)
        for item in (self.no_effect, *self.intervals.values(), self.points):
            self.addItem(item)

    def show_rows(self, rows: tuple[ForestRow, ...]) -> None:
        self.rows = rows
        line = self.fontMetrics().height()
        self.setFixedHeight(len(rows) * (line + 6) + 2 * line + 46)
        self.setAccessibleDescription(forest_text(rows))
        self.redraw()

    def redraw(self) -> None:
        if not self.rows:
            return
        # The first row is at the top.
        placed = [(-index, row) for index, row in enumerate(self.rows)]
        y_range = 0.3 - len(self.rows), 0.7
        self._draw_axes(y_range)
        self.no_effect.setData([0, 0], list(y_range), pen=self.pen(self.ink))
        pens = {False: self.pen(self.ink, 1.4), True: self.series_pen(0, 2.6)}
        for is_main, lines in self.intervals.items():
            ends = [(end, y) for y, row in placed if row.is_main == is_main for end in (row.low, row.high)]
            lines.setData(
                [math.log10(end) for end, _y in ends],
                [y for _end, y in ends],
                pen=pens[is_main],
                connect="pairs",
            )
        self.points.setData(
            [math.log10(row.odds_ratio) for row in self.rows],
            [y for y, _row in placed],
            symbol=["d" if row.is_main else "s" for row in self.rows],
            size=[15 if row.is_main else 7 for row in self.rows],
            brush=[pg.mkBrush(pens[row.is_main].color()) for row in self.rows],
        )

    def _draw_axes(self, y_range: tuple[float, float]) -> None:
        low = math.log10(min(1, *(row.low for row in self.rows)))
        high = math.log10(max(1, *(row.high for row in self.rows)))
        margin = max((high - low) * _MARGIN, 0.005)
        low, high = low - margin, high + margin
        metrics, room = self.fontMetrics(), int(self.width() * _LABELS_SHARE)
        labels = [self._shortened(row.label, room) for row in self.rows]
        width = self.width() - max(map(metrics.horizontalAdvance, labels)) - 50
        widest = max(metrics.horizontalAdvance(_tick(10**end)) for end in (low, high))
        ticks = log_ticks(10 ** max(low, -300), 10 ** min(high, 300), max(min(width // (widest + 16), 9), 4))
        self.set_axes(
            (low, high),
            y_range,
            [(math.log10(tick), _tick(tick)) for tick in ticks],
            [(-index, label) for index, label in enumerate(labels)],
            _("Odds ratio (log scale)"),
            "",
        )

    def _shortened(self, label: str, room: int) -> str:
        """The start names the column and the end says which odds ratio it is, so what lies between goes."""
        metrics, start = self.fontMetrics(), label[:_LETTERS_KEPT]
        left = room - metrics.horizontalAdvance(start)
        rest: str = metrics.elidedText(label[_LETTERS_KEPT:], Qt.TextElideMode.ElideLeft, left)
        return start + rest

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None and "points" in vars(self):  # pyqtgraph resizes while it builds
            self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the page scrolls


def _tick(value: float) -> str:
    return formatting.number(value) if 1e-4 <= value < 1e6 else f"{value:.0e}"
