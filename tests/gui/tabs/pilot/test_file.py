"""A data file in the Pilot data tab."""

import numpy as np
import pytest
import statsmodels.api as sm
from driver import Key
from msgspec import json
from pilot.samples import as_text, as_xlsx, recoded, saved, study
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QLabel, QScrollArea

from ccplan.gui.window.tab_order import in_reading_order
from ccplan.plan.designs import design_of

DISH = "Ate <b>pudding</b> & cream at the reception, or at the dinner that followed it in the evening"


def opened(user, path, **columns):
    tab = user.tab("pilot")
    user.choose("evidence", "file")
    user.will_answer(path)
    user.click(tab.form.open_button)
    user.settle()
    choose(user, **columns)
    return tab


def choose(user, **options):
    for name, value in options.items():
        user.choose(f"pilot.{name}", value)
        user.settle()


def tick(user, name, key):
    ticks = user.focus(f"pilot.{name}")
    user.press(Key.Key_Home)
    for _step in range(list(ticks.options).index(key)):
        user.press(Key.Key_Down)
    user.press(Key.Key_Space)
    user.settle()


def answer(user, tab, field, label):
    assert not tab.result.headline.isVisible()
    user.click(next(button for button in tab.form.entries[field].answers if button.text() == label))
    user.settle()


def test_a_messy_outbreak_spreadsheet_through_to_a_sample_size(user, tmp_path):
    clean = study()[1:]
    people = [
        [f"guest {at}", 2 - ill, ("No ", "YES", "no", "y")[ate + 2 * (at % 2)], age]
        for at, (_set, ill, ate, age, *_rest) in enumerate(clean)
    ]
    people[0][2], people[1][3], people[2][3] = "unsure", "unknown", 999
    sheet = [["Wedding"], [], ["Name", "Ill", DISH, "Age"], *people, ["Total", 60]]
    path = tmp_path / "outbreak.xlsx"
    path.write_bytes(as_xlsx(Notes=[["Item", "Detail"], ["Venue", "Hall"], ["Month", "June"]], Guests=sheet))
    tab = opened(user, path, sheet="Guests", outcome="Ill")
    answer(user, tab, "case_value", "“1” means a case")
    choose(user, exposure=DISH)
    answer(user, tab, "exposure", "Treat “unsure” as missing")
    tick(user, "adjust", "Age")
    assert "Row 5 has “unknown”" in tab.form.entries["adjust"].message.text()
    answer(user, tab, "adjust", "Treat “unknown” as missing")
    answer(user, tab, "adjust", "Treat “999” as missing")
    assert "3 rows were left out" in tab.result.cautions.text() and "177 of 180" in tab.result.people.text()

    ill, ate, age = np.array([row[1:4] for row in clean[3:]], dtype=float).T
    fit = sm.Logit(ill, sm.add_constant(np.column_stack([ate, age]))).fit(disp=0)
    among_controls = sm.Logit(ate[ill == 0], sm.add_constant(age[ill == 0])).fit(disp=0)
    sd = age[ill == 0].std(ddof=1)
    expected = (
        np.exp(fit.params[1]),
        ate[ill == 0].mean(),
        *np.exp([among_controls.params[1] * sd, fit.params[2] * sd]),
    )
    user.settle()
    user.click(tab.result.card.bases["estimate"])
    user.click(tab.result.card.button)
    user.settle()
    (confounder,) = user.inputs.covariates.sized_for
    carried = user.inputs["odds_ratio"], user.inputs["p0"], confounder.with_exposure, confounder.with_outcome
    assert carried == pytest.approx(expected, rel=6e-4)
    assert (confounder.name, confounder.is_amount, user.inputs["analysis"]) == ("Age", True, "wald")
    plan = user.session.plan
    assert len(user.inputs["variables"]) == 2 and plan.confounders_from(plan.sources[-1]) == ["Age"]
    assert user.headline.startswith(tab.result.card.sizes.grid.table.rows[1][2] + " cases")
    assert b"guest" not in json.encode(user.session.plan)

    tab.form.fold.set_open(True)
    user.settle()
    assert (user.window.width(), user.window.height()) == (1280, 720)
    assert not any(area.horizontalScrollBar().maximum() for area in tab.findChildren(QScrollArea))
    for label in filter(QLabel.isVisible, tab.findChildren(QLabel)):
        assert label.textFormat() == Qt.TextFormat.PlainText
        assert not label.wordWrap() or label.heightForWidth(label.width()) <= label.height(), label.text()
    for widget in in_reading_order(tab):
        assert QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name), widget


def test_the_coding_is_shown_and_can_be_reversed(user, tmp_path):
    rows = [["ill", "ate"], *[["yes", 1]] * 20, *[["no", 1]] * 10, *[["yes", 0]] * 10, *[["no", 0]] * 20]
    tab = opened(user, saved(tmp_path, rows), outcome="ill", exposure="ate")
    assert [user.find(f"pilot.{name}_value").currentText() for name in ("case", "exposed")] == ["yes", "1"]
    assert "ratio 4.00" in tab.result.headline.text()
    choose(user, exposed_value="0")
    assert "ratio 0.25" in tab.result.headline.text()


def test_a_click_on_its_name_ticks_a_confounder_once(user, tmp_path):
    tab = opened(user, saved(tmp_path, study()), outcome="status", exposure="smoker")
    ticks = user.find("pilot.adjust")
    line = ticks.visualItemRect(ticks.item(list(ticks.options).index("age")))
    for x, start in ((line.center().x(), "Adjusted odds"), (line.left() + 8, "Odds")):
        place = line.center()
        place.setX(x)
        user.qtbot.mouseClick(ticks.viewport(), Qt.MouseButton.LeftButton, pos=place)
        assert not tab.result.headline.isVisible()
        user.settle()
        assert tab.result.headline.text().startswith(start)


