"""The base of everything that shows the session."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ccplan.gui.state.session import Session
from ccplan.i18n import worded
from ccplan.plan.designs import in_its_words


class View(QWidget):
    """Refreshed on every change while visible, and on coming back into sight."""

    is_about_plan = True  # and not about other data, whose odds ratios stay odds ratios

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        session.changed.connect(self._refresh_if_visible)

    def refresh(self) -> None:
        raise NotImplementedError

    def help_topic(self) -> str:
        """A page of the manual with an optional #heading; if empty, the enclosing view's is used."""
        return ""

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.redraw()

    def redraw(self) -> None:
        """Refreshes it in the plan's own words."""
        with in_its_words(self.session.plan.inputs) if self.is_about_plan else worded(None):
            self.refresh()

    def _refresh_if_visible(self) -> None:
        if self.isVisible():
            self.redraw()
