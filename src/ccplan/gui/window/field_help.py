"""The help for the field in focus, right under it."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from ccplan.gui import theme
from ccplan.gui.widgets.basic import Label, bring_into_view


class FieldHelp(Label):
    def __init__(self, panel: QWidget) -> None:
        super().__init__(tone=theme.MUTED)
        self._panel = panel
        self._field: QWidget | None = None
        self.setParent(panel)
        self.setContentsMargins(10, 0, 0, 3)
        self.hide()
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._follow)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._notice)

    def follow_wording(self) -> None:
        if self._field is not None:
            self.say(self._field.accessibleDescription())

    def _notice(self) -> None:
        # Moving shifts the fields, and the second half of a double click would land on another.
        self._pause.start(QApplication.doubleClickInterval() if QApplication.mouseButtons() else 0)

    def _follow(self) -> None:
        field = QApplication.focusWidget()
        if field is None or not self._panel.isAncestorOf(field) or not field.toolTip():
            return
        if QApplication.mouseButtons():
            self._notice()
            return
        holder = field.parentWidget()
        while holder is not None and not isinstance(holder.layout(), QVBoxLayout):
            holder = holder.parentWidget()
        if holder is not None and (layout := holder.layout()) is not None:
            layout.addWidget(self)
            self._field = field
            self.follow_wording()
            QTimer.singleShot(30, field, partial(bring_into_view, field, self.height() + 24))  # once laid out
