"""From a cold start to a Word file, by clicks and keys alone. `pytest -s -n0` prints what each took."""

import docx
import pytest
from driver import Ctrl, Key
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit


class Researcher:
    def __init__(self, user):
        self.user, self.clicks, self.keys, self.letters = user, 0, 0, 0

    def click(self, target):
        self.clicks += 1
        self.user.click(self.user.find(target) if isinstance(target, str) else target)

    def type(self, target, text):
        self.click(target)
        box = self.user.window.focusWidget()
        assert isinstance(box, QLineEdit | QPlainTextEdit)
        if box.text() if isinstance(box, QLineEdit) else box.toPlainText():
            self.press(Key.Key_A, Ctrl)
        self.letters += len(text)
        self.user.qtbot.keyClicks(box, text)

    def press(self, *key):
        self.keys += 1
        self.user.press(*key)

    def pick(self, box, key):
        self.clicks += 2
        self.user.choose(box, key)

    def start(self, point):
        self.user.will_answer(point)
        self.press(Key.Key_N, Ctrl)
        self.clicks += 1

    def tab(self, name):
        self.clicks += 1
        return self.user.tab(name)

    def variables(self, *rows):
        editor = self.tab("checklist").page.questions["variables"].variables
        for index, (name, handling) in enumerate(rows):
            if index >= len(self.user.inputs["variables"]):
                self.click(editor.add_button)
                self.type(editor.cells[index][0], name)
                self.pick(editor.cells[index][1], "confounder")
            if self.user.inputs["variables"][index].handling != handling:
                self.pick(editor.cells[index][2], handling)

    def go_through(self, *sections):
        """Each is the answers on one page: an option to click, or a note to type."""
        tab = self.user.window.tab("checklist")
        for place, answers in enumerate(sections):
            if place:
                self.click(tab.page.next_button)
            for answer in answers:
                self.click(answer) if isinstance(answer, str) else self.type(f"{answer[0]}.note", answer[1])

    def export(self, title, path):
        tab = self.tab("protocol")
        self.type("title", title)
        self.user.will_answer(path)
        self.click(tab.export_buttons[".docx"])
        self.keys += 1  # Enter, for the name that is offered
        self.user.settle()
        print(f"{path.stem}: {self.clicks} clicks, {self.keys} keys and {self.letters} typed characters")
        return " ".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


@pytest.fixture
def researcher(user):
    return Researcher(user)


def test_a_thesis_with_several_risk_factors_and_hospital_controls(researcher, user, tmp_path):
    researcher.start("factors")
    QApplication.clipboard().setText(
        "Factor\tControls\tOR\tSource\nSmoking\t22%\t1.9\tDistrict survey\n"
        "Anaemia\t10%\t3.2\tAntenatal records\nFew antenatal visits\t35%\t2\tAntenatal records\n"
    )
    researcher.click(user.window.assumptions.fields["factors"].paste_button)
    researcher.click(user.window.assumptions.folds["Losses, time and more"].heading)
    for name, text in ("case_loss", "10"), ("control_loss", "10"), ("cases_per_month", "25"), ("tests", "3"):
        researcher.type(name, text)
    researcher.click(user.window.assumptions.folds["Confounders"].heading)
    researcher.type("r2", "0.1")
    researcher.variables(("Age", "adjusted"), ("Sex", "adjusted"))
    researcher.go_through(
        ["matching.none"],
        [
            "analysis.logistic",
            "exposure_count.several",
            "empty_cell.penalised",
            "missing_data.complete",
            "crude_and_adjusted.yes",
            "model_fit.hosmer_lemeshow",
            "sensitivity_analyses.bias",
        ],
        ["control_source.hospital", "same_base.yes", "at_risk.yes", "exclusions.same"],
        ["case_response.high", "control_response.high", "referral.no"],
        [
            ("outcome", "Birth weight under 2,500 g"),
            ("exposure", "Each risk factor as the mother reports it for this pregnancy"),
            ("population", "Mothers who give birth in the district"),
            ("setting", "The district hospital, for one year from approval"),
            "outcome_frequency.moderate",
            "temporality.before",
        ],
        ["case_source.hospital", "case_timing.incident", "case_sampling.all", "case_definition.confirmed"],
        ["exposure_method.recall", "same_instrument.yes", "blinding.no", "record_quality.unknown"],
    )
    text = researcher.export("Risk factors for low birth weight", tmp_path / "thesis.docx")
    assert "Still to decide" not in text and "for each risk factor" in text and "Hospital controls." in text
    assert text.count("the Wald test of logistic regression") == 2 and "adjust for age and sex" in text


