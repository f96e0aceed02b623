import gc

import pytest
from driver import Driver
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from ccplan.gui import theme
from ccplan.gui.state import jobs
from ccplan.gui.window.main_window import Window


@pytest.fixture
def launch(qtbot, qapp):
    """Opens windows, and afterwards checks that no dialog went unforeseen and no thread is left."""
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    qapp.setStyle("Fusion")
    theme.apply_theme("light")
    drivers = []

    def open_window():
        for earlier in drivers:
            earlier.watch.stop()
        window = Window()
        window.resize(1280, 720)
        window.show()
        drivers.append(Driver(qtbot, window))
        drivers[-1].activate()
        return drivers[-1]

    yield open_window
    for driver in drivers:
        driver.watch.stop()
        driver.window.files.may_leave = lambda: True
        driver.window.close()
        driver.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.clipboard().clear()
    gc.collect()
    assert not jobs._running
    assert [(driver.unexpected, driver.unanswered) for driver in drivers] == [([], [])] * len(drivers)


@pytest.fixture
def user(launch):
    return launch()
