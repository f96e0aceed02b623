"""Uses the window as a researcher does: by keys and clicks."""

from plans import DESIGNS
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QCommandLinkButton, QFileDialog, QLineEdit, QMessageBox, QWidget

from ccplan.gui.widgets.basic import bring_into_view
from ccplan.gui.window.main_window import TABS
from ccplan.plan.checklist.questions import ITEMS, SECTIONS
from ccplan.plan.designs import choices_of

Key, Ctrl = Qt.Key, Qt.KeyboardModifier.ControlModifier


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.session = qtbot, window, window.session
        self.said = []  # the text of every message box met
        self.unexpected = []
        self._replies = []
        self.watch = QTimer(interval=10)
        self.watch.timeout.connect(self._answer_dialog)
        self.watch.start()

    @property
    def inputs(self):
        return self.session.plan.inputs

    @property
    def headline(self):
        return self.window.answer_bar.headline.text()

    def find(self, name):
        return next(widget for widget in self.window.findChildren(QWidget, name) if widget.isVisible())

    def settle(self):
        self.qtbot.waitUntil(lambda: not self.session.is_busy, timeout=60_000)
        QApplication.processEvents()

    def click(self, widget):
        QApplication.processEvents()
        assert widget.isVisible() and widget.isEnabled()
        bring_into_view(widget)
        near_left = widget.rect().center()
        near_left.setX(min(near_left.x(), 10))
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=near_left)

    def focus(self, widget):
        widget = self.find(widget) if isinstance(widget, str) else widget
        self.activate()
        widget.setFocus()
        return widget

    def activate(self):
        if QApplication.activeWindow() is not self.window:
            self.window.activateWindow()
            self.qtbot.waitUntil(self.window.isActiveWindow)

    def type(self, widget, text):
        box = self.focus(widget)
        self.qtbot.keyClick(box, Key.Key_A, Ctrl)
        if text.isascii() and text:
            self.qtbot.keyClicks(box, text)
        elif text:
            self.paste(box, text)
        else:
            self.qtbot.keyClick(box, Key.Key_Delete)

    def paste(self, widget, text):
        QApplication.clipboard().setText(text)
        self.qtbot.keyClick(self.focus(widget), Key.Key_V, Ctrl)

    def choose(self, widget, key):
        box = self.focus(widget)
        wanted = box.findData(key)
        assert wanted >= 0
        self.qtbot.keyClick(box, Key.Key_Space)
        view = box.view()
        for _step in range(abs(wanted - box.currentIndex())):
            self.qtbot.keyClick(view, Key.Key_Down if wanted > box.currentIndex() else Key.Key_Up)
        self.qtbot.keyClick(view, Key.Key_Return)
        assert box.currentIndex() == wanted

    def choose_design(self, name):
        for choice, key in choices_of(DESIGNS[name]).items():
            self.choose(choice, key)

    def press(self, key, modifiers=Qt.KeyboardModifier.NoModifier):
        self.activate()
        self.qtbot.keyClick(self.window.focusWidget() or self.window, key, modifiers)

    def tab(self, name):
        bar = self.window.tabs.tabBar()
        self.qtbot.mouseClick(
            bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(list(TABS).index(name)).center()
        )
        QApplication.processEvents()
        return self.window.tab(name)

    def section(self, name):
        """Opens that page of the checklist."""
        sections = self.tab("checklist").sections
        place = sections.visualItemRect(sections.rows[name]).center()
        self.qtbot.mouseClick(sections.viewport(), Qt.MouseButton.LeftButton, pos=place)
        QApplication.processEvents()
        return self.window.tab("checklist").page

    def answer(self, item, option):
        self.section(next(section.id for section in SECTIONS if ITEMS[item] in section.items))
        self.click(self.find(f"{item}.{option}"))

    def will_answer(self, *replies):
        """For the dialogs to come, in turn: a path for a file dialog, a button's label or name for others."""
        self._replies += replies

    def wait_for_dialogs(self):
        self.qtbot.waitUntil(lambda: not self._replies, timeout=60_000)

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or not dialog.isVisible():
            return
        reply = self._replies.pop(0) if self._replies else None
        if isinstance(dialog, QMessageBox):
            self.said.append(dialog.text())
            for button in dialog.buttons():
                if button.text().replace("&", "") == reply:
                    QTimer.singleShot(0, button, button.click)
                    return
        elif reply is not None and (button := dialog.findChild(QCommandLinkButton, str(reply))):
            QTimer.singleShot(0, button, button.click)
            return
        elif isinstance(dialog, QFileDialog) and reply is not None:
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(reply))
            QTimer.singleShot(0, dialog, dialog.accept)
            return
        self.unexpected.append((self.said[-1:], reply))
        dialog.reject()

    @property
    def unanswered(self):
        return self._replies
