import threading

import pytest
from driver import Ctrl, Key
from PySide6.QtCore import QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit

from ccplan.gui.state import session as session_module


@pytest.mark.parametrize("locale", ["en_GB", "de_DE"])
@pytest.mark.parametrize("text", ["1,5", "1.5"])
def test_both_decimal_marks_in_every_locale(user, locale, text):
    user.window.setLocale(QLocale(locale))
    user.type("odds_ratio", text)
    assert user.inputs["odds_ratio"] == 1.5


def test_a_tiny_significance_level_is_kept_as_typed(user):
    user.type("alpha", "5e-8")
    user.press(Key.Key_Tab)
    assert (user.inputs["alpha"], user.find("alpha").text()) == (5e-8, "5e-8")


def test_odds_ratio_and_exposed_cases_follow_each_other(user):
    user.type("odds_ratio", "4")
    assert user.find("p1").text() == "50%"
    user.type("p1", "60")
    assert user.find("odds_ratio").text() == "6"
    user.type("p0", "40")
    assert (user.find("p1").text(), user.find("odds_ratio").text()) == ("60%", "2.25")


def test_a_bad_value_is_marked_and_the_answer_withdrawn_everywhere(user):
    curves, protocol = user.tab("curves"), user.tab("protocol")
    user.settle()
    assert "172 cases" in protocol.preview.toPlainText()
    user.type("alpha", "95")
    assert "type 5%" in user.window.assumptions.fields["alpha"].complaint.message.text()
    assert user.find("alpha").is_faulty and "172" not in user.headline + protocol.preview.toPlainText()
    assert user.tab("curves").plot.curves is None and not curves.save_button.isEnabled()
    assert not user.tab("size").methods.isVisible()


def test_an_ambiguous_share_is_queried_and_settled_by_a_click(user):
    user.type("p0", "0.5")
    assert user.session.evaluation.answer is None
    readings = user.window.assumptions.fields["p0"].complaint.readings
    assert [button.text() for button in readings] == ["50%", "0.5%"]
    user.click(readings[1])
    assert user.inputs["p0"] == 0.005 and user.session.evaluation.answer


