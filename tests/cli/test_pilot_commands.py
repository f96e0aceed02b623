import json
import subprocess
import sys

import numpy as np
import pytest
import statsmodels.formula.api as smf
from pandas import DataFrame
from pilot.samples import HEADER, recoded, saved, study
from pytest import approx

from ccplan.cli.main import main


@pytest.fixture
def answer(capsys):
    def run(line, *more):
        assert main([*line.split(), *map(str, more), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_table_matches_r(answer):
    expected = {  # R 4.2.2
        "odds_ratio": 2.1857143,
        "ci_low": 1.5502205,
        "ci_high": 3.081721,
        "chi2": 20.252157,
        "p": 6.7876876e-06,
        "fisher_p": 7.8450727e-06,
    }
    found = answer("table 170 200 70 180")
    assert {key: found[key] for key in expected} == approx(expected, rel=1e-6)


def test_a_zero_cell_gives_null_and_the_reason(answer):
    found = answer("table 7 0 3 10")
    assert (found["odds_ratio"], found["ci_low"], found["exact_ci_high"]) == (None, None, None)
    assert "zero" in found["not_available"]["odds_ratio"]
    assert found["fisher_p"] == approx(0.0030959752)  # R 4.2.2


def test_other_kinds_of_table(answer):
    assert answer("table 15 110 40 90 --cohort")["risk_ratio"] == approx((15 / 125) / (40 / 130))
    assert answer("table 10 30 5 40 --pairs")["odds_ratio"] == 6
    assert answer("table 20 10 10 20 8 2 4 4")["odds_ratio"] == approx(4)
    assert answer("table --published 3.9 1.8 8.7")["for_plan"]["limit_nearer_one"] == 1.8


def test_analyse_with_coding_and_missing_codes(answer, tmp_path, capsys):
    rows = study()
    expected = smf.logit("status ~ smoker + age + bmi", DataFrame(rows[2:], columns=HEADER)).fit(disp=0)
    rows[1][3] = 999
    rows[0][4] = "bmi, kg/m2"
    path = saved(tmp_path, recoded(rows, "smoker", (2, 1).__getitem__))
    line = "analyse --outcome status --exposure smoker --adjust age --missing age=999"
    assert main([*line.split(), str(path)]) == 2
    assert "--exposed-value: The column “smoker” holds “1” and “2”" in capsys.readouterr().err
    found = answer(line, path, "--exposed-value", 1, "--adjust", "bmi, kg/m2")
    assert (found["odds_ratio"], found["p"]) == approx(
        (np.exp(expected.params["smoker"]), expected.pvalues["smoker"])
    )
    assert (found["rows_used"], found["missing"], found["exposed_values"]) == (179, {"age": 1}, ["1"])


def test_plain_output_starts_with_the_answer(capsys):
    assert main(["table", "120", "30", "55", "150"]) == 0
    assert capsys.readouterr().out.startswith("Odds ratio 10.91 (95% interval 6.58 to 18.08).")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("table 1 2 3", "four counts"),
        ("table 1 -2 3 4", "B: A count must be"),
        ("table 1 2 x 4", "C: “x” is not a number"),
        ("table 1 2 3 4 5 6 7 8.5", "D2: Type a whole number"),
        ("table 1 2 3 4 5 6 7 8 --cohort", "--cohort"),
        ("table --published 2 3 4", "--published"),
        ("analyse absent.csv --outcome a --exposure b", "FILE: “absent.csv” could not be read"),
    ],
)
def test_bad_input_gets_one_line(line, words, capsys):
    assert main(line.split()) == 2
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n"), words in output.err) == ("", 1, True)


@pytest.mark.parametrize(
    ("module", "unwanted"), [("ccplan.cli.pilot", "numpy"), ("ccplan.report.pilot.record", "scipy.stats")]
)
def test_imports_stay_light(module, unwanted):
    script = f"import sys, {module}; sys.exit({unwanted!r} in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
