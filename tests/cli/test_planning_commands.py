import json
from pathlib import Path

import pytest

CASES = json.loads(Path(__file__).with_name("reference_cases.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=[case["args"] for case in CASES])
def test_reference_case(ccplan_says, case):
    status, out, err = ccplan_says(case["args"], "--json")
    if case.get("refused"):
        assert (status, out) == (2, "") and err.startswith("ccplan: --")
    else:
        answer = json.loads(out)
        assert {key: answer[key] for key in case["expect"]} == pytest.approx(
            case["expect"], abs=case["absolute"]
        ), case["source"]


@pytest.mark.parametrize(
    "line, flag, remedy",
    [
        ("size --p0 20 --or 2", "--p0", "20% or 0.2"),
        ("size --p0 .2 --or 2 --alpha 95%", "--alpha", "type 5%"),
        ("size --p0 .2 --or 2 --power .05", "--power", "above the significance level"),
        ("size --p0 .2 --p1 .2", "--p1", "no effect"),
        ("size --p0 .2 --or 1.001", "--or", "10 million"),
        ("size --p0 .2", "--or", "needed"),
        ("size --p0 .2 --or 2 --p1 .3", "--p1", "not both"),
        ("size --p0 .2 --or 2 --phi .2", "--phi", "does not apply"),
        ("size --p0 .2 --or 2 --share 1", "--share", "does not apply"),
        ("size --p0 .2 --or 2 --sides 3", "--sides", "1, 2"),
        ("size --p0 .2 --or 2 --tests 2.5", "--tests", "whole number"),
        ("size --p0 .2 --or 2 --ci-ratio 3 --power .9", "--power", "does not apply"),
        ("size --p0 .2 --or 2 --case-cost 5", "--control-cost", "needed"),
        ("size --design matched --p0 .2 --or 2 --method kelsey", "--method", "does not apply"),
        ("size --design matched --p0 .2 --or 2 --sensitivity .9", "--sensitivity", "does not apply"),
        ("size --design matched --p0 .2 --or 2 --ratio 21", "--ratio", "1 to 20"),
        ("size --design continuous --p0 .2 --or 2", "--p0", "does not apply"),
        ("size --design continuous --or 2 --ci-ratio 2", "--ci-ratio", "does not apply"),
        ("size --design stratified --p0 .2,.3 --share .5,.4 --or 2", "--share", "add up to 90%"),
        ("size --design stratified --p0 .2,1 --share .5,.5 --or 2", "--p0", "below 100%"),
        ("size --design trend --p0 .5,.5 --or 2,3", "--or", "must be 1"),
        ("size --design trend --p0 .25,.5,.25 --or 1,2,1", "--or", "10 million"),
        ("power --design matched --p0 .2 --or 2 --cases 10 --controls 25", "--controls", "whole number"),
        ("power --p0 .2 --or 2 --cases 20000000 --controls 9", "--cases", "10,000,000"),
        ("detect --p0 .2 --or 2 --cases 10 --controls 25", "--or", "does not apply"),
    ],
)
def test_a_refusal_is_one_line_that_names_the_flag(ccplan_says, line, flag, remedy):
    status, out, err = ccplan_says(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith(f"ccplan: {flag}: ") and remedy in err


def test_a_mistyped_command_lists_the_commands(ccplan_says):
    status, _out, err = ccplan_says("szie")
    assert status == 2 and "detect" in err


def test_plain_output_warns_of_a_formula_that_falls_short(ccplan_says):
    out = " ".join(ccplan_says("size --p0 1% --or 5 --ratio 4 --method kelsey")[1].split())
    assert "118 cases + 472 controls" in out and "72.8%, short of the 80%" in out


def test_an_odds_ratio_that_cannot_be_detected_is_null(ccplan_says):
    answer = json.loads(ccplan_says("detect --p0 1% --cases 20 --controls 20 --json")[1])
    assert answer["odds_ratio_below"] is None and answer["odds_ratio_above"] > 10


@pytest.mark.parametrize("command", ["size", "new", "export", "self-test"])
def test_help(ccplan_says, capsys, command):
    with pytest.raises(SystemExit, match="0"):
        ccplan_says(command, "--help")
    assert "--json" in capsys.readouterr().out
