import math
from statistics import NormalDist

import pytest
from msgspec import json
from plans import plan_with

from ccplan.core.analysis.counts import Counts, PairCounts
from ccplan.core.analysis.pairs import analyse_pairs
from ccplan.core.analysis.published import analyse_published
from ccplan.core.analysis.strata import Stratum, analyse_strata
from ccplan.core.analysis.summary import Summary
from ccplan.core.analysis.two_by_two import analyse_table
from ccplan.plan import edits, evidence
from ccplan.plan.calculation.answer import Missing
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs import Inputs
from ccplan.plan.evidence import Remark
from ccplan.plan.model import StudyPlan

TABLE = analyse_table(Counts(120, 30, 55, 150)).summary


def transfer(summary, basis="estimate", **inputs):
    return evidence.transfer_of(summary, plan_with(**inputs).inputs, basis)


def stratified(*tables):
    return analyse_strata([Stratum(str(at), Counts(*cells)) for at, cells in enumerate(tables)]).summary


def fleiss_cases(p0, odds_ratio):
    """Fleiss, Levin and Paik, equation 4.14: equal groups, 80% power, two-sided 5%."""
    p1 = odds_ratio * p0 / (1 - p0 + odds_ratio * p0)
    mean, z = (p0 + p1) / 2, NormalDist().inv_cdf
    spread = z(0.975) * math.sqrt(2 * mean * (1 - mean)) + z(0.8) * math.sqrt(p0 * (1 - p0) + p1 * (1 - p1))
    return math.ceil((spread / (p1 - p0)) ** 2)


def test_a_table_carries_four_figures_and_its_source_survives_saving():
    plan = evidence.applied(StudyPlan(), transfer(TABLE), "A table.")
    assert (plan.inputs["p0"], plan.inputs["odds_ratio"]) == (0.1667, 10.91)  # 30/180; 120 × 150 / (30 × 55)
    assert json.decode(json.encode(plan), type=StudyPlan).source_of("p0").description == "A table."


def test_the_limit_nearer_one_is_the_upper_one_for_a_protective_exposure():
    summary = analyse_published(0.4, 0.2, 0.8).summary
    assert transfer(summary, "limit").carried == {"odds_ratio": 0.8, "or_low": 0.2, "or_high": 0.8}
    assert [row.odds_ratio for row in evidence.size_range(summary, Inputs()).rows] == [0.8, 0.4, 0.2]


def test_ones_own_odds_ratio_stays_even_where_it_followed_from_the_exposed_cases():
    plan = edits.with_inputs(StudyPlan(), p0=0.2, p1=0.5)
    after = evidence.applied(plan, evidence.transfer_of(TABLE, plan.inputs, "own"), "A table.")
    assert (after.inputs["p0"], after.inputs["odds_ratio"]) == (0.1667, 4)
    assert after.source_of("odds_ratio") is None


def test_a_cohorts_share_exposed_is_carried_only_when_vouched_for():
    summary = analyse_table(Counts(15, 110, 40, 90), cohort=True).summary
    assert transfer(summary).carried["odds_ratio"] == 0.3068  # not the risk ratio, 0.39
    assert evidence.left_standing(Inputs(), transfer(summary)) == ("p0",)
    assert transfer(summary.with_non_cases_as_controls()).carried["p0"] == 0.55


def test_matched_controls_go_only_into_a_matched_plan():
    found = transfer(analyse_pairs(PairCounts(10, 30, 5, 40)).summary)
    phi = (10 * 40 - 30 * 5) / math.sqrt(40 * 45 * 15 * 70)
    assert (found.design.name, found.carried) == (
        "matched",
        {"p0": 0.1765, "odds_ratio": 6, "or_low": 2.328, "or_high": 15.46, "phi": round(phi, 4)},
    )


def test_a_negative_phi_is_left_behind_with_a_remark():
    found = transfer(analyse_pairs(PairCounts(2, 30, 15, 20)).summary)
    assert "phi" not in found.carried and Remark.NEGATIVE_PHI in found.remarks


def test_rounded_shares_of_strata_still_make_a_plan():
    found = transfer(stratified((20, 10, 10, 20), (15, 5, 15, 15), (10, 4, 20, 36)))
    rows = [(row.share, row.p0) for row in found.carried["strata"]]
    assert rows == [(0.3334, 0.3333), (0.3333, 0.25), (0.3333, 0.1)]
    assert Remark.SHARES_EVENED in found.remarks
    assert len(solve(evidence.inputs_after(Inputs(), found)).groups.cases_by_stratum) == 3


@pytest.mark.parametrize(
    "tables", [((20, 10, 10, 20), (5, 0, 5, 20)), ((1, 0, 0, 1), (0, 1, 1, 0), (1, 0, 0, 2))]
)
def test_the_pooled_share_does_not_stand_in_for_strata_that_cannot_be_carried(tables):
    found = transfer(stratified(*tables))
    assert (found.design.name, list(found.carried)) == ("unmatched", ["odds_ratio", "or_low", "or_high"])
    assert found.remarks == (Remark.STRATA_UNUSABLE,)


@pytest.mark.parametrize(
    "before, after, carried",
    [
        ("unmatched", "unmatched", {"p0", "odds_ratio", "r2"}),
        ("trend", "unmatched", {"p0", "odds_ratio", "r2"}),
        ("continuous", "unmatched", {"p0", "odds_ratio", "r2"}),
        ("matched", "matched", {"p0", "odds_ratio"}),
        ("stratified", "stratified", {"odds_ratio"}),
    ],
)
def test_unmatched_evidence_does_not_undo_a_decision_to_match(before, after, carried):
    found = transfer(Summary(0.3, 2, 1.5, 2.7, 1.5, r2=0.1), design=before)
    assert (found.design.name, set(found.carried)) == (after, carried | {"or_low", "or_high"})


def test_an_amount_goes_in_per_standard_deviation():
    inputs = Inputs().changed(continuous_as="means")
    found = evidence.transfer_of(Summary(None, 1.61803, 1.2, 2.2, 1.2, sd=4.2), inputs, "estimate")
    after = evidence.inputs_after(inputs, found)
    assert (after.exposure, after["continuous_as"], after["odds_ratio_per_sd"]) == (
        "continuous",
        "per_sd",
        1.618,
    )


@pytest.mark.parametrize("find", ["size", "power", "detect"])
def test_the_size_across_the_interval(find):
    sizes = evidence.size_range(analyse_published(2.4, 1.5, 3.8, 0.3).summary, Inputs().changed(find=find))
    assert [row.groups.cases for row in sizes.rows] == [fleiss_cases(0.3, ratio) for ratio in (1.5, 2.4, 3.8)]


def test_an_interval_that_includes_one_has_no_largest_size():
    summary = analyse_published(1.5, 0.8, 2.8).summary
    rows = evidence.size_range(summary, Inputs()).rows
    assert [(row.point, row.odds_ratio) for row in rows] == [
        ("none", 1),
        ("estimate", 1.5),
        ("far_limit", 2.8),
    ]
    assert rows[0].groups == Missing() and "limit" not in evidence.odds_ratios_on_offer(summary)


def test_a_fault_elsewhere_in_the_plan_gives_a_reason_in_place_of_a_size():
    rows = evidence.size_range(TABLE, Inputs().changed(power="much")).rows
    assert all("not a number" in row.groups.reason for row in rows)
