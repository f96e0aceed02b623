"""Evidence that is typed or pasted into the Pilot data tab."""

import math
import subprocess
import sys

import pytest
from driver import Ctrl, Key
from PySide6.QtGui import QPalette

from ccplan.gui import theme
from ccplan.report.formats.plain import as_text
from ccplan.report.protocol.material import material_for
from ccplan.report.protocol.sections import protocol


@pytest.fixture
def tab(user):
    tab = user.tab("pilot")
    user.settle()
    return tab


def fill(user, tab, *texts):
    for box, text in zip(tab.form.boxes.values(), texts, strict=False):
        user.type(box, str(text))
    user.settle()


def shown(label):
    return label.text() if label.isVisible() else None


def rows(tab, caption):
    return next(v.grid.table.rows for v in tab.result.tables if v.isVisible() and v.caption.text() == caption)


def test_the_forms_need_neither_scipy_nor_the_plotting_library():
    forms = ", ".join(f"ccplan.gui.tabs.pilot.{kind}_form" for kind in ("table", "strata", "pairs", "file"))
    script = f"import sys, {forms}; print(sorted({{'scipy', 'pyqtgraph'}} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


@pytest.mark.parametrize("kind", ["table", "strata", "pairs", "published"])
def test_an_example_is_shown_but_never_mixes_with_data_or_enters_the_plan(user, tab, kind):
    user.choose("evidence", kind)
    user.settle()
    assert "example" in shown(tab.result.example) and not tab.result.card.button.isEnabled()
    fill(user, tab, 3)
    assert shown(tab.result.status).startswith("Fill in") and not shown(tab.result.headline)
    assert {box.placeholderText() for box in tab.form.boxes.values()} == {""}


def test_a_table_goes_into_the_plan_as_shown_in_one_undo_step_and_is_cited(user, tab):
    card = tab.result.card
    fill(user, tab, 120, 30, 55, 150)
    user.type("source", "Registry report, <b>table</b> 2")
    before = user.session.plan
    user.click(card.bases["estimate"])
    assert shown(tab.result.headline) == "Odds ratio 10.91 (95% interval 6.58 to 18.08)."  # Woolf, by hand
    assert card.changes.grid.table.rows == (
        ("Exposed controls", "20%", "16.67%"),
        ("Odds ratio", "2", "10.91"),
        ("Lower 95% limit", "–", "6.581"),
        ("Upper 95% limit", "–", "18.08"),
    )
    promised = card.sizes.grid.table.rows[1][2]
    user.click(card.button)
    assert (user.find("p0").text(), user.find("odds_ratio").text()) == ("16.67%", "10.91")
    assert user.headline.startswith(f"{promised} cases") and "are in the plan" in card.outcome.text()
    text = " ".join(as_text(protocol(material_for(user.session.plan), b"").blocks).split())
    assert "120 of 175 cases" in text and "Source: Registry report, <b>table</b> 2." in text
    user.press(Key.Key_Z, Ctrl)
    assert user.session.plan == before


@pytest.mark.parametrize("text, cause", [("-4", "0 or more"), ("2.5", "whole"), ("ten", "not a number")])
def test_a_bad_count_is_marked_and_the_result_withdrawn(user, tab, text, cause):
    fill(user, tab, 120, 30, 55, 150)
    user.type("pilot.unexposed_cases", text)
    assert not tab.result.headline.isVisible() and not tab.result.card.button.isVisible()
    assert [box.is_faulty for box in tab.form.boxes.values()] == [False, False, True, False]
    assert cause in shown(tab.form.complaint.message)


def test_the_old_result_goes_at_the_keystroke_not_when_the_new_one_comes(user, tab):
    fill(user, tab, 120, 30, 55, 150)
    user.press(Key.Key_0)
    assert not tab.result.headline.isVisible()
    user.settle()
    assert "109" in shown(tab.result.headline)


def test_undo_in_a_box_takes_back_the_typing_and_leaves_the_plan(user, tab):
    user.type("ratio", "3")
    fill(user, tab, 120, 30, 55, 150)
    user.press(Key.Key_Z, Ctrl)
    assert (user.find("pilot.unexposed_controls").text(), user.inputs["ratio"]) == ("", 3)
    assert not tab.result.headline.isVisible()


def test_only_a_cohort_has_a_risk_ratio_and_its_share_exposed_waits_for_a_tick(user, tab):
    card = tab.result.card
    fill(user, tab, 15, 110, 40, 90)
    assert "Risk ratio" not in [row[0] for row in rows(tab, "Estimates")]
    user.click(tab.form.cohort)
    user.settle()
    assert ("Risk ratio", "0.39") in [row[:2] for row in rows(tab, "Estimates")]
    assert "Risk ratio 0.39" in shown(tab.result.headline)
    assert "Exposed controls at 20%" in shown(card.kept)
    user.click(card.bases["estimate"])
    user.click(card.button)
    assert (user.inputs["p0"], user.inputs["odds_ratio"]) == (0.2, 0.3068)
    user.click(card.like_cohort)
    user.click(card.button)
    assert user.inputs["p0"] == 0.55


