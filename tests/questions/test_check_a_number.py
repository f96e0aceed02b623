"""Someone else's size. Each number here is made by committing the slip on the outside formula."""

from math import ceil

import brute_force
import pytest
from pytest import approx
from questions.outside import fleiss_cases
from scipy import stats

import ccplan
from ccplan.plan.calculation.quoted import quoted_size
from ccplan.plan.calculation.solving import solve
from ccplan.plan.options import inputs_from
from ccplan.report.answer.quoted_text import explained

PLAN = {"p0": 0.2, "odds_ratio": 2}
LOSSES = {"case_loss": 0.2, "control_loss": 0.2}
ONE, THREE, THIRD = (ceil(fleiss_cases(0.2, 2, ratio)) for ratio in (1, 3, 1 / 3))


def checked(size, **options):
    given = options if "factor" in options else PLAN | options
    return quoted_size(solve(inputs_from("size", given | {"quoted_size": size})))


def said(size, **options):
    return " ".join(explained(checked(size, **options)))


@pytest.mark.parametrize(
    "size, options, slip",
    [
        (ONE, {}, ""),
        (4 * THREE, {"ratio": 3, "quoted_as": "total"}, ""),
        (ceil(ONE / 0.8), LOSSES, ""),
        (ceil(fleiss_cases(0.2, 2, z=stats.norm.isf(0.05))), {}, "other_sides"),
        (ONE, {"sides": 1}, "other_sides"),
        (2 * ONE, {}, "total_for_group"),
        (4 * THREE, {"ratio": 3}, "total_for_group"),
        (ONE, {"quoted_as": "total"}, "group_for_total"),
        (ONE, {"ratio": 3}, "equal_groups"),
        (ceil(THREE / 3), {"ratio": 3}, "swapped"),
        (3 * THREE, {"ratio": 3}, "swapped"),
        (THIRD, {"ratio": 3}, "swapped"),
        (THREE + ceil(THREE / 3), {"ratio": 3, "quoted_as": "total"}, "swapped"),
        (ceil(ONE * 1.2), LOSSES, "losses_multiplied"),
        (ONE, {"design_effect": 1.7}, "unadjusted"),
        (ONE, {"confounder": [(0.5, 3, 3)], "method": "log-odds"}, "unadjusted"),
        (ONE, {"factor": [("a", 0.2, 2), ("b", 0.3, 1.5)]}, "one_factor"),
    ],
)
def test_each_slip_is_traced_to_the_formula_that_was_used(size, options, slip):
    found = checked(size, **options)
    assert ("fleiss", slip) in [(one.method, one.slip) for one in found.explanations if found.is_exact(one)]


@pytest.mark.parametrize(
    "size, options, method",
    [
        (134, {"p0": 0.4}, "kelsey"),  # printed by OpenEpi
        (144, {"p0": 0.4}, "fleiss-cc"),  # likewise
        (80, {"design": "matched", "p0": 0.6, "odds_ratio": 3}, "dupont"),  # Dupont (1988)
        (ceil(fleiss_cases(0.2, 2, 4)), {"design": "matched", "ratio": 4}, "as-unmatched"),
        (384, {}, ""),  # 1.96² × 0.5 × 0.5 / 0.05²
    ],
)
def test_other_methods_are_recognised(size, options, method):
    assert method in [one.method for one in checked(size, **options).explanations]


@pytest.mark.parametrize(
    "size, options",
    [(100, {}), (200, {}), (ceil(ONE / 0.8), {}), (280, LOSSES), (300, {"design": "matched"})],
)
def test_a_number_from_nowhere_has_no_match(size, options):
    assert said(size, **options).startswith("No formula or common slip")


def test_a_searched_size_has_no_rounding_to_excuse_a_miss():
    options = {"p0": 0.4, "odds_ratio": 2.25}  # R exact2x2 gives 102
    assert "exact-fisher" in [one.method for one in checked(102, **options).explanations]
    assert "exact-fisher" not in [one.method for one in checked(101, **options).explanations]


def test_the_chance_of_a_coincidence_is_the_share_of_neighbours_that_fit():
    options = LOSSES | {"ratio": 3, "odds_ratio": 4}
    fits = {size: checked(size, **options) for size in range(30, 51)}
    doubts = {size: one.explanations[0].doubts(size) for size, one in fits.items() if one.explanations}
    share = (sum(count <= doubts[40] for count in doubts.values()) - 1) / 20
    assert fits[40].coincidence == approx(share)
    assert f"may be chance: about {share:.0%} of nearby" in said(40, **options)
    assert "chance" not in said(ONE)


@pytest.mark.parametrize(
    "size, options, cases, controls",
    [
        (100, {"ratio": 2}, 100, 200),
        (301, {"ratio": 2, "quoted_as": "total"}, 100, 201),
        (207, LOSSES, 165, 165),
    ],
)
def test_the_power_that_it_really_has(size, options, cases, controls):
    found = ccplan.sample_size(**PLAN, **options, quoted_size=size).quoted
    assert (found.cases, found.controls) == (cases, controls)
    assert found.true_power == approx(brute_force.true_power(cases, controls, 1 / 3, 0.2, 0.05, 2, False))


def test_the_power_says_what_it_is_for():
    assert "losses would lower it" in said(ONE, **LOSSES) and "would lower" not in said(215, **LOSSES)
    text = said(ONE, factor=[("Smoking", 0.2, 2), ("Diet", 0.3, 1.5)])
    assert "size for Smoking alone" in text and "weakest risk factor, Diet. That is short of 80%" in text


def test_a_size_too_large_for_the_plans_method_is_refused():
    with pytest.raises(ccplan.InputError) as refusal:
        checked(10_000_000, method="exact-fisher")
    assert refusal.value.field == "quoted_size"
