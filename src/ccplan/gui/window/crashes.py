"""What happens on an error that nobody foresaw: the work is kept, the error logged and explained."""

import traceback
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ccplan.gui.state.error_log import explained
from ccplan.gui.widgets import dialogs
from ccplan.gui.window.main_window import open_windows
from ccplan.i18n import _

_explained: set[str] = set()


def handle(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """For sys.excepthook."""
    for window in open_windows():
        window.files.protect_now()
    text = explained(
        error, _("Your work is still open: save it, and restart ccplan before relying on the numbers shown.")
    )
    # An error in painting would come back with every repaint, and bury the window in messages.
    details = "".join(traceback.format_exception(kind, error, trace))
    if details not in _explained:
        _explained.add(details)
        QTimer.singleShot(0, lambda: dialogs.warn(QApplication.activeWindow(), text))
