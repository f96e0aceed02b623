"""Starting the program's windows."""

import gc
import signal
import sys
from pathlib import Path

from ccplan.gui.display import require_display
from ccplan.shipped import ICON


def run_window(path: Path | None) -> int:
    require_display()  # importing Qt's widgets already needs the libraries that this checks
    from PySide6.QtCore import QTimer
    from PySide6.QtGui import QIcon

    from ccplan.gui import language, theme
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
    QTimer.singleShot(0, gc.freeze)  # what is loaded by now lives for good, and need not be scanned again
    return application.exec()
