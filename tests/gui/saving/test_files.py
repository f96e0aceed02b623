import sys

import pytest
from driver import Ctrl, Key
from plans import RELEASED, plan_with
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMenu

from ccplan.gui.saving import recovery
from ccplan.gui.state import session as session_module
from ccplan.gui.widgets import dialogs
from ccplan.gui.window import crashes
from ccplan.gui.window.menus import EXAMPLE_PLANS
from ccplan.plan import file
from ccplan.plan.evaluation import evaluate
from ccplan.shipped import EXAMPLES


@pytest.fixture
def saved(tmp_path):
    plan, path = plan_with(odds_ratio=3), tmp_path / "R&D plan.json"
    file.save(path, plan, evaluate(plan).result)
    return path


def open_plan(user, path, *more_replies):
    user.will_answer(path, *more_replies)
    user.press(Key.Key_O, Ctrl)
    user.settle()


def menu_entries(user, title):
    user.window.menuBar().actions()[0].menu().aboutToShow.emit()
    return next(menu for menu in user.window.findChildren(QMenu) if menu.title() == title).actions()


def test_changes_are_not_lost_without_asking(user, tmp_path):
    user.type("odds_ratio", "3")
    user.will_answer("one", "Cancel")
    user.press(Key.Key_N, Ctrl)
    user.will_answer("Cancel")
    user.press(Key.Key_W, Ctrl)
    assert user.window.isVisible() and user.inputs["odds_ratio"] == 3
    user.will_answer("one", "Save", tmp_path / "kept")
    user.press(Key.Key_N, Ctrl)
    assert user.inputs["odds_ratio"] == 2 and file.load(tmp_path / "kept.json").plan.inputs["odds_ratio"] == 3


def test_an_invalid_draft_is_saved_as_typed(launch, tmp_path):
    user = launch()
    user.type("p0", "ask Monday")
    user.will_answer(tmp_path / "draft.json")
    user.press(Key.Key_S, Ctrl)
    again = launch()
    open_plan(again, tmp_path / "draft.json")
    assert again.find("p0").text() == "ask Monday" and again.find("p0").is_faulty


def test_a_bad_file_leaves_the_open_plan_alone(user, tmp_path):
    (tmp_path / "bad.json").write_text('{"format": "ccplan-plan", "version": 99}')
    user.type("odds_ratio", "3")
    open_plan(user, tmp_path / "bad.json", "OK")
    assert "newer" in user.said[0] and user.inputs["odds_ratio"] == 3 and user.window.isWindowModified()


def test_a_failed_save_keeps_the_work_open(user, saved):
    open_plan(user, saved)
    user.type("ratio", "2")
    saved.chmod(0o444)
    user.will_answer("Save", "OK")
    user.press(Key.Key_W, Ctrl)
    assert "read-only" in user.said[-1] and user.window.isVisible() and user.window.isWindowModified()


def test_a_file_changed_by_someone_else_is_not_overwritten_unasked(user, saved):
    open_plan(user, saved)
    user.type("ratio", "2")
    theirs = file.save(saved, plan_with(odds_ratio=5), None)
    user.will_answer("Cancel")
    user.press(Key.Key_S, Ctrl)
    assert "changed on disk" in user.said[0] and saved.read_bytes() == theirs
    user.will_answer("Replace")
    user.press(Key.Key_S, Ctrl)
    assert file.load(saved).plan.inputs["ratio"] == 2


def test_results_that_differ_from_the_stored_ones_are_shown(user, saved):
    saved.write_text(saved.read_text().replace('"invite_cases": ', '"invite_cases": 1'))
    open_plan(user, saved)
    assert (
        user.window.notice.isVisible()
        and "cases to invite 64 (stored: 164)" in user.window.notice.message.text()
    )


def test_a_dropped_plan_opens_and_becomes_recent(user, saved, qtbot):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(saved))])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(user.window, QDragEnterEvent(QPointF(400, 300), *how))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(400, 300), *how))
    qtbot.waitUntil(lambda: user.inputs["odds_ratio"] == 3)
    user.will_answer("one")
    user.press(Key.Key_N, Ctrl)
    (entry,) = menu_entries(user, "Open &recent")
    entry.trigger()
    assert "R&&D" in entry.text() and user.window.files.path == saved


def test_examples_open_as_copies(user):
    assert sorted(EXAMPLE_PLANS) == sorted(path.name for path in EXAMPLES.iterdir())
    for entry in menu_entries(user, "Open an e&xample"):
        entry.trigger()
        user.settle()
        assert (
            user.session.plan.title and user.window.files.path is None and not user.window.notice.isVisible()
        )


def test_the_window_size_is_remembered(user):
    user.window.resize(700, 560)
    size = user.window.size()
    user.window.close()
    again = type(user.window)()
    assert again.height() == size.height()
    again.close()
    again.deleteLater()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_keeps_the_work_explains_itself_and_is_logged(user, own_home, monkeypatch):
    def broken(_plan, _depth):
        raise ZeroDivisionError("planted")

    monkeypatch.setattr(sys, "excepthook", crashes.handle)
    monkeypatch.setattr(session_module, "evaluate", broken)
    user.will_answer("OK")
    user.type("ratio", "3")
    user.wait_for_dialogs()
    assert "planted" in user.said[0] and "errors.log" in user.said[0]
    assert "ZeroDivisionError: planted" in (own_home / "errors.log").read_text()
    assert user.inputs["ratio"] == 3 and "172" not in user.headline
    (draft,) = (own_home / "recovery").glob("*.draft")
    assert recovery.RecoveryCopy(draft.stem).read().plan.inputs["ratio"] == 3


def test_an_older_file_is_upgraded_only_after_one_question(user, tmp_path):
    older, path = (RELEASED / "1" / "matched.json").read_bytes(), tmp_path / "old.json"
    path.write_bytes(older)
    open_plan(user, path)
    user.type("ratio", "2")
    user.will_answer("Save as another file…", tmp_path / "new.json")
    user.press(Key.Key_S, Ctrl)
    assert "cannot open it afterwards" in user.said[0] and path.read_bytes() == older
    open_plan(user, path)
    user.will_answer("Upgrade")
    for ratio in "45":
        user.type("ratio", ratio)
        user.press(Key.Key_S, Ctrl)
    assert len(user.said) == 2 and file.load(path).format_version == 2
    assert file.load(path).plan.inputs["ratio"] == 5


@pytest.mark.parametrize(
    "title, stem",
    [
        ("Ce\u0301dula: a/b?", "Cédula a b"),
        ("धूम्रपान और कैंसर", "धूम्रपान और कैंसर"),
        ("การสูบบุหรี่", "การสูบบุหรี่"),
        ("Nul", "Plan"),
        ("❤️", "Plan"),
    ],
)
def test_a_title_becomes_a_file_name_with_its_marks(title, stem):
    assert dialogs.file_stem(title, "Plan") == stem
