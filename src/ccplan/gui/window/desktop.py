"""What the desktop asks of the program as a whole: to open a plan, or to get ready for log-out."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QFileOpenEvent, QSessionManager
from PySide6.QtWidgets import QApplication

from ccplan.gui.window.main_window import open_windows
from ccplan.gui.window.opening import open_beside


class Application(QApplication):
    def __init__(self) -> None:
        super().__init__(["ccplan"])
        self.commitDataRequest.connect(prepare_for_log_out, Qt.ConnectionType.DirectConnection)

    def event(self, event: QEvent) -> bool:
        # An event filter would do too, but would send every widget's events through Python.
        if isinstance(event, QFileOpenEvent) and event.file():
            # Later, so that recovered work is shown first and the Finder does not wait on a dialog.
            QTimer.singleShot(0, self, partial(open_beside, Path(event.file())))
            return True
        return super().event(event)


def prepare_for_log_out(manager: QSessionManager) -> None:
    """The process may be ended at any time after this, with no window being asked to close."""
    unsaved = [window for window in open_windows() if window.files.is_modified]
    for window in unsaved:
        window.files.protect_now()
    if not unsaved or not manager.allowsInteraction():
        return
    for window in unsaved:
        window.raise_()
        if not window.files.may_leave():
            manager.cancel()
            return
    for window in unsaved:
        window.files.give_up_changes()
    manager.release()
