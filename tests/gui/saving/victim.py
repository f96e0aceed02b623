"""The real program, with a few keys typed into it. It reports on standard output, and waits to be killed.

Usage: victim.py type TEXT [PLAN] | save TEXT PLAN | log-out TEXT | report | hand-over PLAN
"""

import ctypes
import json
import os
import sys
import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFileOpenEvent, QSessionManager
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit
from shiboken6 import getCppPointer

from ccplan.cli.main import main
from ccplan.gui.window.main_window import Window

role, *arguments = sys.argv[1:]


def hang_before_the_plan_is_replaced(draft, target, replace=os.replace):
    if str(target).endswith(".json"):
        print("saving", flush=True)
        time.sleep(600)
    replace(draft, target)


def announce_log_out(application):
    """Has Qt itself emit commitDataRequest, since PySide's emit crashes on its argument."""
    emit = ctypes.CDLL("libQt6Gui.so.6")["_ZN15QGuiApplication17commitDataRequestER15QSessionManager"]
    manager = application.findChild(QSessionManager)
    emit(*(ctypes.c_void_p(getCppPointer(each)[0]) for each in (application, manager)))


def act():
    application = QApplication.instance()
    if role == "hand-over":
        QApplication.sendEvent(application, QFileOpenEvent(arguments[0]))
        QApplication.processEvents()
    windows = [widget for widget in QApplication.topLevelWidgets() if isinstance(widget, Window)]
    if role in ("report", "hand-over"):
        seen = [
            [w.session.plan.inputs["odds_ratio"], w.isWindowModified(), w.files.path and w.files.path.name]
            for w in windows
        ]
        print(json.dumps(sorted(seen)), flush=True)
        return
    (window,) = windows
    box = window.findChild(QLineEdit, "odds_ratio")
    QTest.keyClick(box, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClicks(box, arguments[0])
    if role == "log-out":
        announce_log_out(application)
        os._exit(0)
    print("typed", flush=True)
    if role == "save":
        os.replace = hang_before_the_plan_is_replaced
        window.files.save()


real_exec = QApplication.exec
QApplication.exec = lambda _application: (QTimer.singleShot(0, act), real_exec())[1]
sys.exit(main(arguments[1:]))
