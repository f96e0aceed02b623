"""Whatever goes wrong at the start, recovered work is shown or its place is given, and it stays on disk."""

import os

import pytest
from faults import ERRORS, break_step
from plans import plan_with
from PySide6.QtCore import QLockFile

from ccplan.gui.saving import recovery
from ccplan.gui.window import opening
from ccplan.gui.window.main_window import open_windows
from ccplan.plan import file

RECOVERY = "ccplan.gui.saving.recovery:"


@pytest.fixture
def draft(own_home):
    path = own_home / "recovery" / "a.draft"
    path.parent.mkdir()
    path.write_bytes(b"[null, null]\n" + file.encode(plan_with(odds_ratio=7), None))
    return path


@pytest.fixture
def start(launch):
    def start_program(path=None):
        opening.open_first_windows(path)
        return sorted((w.session.plan.inputs["odds_ratio"], w.notice.message.text()) for w in open_windows())

    yield start_program
    while opening._windows:
        window = opening._windows.pop()
        window.files.give_up_changes()
        window.close()
        window.deleteLater()


@pytest.mark.parametrize("lock", [b"", bytes(60), b"garbled\n", b"1\nccplan\nthe-computers-old-name\n"])
def test_a_garbled_lock_hides_nothing(start, draft, lock):
    draft.with_suffix(".lock").write_bytes(lock)
    ((odds_ratio, notice),) = start()
    assert odds_ratio == 7 and "was recovered" in notice


def test_a_living_window_keeps_its_work_even_if_its_lock_is_garbled(qapp, draft):
    living = recovery.RecoveryCopy(draft.stem)
    assert living.claim()
    if os.name != "nt":  # which lets nobody else write to it
        draft.with_suffix(".lock").write_bytes(b"")
    assert recovery.abandoned() == ([], [])
    living.release()


@pytest.mark.parametrize("disk", ["full", "read-only"])
def test_a_disk_that_takes_no_lock_hides_nothing(start, draft, monkeypatch, disk):
    monkeypatch.setattr(QLockFile, "tryLock", lambda *_arguments: False)
    monkeypatch.setattr(QLockFile, "removeStaleLockFile", lambda _lock: False)
    if disk == "read-only":
        draft.with_suffix(".lock").touch()
        monkeypatch.setattr(os, "access", lambda *_arguments: False)
    assert start()[0][0] == 7


@pytest.mark.parametrize(
    "step", [RECOVERY + "RecoveryCopy.claim", "ccplan.gui.state.session:Session._deepen"]
)
def test_work_is_shown_despite_a_failure(start, draft, monkeypatch, step):
    opening._new_window()
    met = break_step(monkeypatch, step)
    ((odds_ratio, notice),) = start()
    assert met and odds_ratio == 7 and "was recovered" in notice and draft.exists()
    assert open_windows()[0].isWindowModified()


@pytest.mark.parametrize("kind", ERRORS)
@pytest.mark.parametrize(
    "step",
    [
        "pathlib:Path.read_bytes",
        "ccplan.plan.file:parsed",
        "ccplan.gui.state.session:Session.open",
        "ccplan.gui.saving.plan_files:PlanFiles.restore",
    ],
)
def test_work_that_cannot_be_shown_is_named_and_comes_back_next_time(start, draft, monkeypatch, step, kind):
    before = draft.read_bytes()
    with monkeypatch.context() as patch:
        break_step(patch, step, kind)
        ((odds_ratio, notice),) = start()
    assert odds_ratio == 2 and str(draft) in notice
    (window,) = open_windows()
    window.files.protect_now()
    window.close()
    assert draft.read_bytes() == before and start()[0][0] == 7


def test_a_folder_that_cannot_be_listed_is_named(start, draft, monkeypatch):
    break_step(monkeypatch, "pathlib:Path.iterdir", "refused")
    assert str(draft.parent) in start()[0][1]


def test_each_damaged_copy_is_named_even_if_it_cannot_be_set_aside(start, draft, monkeypatch):
    for name in "bc":
        draft.with_stem(name).write_text("cut short")
    break_step(monkeypatch, "pathlib:Path.rename", "refused")
    ((odds_ratio, notice),) = start()
    assert odds_ratio == 7 and all(words in notice for words in ("was recovered", "b.draft", "c.draft"))


def test_a_plan_asked_for_opens_beside_recovered_work_and_only_once(start, draft, tmp_path):
    file.save(tmp_path / "plan.json", plan_with(odds_ratio=5), None)
    assert [odds_ratio for odds_ratio, _notice in start(tmp_path / "plan.json")] == [5, 7]
    opening.open_beside(tmp_path / "plan.json")
    assert len(open_windows()) == 2
