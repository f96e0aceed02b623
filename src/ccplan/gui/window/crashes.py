"""What happens on an error that nobody foresaw: the work is kept, the error logged and explained."""

import platform
import traceback
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ccplan.gui.state.storage import home
from ccplan.gui.widgets import dialogs
from ccplan.gui.window.main_window import Window
from ccplan.i18n import _
from ccplan.report.terms import sentences
from ccplan.version import __version__

_LARGEST_LOG = 1_000_000
_explained: set[str] = set()


def _log(details: str) -> Path | None:
    path = home() / "errors.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            when = datetime.now().astimezone().isoformat(timespec="seconds")
            log.write(f"{when}  ccplan {__version__}  {platform.platform()}\n{details}\n")
    except OSError:
        return None
    return path


def handle(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """For sys.excepthook."""
    windows = [
        widget
        for widget in QApplication.topLevelWidgets()
        if isinstance(widget, Window) and widget.isVisible()
    ]
    for window in windows:
        window.files.protect_now()
    details = "".join(traceback.format_exception(kind, error, trace))
    log = _log(details)
    # An error in painting would come back with every repaint, and bury the window in messages.
    if details in _explained:
        return
    _explained.add(details)
    text = sentences(
        _("ccplan met an error that it did not expect ({error}).").format(
            error=f"{kind.__name__}: {error}"[:200]
        ),
        _("Your work is still open: save it, and restart ccplan before relying on the numbers shown."),
        _("The details are in {path}.").format(path=log) if log else "",
    )
    QTimer.singleShot(0, lambda: dialogs.warn(QApplication.activeWindow(), text))
