import pytest
from driver import Ctrl, Key
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication
from statsmodels.stats.proportion import power_proportions_2indep

from ccplan.gui.window.main_window import TABS


def asked(page):
    return [name for name, question in page.questions.items() if question.isVisible()]


def test_it_opens_on_matching_with_bias_in_the_list(user):
    tab = user.tab("checklist")
    assert asked(tab.page) == ["matching", "variables"]
    assert tab.sections.viewport().rect().contains(tab.sections.visualItemRect(tab.sections.rows["bias"]))


def test_a_question_that_earlier_answers_settle_is_not_asked_unless_it_has_an_answer(user):
    user.answer("at_risk", "no")
    user.answer("control_source", "nested")
    page = user.section("controls")
    assert asked(page) == ["control_source", "at_risk", "exclusions"] and user.inputs.design == "matched"
    user.click(page.questions["at_risk"].clear)
    assert asked(page) == ["control_source", "exclusions"]
    assert user.window.tab("checklist").sections.rows["controls"].text(1) == "1/2"


def test_the_keyboard_alone_answers_and_moves_on(user):
    user.press(Key.Key_3, Ctrl)
    for key in (Key.Key_Tab, Key.Key_Down, Key.Key_Tab, Key.Key_Space, Key.Key_Down, Key.Key_Down):
        user.press(key)
    assert user.session.plan.checklist.answers == {"analysis": "logistic"}
    user.focus(user.window.tab("checklist").page.next_button)
    user.press(Key.Key_Return)
    assert user.window.focusWidget().objectName() == "control_source.population"


def test_the_picture_of_bias_has_each_odds_ratio_and_the_power_left(user):
    page = user.section("bias")
    for name, text in ("sensitivity", "80"), ("specificity", "90"):
        user.type(name, text)
    for name, text in zip(
        ("exposed_case", "unexposed_case", "exposed_control", "unexposed_control"),
        ("30", "90", "90", "90"),
        strict=True,
    ):
        user.type(f"{name}_response", text)
    user.settle()
    _truth, measured, selected = page.plot.rows
    p1, p0 = 0.8 / 3 + 0.1 * 2 / 3, 0.8 * 0.2 + 0.1 * 0.8
    assert measured.odds_ratio == pytest.approx(p1 * (1 - p0) / (p0 * (1 - p1)))
    assert measured.power == pytest.approx(power_proportions_2indep(p1 - p0, p0, 172).power)
    # Reversed, so a significant result would be the wrong one.
    assert selected.odds_ratio == pytest.approx(2 / 3) and selected.power < 0.001
    assert "Imperfect measurement: 1.58" in page.plot.accessibleDescription()


def test_the_answer_bar_counts_the_cautions_on_every_tab_and_leads_to_them(user):
    user.answer("case_timing", "prevalent")
    count = user.window.answer_bar.count
    for name in TABS:
        user.tab(name)
        assert count.isVisible() and count.text() == "2 cautions"
    user.click(count)
    assert user.window.tab("checklist").findings.isAncestorOf(user.window.focusWidget())
    user.choose("design", "matched")
    assert "20% of controls" in (said := user.window.answer_bar.assumptions.text()) and "phi 0.2" in said


@pytest.mark.parametrize("odds_ratio, p1", [("2", 1 / 3), ("0.5", 1 / 9)])
def test_too_few_cases_shows_what_can_be_had(user, odds_ratio, p1):
    def power(share, cases):
        return power_proportions_2indep(share - 0.2, 0.2, cases, ratio=4).power

    user.type("odds_ratio", odds_ratio)
    user.choose("find", "controls")
    user.type("cases", "60")
    user.settle()
    bar, usual = user.window.answer_bar, user.session.evaluation.too_few.usual
    needed = next(cases for cases in range(60, 999) if power(p1, cases) >= 0.8)
    assert user.headline == "60 cases cannot reach 80% power" and not user.find("cases").is_faulty
    assert (
        f"{power(p1, 60):.1%} power" in bar.assumptions.text()
        and f"{needed - 60} more" in bar.way_forward.text.text()
    )
    assert power(usual.detectable / (4 + usual.detectable), 60) == pytest.approx(0.8)
    assert (usual.detectable > 1) == (p1 > 0.2) and len(user.tab("size").lead.grid.table.rows) == 4
    assert user.tab("curves").plot.curves.planned == (60, pytest.approx(power(p1, 60)))
    user.click(bar.way_forward.buttons[0])
    assert user.headline.startswith(f"{needed} cases")


def test_help_stands_right_under_the_field_in_focus(user, qtbot):
    panel = user.window.assumptions
    for name, words in ("p0", "share of controls"), ("power", "Committees"):
        box = user.focus(name)
        qtbot.waitUntil(lambda words=words: words in panel.help_line.text())
        for _nested_layout in range(5):
            QApplication.processEvents()
        gap = panel.help_line.mapTo(panel, QPoint()).y() - box.mapTo(panel, box.rect().bottomLeft()).y()
        assert 0 < gap < 10


def test_recruitment_allows_for_losses_and_says_what_more_controls_save(user):
    user.click(user.window.assumptions.folds["Losses, time and more"].heading)
    user.type("case_loss", "20")
    user.type("cases_per_month", "10")
    user.settle()
    # 172, 126 and 103 cases, over 0.8, are 215, 158 and 129 to invite.
    said = user.tab("size").invite.text()
    assert "about 22 months" in said and "2 controls per case would save about 6 months" in said
    assert "4 controls per case would save about 9 months" in said


def test_the_short_form_and_the_list_of_what_is_undecided(user):
    tab = user.tab("protocol")
    user.settle()
    assert tab.preview.toPlainText().split("\n")[1] == "Study size"
    user.choose(tab.form, "short")
    user.settle()
    text = tab.preview.toPlainText()
    assert "Still to decide" in text and not any(
        word in text for word in ("Table", "Figure", "Statistical analysis")
    )
    user.click(tab.undecided)
    user.settle()
    assert "Still to decide" not in tab.preview.toPlainText() and "Fleiss JL" in tab.preview.toPlainText()


def test_a_bias_that_the_design_does_not_use_takes_no_figures_but_keeps_any_it_has(user):
    page = user.section("bias")
    user.type("specificity", "90")
    user.choose("design", "matched")
    user.settle()
    shown = [
        name for name in ("sensitivity", "specificity", "case_sensitivity") if page.fields[name].isVisible()
    ]
    assert shown == ["specificity"]
    user.click(page.example)
    assert (user.inputs["sensitivity"], user.inputs["exposed_case_response"]) == (1, 0.8)


def test_a_vaccine_study_does_not_call_participation_coverage(user):
    user.choose("exposure", "vaccine")
    assert user.section("bias").fields["exposed_case_response"].label.text() == "Vaccinated cases taking part"