def test_a_nested_study_with_four_controls_for_each_case(researcher, user, tmp_path):
    researcher.start("matched")
    for name, text in ("p0", "12"), ("odds_ratio", "1.8"), ("phi", "0.1"), ("ratio", "4"):
        researcher.type(name, text)
    researcher.tab("checklist")
    researcher.go_through(
        [],
        [
            "analysis.conditional",
            "exposure_count.one",
            "empty_cell.exact",
            "missing_data.none",
            "crude_and_adjusted.no",
            "model_fit.residuals",
            "sensitivity_analyses.yes",
            ("sensitivity_analyses", "They will use exposure windows of 14 and 90 days"),
        ],
        ["control_source.nested", "exclusions.same"],
        ["case_response.all", "control_response.all", "referral.no"],
        [
            ("outcome", "First fracture of the hip"),
            ("exposure", "A hypnotic dispensed in the 30 days before the index date"),
            ("population", "People aged 65 or over in a primary-care cohort"),
            ("setting", "Linked records of the last five years"),
            "exposure_source.pilot",
            "effect_source.important",
            "outcome_frequency.rare",
            "temporality.before",
        ],
        ["case_sampling.all", "case_definition.confirmed"],
        [
            "exposure_method.records",
            "same_instrument.yes",
            "blinding.no_assessor",
            "record_quality.validated",
        ],
    )
    text = researcher.export("Sleeping tablets and hip fracture", tmp_path / "nested.docx")
    assert "Still to decide" not in text and "each matched to 4 controls" in text and "risk-set" in text
    assert text.count("the Wald test of conditional logistic regression") == 2


def test_a_test_negative_vaccine_study(researcher, user, tmp_path):
    researcher.start("vaccine")
    for name, text in ("p0", "45"), ("ve", "65"), ("null_ve", "30"):
        researcher.type(name, text)
    researcher.click(user.window.assumptions.folds["Losses, time and more"].heading)
    for name in ("case_loss", "control_loss"):
        researcher.type(name, "15")
    researcher.click(user.window.assumptions.folds["Confounders"].heading)
    researcher.type("r2", "0.15")
    researcher.variables(("Age", "adjusted"), ("Sex", "adjusted"), ("Calendar week", "adjusted"))
    researcher.go_through(
        ["matching.none"],
        [
            "exposure_count.one",
            "empty_cell.penalised",
            "missing_data.imputation",
            "crude_and_adjusted.yes",
            "model_fit.residuals",
            "sensitivity_analyses.bias",
        ],
        ["control_source.test_negative", "at_risk.yes", "exclusions.same"],
        ["case_response.high", "control_response.high", "referral.no"],
        [
            ("outcome", "Influenza, confirmed by PCR"),
            ("exposure", "This season's vaccine, at least 14 days before onset"),
            ("population", "Adults who attend with influenza-like illness"),
            ("setting", "Twelve clinics, over one winter"),
            "exposure_source.pilot",
            "effect_source.published",
            "temporality.before",
        ],
        ["case_source.clinic", "case_timing.incident", "case_sampling.all", "case_definition.confirmed"],
        ["exposure_method.records", "same_instrument.yes", "blinding.yes", "record_quality.validated"],
    )
    text = researcher.export("Effectiveness of influenza vaccine", tmp_path / "vaccine.docx")
    assert (
        "Still to decide" not in text
        and "test-negative design" in text
        and "expos" not in text.split("References")[0].lower()
    )
    assert text.count("lie above 30%") == text.count("lies above 30%") == 1
