"""What the study would see under each bias, beside the truth, with the power that is left."""

import math

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent

from ccplan.formatting import exact
from ccplan.gui.plots.plot import Plot
from ccplan.gui.plots.ticks import linear_ticks, log_ticks
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.bias_picture import Seen
from ccplan.plan.designs import in_its_words
from ccplan.report.answer import bias_text, curve_text

_MARGIN = 0.14  # of the axis, for the figures over the points


class BiasPlot(Plot):
    def __init__(self) -> None:
        super().__init__()
        self.answer: Answer | None = None
        self.rows: tuple[Seen, ...] = ()
        self.setAccessibleName(_("The result under each bias"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._no_effect, self._truth, self._shifts = (
            pg.PlotCurveItem(),
            pg.PlotCurveItem(),
            pg.PlotCurveItem(),
        )
        self.points = pg.ScatterPlotItem(pen=None, size=11)
        self._figures: list[pg.TextItem] = []
        for item in (self._no_effect, self._truth, self._shifts, self.points):
            self.addItem(item)
        self.showAxis("right")
        self.getAxis("right").setStyle(tickFont=self.text_font, tickLength=0, tickTextOffset=8)

    def show_rows(self, answer: Answer, rows: tuple[Seen, ...]) -> None:
        if (answer.inputs, rows) != (self.answer and self.answer.inputs, self.rows):
            self.answer, self.rows = answer, rows
            line = self.fontMetrics().height()
            self.setFixedHeight(len(rows) * (line + 14) + 2 * line + 50)
            self.redraw()

    def redraw(self) -> None:
        if self.answer:
            with in_its_words(self.answer.inputs):
                self._draw(self.answer)

    def _draw(self, answer: Answer) -> None:
        scale = answer.design.scale
        place = math.log10 if scale.is_logarithmic else scale.value
        xs, ys = [place(row.odds_ratio) for row in self.rows], [-index for index in range(len(self.rows))]
        null = place(answer.study.design.null_odds_ratio)
        low, high = min(null, *xs), max(null, *xs)
        low, high = low - _MARGIN * (high - low), high + _MARGIN * (high - low)
        if scale.is_logarithmic:
            ticks = [(math.log10(tick), exact(tick)) for tick in log_ticks(10**low, 10**high, 5)]
        else:
            ticks = [
                (tick, curve_text.value_text(scale.effect, tick))
                for tick in linear_ticks(low, high, 4, 0)
                if tick < 1
            ]
        names, effects, powers = zip(*(bias_text.picture_row(answer, row) for row in self.rows), strict=True)
        heights = ys[-1] - 0.4, 0.9
        self.set_axes(
            (low, high),
            heights,
            ticks,
            list(zip(ys, names, strict=True)),
            _("Odds ratio that the study would see"),
            "",
        )
        self._grid.setData([], [])
        right = self.getAxis("right")
        right.setTicks([[(0.62, _("Power")), *zip(ys, powers, strict=True)]])
        right.setWidth(max(map(self.fontMetrics().horizontalAdvance, (_("Power"), *powers))) + 12)
        right.setPen(self.pen(self.paper))
        right.setTextPen(self.ink)
        truth = self.series_pen(0, 1)
        self._no_effect.setData([null] * 2, list(heights), pen=self.pen(self.ink))
        dashes = [end for y in ys for end in (y - 0.3, y + 0.25)]  # broken for the figures
        self._truth.setData([xs[0]] * len(dashes), dashes, pen=truth, connect="pairs")
        biased = self.series_pen(1, 2, dashed=False)
        self._shifts.setData(
            [end for x in xs for end in (xs[0], x)],
            [y for y in ys for _end in range(2)],
            pen=biased,
            connect="pairs",
        )
        self.points.setData(xs, ys, brush=[pg.mkBrush((biased if y else truth).color()) for y in ys])
        self._label_points(list(zip(xs, ys, effects, strict=True)))
        said = _("{bias}: {effect}, with {power} power.")
        rows = zip(names, effects, powers, strict=True)
        self.setAccessibleDescription(" ".join(said.format(bias=b, effect=e, power=p) for b, e, p in rows))

    def _label_points(self, points: list[tuple[float, int, str]]) -> None:
        for figure in self._figures:
            self.removeItem(figure)
        self._figures = [pg.TextItem(text, self.ink, anchor=(0.5, 1.02)) for _x, _y, text in points]
        for figure, (x, y, _text) in zip(self._figures, points, strict=True):
            figure.setFont(self.text_font)
            figure.setPos(x, y)
            self.addItem(figure, ignoreBounds=True)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the page scrolls
