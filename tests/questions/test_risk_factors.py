"""Several risk factors in one study."""

import math

import brute_force
import pytest
from plans import plan_with, size_text
from pytest import approx
from questions.outside import exposed_cases, fleiss_cases, fleiss_power

import ccplan
from ccplan.plan import edits
from ccplan.plan.calculation.alternatives import by_ratio
from ccplan.plan.calculation.curves import adoption, curves
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs.factors import Factor
from ccplan.plan.evaluation import evaluate
from ccplan.plan.model import CurveSettings
from ccplan.report.answer import summary

# The second decides with one control per case, and the third with five.
FACTORS = [("common", 0.4, 4), ("rare", 0.05, 3.6), ("protective", 0.3, 0.37)]
FIGURES = [factor[1:] for factor in FACTORS]


def answer_for(**inputs):
    return solve(
        plan_with("unmatched-factors", factors=tuple(Factor(*one) for one in FACTORS), **inputs).inputs
    )


def test_the_largest_size_is_taken_and_each_has_its_power_there():
    found = ccplan.sample_size(factor=FACTORS)
    needed = [math.ceil(fleiss_cases(*one)) for one in FIGURES]
    assert [one.cases for one in found.factors] == needed and found.cases == max(needed)
    for one, (p0, odds_ratio) in zip(found.factors, FIGURES, strict=True):
        table = found.cases, found.cases, exposed_cases(p0, odds_ratio), p0, 0.05, 2
        assert one.true_power == approx(brute_force.true_power(*table, False))
        assert one.wald_power == approx(brute_force.regression_power(*table, "wald"))


def test_power_is_the_weakest_and_controls_the_most():
    def weakest(controls):
        return min(fleiss_power(*one, 80, controls) for one in FIGURES)

    assert ccplan.power(factor=FACTORS, cases=80, controls=100).power == approx(weakest(100))
    controls = ccplan.controls_needed(factor=FACTORS, cases=80).controls
    assert weakest(controls - 1) < 0.8 <= weakest(controls)


def test_one_sided_tests_each_look_their_own_way():
    found = ccplan.power(factor=FACTORS, cases=80, controls=80, sides=1, alpha=0.025)
    wanted = [fleiss_power(*one, 80, 80, [math.copysign(1, one[1] - 1)]) for one in FIGURES]
    assert [one.power for one in found.factors] == approx(wanted)


def test_matched_sets_against_duponts_example():
    found = ccplan.sample_size(design="matched", phi=0.2, factor=[("a", 0.5, 9), ("b", 0.6, 3)])
    assert (found.cases, found.odds_ratio) == (80, 3)


def test_an_exact_method_searches_for_each():
    found = ccplan.sample_size(factor=[("a", 0.3, 9), ("b", 0.4, 2.25)], method="exact-fisher")
    assert found.cases == 102  # R exact2x2, for 40% against 60%
    assert found.factors[0].cases == next(
        n
        for n in range(2, 40)
        if brute_force.true_power(n, n, exposed_cases(0.3, 9), 0.3, 0.05, 2, True) >= 0.8
    )


def test_a_factor_in_a_dip_of_its_sawtooth_is_not_passed_over():
    factors = Factor("Dipping", 0.4, 2.25), Factor("Hardest", 0.3, 2.295)
    evaluation = evaluate(plan_with("unmatched-factors", factors=factors, method="exact-fisher"))
    cases = evaluation.answer.groups.cases
    power = brute_force.true_power(cases, cases, 0.6, 0.4, 0.05, 2, True)
    assert any(f"Dipping ({power:.1%})" in one.text for one in evaluation.cautions) == (power < 0.8)
    assert power < 0.8 and "for each" not in summary.assumptions(evaluation.answer) + size_text(
        evaluation.plan
    )


def test_another_factor_can_decide_at_another_ratio():
    needed = [[math.ceil(fleiss_cases(*one, ratio)) for one in FIGURES] for ratio in range(1, 6)]
    assert {row.index(max(row)) for row in needed} == {1, 2}
    assert [row.groups.cases for row in by_ratio(answer_for())] == [*map(max, needed)]


def test_a_point_of_a_curve_changes_only_the_deciding_factor():
    answer = answer_for()
    shown = curves(answer, CurveSettings(kind="odds_ratio"), with_true_power=False)
    after = edits.coherent(answer.inputs, **adoption(shown, shown.series[0], 3))
    assert [(row.p0, row.odds_ratio) for row in after["factors"]] == [FIGURES[0], (0.05, 3), FIGURES[2]]
    assert solve(after).power == approx(fleiss_power(0.05, 3, answer.groups.cases, answer.groups.controls))


def test_a_factor_that_is_out_of_reach_is_named():
    with pytest.raises(ccplan.InputError, match="protective: 50 cases cannot reach"):
        ccplan.controls_needed(factor=FACTORS, cases=50)


def test_a_caution_on_power_names_the_factor_that_it_is_about():
    plan = plan_with("unmatched-factors", factors=(Factor("Smoking", 0.02, 10), Factor("Diet", 0.3, 9)))
    (finding,) = (one for one in evaluate(plan).findings if one.id == "regression_power_short")
    assert finding.text.endswith("That is for smoking, the risk factor that decides.")
