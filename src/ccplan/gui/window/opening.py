"""Which windows open: one for each piece of recovered work, and one for each plan asked for."""

from pathlib import Path

from ccplan.gui.saving import recovery
from ccplan.gui.state.error_log import carrying_on
from ccplan.gui.window.main_window import Window, open_windows
from ccplan.i18n import _
from ccplan.report.terms import sentences

_STAGGER = 30
_windows: list[Window] = []  # Qt does not own a window that has no parent


def open_first_windows(path: Path | None) -> None:
    recovered, unreadable = recovery.abandoned()
    for copy, draft in recovered:
        is_restored = False
        with carrying_on():
            is_restored = (_unused_window() or _new_window()).files.restore(copy, draft)
        if not is_restored:
            copy.release()
            unreadable.append(copy.path)
    first = next(iter(open_windows()), None) or _new_window()
    if path is not None:
        (_unused_window() or _new_window()).files.open(path)
    if unreadable:
        text = _("Some unsaved work was found but could not be read. It is kept in {path}.")
        notes = (text.format(path=each) for each in unreadable)
        first.notice.say(sentences(first.notice.message.text(), *notes))


def open_beside(path: Path) -> None:
    """Shows the plan, and disturbs no window that is in use."""
    window = next((each for each in open_windows() if each.files.path == path), None)
    if window is None:
        window = _unused_window() or _new_window()
        window.files.open(path)
    window.raise_()
    window.activateWindow()


def _unused_window() -> Window | None:
    return next((window for window in open_windows() if window.files.is_untouched), None)


def _new_window() -> Window:
    others, window = open_windows(), Window()
    _windows.append(window)
    if others:
        window.move(max(each.x() for each in others) + _STAGGER, max(each.y() for each in others) + _STAGGER)
    window.show()
    return window
