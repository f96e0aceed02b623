"""The main window: inputs on the left, the answer above the tabs."""

import importlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QByteArray, QEventLoop, QMargins, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QProgressBar, QTabWidget, QWidget

from ccplan.gui.language import choose
from ccplan.gui.saving.plan_files import PlanFiles
from ccplan.gui.state.error_log import carrying_on
from ccplan.gui.state.session import FINDINGS, Session
from ccplan.gui.state.storage import settings
from ccplan.gui.widgets import dialogs
from ccplan.gui.widgets.basic import Notice, column, holding, row
from ccplan.gui.widgets.view import View
from ccplan.gui.window import tab_order
from ccplan.gui.window.answer_bar import AnswerBar
from ccplan.gui.window.assumptions import Assumptions
from ccplan.gui.window.menus import Commands, build_menus
from ccplan.i18n import N_, _, language
from ccplan.plan.calculation import what_if
from ccplan.plan.checklist.questions import ITEMS
from ccplan.version import __version__

if TYPE_CHECKING:
    from ccplan.gui.help.manual import Manual

# Each tab's module is imported, and the tab built, when it is first shown.
TABS = {
    "size": (N_("Sample size"), "SizeTab"),
    "curves": (N_("Power curves"), "CurvesTab"),
    "checklist": (N_("Matching & bias"), "ChecklistTab"),
    "pilot": (N_("Pilot data"), "PilotTab"),
    "protocol": (N_("Protocol"), "ProtocolTab"),
}
_DATA_FILES = (
    ".csv",
    ".tsv",
    ".txt",
    ".xlsx",
    ".xls",
    ".ods",
    ".dat",
    ".dta",
    ".sav",
    ".zsav",
    ".sas7bdat",
    ".xpt",
)
_successors: list["Window"] = []  # Python would otherwise collect them


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.session.wanted.connect(self._open_tab_of)
        self.files = PlanFiles(self, self.session)
        self.assumptions, self.answer_bar, self.notice = (
            Assumptions(self.session),
            AnswerBar(self.session),
            Notice(),
        )
        self.manual: Manual | None = None
        self._views: dict[str, View] = {}
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(_("Tabs"))
        self._pages = {name: column() for name in TABS}
        for name, (label, _class_name) in TABS.items():
            page = holding(self._pages[name])
            page.setAutoFillBackground(True)  # the style's own pane is too pale for a dark theme
            self.tabs.addTab(page, _(label).replace("&", "&&"))
        self.tabs.currentChanged.connect(lambda index: self.tab(list(TABS)[index]))
        self.tab("size")
        main = column(self.notice, self.answer_bar, self.tabs, spacing=2)
        main.setStretch(2, 1)
        main.setContentsMargins(0, 4, 8, 0)
        self._body = holding(row(self.assumptions, main, spacing=4))
        self.setCentralWidget(self._body)
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.progress.hide()
        self.progress.setAccessibleName(_("Progress of the calculation"))
        self.progress.setFixedSize(180, 12)
        self.statusBar().addPermanentWidget(self.progress)
        views: dict[str, Callable[[], None]] = {_("&Inputs"): self.assumptions.setFocus}
        views |= {self.tabs.tabText(index): partial(self.go_to_tab, index) for index in range(len(TABS))}
        commands = Commands(
            self.export_protocol, views, self.show_help, self.run_self_test, self.show_about, choose_language
        )
        build_menus(self, self.session, self.files, commands)
        self.setAcceptDrops(True)

        self.files.state_changed.connect(self._show_title)
        self.files.noticed.connect(self.notice.say)
        self.session.announced.connect(self._announce)
        self.session.progressed.connect(self._show_progress)
        self.session.work_stopped.connect(self.progress.hide)
        self._show_title()
        geometry = settings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(
                self.screen().availableSize().shrunkBy(QMargins(0, 16, 0, 16)).boundedTo(QSize(1280, 800))
            )

    def tab(self, name: str) -> Any:
        if name not in self._views:
            view = getattr(importlib.import_module(f"ccplan.gui.tabs.{name}"), TABS[name][1])(self.session)
            self._views[name] = view
            self._pages[name].addWidget(view)
            view.show()
        return self._views[name]

    def go_to_tab(self, index: int) -> None:
        self.tabs.setCurrentIndex(index)
        self.tabs.tabBar().setFocus(Qt.FocusReason.ShortcutFocusReason)  # so that the focus is drawn

    def export_protocol(self) -> None:
        self.tab("protocol").export()

    def show_help(self) -> None:
        from ccplan.gui.help.manual import Manual

        widget: QWidget | None = self.focusWidget()
        while widget is not None and not (isinstance(widget, View) and widget.help_topic()):
            widget = widget.parentWidget()
        view = widget if isinstance(widget, View) else self.tab(list(TABS)[self.tabs.currentIndex()])
        self.manual = self.manual or Manual(self)
        self.manual.show_topic(view.help_topic())

    def run_self_test(self) -> None:
        from ccplan.gui.help.self_test_dialog import SelfTestDialog

        SelfTestDialog(self, self.session).show()

    def show_about(self) -> None:
        text = _(
            "ccplan {version} plans case-control studies, and never uses the network.\n\nIt is built with "
            "Qt and PySide6, under the GNU Lesser General Public License version 3, and with pyqtgraph, "
            "NumPy and SciPy."
        )
        translation = language().provenance or _(
            "The Spanish translation was made by a language model, and no native speaker has reviewed it. "
            "The manual is in English only."
        )
        dialogs.inform(self, f"{text.format(version=__version__)}\n\n{translation}")

    def focusNextPrevChild(self, forward: bool) -> bool:
        return tab_order.move_focus(self._body, forward) or super().focusNextPrevChild(forward)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # Later, so that a question about unsaved work does not hold up the program dragged from.
        QTimer.singleShot(
            0, self, partial(self._open_dropped, Path(event.mimeData().urls()[0].toLocalFile()))
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()  # it arrives accepted, and an exception would leave it so
        while self.session.is_writing:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents, 50)
        if not self.files.may_leave():
            return
        event.accept()
        with carrying_on():
            settings().setValue("geometry", self.saveGeometry())
        self.session.close()
        self.files.close()

    def _open_dropped(self, path: Path) -> None:
        if path.suffix.lower() in _DATA_FILES:
            self.go_to_tab(list(TABS).index("pilot"))
            self.tab("pilot").open_file(path)
        else:
            self.files.open(path)

    def _open_tab_of(self, name: str) -> None:
        wanted = (
            "checklist"
            if name in (*ITEMS, *what_if.INPUTS, FINDINGS)
            else "size"
            if name == "method"
            else None
        )
        if wanted and self.tabs.currentIndex() != list(TABS).index(wanted):
            self.tabs.setCurrentIndex(list(TABS).index(wanted))
            self.session.wanted.emit(name)  # a tab built just now missed the first

    def _show_title(self) -> None:
        self.setWindowTitle(
            _("{name}[*] – Case-Control Planner").format(name=self.files.name.replace("[*]", "[*][*]"))
        )
        self.setWindowModified(self.files.is_modified)

    def _announce(self, text: str) -> None:
        self.statusBar().showMessage(text, 8000)

    def _show_progress(self, fraction: float) -> None:
        self.progress.setValue(round(fraction * 1000))
        self.progress.setVisible(self.session.is_busy)


def choose_language(code: str) -> None:
    """Each window gives way to one built in that language, with the same plan, file and history."""
    choose(code)
    for old in open_windows():
        new = Window()
        _successors.append(new)
        new.restoreGeometry(old.saveGeometry())
        new.files.take_over(old.files)
        new.tabs.setCurrentIndex(old.tabs.currentIndex())
        new.notice.say(old.notice.message.text() if old.notice.isVisible() else "")
        new.show()
        old.close()


def open_windows() -> list[Window]:
    return [each for each in QApplication.topLevelWidgets() if isinstance(each, Window) and each.isVisible()]
