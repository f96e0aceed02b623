import math

import brute_force
import pytest
from plans import EVERY_KIND, plan_with
from statsmodels.stats.proportion import power_proportions_2indep

import ccplan
from ccplan.core.work import quick_only
from ccplan.errors import InputError
from ccplan.plan import edits
from ccplan.plan.calculation import curves
from ccplan.plan.calculation.alternatives import cheapest
from ccplan.plan.calculation.sensitivity import sensitivity
from ccplan.plan.calculation.solving import solve
from ccplan.plan.model import CurveSettings


def test_the_curve_against_cases_is_that_of_statsmodels():
    drawn = curves.curves(solve(plan_with().inputs), CurveSettings("cases", "ratio", (1, 3)))
    for series in drawn.series:
        wanted = [power_proportions_2indep(1 / 3 - 0.2, 0.2, cases, series.value).power for cases in series.x]
        assert series.y == pytest.approx(wanted)


def test_the_true_power_overlay_has_every_tooth():
    teeth = curves.curves(solve(plan_with(odds_ratio=8).inputs), CurveSettings(show_true_power=True)).series[
        1
    ]
    assert teeth.x == tuple(range(2, len(teeth.x) + 2))
    assert teeth.y == pytest.approx(
        [brute_force.true_power(n, n, 2 / 3, 0.2, 0.05, 2, False) for n in teeth.x]
    )


@pytest.mark.parametrize(
    "name", [n for n in EVERY_KIND if n.endswith(("size", "detect", "p1", "means", "precision"))]
)
def test_the_plan_is_on_its_curves_and_an_adopted_point_has_the_height_shown(name):
    plan = edits.with_inputs(EVERY_KIND[name], method="formula")
    answer = solve(plan.inputs)
    for kind in curves.kinds_for(plan.inputs):
        alone = curves.curves(answer, CurveSettings(kind))
        on_curve = alone.series[0].y[alone.series[0].x.index(alone.planned[0])]
        assert on_curve == pytest.approx(alone.planned[1], rel=0.02 if kind == "cases_needed" else 1e-6)
        for compare in curves.comparisons_for(plan.inputs, kind)[1:]:
            drawn = curves.curves(
                answer, CurveSettings(kind, compare, curves.suggested_values(answer, compare))
            )
            series = drawn.series[-1]
            x, y = [point for point in zip(series.x, series.y, strict=True) if not math.isnan(point[1])][3]
            with quick_only(60):  # true power is not needed here
                adopted = solve(edits.with_inputs(plan, **curves.adoption(drawn, series, x)).inputs)
            assert (adopted.groups.cases if kind == "cases_needed" else adopted.power) == pytest.approx(
                y, rel=1e-4
            )


@pytest.mark.parametrize("values", [(), (0,), ("many",), (1, 2, 3, 4, 5, 6, 7)])
def test_values_that_cannot_be_compared_are_refused(values):
    with pytest.raises(InputError) as refusal:
        curves.curves(solve(plan_with().inputs), CurveSettings("cases", "ratio", values))
    assert refusal.value.field == "values"


def test_the_cheapest_ratio_is_as_cheap_as_any_in_a_fine_scan():
    best = cheapest(solve(plan_with(case_cost=900, control_cost=100).inputs))
    scan = (ccplan.sample_size(p0=0.2, odds_ratio=2, ratio=tenths / 10) for tenths in range(5, 90))
    assert best.cost == min(900 * size.cases + 100 * size.controls for size in scan)
    assert 2 < best.ratio < 4  # near √(900 / 100)


def test_each_cell_of_the_sensitivity_table_is_that_study_sized_afresh():
    grid = sensitivity(solve(plan_with(ratio=2).inputs))
    for p0, cells in zip(grid.exposures, grid.cells, strict=True):
        for odds_ratio, cell in zip(grid.odds_ratios, cells, strict=True):
            p1 = odds_ratio * p0 / (1 + p0 * (odds_ratio - 1))
            assert cell.power == pytest.approx(power_proportions_2indep(p1 - p0, p0, 126, 2).power)
            assert cell.cases_needed == ccplan.sample_size(p0=p0, odds_ratio=odds_ratio, ratio=2).cases