def test_a_pasted_table_is_arranged_by_its_labels_or_by_hand(user, tab):
    def counts():
        return [box.text() for box in tab.form.boxes.values()]

    user.paste("pilot.exposed_cases", "\tNo\tYes\nControls\t150\t30\nCases\t55\t120\n")
    assert counts() == ["120", "30", "55", "150"]
    user.paste("pilot.exposed_cases", "1\t2\n3\t4\n")
    assert "Check" in shown(tab.form.paste_note)
    user.click(tab.form.turns[2])
    assert counts() == ["1", "3", "2", "4"]
    user.paste("pilot.exposed_cases", "1\t2\n3\n")
    assert counts() == ["1", "3", "2", "4"] and "Nothing was pasted" in shown(tab.form.complaint.message)


def test_the_plan_starts_on_the_limit_nearer_1_or_else_on_its_own_odds_ratio(user, tab):
    bases = tab.result.card.bases
    fill(user, tab, 12, 10, 10, 12)
    assert bases["own"].isChecked() and bases["estimate"].isEnabled()
    fill(user, tab, 120, 30, 55, 150)
    assert bases["limit"].isChecked()


def test_a_zero_count_offers_only_the_limit(user, tab):
    fill(user, tab, 7, 0, 3, 10)
    bases = tab.result.card.bases
    assert not bases["estimate"].isEnabled() and bases["limit"].isChecked()
    assert not tab.result.forest.isVisible()


def test_pasted_strata_change_the_design_and_say_so(user, tab):
    user.choose("evidence", "strata")
    user.paste("pilot.exposed_cases.0", "Age\ta\tb\tc\td\nYoung\t20\t10\t10\t20\nOld\t8\t2\t4\t4\n")
    user.settle()
    assert "odds ratio 4.00" in shown(tab.result.headline)  # 4 in each stratum
    assert [row.label for row in tab.result.forest.rows] == ["Young", "Old", "Crude", "Mantel-Haenszel"]
    assert "Frequency-matched" in tab.result.card.outcome.text()
    user.click(tab.result.card.button)
    assert user.inputs.design == "stratified"
    assert [(s.name, s.share, s.p0) for s in user.inputs["strata"]] == [
        ("Young", 0.7143, 0.3333),
        ("Old", 0.2857, 0.3333),
    ]
    user.type("pilot.exposed_controls.1", "-1")
    assert "row 2" in shown(tab.form.complaint.message) and not tab.result.headline.isVisible()


def test_pairs_by_keyboard_alone(user, tab):
    user.choose("evidence", "pairs")
    for count in ("10", "30", "5", "40"):
        user.press(Key.Key_Tab)
        user.qtbot.keyClicks(user.window.focusWidget(), count)
    user.settle()
    for _step in range(8):
        if user.window.focusWidget() is not tab.result.card.button:
            user.press(Key.Key_Tab)
    user.press(Key.Key_Return)
    # The lower limit, exp(ln 6 - 1.96 sqrt(1/30 + 1/5)).
    assert (user.inputs.design, user.inputs["odds_ratio"], user.inputs["p0"]) == ("matched", 2.328, 0.1765)


def test_a_published_odds_ratio_can_be_planned_on_its_limit(user, tab):
    card = tab.result.card
    user.choose("evidence", "published")
    fill(user, tab, "3,9", 2, 8.7)
    user.click(card.bases["limit"])
    assert card.sizes.grid.table.rows[0] == ("Limit nearer 1", "2", "172", "172", "344")  # printed by epiR
    user.click(card.button)
    assert "limit nearer 1" in user.session.plan.source_of("odds_ratio").description
    user.type("pilot.ci_low", "0.9")
    user.settle()
    assert "includes 1" in shown(card.warning) and not card.bases["limit"].isEnabled()
    user.type("pilot.ci_low", "9")
    assert user.find("pilot.ci_low").is_faulty and not card.isVisible()


def test_the_sizes_follow_the_plan_even_when_they_are_slow(user, tab):
    card = tab.result.card
    user.choose("evidence", "published")
    fill(user, tab, 2, 1.7, 2.4)
    user.type("ratio", "3")
    user.type("power", "90")
    assert card.sizes.grid.table.rows[1][2:4] == ("150", "450")  # printed by epiR
    user.session.set_inputs(method="exact-fisher", p0=0.2345)
    assert not card.sizes.isVisible() and card.pending.isVisible()
    user.settle()
    assert (
        user.headline.startswith(card.sizes.grid.table.rows[1][2] + " cases") and not card.pending.isVisible()
    )


def test_the_forest_plot_has_a_log_axis_and_follows_the_theme(user, tab):
    user.choose("evidence", "published")
    fill(user, tab, 10, 2, 50)
    forest = tab.result.forest
    assert list(forest.intervals[True].getData()[0]) == pytest.approx([math.log10(2), math.log10(50)])
    assert (0, "1") in forest.getAxis("bottom")._tickLevels[0]
    light = forest.points.points()[0].brush().color()
    theme.apply_theme("dark")
    user.settle()
    assert forest.backgroundBrush().color() == user.window.palette().color(QPalette.ColorRole.Base)
    assert forest.points.points()[0].brush().color().lightness() > light.lightness()
