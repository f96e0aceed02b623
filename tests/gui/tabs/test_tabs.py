import csv
import errno
import os
from xml.etree import ElementTree

import docx
import pypdf
import pytest
from driver import Ctrl, Key
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication
from statsmodels.stats.proportion import power_proportions_2indep

from ccplan.gui import theme
from ccplan.gui.plots.ticks import log_ticks


def pixel_at(plot, x, y):
    return plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(x, y)))


def test_pointing_reads_a_point_out_and_a_click_adopts_it(user, qtbot):
    plot = user.tab("curves").plot
    power = power_proportions_2indep(1 / 3 - 0.2, 0.2, 250).power
    with qtbot.waitSignal(plot.pointed, check_params_cb=bool) as pointed:
        qtbot.mouseMove(plot.viewport(), pixel_at(plot, 250, power))
    assert f"Cases: 250\nPower: {power:.1%}" in pointed.args[0]
    qtbot.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=pixel_at(plot, 250, power))
    assert (user.inputs["cases"], user.inputs["controls"], user.headline) == (250, 250, f"{power:.1%} power")


def test_a_click_on_the_log_axis_adopts_the_odds_ratio_under_it(user, qtbot):
    tab = user.tab("curves")
    user.choose(tab.kind, "odds_ratio")
    QApplication.processEvents()
    power = power_proportions_2indep(1 / 9 - 0.2, 0.2, 172).power
    qtbot.mouseClick(tab.plot.viewport(), Qt.MouseButton.LeftButton, pos=pixel_at(tab.plot, -0.30103, power))
    assert user.inputs["odds_ratio"] == pytest.approx(0.5, rel=0.03)


def test_the_keyboard_adopts_a_point_too(user):
    user.focus(user.tab("curves").plot)
    for key in (Key.Key_Right, Key.Key_Right, Key.Key_Return):
        user.press(key)
    assert user.inputs["cases"] == 180


def test_log_ticks_are_round_numbers():
    assert log_ticks(0.3, 3.3) == [0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 3]
    assert 1 in log_ticks(1e-6, 1e6) and len(log_ticks(1e-6, 1e6)) <= 11


def test_series_differ_in_dashes_as_well_as_colour_and_follow_the_theme(user):
    tab = user.tab("curves")
    user.choose(tab.compare, "ratio")
    user.type(tab.values, "1, 2 3;4; 5 6")
    user.settle()
    pens = [pen for _label, pen in tab.plot.key.entries[:6]]
    assert len({pen.color().name() for pen in pens}) == len({tuple(pen.dashPattern()) for pen in pens}) == 6
    theme.apply_theme("dark")
    QApplication.processEvents()
    assert tab.plot.grab().toImage().pixelColor(2, 2).lightness() < 60


def test_true_power_is_overlaid_on_request(user):
    tab = user.tab("curves")
    user.click(tab.true_power)
    user.settle()
    assert [series.is_true_power for series in tab.plot.curves.series] == [False, True]


def test_curves_save_as_png_svg_and_csv_and_copy(user, tmp_path):
    tab = user.tab("curves")
    for name in ("a", "a.svg", "a.csv"):
        user.will_answer(tmp_path / name)
        user.click(tab.save_button)
    image = QImage(str(tmp_path / "a.png"))
    assert image.width() > 2000 and round(image.dotsPerMeterX() * 0.0254) == 300
    assert "Planned study" in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    with (tmp_path / "a.csv").open() as table:
        powers = {row["cases"]: float(row["power"]) for row in csv.DictReader(table)}
    assert powers["100"] == pytest.approx(power_proportions_2indep(1 / 3 - 0.2, 0.2, 100).power)
    user.click(tab.copy_button)
    assert QApplication.clipboard().image().width() == image.width()


def test_a_finding_leads_to_its_item_and_offers_the_switch(user):
    tab = user.tab("checklist")
    user.click(tab.findings.cards["confounder_unhandled"].go)
    assert tab.page.questions["variables"].isAncestorOf(user.window.focusWidget())
    user.answer("matching", "none")
    user.answer("control_source", "nested")
    user.click(tab.findings.cards["design_mismatch"].act.buttons[0])
    assert user.inputs.design == "matched" and "design_mismatch" not in tab.findings.cards


def test_the_table_of_variables_drives_findings(user):
    tab = user.tab("checklist")
    editor = tab.page.questions["variables"].variables
    user.click(editor.add_button)
    user.type(user.window.focusWidget(), "<i>BMI</i>")
    user.choose(editor.cells[2][1], "confounder")
    user.choose(editor.cells[2][2], "adjusted")
    assert "<i>BMI</i>" not in tab.findings.cards["confounder_unhandled"].text.text()
    user.click(tab.findings.cards["adjustment_without_r2"].go)
    assert user.window.focusWidget().objectName().startswith("variables.")


def test_a_finding_gets_its_number_and_the_study_can_be_sized_for_error(user):
    user.type("p0", "35")
    tab = user.tab("checklist")
    user.answer("record_quality", "unknown")
    user.click(tab.findings.cards["unvalidated_measure"].quantify)
    user.type(user.window.focusWidget(), "90")
    user.type("specificity", "90")
    assert "seen as 1.73" in tab.findings.cards["unvalidated_measure"].number.text()
    assert user.headline.startswith("135 cases")
    user.click(user.find("allow_for_misclassification"))
    assert user.headline.startswith("213 cases")
    user.choose("design", "matched")
    assert "does not allow for measurement error" in user.window.answer_bar.details.text()


def test_the_preview_is_live_and_its_paragraph_copies(user):
    tab = user.tab("protocol")
    user.type("title", "<b>A</b> & B")
    user.type("ratio", "2")
    user.settle()
    user.click(tab.copy_button)
    paragraph = QApplication.clipboard().text()
    assert "126 cases and 252 controls" in paragraph
    assert all(part in tab.preview.toPlainText() for part in paragraph.split("\n\n")[:2])
    assert tab.preview.toPlainText().startswith("<b>A</b> & B")


def test_export_from_the_window(user, tmp_path):
    user.will_answer(tmp_path / "a.docx")
    user.press(Key.Key_E, Ctrl)
    user.settle()
    assert any("172 cases" in paragraph.text for paragraph in docx.Document(tmp_path / "a.docx").paragraphs)
    user.will_answer(tmp_path / "b.pdf")
    user.click(user.tab("protocol").export_buttons[".pdf"])
    user.window.close()  # closing waits for the export
    assert "172" in "".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "b.pdf").pages)


def test_the_r_script_is_exported_from_the_window(user, tmp_path):
    user.will_answer(tmp_path / "check.R")
    user.click(user.tab("protocol").export_buttons[".R"])
    user.settle()
    assert "cases <- 172" in (tmp_path / "check.R").read_text(encoding="utf-8")


def test_a_failed_export_says_why_and_leaves_the_older_file(user, tmp_path, monkeypatch):
    def full(_handle):
        raise OSError(errno.ENOSPC, "")

    (tmp_path / "a.md").write_text("older")
    monkeypatch.setattr(os, "fsync", full)
    user.will_answer(tmp_path / "a", "Replace", "OK")
    user.click(user.tab("protocol").export_buttons[".md"])
    user.wait_for_dialogs()
    assert "disk is full" in user.said[-1] and (tmp_path / "a.md").read_text() == "older"
