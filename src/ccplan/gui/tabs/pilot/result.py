"""What the evidence says, or why it says nothing yet."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from ccplan.gui import theme
from ccplan.gui.state.session import Session
from ccplan.gui.tabs.pilot.use_card import UseCard
from ccplan.gui.widgets.basic import Label, column, holding, scrolling
from ccplan.gui.widgets.table import TableView
from ccplan.i18n import _
from ccplan.report.pilot.description import Description, ForestRow

if TYPE_CHECKING:
    from ccplan.gui.plots.forest_plot import ForestPlot

_BLINK_MS = 120


class ResultPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.description: Description | None = None
        self.status = Label(tone=theme.MUTED)
        self._waiting = holding(column(self.status, None, margin=14))
        self.example = Label(tone=theme.ACCENT, bold=True)
        self.saved = Label(tone=theme.CAUTION, bold=True)
        self.headline = Label(bold=True, scale=1.15)
        self.reading, self.people = Label(), Label(tone=theme.MUTED)
        self.cautions, self.notes = Label(tone=theme.CAUTION), Label(tone=theme.MUTED)
        self.card = UseCard(session)
        self.forest: ForestPlot | None = None
        self.tables: list[TableView] = []
        self._caption = Label(_("Forest plot, with 95% intervals"), bold=True)
        self._figure, self._tables = column(self._caption, spacing=4), column(spacing=10)
        top = column(
            self.example, self.saved, self.headline, self.people, self.reading, self.cautions, spacing=4
        )
        page = column(top, self.card, self._figure, self._tables, self.notes, None, spacing=10)
        page.setContentsMargins(10, 12, 12, 12)
        self._page = scrolling(holding(page))
        self.setLayout(column(self._waiting, self._page))
        self._thaw = QTimer(self, singleShot=True)
        self._thaw.timeout.connect(lambda: self.setUpdatesEnabled(True))

    def withdraw(self, reason: str, is_fault: bool = False) -> None:
        """The pane is not painted for an instant, so that it does not flash when a result follows at once."""
        if self.description is not None:
            self.setUpdatesEnabled(False)
            self._thaw.start(_BLINK_MS)
        self.description = None
        self.card.offer(None)
        self._page.hide()
        self.status.setForegroundRole(theme.ERROR if is_fault else theme.MUTED)
        self.status.setText(reason)
        self._waiting.show()

    def show_description(self, description: Description, is_example: bool, why_saved: str = "") -> None:
        self.description = description
        self.saved.say(why_saved)
        self.example.say(
            _("This is an example. Type or paste your own figures on the left.") if is_example else ""
        )
        self.headline.setText(description.headline)
        self.people.say(" ".join(description.people))
        self.reading.setText(description.reading)
        self.cautions.say(
            "\n".join(_("Caution: {reason}").format(reason=text) for text in description.cautions)
        )
        self.notes.say("\n".join(description.notes))
        self.card.offer(description, is_example)
        while len(self.tables) < len(description.tables):
            self.tables.append(TableView())
            self._tables.addWidget(self.tables[-1])
        for index, view in enumerate(self.tables):
            view.show_table(description.tables[index] if index < len(description.tables) else None)
        self._show_forest(description.forest)
        self._waiting.hide()
        self._page.show()
        self._thaw.start(0)

    def scroll_to_top(self) -> None:
        self._page.verticalScrollBar().setValue(0)

    def _show_forest(self, rows: tuple[ForestRow, ...]) -> None:
        self._caption.setVisible(bool(rows))
        if self.forest is None and rows:
            from ccplan.gui.plots.forest_plot import ForestPlot

            self.forest = ForestPlot()
            self._figure.addWidget(self.forest)
        if self.forest is not None:
            self.forest.setVisible(bool(rows))
            self.forest.show_rows(rows)
