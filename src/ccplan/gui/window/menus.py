"""The menu bar."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from ccplan.gui import language, theme
from ccplan.gui.saving.plan_files import PlanFiles, recent_files
from ccplan.gui.state.session import Session
from ccplan.gui.state.storage import settings
from ccplan.i18n import N_, _, language_codes, language_of
from ccplan.shipped import EXAMPLES

Key = QKeySequence.StandardKey

EXAMPLE_PLANS = {
    "unmatched.json": N_("&Unmatched: night work and breast cancer"),
    "matched.json": N_("&Matched 1:3: sleeping tablets and hip fracture"),
    "rare-cancer.json": N_("&Only 60 cases: wood dust and sinonasal cancer"),
}


def _add(menu: QMenu, text: str, act: Callable[[], object], *keys: Key | str) -> QAction:
    action = menu.addAction(text)
    bindings = [
        binding
        for key in keys
        for binding in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    # A key bound twice would be ambiguous, and do nothing.
    action.setShortcuts(
        [binding for index, binding in enumerate(bindings) if binding not in bindings[:index]]
    )
    action.triggered.connect(lambda: act())
    return action


def _in_focus(*methods: str) -> None:
    """Menu commands that the focused widget carries out, if it can."""
    widget = QApplication.focusWidget()
    for method in methods:
        if hasattr(widget, method):
            getattr(widget, method)()
            return


@dataclass(frozen=True)
class Commands:
    """What the menus ask of the window."""

    export: Callable[[], None]
    views: dict[str, Callable[[], None]]  # by label, in the order of their keys
    manual: Callable[[], None]
    self_test: Callable[[], None]
    about: Callable[[], None]
    choose_language: Callable[[str], None]


def build_menus(window: QMainWindow, session: Session, files: PlanFiles, commands: Commands) -> None:
    bar = window.menuBar()
    menu = bar.addMenu(_("&File"))
    _add(menu, _("&New…"), files.new, Key.New)
    _add(menu, _("&Open…"), files.choose_and_open, Key.Open)
    recent = menu.addMenu(_("Open &recent"))

    def list_recent() -> None:
        recent.clear()
        for path in recent_files():
            _add(recent, str(path).replace("&", "&&"), partial(files.open, path))
        recent.menuAction().setEnabled(not recent.isEmpty())

    menu.aboutToShow.connect(list_recent)
    examples = menu.addMenu(_("Open an e&xample"))
    for name, label in EXAMPLE_PLANS.items():
        _add(examples, _(label), partial(files.open, EXAMPLES / name, as_copy=True))
    menu.addSeparator()
    _add(menu, _("&Save"), files.save, Key.Save)
    _add(menu, _("Save &as…"), files.save_as, Key.SaveAs, "Ctrl+Shift+S")
    _add(menu, _("&Export the protocol…"), commands.export, "Ctrl+E")
    menu.addSeparator()
    _add(menu, _("&Close"), window.close, "Ctrl+W")
    _add(menu, _("&Quit"), QApplication.closeAllWindows, Key.Quit, "Ctrl+Q").setMenuRole(
        QAction.MenuRole.QuitRole
    )

    menu = bar.addMenu(_("&Edit"))
    undo = _add(menu, _("&Undo"), session.undo, Key.Undo)
    redo = _add(menu, _("&Redo"), session.redo, Key.Redo, "Ctrl+Y")

    def follow_history() -> None:
        undo.setEnabled(session.can_undo)
        redo.setEnabled(session.can_redo)

    session.changed.connect(follow_history)
    follow_history()
    menu.addSeparator()
    _add(menu, _("Cu&t"), partial(_in_focus, "cut"), Key.Cut)
    _add(menu, _("&Copy"), partial(_in_focus, "copy_selection", "copy"), Key.Copy)
    _add(menu, _("&Paste"), partial(_in_focus, "paste"), Key.Paste)

    menu = bar.addMenu(_("&View"))
    for index, (label, show) in enumerate(commands.views.items()):
        _add(menu, label, show, f"Ctrl+{index}")
    menu.addSeparator()
    colours, group = menu.addMenu(_("&Colours")), QActionGroup(window)
    for name, label in theme.THEMES.items():
        action = group.addAction(_add(colours, _(label), partial(_choose_theme, name)))
        action.setCheckable(True)
        action.setChecked(name == settings().value("theme", "system"))
    languages = menu.addMenu(_("&Language"))
    languages.setObjectName("languages")
    languages.aboutToShow.connect(partial(_list_languages, languages, commands.choose_language))

    menu = bar.addMenu(_("&Help"))
    _add(menu, _("&Manual"), commands.manual, Key.HelpContents, "F1")
    _add(menu, _("Run the &self-test…"), commands.self_test)
    _add(menu, _("&About ccplan"), commands.about).setMenuRole(QAction.MenuRole.AboutRole)


def _list_languages(menu: QMenu, choose: Callable[[str], None]) -> None:
    """Only when asked, as each name is in its own catalogue."""
    menu.clear()
    names = {language.SYSTEM: _("As the &system")} | {
        code: language_of(code).name for code in language_codes()
    }
    for code, name in names.items():
        # Later, as choosing closes the window whose menu this is.
        action = _add(menu, name, partial(QTimer.singleShot, 0, partial(choose, code)))
        action.setCheckable(True)
        action.setChecked(code == language.chosen())


def _choose_theme(name: str) -> None:
    settings().setValue("theme", name)
    theme.apply_theme(name)
