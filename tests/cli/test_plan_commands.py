import json
import os
import subprocess
import sys

import pytest

from ccplan import self_test
from ccplan.core.designs import base
from ccplan.shipped import EXAMPLES, PUBLISHED_CASES


def test_new_writes_a_plan_that_check_recomputes(ccplan_says, tmp_path):
    path = tmp_path / "plan.json"
    assert ccplan_says("new --p0 20% --or 2 --power 90% --ratio 3 --sides 2", path)[0] == 0
    answer = json.loads(ccplan_says("check --json", path)[1])
    assert (answer["cases"], answer["differences"]) == (150, [])  # printed by epiR
    assert [finding["id"] for finding in answer["findings"]] == ["confounder_unhandled"]


def test_new_never_overwrites_unasked(ccplan_says, tmp_path):
    path = tmp_path / "plan.json"
    path.write_text("mine")
    assert ccplan_says("new", path)[0] == 2 and path.read_text() == "mine"
    assert ccplan_says("new --force", path)[0] == 0 and "ccplan-plan" in path.read_text()


def test_check_shows_a_stored_result_that_differs(ccplan_says, tmp_path):
    path = tmp_path / "plan.json"
    ccplan_says("new", path)
    path.write_text(path.read_text().replace('"cases": 172', '"cases": 99'))
    assert "cases 172 (stored: 99)" in " ".join(ccplan_says("check", path)[1].split())


@pytest.mark.parametrize("command", ["check", "export"])
def test_a_draft_is_refused_with_the_input_at_fault(ccplan_says, tmp_path, command):
    path = tmp_path / "plan.json"
    ccplan_says("new", path)
    path.write_text(path.read_text().replace('"alpha": 0.05', '"alpha": "five"'))
    status, _out, err = ccplan_says(command, path, *[tmp_path / "out.md"] * (command == "export"))
    assert status == 2 and "Significance" in err and "five" in err


def test_export_needs_no_display(tmp_path):
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-m", "ccplan", "export", EXAMPLES / "rare-cancer.json", tmp_path / "é p.pdf"]
    done = subprocess.run(command, env=bare, capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "é p.pdf").read_bytes().startswith(b"%PDF")


def test_export_refuses_an_unknown_ending(ccplan_says, tmp_path):
    status, _out, err = ccplan_says("export", EXAMPLES / "matched.json", tmp_path / "out.rtf")
    assert status == 2 and ".docx" in err and not list(tmp_path.iterdir())


def test_the_self_test_passes_and_writes_a_dated_report(ccplan_says, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert ccplan_says("self-test")[0] == 0
    (report,) = tmp_path.glob("ccplan-self-test-????-??-??-*.txt")
    text = report.read_text(encoding="utf-8")
    assert report.name[17:27] in text and "printed by Stata" in text and "WRONG" not in text


def test_the_self_test_fails_when_the_code_gives_a_wrong_value(ccplan_says, tmp_path, monkeypatch):
    right = base.normal_quantile
    monkeypatch.setattr(base, "normal_quantile", lambda share: right(share) * 1.02)
    status, out, _err = ccplan_says("self-test --report", tmp_path / "report.txt")
    assert status == 1 and "FAILED" in out
    assert "WRONG: cases is 136; expected 134" in (tmp_path / "report.txt").read_text(encoding="utf-8")


def test_the_self_test_fails_on_one_wrong_value(tmp_path):
    cases = json.loads(PUBLISHED_CASES.read_text(encoding="utf-8"))[:3]
    cases[1]["expect"]["cases"] += 1
    (tmp_path / "cases.json").write_text(json.dumps(cases))
    assert self_test.run_self_test(tmp_path / "cases.json").failures == 1
