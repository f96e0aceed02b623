"""The table of sizes, on the command line and in Python."""

import csv
import io
import math
from itertools import product

import brute_force
import pytest
from pytest import approx
from questions.outside import fleiss_cases

import ccplan
from ccplan.cli.main import main


def test_rows_nest_in_order_and_each_has_its_own_size():
    lists = {"p0": [0.3, 0.1], "odds_ratio": [0.5, 3], "ratio": [1, 2.5], "power": [0.9, 0.8]}
    rows = ccplan.size_grid(**dict(reversed(lists.items())))
    assert [tuple(row.options.values()) for row in rows] == [*product(*lists.values())]
    assert [row.result.cases for row in rows] == [
        math.ceil(fleiss_cases(*one)) for one in product(*lists.values())
    ]


def test_a_row_with_no_answer_leaves_the_others():
    none, some = ccplan.size_grid(p0=0.2, odds_ratio=[1, 2], random_split=False)
    assert none.result is None and "no effect" in none.problem and some.result.cases == 172


def test_a_design_keeps_its_own_lists():
    rows = ccplan.size_grid(design="stratified", p0=[0.2, 0.2], share=[0.5, 0.5], ve=[0.5, 0.7])
    assert [row.result.cases_unrounded for row in rows] == approx(
        [fleiss_cases(0.2, 0.5), fleiss_cases(0.2, 0.3)]
    )


def test_csv(capsys):
    assert main(["grid", "--p0", "20%", "--or", "1,2", "--case-loss", "0.2", "--csv"]) == 0
    none, some = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert (none["odds_ratio"], none["cases"], none["true_power_basis"]) == ("1", "", "")
    assert [some[key] for key in ("cases", "invite_cases", "true_power_basis")] == [
        "172",
        "215",
        "enumerated",
    ]
    assert float(some["true_power"]) == approx(brute_force.true_power(172, 172, 1 / 3, 0.2, 0.05, 2, False))


@pytest.mark.parametrize(
    "line, flag, reason",
    [
        ("size --p0 .2 --or 1.5,2,2.5", "--or", "ccplan grid"),
        ("grid --p0 .2,20 --or 2", "--p0", "20%"),
        ("grid --p0 .2 --or 2,-1", "--or", "must be from"),
        ("grid --p0 .2,.3 --or 1", "--or", "no effect"),
        ("grid --p0 .2 --or 2 --alpha .05,.01", "--alpha", "one number"),
        ("grid --p0 .2 --or 2 --quoted-size 100", "--quoted-size", "table of sizes"),
        ("grid --p0 .2 --or 2 --or-interval 1,3", "--or-interval", "table of sizes"),
        ("grid --p0 .2 --or 2 --csv --json", "--csv", "not both"),
        ("grid --p0 .2 --or 2,3 --p1 .3333", "--p1", "disagree"),
        (f"grid --p0 {','.join(['.2'] * 70)} --or {','.join(['2'] * 72)}", "--or", "5,040 rows"),
    ],
    ids=lambda value: value[:45],
)
def test_refusals(capsys, line, flag, reason):
    assert main(line.split()) == 2
    out, err = capsys.readouterr()
    assert not out and err.startswith(f"ccplan: {flag}: ") and reason in err
