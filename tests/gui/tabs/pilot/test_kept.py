"""Work on the Pilot data tab is saved, recovered and undone with the rest of the plan."""

import json
from dataclasses import replace

import pytest
from driver import Ctrl, Key
from pilot.samples import saved, study

from ccplan.gui.saving.recovery import RecoveryCopy
from ccplan.gui.state.storage import home
from ccplan.gui.tabs.pilot.stored import restored, stored
from ccplan.pilot.choices import Choices
from ccplan.plan import file


def save(user, path):
    user.settle()
    user.will_answer(path)
    user.press(Key.Key_S, Ctrl)
    assert not user.window.isWindowModified()
    return path


def reopened(launch, path):
    user = launch()
    user.window.files.open(path)
    tab = user.tab("pilot")
    user.settle()
    assert not user.window.isWindowModified() and not user.session.can_undo
    return user, tab


def undo(user, times=1):
    for _step in range(times):
        user.press(Key.Key_Z, Ctrl)
    user.settle()


def choose(user, **columns):
    for name, value in columns.items():
        user.choose(f"pilot.{name}", value)
        user.settle()


@pytest.fixture
def data(user, tmp_path):
    """A file that has been opened and analysed, in a folder of its own."""
    (tmp_path / "data").mkdir()
    rows = [[f"family-{row[0]}", *row[1:]] if at else row for at, row in enumerate(study())]
    path = saved(tmp_path / "data", rows)
    tab = user.tab("pilot")
    user.choose("evidence", "file")
    user.will_answer(path)
    user.click(tab.form.open_button)
    user.settle()
    choose(user, outcome="status", exposure="smoker", sets="set")
    return path


def test_looking_changes_nothing(user, tmp_path):
    user.tab("pilot")
    user.settle()
    assert not user.window.isWindowModified() and not user.session.can_undo
    assert "pilot" not in json.loads(save(user, tmp_path / "plan.json").read_text("utf-8"))


def test_every_form_comes_back_as_typed(user, launch, tmp_path):
    tab = user.tab("pilot")
    user.type("pilot.exposed_cases", "ten")
    user.click(tab.form.cohort)
    user.type("source", "Smith 2020")
    user.choose("evidence", "strata")
    user.paste("pilot.exposed_cases.0", "Young\t20\t10\t10\t20\nMid\t1\t2\t3\t4\nOld\t8\t2\t4\t4\n")
    user.settle()
    headline = tab.result.headline.text()
    user.choose("evidence", "pairs")
    user.type("pilot.both", "7")
    user.choose("evidence", "published")
    user.type("pilot.odds_ratio", "3,90")
    assert user.window.isWindowModified()
    user, tab = reopened(launch, save(user, tmp_path / "plan.json"))
    assert user.find("pilot.odds_ratio").text() == "3,90"
    user.choose("evidence", "pairs")
    assert user.find("pilot.both").text() == "7"
    user.choose("evidence", "strata")
    user.settle()
    assert tab.result.headline.text() == headline and tab.form.editor.cells[2][0].text() == "Old"
    user.choose("evidence", "table")
    assert (user.find("pilot.exposed_cases").text(), user.find("source").text()) == ("ten", "Smith 2020")
    assert tab.form.cohort.isChecked() and user.find("pilot.exposed_cases").is_faulty


def test_undo_takes_back_a_box_at_a_time(user):
    tab = user.tab("pilot")
    user.type("pilot.exposed_cases", "120")
    user.choose("evidence", "strata")
    user.type("pilot.exposed_cases.1", "345")
    user.click(tab.form.editor.add_button)
    undo(user)
    assert not tab.form.editor.cells[2][0].isVisible() and user.find("pilot.exposed_cases.1").text() == "345"
    undo(user)
    assert user.find("pilot.exposed_cases.1").text() == ""
    undo(user, 2)
    assert user.find("pilot.exposed_cases").text() == "" and not user.window.isWindowModified()
    user.press(Key.Key_Y, Ctrl)
    assert user.find("pilot.exposed_cases").text() == "120"


def test_typing_does_not_restart_the_sample_size(user):
    user.tab("pilot")
    user.settle()
    before = user.session.evaluation
    user.type("pilot.exposed_cases", "120")
    assert user.session.evaluation.answer is before.answer and user.session.evaluation.depth == before.depth


def test_the_recovery_copy_holds_the_work(user, data):
    user.window.files.protect_now()
    (draft,) = (home() / "recovery").glob("*.draft")
    plan = RecoveryCopy(draft.stem).read().plan
    assert plan == user.session.plan and plan.pilot.file.summary


