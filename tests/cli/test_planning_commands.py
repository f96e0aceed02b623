import json
import re
from pathlib import Path

import brute_force
import pytest

from ccplan.plan import file

CASES = json.loads(Path(__file__).with_name("reference_cases.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=[case["args"] for case in CASES])
def test_reference_case(ccplan_says, case):
    status, out, err = ccplan_says(case["args"], "--json")
    if case.get("refused"):
        assert (status, out) == (2, "") and err.startswith("ccplan: --")
    else:
        answer = json.loads(out)
        for key, wanted in case["expect"].items():
            slack = case["absolute"] + case.get("relative", 0) * wanted
            assert answer[key] == pytest.approx(wanted, abs=slack), case["source"]


@pytest.mark.parametrize(
    "line, flag, remedy",
    [
        ("size --p0 20 --or 2", "--p0", "20% or 0.2"),
        ("size --p0 .2 --or 2 --alpha 95%", "--alpha", "type 5%"),
        ("size --p0 .2 --or 2 --power .05", "--power", "above the significance level"),
        ("size --p0 .2 --p1 .2", "--p1", "no effect"),
        ("size --p0 .2 --or 1.001", "--or", "10 million"),
        ("size --p0 .2", "--or", "needed"),
        ("size --design stratified --p0 .2,.4 --share .5,.5 --or 3,2", "--or", "one number"),
        ("size --p0 .2 --or 2 --ratio 1,2", "--ratio", "one number"),
        ("size --p0 .2 --or 2 --alpha .5", "--alpha", "5% is usual"),
        ("size --p0 .01 --or .5 --specificity .98 --case-specificity .9", "--case-specificity", "reverse"),
        ("detect --design trend --p0 .5,.3,.2 --or 1,2,1 --cases 99 --controls 99", "--or", "highest level"),
        ("size --p0 .2 --or 2 --p1 .3", "--p1", "disagree"),
        (
            "size --design stratified --exposure levels --p0 .5,.5 --or 1,2",
            "--exposure",
            "use --design unmatched",
        ),
        ("size --design trend --exposure continuous --or 2", "--exposure", "give --design unmatched"),
        ("size --p0 .2 --or 2 --confounder .3,2,3 --analysis score", "--analysis", "takes regression"),
        ("size --p0 .2 --or 2 --confounder .3,2,3 --method kelsey", "--method", "does not apply"),
        ("size --p0 .2 --p1 .3 --confounder .3,2,3", "--p1", "adjusted odds ratio"),
        ("size --p0 .2 --or 2 --confounder 30,2,3", "--confounder", "30% or 0.3"),
        ("size --p0 .2 --or 2 --confounder normal,2,30", "--confounder", "0.1 to 10"),
        ("size --p0 .2 --or 2" + " --confounder .3,2,3" * 11, "--confounder", "ten"),
        ("size --design matched --p0 .2 --or 2 --confounder .3,2,3", "--confounder", "--r2"),
        ("size --design matched --p0 .2 --or 2 --set-model shared --phi -.1", "--phi", "from 0"),
        (
            "size --design matched --exposure continuous --or 2 --set-model dupont",
            "--set-model",
            "does not apply",
        ),
        ("size --p0 .2 --or 2 --unreplaced", "--unreplaced", "does not apply"),
        ("size --p0 .2 --or 2 --ci-chance .8", "--ci-chance", "does not apply"),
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
    assert (
        "118 cases + 472 controls" in out
        and "promises 80% power, but the test that will be run has 72.8%" in out
    )


def test_each_detectable_odds_ratio_has_its_own_true_power(ccplan_says):
    line = "detect --p0 0.1 --cases 300 --controls 75 --method kelsey"
    answer = json.loads(ccplan_says(line, "--json")[1])
    for side, key in (("above", "true_power"), ("below", "true_power_below")):
        odds = answer[f"odds_ratio_{side}"] / 9
        wanted = brute_force.true_power(300, 75, odds / (1 + odds), 0.1, 0.05, 2, uses_fisher=False)
        assert answer[key] == pytest.approx(wanted, abs=1e-6)
        assert f"{wanted:.1%} at {odds * 9:.2f}" in " ".join(ccplan_says(line)[1].split())


def test_every_stratum_invites_enough_for_its_own_losses(ccplan_says):
    line = "size --design stratified --p0 .1,.3,.5,.6 --share .1,.1,.1,.7 --or 3.5 --control-loss 5%"
    rows = [row.split() for row in ccplan_says(line)[1].splitlines() if re.match(r"Stratum \d", row)]
    assert [(row[-3], row[-1]) for row in rows] == [("6", "7")] * 3 + [("37", "39")]
    assert json.loads(ccplan_says(line, "--json")[1])["invite_controls"] == 58  # 55 / 0.95


def test_an_odds_ratio_that_cannot_be_detected_is_null(ccplan_says):
    answer = json.loads(ccplan_says("detect --p0 1% --cases 20 --controls 20 --json")[1])
    assert answer["odds_ratio_below"] is None and answer["odds_ratio_above"] > 10


@pytest.mark.parametrize("command", ["size", "new", "export", "self-test"])
def test_help(ccplan_says, capsys, command):
    with pytest.raises(SystemExit, match="0"):
        ccplan_says(command, "--help")
    assert "--json" in capsys.readouterr().out


def test_a_shortfall_by_regression_is_said_with_both_ways_out(ccplan_says):
    line = "size --p0 0.1 --or 0.1 --ratio 4"
    (caution,) = json.loads(ccplan_says(line, "--json")[1])["cautions"]
    assert f"Caution: {caution}" in " ".join(ccplan_says(line)[1].split())
    assert "27.4%" in caution and "148 cases" in caution  # full enumeration
    assert "--method true-power --analysis wald" in caution and "--analysis lr" in caution
    assert json.loads(ccplan_says("size --p0 0.2 --or 2 --json")[1])["cautions"] == []


@pytest.mark.parametrize(
    "line",
    [
        "controls --p0 .05 --or .15 --cases 200",
        "size --p0 .05 --or .15 --ci-ratio 30",
        "power --p0 .05 --or .15 --cases 247 --controls 247",
        "size --p0 .05 --or .15 --method exact-fisher",
    ],
)
def test_each_way_out_is_a_command_that_gives_what_it_says(ccplan_says, line):
    (caution, *_others) = json.loads(ccplan_says(line, "--json")[1])["cautions"]
    ways = re.findall(r"(?:([\d,]+) cases, [\d,]+ controls)?, by “ccplan (.+?)”", caution)
    assert ways
    for cases, command in ways:
        result = json.loads(ccplan_says(command, "--json")[1])
        assert result["analysis"] != "score" and cases in ("", f"{result['cases']:,}")


def test_the_end_of_simulation_is_not_passed_off_as_a_size(ccplan_says):
    status, _out, err = ccplan_says("size --design matched --exposure continuous --or 1000 --analysis wald")
    assert status == 2 and "small enough to simulate" in err


def test_a_new_plan_has_the_checklist_answers_that_its_flags_imply(ccplan_says, tmp_path):
    ccplan_says("new --design matched --p0 .2 --or 2 --analysis wald", tmp_path / "plan.json")
    answers = file.load(tmp_path / "plan.json").plan.checklist.answers
    assert answers == {"matching": "individual", "analysis": "conditional"}


@pytest.mark.parametrize(
    "exposure", ["--p0 .2 --or 2", "--exposure continuous --or 2", "--exposure levels --p0 .5,.5 --or 1,3"]
)
def test_matched_sets_say_the_phi_that_was_assumed(ccplan_says, exposure):
    assert "phi 0.2" in " ".join(ccplan_says(f"size --design matched {exposure}")[1].split())
