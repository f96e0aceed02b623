import itertools

import brute_force
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import stats

import ccplan
from ccplan.core.exact import chi_square, fisher
from ccplan.core.exact.smallest import Search
from ccplan.core.significance import Criterion
from ccplan.core.work import Cancelled, watched_by

shares = st.integers(1, 99).map(lambda percent: percent / 100)
sizes = st.integers(1, 45)
criteria = st.builds(
    Criterion, st.sampled_from([0.2, 0.1, 0.05, 0.01, 1e-4]), st.sampled_from([1, 2]), st.booleans()
)


@pytest.mark.parametrize("sides, alternative", [(2, "two-sided"), (1, "greater")])
def test_the_brute_force_fisher_test_is_scipys(sides, alternative):
    rejects = brute_force.fisher_rejects(9, 14, 0.05, sides, True)
    for a, b in itertools.product(range(10), range(15)):
        assert rejects[a, b] == (stats.fisher_exact([[a, b], [9 - a, 14 - b]], alternative).pvalue <= 0.05)


@pytest.mark.parametrize("test", [chi_square, fisher])
@settings(max_examples=200)
@given(sizes, sizes, shares, shares, criteria)
def test_true_power_is_the_sum_over_every_table(test, cases, controls, p1, p0, criterion):
    wanted = brute_force.true_power(
        cases, controls, p1, p0, criterion.alpha, criterion.sides, test is fisher, criterion.upward
    )
    assert test.power(cases, controls, p1, p0, criterion) == pytest.approx(wanted, abs=1e-9)


@pytest.mark.parametrize("test", [chi_square, fisher])
@pytest.mark.parametrize(
    "study", [(220, 220, 0.5, 0.3, 5e-8), (3, 900, 0.6, 0.02, 0.05), (400, 150, 0.0005, 0.04, 0.05)]
)
def test_dropping_far_tails_changes_nothing(test, study):
    *problem, alpha = study
    wanted = brute_force.true_power(*problem, alpha, 2, test is fisher)
    assert test.power(*problem, Criterion(alpha, 2)) == pytest.approx(wanted, abs=1e-9)


def test_a_p_value_of_exactly_alpha_rejects():
    # 3 of 3 against 0 of 3 has a one-sided p of 1/20.
    assert fisher.power(3, 3, 0.9, 0.1, Criterion(0.05, 1)) == pytest.approx(0.9**6)


@given(st.integers(1, 300), st.integers(1, 300), shares, shares, criteria, st.floats(0.3, 3.4))
def test_ceilings_are_never_below_the_power(cases, controls, p1, p0, criterion, deviations):
    power = fisher.power(cases, controls, p1, p0, criterion) - 1e-10
    assert fisher.rough_ceiling(cases, controls, p1, p0, criterion, deviations) >= power
    assert fisher.rising_ceiling(cases + 1, controls + 3, p1, p0, criterion) >= power


@pytest.mark.parametrize("method", ["exact-chi2", "exact-fisher"])
@settings(max_examples=40)
@given(
    shares,
    shares,
    st.sampled_from([0.5, 1, 1.1, 2, 3]),
    st.sampled_from([0.6, 0.8, 0.9]),
    st.sampled_from([1, 2]),
)
def test_the_fast_search_finds_the_smallest_size(method, p1, p0, ratio, target, sides):
    assume(abs(p1 - p0) > 0.33)
    powers = (
        brute_force.true_power(
            n, brute_force.controls_for(n, ratio), p1, p0, 0.05, sides, method == "exact-fisher"
        )
        for n in itertools.count(1)
    )
    smallest = next(n for n, power in enumerate(powers, 1) if power >= target)
    assert (
        ccplan.sample_size(p0=p0, p1=p1, ratio=ratio, power=target, sides=sides, method=method).cases
        == smallest
    )


@pytest.mark.parametrize("seed", range(6))
def test_skipping_sizes_agrees_with_trying_each_in_larger_studies(seed):
    random = np.random.default_rng(seed)
    p0, ratio = random.uniform(0.02, 0.7), int(random.integers(1, 4))
    p1, criterion = p0 + 0.25 * (p0 * (1 - p0)) ** 0.5, Criterion(0.05, 2)
    smallest = next(n for n in itertools.count(1) if fisher.power(n, n * ratio, p1, p0, criterion) >= 0.8)
    assert ccplan.sample_size(p0=p0, p1=p1, ratio=ratio, method="exact-fisher").cases == smallest > 150


@pytest.mark.parametrize("method", ["exact-chi2", "exact-fisher"])
def test_the_fewest_controls_for_fixed_cases(method):
    powers = (
        brute_force.true_power(25, m, 0.5, 0.15, 0.05, 2, method == "exact-fisher")
        for m in itertools.count(1)
    )
    fewest = next(m for m, power in enumerate(powers, 1) if power >= 0.8)
    assert ccplan.controls_needed(p0=0.15, p1=0.5, cases=25, method=method).controls == fewest


def test_dips_are_the_larger_sizes_that_fall_short():
    short, last = Search(0.6, 0.4, Criterion(0.05, 2), 0.8, "fisher").dips(lambda n: (n, n), 102)
    assert last > 125
    assert list(short) == [
        n for n in range(103, 112) if brute_force.true_power(n, n, 0.6, 0.4, 0.05, 2, True) < 0.8
    ]


def test_a_search_reports_progress_and_can_be_cancelled():
    seen = []

    def watch(fraction):
        seen.append(fraction)
        if fraction > 0.5:
            raise Cancelled

    with watched_by(watch), pytest.raises(Cancelled):
        ccplan.sample_size(p0=0.21, odds_ratio=1.41, method="exact-fisher")
    assert len(seen) > 20 and seen[-1] <= 1


def test_an_exact_size_past_the_limit_is_refused():
    with pytest.raises(ccplan.InputError, match="up to 20,000 cases"):
        ccplan.sample_size(p0=0.05, odds_ratio=1.09, method="exact-fisher")


def test_a_huge_study_keeps_its_formula_answer_without_fishers_true_power():
    result = ccplan.sample_size(p0=0.5, odds_ratio=1.004, method="fleiss-cc")
    assert result.cases > 3_000_000 and result.true_power is None
    assert ccplan.sample_size(p0=0.5, odds_ratio=1.004).true_power == pytest.approx(0.8, abs=1e-3)
