"""A failure at each step of saving and exporting."""

import errno
import sys
from pathlib import Path

import pytest
from driver import Ctrl, Key
from faults import ERRORS, break_step
from plans import plan_with

from ccplan.gui.saving import recovery
from ccplan.gui.state.storage import settings
from ccplan.gui.window import crashes
from ccplan.plan import file

FILES = "ccplan.gui.saving.plan_files:"
WRITING = ["ccplan.files:_keep_access", "os:fsync", "pathlib:Path.replace"]


@pytest.fixture
def older(tmp_path):
    path = tmp_path / "plan.json"
    file.save(path, plan_with(odds_ratio=5), None)
    return path


def close_and_save(user, *replies):
    user.will_answer("Save", *replies)
    user.press(Key.Key_W, Ctrl)


def odds_ratio_in(path):
    return file.load(path).plan.inputs["odds_ratio"]


def test_a_last_folder_that_may_not_be_entered_does_not_stop_a_save(user, tmp_path, monkeypatch):
    def stat(path, real=Path.stat, **options):
        if path.name == "unplugged":
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, **options)

    settings().setValue("folder", str(tmp_path / "unplugged"))
    monkeypatch.setattr(Path, "stat", stat)
    user.type("odds_ratio", "3")
    close_and_save(user, tmp_path / "kept.json")
    assert odds_ratio_in(tmp_path / "kept.json") == 3 and not user.window.isVisible()


@pytest.mark.parametrize(
    "step, replies",
    [
        ("ccplan.gui.widgets.dialogs:ask", []),
        ("ccplan.gui.widgets.dialogs:file_stem", ["Save"]),
        ("ccplan.gui.widgets.dialogs:_last_folder", ["Save"]),
        ("ccplan.gui.widgets.dialogs:QFileDialog.getSaveFileName", ["Save"]),
    ],
)
def test_a_failed_dialog_keeps_the_window_open(user, monkeypatch, step, replies):
    user.type("odds_ratio", "3")
    break_step(monkeypatch, step)
    user.will_answer(*replies, "OK")
    user.press(Key.Key_W, Ctrl)
    assert "planted" in user.said[-1] and user.window.isVisible() and user.inputs["odds_ratio"] == 3


@pytest.mark.parametrize("kind", ERRORS)
@pytest.mark.parametrize(
    "step",
    [FILES + "PlanFiles._objection", "ccplan.plan.file:encode", "ccplan.plan.file:converted", *WRITING],
)
def test_a_failed_save_keeps_the_work_and_the_older_file(user, older, monkeypatch, step, kind):
    user.window.files.open(older)
    before = older.read_bytes()
    user.type("odds_ratio", "3")
    with monkeypatch.context() as patch:
        break_step(patch, step, kind)
        close_and_save(user, "OK")
    assert "still open" in user.said[-1] and ("planted" in user.said[-1] or "refused" in user.said[-1])
    assert user.window.isVisible() and user.window.isWindowModified()
    assert older.read_bytes() == before and list(older.parent.iterdir()) == [older]
    close_and_save(user)
    assert odds_ratio_in(older) == 3


@pytest.mark.parametrize("step", ["PlanFiles._results", "_set_recent", "RecoveryCopy.discard"])
def test_a_failure_beside_the_work_is_told_and_the_work_is_saved(user, tmp_path, monkeypatch, step):
    user.type("odds_ratio", "3")
    with monkeypatch.context() as patch:
        break_step(patch, FILES + step)
        close_and_save(user, tmp_path / "kept.json", "OK")
    assert "Saved kept.json" in user.said[-1] and "planted" in user.said[-1]
    assert odds_ratio_in(tmp_path / "kept.json") == 3 and user.window.isVisible()


@pytest.mark.parametrize(
    "step",
    [
        "ccplan.gui.widgets.dialogs:settings",
        "ccplan.gui.window.main_window:settings",
        FILES + "RecoveryCopy.claim",
        "ccplan.gui.saving.recovery:write_atomically",
    ],
)
def test_the_settings_and_the_recovery_copy_cannot_stop_a_save(user, tmp_path, own_home, monkeypatch, step):
    break_step(monkeypatch, step)
    user.type("odds_ratio", "3")
    close_and_save(user, tmp_path / "kept.json")
    assert odds_ratio_in(tmp_path / "kept.json") == 3 and "planted" in (own_home / "errors.log").read_text()


def test_the_window_stays_even_if_the_failure_cannot_be_told(user, qtbot, monkeypatch):
    user.type("odds_ratio", "3")
    for name in ("ask", "warn"):
        break_step(monkeypatch, f"ccplan.gui.widgets.dialogs:{name}")
    with qtbot.captureExceptions() as escaped:
        user.press(Key.Key_W, Ctrl)
    assert escaped and user.window.isVisible()


def test_a_recovery_copy_that_failed_is_told_of_and_tried_again(user, own_home, qtbot, monkeypatch):
    with monkeypatch.context() as patch:
        break_step(patch, "ccplan.plan.file:encode")
        user.type("odds_ratio", "3")
        qtbot.waitUntil(user.window.notice.isVisible)
    assert "save often" in user.window.notice.message.text()
    user.window.files.protect_now()
    (draft,) = (own_home / "recovery").glob("*.draft")
    assert recovery.RecoveryCopy(draft.stem).read().plan.inputs["odds_ratio"] == 3


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize(
    "ending, step",
    [
        (".md", "ccplan.gui.tabs.protocol:material_for"),
        (".md", "ccplan.gui.plots.curve_plot:picture_of"),
        (".md", "ccplan.gui.export.writing:protocol"),
        (".md", "ccplan.report.formats.markdown:as_markdown"),
        (".html", "ccplan.report.formats.html:as_html"),
        (".docx", "ccplan.report.formats.word:as_docx"),
        (".pdf", "ccplan.gui.export.pdf:as_pdf"),
        *((".md", step) for step in WRITING),
    ],
)
def test_a_failed_export_leaves_the_older_file_and_can_be_tried_again(
    user, tmp_path, monkeypatch, ending, step
):
    def export(*replies):
        user.will_answer(*replies)
        user.press(Key.Key_E, Ctrl)
        user.wait_for_dialogs()
        user.settle()

    path = tmp_path / f"protocol{ending}"
    path.write_text("older")
    monkeypatch.setattr(sys, "excepthook", crashes.handle)
    monkeypatch.setattr(crashes, "_explained", set())
    monkeypatch.setattr("ccplan.gui.widgets.dialogs.file_to_save", lambda *_arguments: path)
    with monkeypatch.context() as patch:
        break_step(patch, step)
        export("OK")
    assert "planted" in user.said[-1] and path.read_text() == "older" and list(tmp_path.iterdir()) == [path]
    export()
    assert path.stat().st_size > 1000


def test_a_pdf_that_qt_leaves_empty_replaces_nothing(user, tmp_path, monkeypatch):
    monkeypatch.setattr("ccplan.gui.export.pdf.as_pdf", lambda _document: b"")
    user.will_answer(tmp_path / "protocol.pdf", "OK")
    user.press(Key.Key_E, Ctrl)
    user.wait_for_dialogs()
    assert "could not be drawn" in user.said[-1] and not list(tmp_path.iterdir())
