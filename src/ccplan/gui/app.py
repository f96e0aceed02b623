"""Starting the program's windows."""

import builtins
import gc
import signal
import sys
from pathlib import Path

from ccplan.gui.display import require_display
from ccplan.shipped import ICON


def _drop_import_hook() -> None:
    """PySide6 reads the source of every module imported after it, for a feature that ccplan does not use."""
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)


def run_window(path: Path | None) -> int:
    gc.disable()  # until the window is up: there is nothing to collect yet, and looking takes time
    require_display()  # importing Qt's widgets already needs the libraries that this checks
    from PySide6.QtGui import QIcon

    _drop_import_hook()
    from ccplan.gui import language, theme
    from ccplan.gui.state.jobs import collect_when_idle
    from ccplan.gui.state.storage import settings
    from ccplan.gui.window import crashes
    from ccplan.gui.window.desktop import Application
    from ccplan.gui.window.opening import open_first_windows

    application = Application()
    application.setApplicationName("ccplan")
    application.setDesktopFileName("ccplan")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(ICON)))
    language.apply_chosen()

    def follow_theme() -> None:
        theme.apply_theme(str(settings().value("theme", "system")))

    follow_theme()
    application.styleHints().colorSchemeChanged.connect(follow_theme)
    sys.excepthook = crashes.handle
    sys.setswitchinterval(0.001)  # the window gets its turn sooner while a worker computes
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    open_first_windows(path)
    gc.freeze()  # what is loaded by now lives for good, and need not be scanned again
    collect_when_idle()
    return application.exec()
