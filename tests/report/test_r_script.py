"""The script's text. Only the last test needs R; tests/benchmarks/r_agreement.py checks its power."""

import os
import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from msgspec import structs
from plans import CONFOUNDERS, DESIGNS, plan_with

from ccplan import i18n
from ccplan.core.significance import Chance
from ccplan.core.work import quick_only
from ccplan.plan.calculation.answer import Missing
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs.factors import Factor
from ccplan.plan.designs.interaction import OneOfTwo
from ccplan.plan.designs.stratified import Stratum
from ccplan.plan.designs.trend import Level
from ccplan.report.r_script import r_script

HOSTILE = (
    'a\nstop("x")\rstop(1)\u2028stop(2)\x85stop(3)\x0b\x0c\x00\x1a\x1b\u202e\ud800"); stop(4); ("\\ \' ` '
    "%s %n {0} é表😀\n#line 1\\"
)
SMALL = {"find": "power", "cases": 31, "controls": 62, "ratio": 2, "method": "formula"}
STRING = re.compile(r'"(?:[ !#-\[\]-~]|\\U\{[0-9a-f]+\})*"')


def by_formula(plan):
    """No true power is simulated, which keeps these tests quick."""
    with quick_only(60):
        return solve(plan.inputs)


def script_of(design="unmatched", title="", solved=by_formula, **inputs):
    plan = structs.replace(plan_with(design, **SMALL | inputs), title=title)
    return r_script(plan, solved(plan))


def code_of(script):
    """What R would run, with every string emptied. It takes any line break that an editor might."""
    lines = (line for line in script.splitlines() if not line.lstrip().startswith("# "))
    return [STRING.sub('""', line).split("  # ")[0].rstrip() for line in lines if line]


def variables(script):
    return dict(line.split(" <- ", 1) for line in code_of(script) if re.match(r"\w+ <- ", line))


def words(script):
    return " ".join(line.partition("# ")[2] for line in script.splitlines())


def naming(text):
    return {
        "unmatched": {"variables": (structs.replace(CONFOUNDERS[0], name=text),)},
        "stratified": {"strata": (Stratum(text, 0.4, 0.1), Stratum(text, 0.6, 0.3))},
        "trend": {"levels": (Level(text, 0.5, 1), Level(text, 0.5, 2))},
        "unmatched-factors": {"factors": (Factor(text, 0.2, 2), Factor(text * 300, 0.3, 3))},
        "unmatched-interaction": {"exposures": (OneOfTwo(text, 0.4, 1.5), OneOfTwo(text, 0.3, 2))},
    }


@pytest.mark.parametrize("design", naming(""))
def test_a_researchers_text_changes_no_code(design):
    plain, hostile = (script_of(design, text, **naming(text)[design]) for text in ("Plain", HOSTILE))
    assert sorted(code_of(hostile)) == sorted(code_of(plain))
    assert words(hostile).count("é表😀") > 1
    assert hostile.replace("\n", "").isprintable()


class Hostile(dict):
    def get(self, message):
        return message and f'"\\ 5%\nstop(1)\u2028{message}\rstop(2)'


@pytest.mark.parametrize("design", DESIGNS)
def test_a_translation_changes_no_code(design):
    english = script_of(design)
    i18n.use_language(i18n.Language(decimal_mark=",", thousands_mark=" ", messages=Hostile()))
    translated = script_of(design)
    assert code_of(translated) == code_of(english)
    assert " 5%% stop(1) Power in R: %1$.2f%%" in translated


@pytest.mark.parametrize(
    ("design", "find"), [(name, find) for name, design in DESIGNS.items() for find in design.finds]
)
def test_every_kind_of_plan_gives_a_short_script_with_its_figures(design, find):
    plan = plan_with(design, find=find, method="formula", cases=900, controls=1800, ratio=2, alpha=0.04)
    answer = by_formula(plan)
    script = r_script(plan, answer)
    stated, groups = variables(script), answer.groups
    if "sets" in stated:
        assert (int(stated["sets"]), int(stated["ratio"])) == (groups.cases, groups.controls / groups.cases)
    else:
        sizes = [tuple(map(int, re.findall(r"\d+", stated[name]))) for name in ("cases", "controls")]
        assert sizes == [groups.cases_by_stratum, groups.controls_by_stratum]
    assert stated["alpha"] == "0.04"
    assert {"draw_study", "rejects", "studies", "ccplan_power"} <= stated.keys()
    assert ("is_narrow" in stated) == (find == "precision")
    assert len(script.splitlines()) <= 75


