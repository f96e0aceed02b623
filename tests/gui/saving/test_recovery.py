"""Real processes, really killed."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from driver import Ctrl, Key
from plans import RELEASED, plan_with

from ccplan.gui.saving import recovery
from ccplan.plan import file


@pytest.fixture
def start():
    running = []

    def start_program(*arguments):
        command = [sys.executable, Path(__file__).with_name("victim.py"), *arguments]
        running.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        return running[-1], running[-1].stdout.readline().strip()

    yield start_program
    for process in running:
        kill(process)
        process.stdout.close()


def kill(process):
    process.kill()
    process.wait()


def drafts(home):
    return list((home / "recovery").glob("*.draft"))


def windows_after_a_restart(start):
    process, report = start("report")
    kill(process)
    return json.loads(report)


def test_two_killed_windows_both_come_back_and_survive_a_second_kill(start, own_home, qtbot):
    first, _said = start("type", "3")
    qtbot.waitUntil(lambda: len(drafts(own_home)) == 1, timeout=30_000)
    second, said = start("type", "4")
    assert said == "typed"  # it took nothing from the window that is still alive
    qtbot.waitUntil(lambda: len(drafts(own_home)) == 2, timeout=30_000)
    kill(first)
    kill(second)
    for _restart in range(2):
        assert windows_after_a_restart(start) == [[3, True, None], [4, True, None]]


def test_a_kill_in_the_middle_of_a_save_loses_neither_the_file_nor_the_work(start, tmp_path):
    path = tmp_path / "plan.json"
    before = file.save(path, plan_with(odds_ratio=5), None)
    process, _said = start("save", "7", path)
    assert process.stdout.readline().strip() == "saving"
    kill(process)
    assert path.read_bytes() == before
    assert windows_after_a_restart(start) == [[7, True, "plan.json"]]


def test_saved_or_discarded_work_leaves_nothing_to_recover(user, own_home, qtbot, tmp_path):
    user.type("ratio", "2")
    qtbot.waitUntil(lambda: len(drafts(own_home)) == 1)
    user.will_answer(tmp_path / "plan.json")
    user.press(Key.Key_S, Ctrl)
    qtbot.waitUntil(lambda: not drafts(own_home))
    user.type("ratio", "3")
    qtbot.waitUntil(lambda: len(drafts(own_home)) == 1)
    user.will_answer("Discard")
    user.press(Key.Key_W, Ctrl)
    assert list((own_home / "recovery").iterdir()) == []


def test_a_damaged_copy_is_set_aside_and_not_deleted(qapp, own_home):
    (own_home / "recovery").mkdir()
    (own_home / "recovery" / "a.draft").write_text("[null, null]\n{")
    found, (kept,) = recovery.abandoned()
    assert found == [] and kept.read_text().endswith("{")


def test_the_researcher_is_told_when_no_copy_can_be_kept(user, own_home, qtbot):
    (own_home / "recovery").write_text("a file where the folder should be")
    user.type("ratio", "2")
    qtbot.waitUntil(user.window.notice.isVisible)
    assert "save often" in user.window.notice.message.text()


def test_a_recovery_copy_left_by_release_1_comes_back(qapp, own_home):
    (own_home / "recovery").mkdir()
    draft = (RELEASED / "1" / "draft.json").read_bytes()
    (own_home / "recovery" / "a.draft").write_bytes(b'["thesis.json", "abc"]\n' + draft)
    ((copy, found),), unreadable = recovery.abandoned()
    copy.release()
    assert (found.plan.inputs["alpha"], found.path.name, unreadable) == ("five", "thesis.json", [])


@pytest.mark.skipif(sys.platform != "linux", reason="calls Qt by its Linux name")
def test_the_last_keys_before_a_log_out_come_back(start):
    process, _said = start("log-out", "6")
    assert process.wait() == 0
    assert windows_after_a_restart(start) == [[6, True, None]]


def test_a_plan_handed_over_by_the_finder_opens(start, tmp_path):
    file.save(tmp_path / "plan.json", plan_with(odds_ratio=5), None)
    assert json.loads(start("hand-over", tmp_path / "plan.json")[1]) == [[5, False, "plan.json"]]