def test_the_wheel_changes_nothing(user):
    before, place = user.session.plan, QPointF(5, 5)
    for name in ("design", "p0"):
        turn = QWheelEvent(
            place,
            place,
            QPoint(),
            QPoint(0, -120),
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(user.find(name), turn)
    assert user.session.plan == before


def test_a_folded_group_shows_when_it_is_in_effect(user):
    fold = user.window.assumptions.folds["Losses, time and more"]
    user.click(fold.heading)
    user.type("control_loss", "20")
    user.click(fold.heading)
    assert fold.remark.text() == "in effect" and "215 controls" in user.window.answer_bar.details.text()


def test_switching_design_keeps_what_was_typed_and_shows_only_what_is_needed(user):
    user.type("p0", "60")
    user.type("odds_ratio", "3")
    user.choose("design", "matched")
    user.choose("set_model", "dupont")
    assert user.headline.startswith("80 cases")  # PS
    user.choose_design("continuous")
    shown = [name for name, field in user.window.assumptions.fields.items() if field.isVisible()]
    assert sorted(shown) == [
        "alpha",
        "analysis",
        "continuous_as",
        "design",
        "exposure",
        "find",
        "odds_ratio_per_sd",
        "power",
        "ratio",
    ]
    user.choose_design("unmatched")
    assert (user.find("p0").text(), user.find("odds_ratio").text()) == ("60%", "3")


def test_finding_power_starts_from_the_size_on_show(user):
    user.choose("find", "power")
    assert (user.find("cases").text(), user.headline) == ("172", "80.1% power")


def test_strata_pasted_from_a_spreadsheet(user):
    user.choose("design", "stratified")
    table = user.window.assumptions.fields["strata"]
    user.paste(table.editor.cells[0][0], "Age\tShare\tExposed\nA\t0,2\t0,3\nB\t0,3\t0,6\nC\t0,5\t0,8\n")
    user.type("odds_ratio", "3")
    user.type("ratio", "3")
    assert user.headline.startswith("57 cases")  # 55.97 by the formula, rounded up in each stratum
    assert [row[4] for row in user.tab("size").design.grid.table.rows] == ["12", "17", "28", "57"]
    user.click(table.editor.removers[2])
    assert "add up to 50%" in table.complaint.message.text()


def test_one_click_adopts_the_size_that_really_reaches_the_target(user):
    for name, text in (("p0", "1"), ("odds_ratio", "5"), ("ratio", "4")):
        user.type(name, text)
    user.click(user.find("kelsey"))
    user.settle()
    assert "72.8%" in user.window.answer_bar.details.text()
    user.click(user.window.answer_bar.cautions[0].buttons[0])
    user.settle()
    assert user.inputs.method == "exact-chi2" and user.session.evaluation.result.true_power >= 0.8


def test_the_methods_table_copies_as_text_and_as_a_table(user):
    user.settle()
    user.click(user.tab("size").methods.copy_button)
    copied = QApplication.clipboard().mimeData()
    assert "Kelsey\tChi-square\t173\t173\t346\t" in copied.text() and "<table" in copied.html()


def test_undo_and_redo_cross_tabs_and_take_a_typed_value_whole(user):
    start = user.session.plan
    user.type("odds_ratio", "2.75")
    user.section("question")
    user.type("outcome.note", "Stroke")
    end = user.session.plan
    user.press(Key.Key_Z, Ctrl)
    assert user.find("outcome.note").toPlainText() == "" and user.inputs["odds_ratio"] == 2.75
    user.focus("odds_ratio")
    user.press(Key.Key_Z, Ctrl)
    assert user.session.plan == start and not user.window.isWindowModified()
    user.press(Key.Key_Y, Ctrl)
    user.press(Key.Key_Y, Ctrl)
    assert user.session.plan == end


def test_a_stale_result_never_overwrites_a_newer_one(user, qtbot, monkeypatch):
    started, release, real = threading.Event(), threading.Event(), session_module.evaluate

    def held_up(plan, depth):
        evaluation = real(plan, depth)
        if depth and plan.inputs["odds_ratio"] == 3:
            started.set()
            release.wait(30)
        return evaluation

    monkeypatch.setattr(session_module, "evaluate", held_up)
    user.type("odds_ratio", "3")
    qtbot.waitUntil(started.is_set)
    user.type("odds_ratio", "2")
    user.settle()
    with qtbot.waitSignal(user.session.work_stopped):
        release.set()
    assert user.headline.startswith("172 cases") and user.session.evaluation.plan == user.session.plan


def test_long_work_shows_progress_and_the_next_edit_cancels_it(user, qtbot):
    user.click(user.find("exact-fisher"))
    user.type("p0", "50")
    user.type("odds_ratio", "1.06")
    assert user.window.answer_bar.details.text().startswith("Provisional") and "cases" in user.headline
    assert user.session.evaluation.result is None
    qtbot.waitUntil(user.window.progress.isVisible, timeout=30_000)
    user.type("odds_ratio", "9")
    user.settle()
    assert user.session.evaluation.result.cases < 30 and not user.window.progress.isVisible()


def test_the_controls_just_found_are_those_whose_power_is_shown_next(user):
    user.choose("find", "controls")
    user.type("p0", "60")
    user.type("odds_ratio", "3")
    user.type("cases", "44")
    user.choose("find", "power")
    assert (user.inputs["cases"], user.inputs["controls"]) == (44, 161)


def test_only_pairs_that_exist_are_offered_and_a_forced_change_is_said(user):
    user.choose("exposure", "levels")
    user.choose("design", "stratified")
    box = user.find("exposure")
    assert [box.itemText(index) for index in range(box.count())] == ["Yes or no", "A vaccine"]
    assert "changed too" in user.window.statusBar().currentMessage()


def test_the_controls_and_the_answer_on_matching_are_one_fact(user):
    user.section("matching")
    user.choose("design", "matched")
    assert user.find("matching.individual").isChecked()
    user.answer("matching", "frequency")
    assert user.find("design").currentData() == "stratified"
    user.press(Key.Key_Z, Ctrl)
    assert user.find("design").currentData() == "matched" and user.find("matching.individual").isChecked()


def test_the_first_screen_has_at_most_twelve_controls_and_six_methods(user):
    panel = user.window.assumptions
    controls = [
        w
        for kind in (QComboBox, QLineEdit, QAbstractButton)
        for w in panel.findChildren(kind)
        if w.isVisible()
    ]
    assert len(controls) == 12 and len(user.tab("size").methods.buttons) == 6


@pytest.mark.parametrize("button, analysis, cases", [(0, "wald", 148), (1, "lr", 73)])
def test_a_shortfall_by_regression_is_shown_and_mended_by_one_click(user, button, analysis, cases):
    for name, text in (("p0", "10"), ("odds_ratio", "0.1"), ("ratio", "4")):
        user.type(name, text)
    user.settle()
    (line,) = user.window.answer_bar.cautions
    assert "27.4%" in line.text.text()  # full enumeration
    user.click(line.buttons[button])
    user.settle()
    result = user.session.evaluation.result
    assert (result.analysis, result.cases) == (analysis, cases) and result.true_power >= 0.8
    assert user.session.plan.checklist.answers["analysis"] == "logistic"


def test_the_analysis_and_the_checklists_answer_are_one_fact(user):
    user.answer("analysis", "logistic")
    assert (user.find("analysis").currentData(), user.inputs.method) == ("wald", "true-power")
    user.choose("design", "matched")
    assert user.find("analysis.conditional").isChecked()
    user.choose("analysis", "score")
    assert user.find("analysis.mantel_haenszel").isChecked()


def test_a_confounder_typed_in_the_panel_sizes_the_study_and_is_the_checklists_own(user):
    user.click(user.window.assumptions.folds["Confounders"].heading)
    user.type("variables.with_exposure.0", "1.5")
    assert user.find("variables.with_outcome.0").is_faulty and user.session.evaluation.answer is None
    user.type("variables.with_outcome.0", "3")
    assert user.window.answer_bar.details.text().startswith("Provisional")
    user.settle()
    assert user.session.evaluation.result.cases == pytest.approx(216, rel=0.02)  # by independent simulation
    assert user.tab("size").confounders.grid.table.rows[0][0] == "Age"
    handling = user.section("matching").questions["variables"].variables.cells[0][2]
    assert handling.currentData() == "adjusted"
    user.choose(handling, "restricted")
    assert not user.session.evaluation.answer.study.design.confounders


def test_a_new_plans_sets_share_surroundings_with_duponts_figure_beside(user):
    user.choose("design", "matched")
    user.type("phi", "0.4")
    user.type("ratio", "4")
    user.settle()
    methods = user.tab("size").methods
    assert methods.buttons["shared-sets"].isChecked() and methods.grid.table.rows[0][2] == "154"
    user.click(methods.buttons["dupont"])
    user.settle()
    (line,) = user.window.answer_bar.cautions
    assert user.headline.startswith("154 cases") and "about 70." in line.text.text()
    user.click(line.buttons[0])
    assert user.inputs["set_model"] == "shared"