@pytest.mark.parametrize(
    ("design", "inputs", "expected"),
    [
        ("unmatched", {"p0": 1 / 3, "tests": 4}, {"p0": "0.3333333333333333", "tests": "4"}),
        ("unmatched", {"odds_ratio": 0.5, "sides": 1, "alpha": 5e-8}, {"direction": "-1", "alpha": "5e-08"}),
        ("unmatched", {"p1": 0.4}, {"p1": "0.4", "odds_ratio": "exp(qlogis(p1) - qlogis(p0))"}),
        (
            "unmatched",
            {"variables": CONFOUNDERS},
            {"confounder_share": "c(0.3, NA)", "with_exposure": "c(2, 1.5)", "with_outcome": "c(3, 0.5)"},
        ),
        (
            "stratified",
            {"allow_for_misclassification": True, "sensitivity": 0.8},
            {"p0": "c(0.15, 0.25)", "sensitivity": "0.8", "case_sensitivity": "0.8"},
        ),
        (
            "matched",
            {"phi": 0.35, "unreplaced": True, "control_loss": 0.25},
            {"phi": "0.35", "case_loss": "0", "control_loss": "0.25"},
        ),
        (
            "unmatched-vaccine",
            {"ve": 0.9, "null_ve": 0.3, "analysis": "wald"},
            {"effectiveness": "0.9", "least_effectiveness": "0.3", "direction": "-1"},
        ),
        ("unmatched-factors", {}, {"each_p0": "c(0.2, 0.3)", "each_odds_ratio": "c(2, 9)"}),
        ("unmatched", {"find": "detect", "sides": 1}, {"each_direction": "c(1, -1)"}),
    ],
)
def test_assumptions_are_stated_as_typed(design, inputs, expected):
    assert variables(script_of(design, **inputs)).items() >= expected.items()


def test_a_discounted_study_is_said_to_be_a_smaller_one():
    script = script_of(cases=100, controls=200, r2=0.2, design_effect=2)
    assert variables(script).items() >= {"cases": "40", "controls": "80"}.items()
    assert "not the whole study of 100 cases and 200 controls" in words(script)
    assert "not the whole study" not in words(script_of())


@pytest.mark.parametrize(
    ("power", "figure", "said"),
    [
        (Chance(0.8123, "enumerated"), "0.8123", "true power of 81.2%."),
        (Chance(0.8123, "formula"), "0.8123", "81.2% by formula"),
        (Missing("Too slow."), "NA", "no true power to compare with. Too slow."),
    ],
)
def test_it_says_what_ccplans_figure_is(power, figure, said):
    plan = plan_with()
    script = r_script(plan, replace(solve(plan.inputs), true_power=power))
    assert variables(script)["ccplan_power"] == figure
    assert said in words(script)


def test_a_large_study_is_drawn_fewer_times():
    small, large = (variables(script_of("continuous", cases=n, controls=n))["studies"] for n in (50, 20_000))
    assert int(large) * 20 <= int(small)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_r_finds_the_same_power_and_only_prints_the_names(locale, tmp_path):
    factors = naming(HOSTILE)["unmatched-factors"]
    script = script_of("unmatched-factors", HOSTILE, lambda plan: solve(plan.inputs), **factors)
    path = tmp_path / "plan.R"
    path.write_text(re.sub(r"(?m)^studies <- \d+", "studies <- 500", script), encoding="utf-8")
    command, environment = ["Rscript", "--vanilla", path], os.environ | {"LC_ALL": locale}
    printed = subprocess.run(command, env=environment, capture_output=True, check=True).stdout
    assert printed.startswith(b'a stop("x") stop(1)')
    figures = re.findall(rb"R: ([\d.]+)% \(standard error ([\d.]+)\)\. In ccplan: ([\d.]+)%", printed)
    assert len(figures) == 2
    for found, error, claimed in figures:
        assert float(found) == pytest.approx(float(claimed), abs=4 * float(error))