@pytest.mark.parametrize(
    "columns, design",
    [
        ({"exposure": "smoker", "strata": "region", "sets": "set"}, "matched"),
        ({"exposure": "smoker", "sets": "set", "strata": "region"}, "stratified"),
        ({"exposure": "bmi"}, "continuous"),
    ],
)
def test_the_design_follows_the_analysis(user, tmp_path, columns, design):
    tab = opened(user, saved(tmp_path, study()), outcome="status", **columns)
    assert (
        "kind of exposure" if design == "continuous" else "changes the design"
    ) in tab.result.card.outcome.text()
    user.click(tab.result.card.button)
    assert design_of(user.inputs).name == design and user.session.evaluation.answer


def test_an_adjusted_cohort_keeps_its_share_exposed_out_of_the_plan(user, tmp_path):
    tab = opened(user, saved(tmp_path, study()), outcome="status", exposure="smoker")
    tick(user, "adjust", "age")
    user.click(user.find("cohort"))
    user.settle()
    user.click(tab.result.card.button)
    assert user.inputs["p0"] == 0.2 and "cohort" in user.session.plan.source_of("odds_ratio").description


def test_separation_is_named_and_no_odds_ratio_is_offered(user, tmp_path):
    rows = [[*row, "ward" if at == 0 else row[1]] for at, row in enumerate(study())]
    tab = opened(user, saved(tmp_path, rows), outcome="status", exposure="smoker")
    tick(user, "adjust", "ward")
    assert "Complete separation" in tab.result.reading.text() and not tab.result.card.sizes.isVisible()
    assert [row[0] for row in tab.result.card.changes.grid.table.rows] == ["Exposed controls"]


def test_a_doubtful_decimal_mark_is_asked_about(user, tmp_path):
    rows = [[row[1], row[3]] for row in recoded(study(), "age", lambda age: f"{age},125" if age % 2 else 850)]
    tab = opened(user, saved(tmp_path, as_text(rows, delimiter="\t")), outcome="status", exposure="age")
    answer(user, tab, "decimal", "Comma, as in 1,5")
    assert tab.result.headline.isVisible() and user.find("pilot.decimal").currentData() == "comma"


def test_reading_again_keeps_the_columns_and_a_lost_file_is_said_to_be_lost(user, tmp_path):
    path = saved(tmp_path, study())
    tab = opened(user, path, outcome="status", exposure="smoker")
    saved(tmp_path, study(sets=50))
    user.click(tab.form.again_button)
    assert not tab.result.headline.isVisible()
    user.settle()
    assert "150 of 150" in tab.result.people.text()
    path.unlink()
    user.click(tab.form.again_button)
    user.settle()
    assert "has moved" in tab.form.about.text() and "saved in the plan" in tab.result.saved.text()
    assert tab.result.saved.isVisible() and not tab.form.columns.isVisible()


def test_a_second_file_overtakes_the_first_and_starts_afresh(user, tmp_path):
    first = saved(tmp_path, study())
    tab = opened(user, first, outcome="status", exposure="smoker")
    second = tmp_path / "second.csv"
    second.write_text(as_text(study(sets=10)))
    tab.open_file(first)
    tab.open_file(second)
    user.settle()
    assert tab.form.about.text() == "second.csv: 30 rows"
    assert user.find("pilot.outcome").currentData() == "" and not tab.result.headline.isVisible()


def test_a_file_without_column_names_is_read_once_told_so(user, tmp_path):
    tab = opened(user, saved(tmp_path, [row[:5] for row in study()[1:]]))
    assert tab.form.entries["header_row"].message.isVisible()
    user.type("pilot.header_row", "0")
    user.settle()
    choose(user, outcome="Column 2", exposure="Column 3")
    assert "180 of 180" in tab.result.people.text()


def test_a_doubt_is_a_question_and_its_answer_can_be_taken_back(user, tmp_path):
    rows = [["ill", "smoker", "Freq"], [1, 1, 26], [0, 1, 9], [1, 0, 34], [0, 0, 51], [1, 9, 2], [0, 9, 3]]
    tab = opened(user, saved(tmp_path, rows), outcome="ill", exposure="smoker")
    assert not tab.result.card.button.isEnabled()
    answer(user, tab, "FILE", "A row stands for that many")
    answer(user, tab, "exposure", "Treat “9” as missing")
    assert f"{26 * 51 / (9 * 34):.2f}" in tab.result.headline.text()
    tick(user, "answers", ("missing_in", ("smoker", "9")))
    assert "“9”" in tab.form.entries["exposure"].message.text() and not tab.result.card.button.isEnabled()


def test_ordered_categories_become_a_dose_response_plan(user, tmp_path):
    rows = [["smoking", "cases", "controls"], ["never", 20, 50], ["former", 24, 30], ["current", 40, 20]]
    tab = opened(user, saved(tmp_path, rows), row="group", case_count="cases", control_count="controls")
    choose(user, exposure="smoking")
    answer(user, tab, "exposure", "Categories, against “never”")
    assert not tab.result.card.button.isEnabled()
    tick(user, "order", "former")
    tick(user, "order", "current")
    user.click(tab.result.card.bases["estimate"])
    user.click(tab.result.card.button)
    user.settle()
    levels = [(one.name, one.p0, one.odds_ratio) for one in user.inputs["levels"]]
    assert levels == [("never", 0.5, 1), ("former", 0.3, 2), ("current", 0.2, 5)]
    assert user.inputs.exposure == "levels" and user.session.plan.source_of("levels")
