"""A desktop that asks before it logs out. test_recovery.py has one that does not."""

from unittest.mock import Mock

import pytest
from driver import Ctrl, Key

from ccplan.gui.window.desktop import prepare_for_log_out
from ccplan.plan import file


@pytest.fixture
def log_out(user):
    def agrees(*replies):
        manager = Mock(allowsInteraction=lambda: True)
        user.will_answer(*replies)
        prepare_for_log_out(manager)
        return not manager.cancel.called

    user.type("odds_ratio", "3")
    return agrees


def test_log_out_waits_for_a_save_that_works(log_out, tmp_path, monkeypatch):
    assert not log_out("Cancel")
    with monkeypatch.context() as patch:
        patch.setattr(file, "LARGEST_FILE", 1)
        assert not log_out("Save", tmp_path / "plan.json", "OK")
    assert log_out("Save", tmp_path / "plan.json")
    assert file.load(tmp_path / "plan.json").plan.inputs["odds_ratio"] == 3


def test_work_discarded_at_log_out_is_not_asked_about_twice(log_out, user, own_home):
    assert log_out("Discard") and not list((own_home / "recovery").glob("*.draft"))
    user.press(Key.Key_W, Ctrl)
    assert not user.window.isVisible()


def test_work_that_goes_on_after_a_log_out_is_called_off_is_protected(log_out, user):
    log_out("Discard")
    user.type("odds_ratio", "4")
    user.will_answer("Cancel")
    user.press(Key.Key_W, Ctrl)
    assert user.window.isVisible()
