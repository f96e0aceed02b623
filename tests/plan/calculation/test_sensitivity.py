import pytest
from plans import plan_with

from ccplan.plan.calculation.sensitivity import sensitivity
from ccplan.plan.calculation.solving import solve
from ccplan.plan.evaluation import evaluate


@pytest.mark.parametrize("ratio", [1, 2])
def test_with_low_counts_each_cell_is_the_answer_to_those_assumptions(ratio):
    settings = {"design": "matched", "analysis": "wald", "method": "true-power", "ratio": ratio}
    inputs = plan_with(p0=0.2, odds_ratio=6, **settings).inputs
    answer = solve(inputs)
    grid = sensitivity(answer)
    corner = inputs.changed(p0=grid.exposures[0], odds_ratio=grid.odds_ratios[-1])
    assert grid.cells[0][-1].cases_needed == solve(corner).groups.cases
    assert grid.cells[0][-1].power == solve(corner.changed(find="power", cases=answer.groups.cases)).power


def test_a_one_sided_test_is_not_shown_against_the_side_it_ignores():
    inputs = plan_with(find="power", cases=100, controls=100, odds_ratio=1, sides=1).inputs
    assert min(sensitivity(solve(inputs)).odds_ratios) == 1


def test_the_planned_study_has_one_power_wherever_it_is_shown():
    settings = {"sides": 1, "r2": 0.2, "analysis": "lr", "method": "true-power", "sensitivity": 0.9}
    evaluation = evaluate(plan_with(p0=0.3, odds_ratio=0.4, **settings))
    grid = sensitivity(evaluation.answer)
    assert grid.cells[grid.planned[0]][grid.planned[1]].power == evaluation.answer.power
    assert evaluation.what_ifs.measurement.power_if_perfect == evaluation.answer.power
