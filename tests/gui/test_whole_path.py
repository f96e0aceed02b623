import json

from driver import Ctrl, Key


def test_type_read_plot_answer_save_and_reopen(launch, tmp_path):
    user = launch()
    assert user.headline == "172 cases + 172 controls = 344 people"

    user.type("ratio", "3")
    user.type("power", "90")
    assert user.headline == "150 cases + 450 controls = 600 people"  # printed by epiR

    curves = user.tab("curves")
    user.choose(curves.compare, "odds_ratio")
    user.type(curves.values, "1,5; 2")
    assert [series.value for series in curves.plot.curves.series] == [1.5, 2]
    assert curves.plot.curves.planned[0] == 150

    checklist = user.tab("checklist")
    user.section("question")
    user.type("outcome.note", "Stroke")
    user.answer("case_timing", "prevalent")
    assert "prevalent_cases" in checklist.findings.cards
    assert [checklist.sections.rows[name].text(1) for name in ("question", "cases")] == ["1/8", "1/4"]

    user.tab("protocol")
    user.type("title", "Café & <b>stroke</b>")
    path = tmp_path / "my plan.json"
    user.will_answer(path)
    user.press(Key.Key_S, Ctrl)
    assert not user.window.isWindowModified()
    assert json.loads(path.read_text(encoding="utf-8"))["results"]["cases"] == 150

    again = launch()
    again.will_answer(path)
    again.press(Key.Key_O, Ctrl)
    again.settle()
    assert again.session.plan == user.session.plan
    assert again.headline == "150 cases + 450 controls = 600 people"
    assert again.find("power").text() == "90%"
    assert again.tab("curves").values.text() == "1.5; 2"
    again.section("question")
    assert again.find("outcome.note").toPlainText() == "Stroke"
    assert not again.window.notice.isVisible()
