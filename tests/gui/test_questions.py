"""The further questions, asked in the window."""

import csv
import math

import pytest
from driver import Ctrl, Key
from PySide6.QtWidgets import QAbstractButton, QApplication
from questions.outside import fleiss_cases

from ccplan.plan.designs.starting_points import starting_points


def cases_for(*figures):
    return math.ceil(fleiss_cases(*figures))


def start(user, *replies):
    user.will_answer(*replies)
    user.press(Key.Key_N, Ctrl)
    user.wait_for_dialogs()


def button(parent, text):
    return next(one for one in parent.findChildren(QAbstractButton) if one.text() == text and one.isVisible())


def unfolded(user, fold):
    user.click(fold.heading)
    QApplication.processEvents()
    return fold.content


@pytest.mark.parametrize("name", starting_points())
def test_every_starting_point_opens_on_an_answer(user, name):
    user.type("odds_ratio", "7")
    start(user, name, "Discard")
    assert all(user.inputs[key] == value for key, value in starting_points()[name].changes.items())
    assert user.inputs["odds_ratio"] != 7 and not user.window.isWindowModified()
    assert not user.session.evaluation.all_problems
    assert ("or more" if user.inputs.find == "detect" else "people") in user.headline


def test_risk_factors_typed_and_pasted(user):
    start(user, "factors")
    editor = user.find("factors")
    user.click(editor.add_button)
    for cell, text in zip(editor.cells[3], ("Distance", "10%", "1.6", "A survey"), strict=True):
        user.type(cell, text)
    user.settle()
    assert user.headline.startswith(f"{cases_for(0.1, 1.6, 2)} cases")
    QApplication.clipboard().setText("Factor\tExposed\tOR\tSource\nTea\t0.3\t0.5\tLi 2020\nSalt\t0.2\t3\t\n")
    user.click(button(editor, "Paste a table"))
    user.settle()
    assert [(row.name, row.source) for row in user.inputs["factors"]] == [("Tea", "Li 2020"), ("Salt", "")]
    assert user.headline.startswith(f"{cases_for(0.3, 0.5, 2)} cases")
    user.type(editor.cells[1][2], "1")
    user.settle()
    assert editor.cells[1][2].is_faulty and not editor.cells[0][2].is_faulty
    assert "people" not in user.headline


def test_a_table_of_sizes_is_filled_copied_and_saved(user, tmp_path):
    grid = unfolded(user, user.tab("size").grid_fold)
    user.type("grid.odds_ratio", "1.5; 2; 3")
    user.type("grid.ratio", "1 2")
    user.qtbot.waitUntil(
        lambda: len(grid.table.table.rows) == 6 and grid.copy_button.isEnabled(), timeout=30_000
    )
    wanted = [str(cases_for(0.2, odds_ratio, ratio)) for odds_ratio in (1.5, 2, 3) for ratio in (1, 2)]
    user.click(grid.copy_button)
    copied = [line.split("\t") for line in QApplication.clipboard().text().splitlines() if "\t" in line]
    assert [row[copied[0].index("Cases")] for row in copied[1:]] == wanted
    user.will_answer(tmp_path / "sizes.csv")
    user.click(grid.save_button)
    saved = csv.DictReader((tmp_path / "sizes.csv").read_text(encoding="utf-8").splitlines())
    assert [row["cases"] for row in saved] == wanted
    user.type("grid.ratio", "1 0")
    user.qtbot.waitUntil(lambda: "Controls per case" in grid.complaint.text())
    assert not grid.table.table.rows and not grid.save_button.isEnabled()


def test_a_number_is_checked(user):
    check = unfolded(user, user.tab("size").other_fold)

    def verdict():
        user.settle()
        return check.verdict.text()

    user.type("quoted_size", "344")
    assert "taken for the cases alone, by Fleiss" in verdict()
    user.choose("quoted_as", "total")
    assert verdict().startswith("344 is given by Fleiss") and "172 cases and 172 controls" in verdict()
    user.type("quoted_size", "222")
    assert verdict().startswith("No formula") and "short of 80%" in verdict()
    user.type("quoted_size", "many")
    assert not verdict() and user.find("quoted_size").is_faulty and user.headline.startswith("172 cases")


def test_exposed_controls_are_worked_out_once_cleared(user):
    user.type("p0", "")
    user.type("odds_ratio", "4")
    user.type("p1", "80%")
    user.settle()
    assert user.inputs["p0"] == 0.5 and user.headline.startswith(f"{cases_for(0.5, 4)} cases")


def test_all_three_are_compared(user):
    user.session.wanted.emit("effect_as")
    QApplication.processEvents()
    user.choose("effect_as", "all")
    user.type("p1", "50%")
    user.settle()
    (found,) = (one for one in user.session.evaluation.cautions if one.id == "figures_disagree")
    assert "odds ratio of 4.00" in found.text and user.headline.startswith("172 cases")
    user.click(button(user.window, "Use the two shares"))
    user.settle()
    assert user.inputs["odds_ratio"] == 4 and user.headline.startswith(f"{cases_for(0.2, 4)} cases")
