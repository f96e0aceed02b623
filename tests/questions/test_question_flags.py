"""No flag is ignored, and the command printed for a plan gives its numbers."""

import json

import msgspec
import pytest

from ccplan.cli.main import main
from ccplan.plan import edits
from ccplan.plan.calculation.result import result_of
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs import opening_inputs
from ccplan.plan.designs.starting_points import starting_points
from ccplan.report.answer.command_line import command_for
from ccplan.self_test import Case

VACCINE = {"exposure": "vaccine", "p0": 0.5}
PLANS = {name: point.changes | {"method": "formula"} for name, point in starting_points().items()} | {
    "negative margin": VACCINE | {"ve": 0, "null_ve": -1.5},
    "width": VACCINE | {"find": "precision", "precision_as": "ve_width", "ci_chance": 0.7},
    "interval": VACCINE | {"ve_low": -0.2, "ve_high": 0.9, "cluster_size": 7.5, "icc": 0.05},
    "controls worked out": {"effect_as": "p1_and_odds_ratio", "p1": 0.4, "design": "matched"},
    "all three": {"effect_as": "all", "p1": 0.6, "design_effect": 1.5},
    "total": {"quoted_size": 344, "quoted_as": "total", "method": "control-variance"},
}


@pytest.mark.parametrize("name", PLANS)
def test_the_printed_command_reproduces_the_plan(capsys, name):
    inputs = edits.coherent(opening_inputs(), **PLANS[name])
    assert main([*command_for(inputs).split()[1:], "--json"]) == 0
    found, wanted = (
        json.loads(capsys.readouterr().out),
        json.loads(msgspec.json.encode(result_of(solve(inputs)))),
    )
    for factor in wanted["factors"] or ():
        factor["name"] = factor["name"].replace(" ", "-")  # so that no shell needs quotes
    assert {key: found[key] for key in wanted} == wanted


@pytest.mark.parametrize(
    "line, flag",
    [
        ("size --p0 .5 --ve .6 --or .4", "--or"),
        ("size --p0 .5 --ve .6 --null-ve .3 --analysis lr", "--analysis"),
        ("size --p0 .5 --ve .6 --null-ve .3 --method kelsey", "--method"),
        ("size --p0 .5 --ve .6 --null-ve .3 --ve-width .3", "--null-ve"),
        ("size --p0 .5 --ve 1", "--ve"),
        ("size --design matched --p0 .5 --ve .6 --random-split", "--random-split"),
        ("controls --p0 .5 --ve .6 --cases 80 --random-split", "--random-split"),
        ("size --p0 .2 --or 2 --ci-ratio 3 --relative-precision .2", "--relative-precision"),
        ("size --p0 .2 --or 2 --cluster-size 10", "--icc"),
        ("size --p0 .2 --or 2 --cluster-size 10 --icc .1 --design-effect 2", "--design-effect"),
        ("size --p0 .2 --or 2 --or-interval 1.2", "--or-interval"),
        ("size --p0 .2 --or 2 --quoted-as total", "--quoted-as"),
        ("size --p0 .2 --or 2 --allele-frequency .3", "--allele-frequency"),
        ("power --p0 .2 --or 2 --cases 50 --controls 50 --quoted-size 50", "--quoted-size"),
        ("size --factor a,.2,2 --p0 .2", "--p0"),
        ("size --factor a,.2,2 --null-or 1.2", "--null-or"),
        ("size --factor a,.2,2 --confounder .3,2,2", "--confounder"),
        ("size --factor a,.2", "--factor"),
        ("size --factor a,.2,1", "--factor"),
        ("detect --factor a,.2,2 --cases 50 --controls 50", "--factor"),
        ("size --exposure interaction --p0 .2 --or 2 --interaction-or 2", "--p0"),
    ],
)
def test_a_flag_that_cannot_apply_is_refused_by_name(capsys, line, flag):
    assert main(line.split()) == 2
    assert capsys.readouterr().err.startswith(f"ccplan: {flag}: ")


def test_the_self_test_prints_a_repeated_flag_once_for_each_value():
    case = Case("size", {"factor": ["a,0.2,2", "b,0.3,3"], "ratio": "2"}, {}, 0, 0, "")
    assert case.command == "ccplan size --factor a,0.2,2 --factor b,0.3,3 --ratio 2"
