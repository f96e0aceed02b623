"""From a keystroke to the painted answer and curve, and memory over 1,000 edits."""

import random
import sys
import time

import numpy as np
from measure import megabytes
from msgspec.structs import replace
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from ccplan.cli.main import main as ccplan
from ccplan.gui.window.main_window import TABS, Window
from ccplan.plan.inputs.covariates import Variable
from ccplan.plan.model import CurveSettings

CONFOUNDERS = (
    Variable("Age", "confounder", "adjusted", "", 1, True, "", 1.5, 2),
    Variable("Smoking", "confounder", "adjusted", "", 1, False, 0.4, 2, 3),
)
SCENES = (
    ("Sample size tab", "size", {}, CurveSettings()),
    (
        "Sample size tab, detectable odds ratio",
        "size",
        {"find": "detect", "cases": 200, "controls": 400},
        CurveSettings(),
    ),
    ("One curve", "curves", {"find": "size"}, CurveSettings()),
    ("Four curves", "curves", {}, CurveSettings("odds_ratio", "ratio", (1, 2, 3, 4))),
    (
        "Three curves, matched 1:4",
        "curves",
        {"design": "matched", "ratio": 4},
        CurveSettings("cases", "phi", (0, 0.2, 0.4)),
    ),
    ("Matching & bias tab", "checklist", {"design": "unmatched"}, CurveSettings()),
    ("Sample size tab, two confounders, provisional", "size", {"variables": CONFOUNDERS}, CurveSettings()),
)


def pause(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def edit(window, dice):
    """Changes the last digit of the exposure, after a pause that may leave slow work half done."""
    box = window.findChild(QLineEdit, "p0")
    box.setSelection(1, 1)
    digit = dice.choice([sign for sign in "0123456789" if sign != box.text()[1]])
    pause(dice.choice([5, 70, 90, 150]))
    start = time.perf_counter()
    QTest.keyClick(box, digit, Qt.KeyboardModifier.NoModifier)
    for _layout_then_paint in range(2):
        QApplication.processEvents()
    seconds = time.perf_counter() - start
    if window.tabs.currentIndex() == 1:
        assert window.tab("curves").plot.curves.answer.inputs == window.session.plan.inputs
    return seconds


def measure(_application):
    (window,) = [widget for widget in QApplication.topLevelWidgets() if isinstance(widget, Window)]
    sys.excepthook = sys.__excepthook__  # nobody is there to dismiss a message
    window.resize(1280, 720)
    dice = random.Random(1)
    for name, tab, inputs, curves in SCENES:
        window.session.set_inputs(**inputs)
        window.session.edit(replace(window.session.plan, curves=curves))
        window.go_to_tab(list(TABS).index(tab))
        pause(300)
        median, high = np.percentile([edit(window, dice) for _repeat in range(100)], [50, 95]) * 1e3
        print(f"{name}: median {median:.0f} ms, 95th percentile {high:.0f} ms")
    window.session.set_inputs(variables=(), analysis="score")
    for tab in TABS:
        window.go_to_tab(list(TABS).index(tab))
        pause(1500)
    readings = []
    for count in range(1001):
        if count % 250 == 0:
            readings.append(f"{megabytes():.0f} MB at {count}")
        if count % 25 == 0:
            window.go_to_tab(count // 25 % len(TABS))
            pause(400)
        window.session.set_inputs(odds_ratio=round(dice.uniform(1.5, 4), 3))
        pause(dice.choice([1, 1, 100]))
    print("Memory over 1,000 edits, with every tab opened:", ", ".join(readings))
    window.session.close()
    window.files.close()
    return 0


if __name__ == "__main__":
    QApplication.exec = measure
    sys.exit(ccplan([]))