def test_a_new_plan_empties_the_tab_even_while_it_is_hidden(user, data):
    user.tab("size")
    user.will_answer("one", "Discard")
    user.press(Key.Key_N, Ctrl)
    tab = user.tab("pilot")
    user.settle()
    assert user.session.plan.pilot is None and tab.kind.currentData() == "table"
    user.choose("evidence", "file")
    assert tab.result.status.text().startswith("Open a") and not tab.form.columns.isVisible()


def test_an_unchanged_file_is_read_again_and_no_row_is_stored(user, launch, data, tmp_path):
    before = user.window.tab("pilot").result.description
    plan = save(user, tmp_path / "plan.json")
    assert b"family-" not in plan.read_bytes()
    user, tab = reopened(launch, plan)
    assert tab.result.description == before and not tab.result.saved.isVisible()
    assert user.find("pilot.sets").currentData() == "set"


def test_a_choice_is_one_step_and_takes_its_summary_with_it(user, data):
    tab, before = user.window.tab("pilot"), user.session.plan
    user.choose("pilot.exposure", "bmi")
    assert user.session.plan.pilot.file.summary is None
    user.settle()
    undo(user)
    assert user.session.plan == before and user.find("pilot.exposure").currentData() == "smoker"
    assert tab.result.headline.text() == before.pilot.file.summary["headline"] and user.session.can_redo
    undo(user, 4)
    assert user.session.plan.pilot.file is None and not tab.form.columns.isVisible()


def test_typed_reading_options_are_undone(user, data):
    tab, before = user.window.tab("pilot"), user.session.plan
    tab.form.fold.set_open(True)
    user.type("pilot.missing", "abc; 77")
    user.type("pilot.header_row", "x")
    user.settle()
    assert not tab.result.headline.isVisible()
    undo(user, 2)
    assert user.find("pilot.missing").text() == user.find("pilot.header_row").text() == ""
    assert user.session.plan == before and tab.result.headline.isVisible()


def test_a_moved_file_shows_its_summary_and_can_be_found(user, launch, data, tmp_path):
    before = user.window.tab("pilot").result.description
    plan, moved = save(user, tmp_path / "plan.json"), data.rename(data.with_name("renamed.csv"))
    user, tab = reopened(launch, plan)
    assert "has moved" in tab.result.saved.text() and tab.result.headline.text() == before.headline
    assert tab.result.description.summary == before.summary and not tab.form.columns.isVisible()
    user.click(tab.result.card.button)
    assert user.inputs.design == "matched"
    user.will_answer(moved)
    user.click(tab.form.find_button)
    user.settle()
    assert tab.result.description.tables == before.tables and not tab.result.saved.isVisible()


def test_a_file_is_found_beside_the_plan(user, launch, data, tmp_path):
    plan = save(user, tmp_path / "plan.json")
    data.rename(tmp_path / data.name)
    user, tab = reopened(launch, plan)
    assert "beside the plan" in tab.form.about.text() and tab.form.columns.isVisible()


def test_a_changed_file_is_read_only_when_asked(user, launch, data, tmp_path):
    plan = save(user, tmp_path / "plan.json")
    saved(data.parent, study(sets=50))
    user, tab = reopened(launch, plan)
    assert "has changed" in tab.result.saved.text() and "180 of 180" in tab.result.people.text()
    user.click(tab.form.again_button)
    user.settle()
    assert "150 of 150" in tab.result.people.text() and not tab.result.saved.isVisible()
    assert user.window.isWindowModified() and user.find("pilot.sets").currentData() == "set"
    undo(user)
    assert tab.result.saved.isVisible() and "180 of 180" in tab.result.people.text()


def test_a_damaged_summary_is_not_shown(user, launch, data, tmp_path):
    plan = save(user, tmp_path / "plan.json")
    content = json.loads(plan.read_text("utf-8"))
    content["pilot"]["file"]["summary"]["summary"] = 3
    plan.write_text(json.dumps(content))
    data.unlink()
    assert file.load(plan).plan.pilot
    user, tab = reopened(launch, plan)
    assert "no summary" in tab.result.status.text() and not tab.result.headline.isVisible()


def test_answers_come_back_whole():
    choices = replace(
        Choices("ill", "ate"), same=(("sex", "m", "Male"),), accepted=(("age", ""),), row="pair"
    )
    assert restored(json.loads(json.dumps(stored(choices))), Choices) == choices
