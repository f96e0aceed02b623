"""Starting the program's windows."""

import gc
import signal
import sys
from pathlib import Path

from ccplan.gui.display import require_display
from ccplan.i18n import _
from ccplan.shipped import ICON


def run_window(path: Path | None) -> int:
    require_display()  # importing Qt's widgets already needs the libraries that this checks
    from PySide6.QtCore import QTimer
    from PySide6.QtGui import QIcon
    from PySide6.QtWidgets import QApplication

    from ccplan.gui import language, theme
    from ccplan.gui.saving import recovery
    from ccplan.gui.state.storage import settings
    from ccplan.gui.window import crashes
    from ccplan.gui.window.main_window import Window

    application = QApplication(["ccplan"])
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

    recovered, unreadable = recovery.abandoned()
    windows = [Window() for _each in range(len(recovered) + (path is not None or not recovered))]
    for index, window in enumerate(windows):
        if index < len(recovered):
            window.files.restore(*recovered[index])
        if index:
            window.move(windows[0].x() + 30 * index, windows[0].y() + 30 * index)
        window.show()
    if path is not None:
        windows[-1].files.open(path)
    for copy in unreadable:
        windows[0].notice.say(
            _("Some unsaved work was found but could not be read. It is kept in {path}.").format(path=copy)
        )
    QTimer.singleShot(0, gc.freeze)  # what is loaded by now lives for good, and need not be scanned again
    return application.exec()
