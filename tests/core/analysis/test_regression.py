import itertools

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import optimize, special, stats
from statsmodels.discrete.conditional_models import ConditionalLogit

from ccplan.core.analysis import newton
from ccplan.core.analysis.collinearity import r_squared
from ccplan.core.analysis.conditional import fit_conditional
from ccplan.core.analysis.logistic import fit_logistic, hosmer_lemeshow
from ccplan.core.analysis.matching import pairings, within_set_sd
from ccplan.core.analysis.model import Design, Failure, Obstacle
from ccplan.errors import InputError


def design(*columns):
    return Design(np.column_stack(columns).astype(float), tuple("abcdef"[: len(columns)]))


def people(seed, size=300):
    random = np.random.default_rng(seed)
    columns = [random.random(size) < 0.3, random.normal(50, 10, size), random.lognormal(0, 1, size)]
    return columns, random.random(size) < special.expit(
        columns[0] + 0.04 * columns[1] - 0.2 * columns[2] - 2.5
    )


def matched(seed, most_cases, sets=40):
    random = np.random.default_rng(seed)
    shapes = zip(random.integers(1, most_cases + 1, sets), random.integers(1, 4, sets), strict=True)
    members = [
        (number, at < cases)
        for number, (cases, controls) in enumerate(shapes)
        for at in range(cases + controls)
    ]
    groups, is_case = np.array(members)[random.permutation(len(members))].T
    columns = [random.random(len(groups)) < 0.3 + 0.2 * is_case, random.normal(groups + 0.4 * is_case)]
    return columns, is_case == 1, groups


def figures(coefficients):
    return [one.log_odds_ratio for one in coefficients] + [one.standard_error for one in coefficients]


@pytest.mark.parametrize("seed", range(12))
def test_logistic_matches_statsmodels(seed):
    columns, is_case = people(seed, 20_000 if seed == 0 else 300)
    terms = design(*columns)
    expected = sm.Logit(is_case, sm.add_constant(terms.matrix)).fit(disp=0, tol=1e-12)
    fit = fit_logistic(terms, is_case)
    assert figures(fit.coefficients) == approx([*expected.params[1:], *expected.bse[1:]], rel=1e-7)
    first = fit.coefficients[0].odds_ratio()
    assert (first.low, first.high, first.p) == approx((*np.exp(expected.conf_int()[1]), expected.pvalues[1]))
    assert fit.hosmer_lemeshow.statistic == approx(by_deciles(expected.predict(), is_case)[0])


def by_deciles(risks, is_case):
    frame = pd.DataFrame({"case": is_case, "risk": risks})
    groups = frame.groupby(pd.qcut(risks, 10, duplicates="drop"), observed=True)
    sums, sizes = groups.sum(), groups.size()
    observed, expected = (np.r_[sums[name], sizes - sums[name]] for name in ("case", "risk"))
    return ((observed - expected) ** 2 / expected).sum(), len(sizes) - 2


@pytest.mark.parametrize("distinct", [5, 8, 30])
def test_hosmer_lemeshow_keeps_tied_risks_together(distinct):
    random = np.random.default_rng(distinct)
    risks = random.choice(random.uniform(0.1, 0.9, distinct), 244)
    is_case = random.random(244) < risks
    test = hosmer_lemeshow(risks, is_case)
    statistic, freedom = by_deciles(risks, is_case)
    assert (test.statistic, test.degrees_of_freedom, test.p) == approx(
        (statistic, freedom, stats.chi2.sf(statistic, freedom))
    )


def test_hosmer_lemeshow_needs_three_groups():
    columns, is_case = people(1)
    assert fit_logistic(design(columns[0]), is_case).hosmer_lemeshow is None


def test_units_and_origin_do_not_change_the_fit():
    (a, b, c), is_case = people(2)
    plain, rescaled = (
        fit_logistic(terms, is_case) for terms in (design(a, b, c), design(a, b + 1e9, c * 1e-9))
    )
    assert figures(rescaled.coefficients[:2]) == approx(figures(plain.coefficients[:2]), rel=1e-6)


@pytest.mark.parametrize("most_cases", [1, 4])
@pytest.mark.parametrize("seed", range(3))
def test_conditional_matches_statsmodels(seed, most_cases):
    columns, is_case, sets = matched(seed, most_cases)
    terms = design(*columns)
    expected = ConditionalLogit(is_case, terms.matrix, groups=sets).fit(method="newton", disp=0)
    assert figures(fit_conditional(terms, is_case, sets)) == approx(
        [*expected.params, *expected.bse], rel=1e-4
    )


def test_conditional_maximises_the_likelihood_summed_over_every_subset():
    (_exposure, amount), is_case, sets = matched(7, 3, sets=12)

    def loss(slope):
        total = 0.0
        for number in range(12):
            values, cases = amount[sets == number], is_case[sets == number]
            sums = [slope * sum(chosen) for chosen in itertools.combinations(values, cases.sum())]
            total += special.logsumexp(sums) - slope * values[cases].sum()
        return total

    (found,) = fit_conditional(design(amount), is_case, sets)
    assert found.log_odds_ratio == approx(optimize.minimize_scalar(loss).x, rel=1e-5)


def test_one_large_set_gives_the_exact_conditional_odds_ratio():
    cells = [300, 200, 250, 450]
    is_case, exposed = np.repeat([True, False, True, False], cells), np.repeat([1, 1, 0, 0], cells)
    (found,) = fit_conditional(design(exposed), is_case, np.zeros(1200, dtype=int))
    assert found.odds_ratio().value == approx(
        stats.contingency.odds_ratio(np.reshape(cells, (2, 2))).statistic
    )


def test_sets_too_large_to_fit_are_refused():
    columns, is_case = people(3, 20_000)
    with pytest.raises(InputError, match="as strata"):
        fit_conditional(design(*columns), is_case, np.zeros(20_000, dtype=int))


@pytest.mark.parametrize("size", [300, 20_000])
def test_separation_is_named_with_its_columns(size):
    (a, b, c), is_case = people(4, size)
    assert fit_logistic(design(a, b, c), b > 52) == Failure(Obstacle.COMPLETE_SEPARATION, ("b",))
    assert fit_logistic(design(a, b, c), b + 5 * c > 60) == Failure(Obstacle.COMPLETE_SEPARATION, ("b", "c"))
    one_case = np.arange(size) == is_case.argmax()
    assert fit_logistic(design(a, one_case, c), is_case) == Failure(Obstacle.QUASI_SEPARATION, ("b",))


@pytest.mark.parametrize("seed", range(60))
def test_one_column_separates_exactly_when_its_ranges_do_not_overlap(seed):
    random = np.random.default_rng(seed)
    is_case = np.arange(8) < 3
    values = random.integers(0, 5, 8) + 3 * is_case
    gap = max(values[is_case].min() - values[~is_case].max(), values[~is_case].min() - values[is_case].max())
    expected = {1: Obstacle.COMPLETE_SEPARATION, 0: Obstacle.QUASI_SEPARATION, -1: None}[np.sign(gap)]
    assert getattr(fit_logistic(design(values), is_case), "obstacle", None) is expected


def test_a_strong_effect_with_one_exception_is_not_separation():
    values = np.arange(400.0)
    is_case = values > 200
    is_case[[200, 201]] = True, False
    expected = optimize.brentq(
        lambda slope: (is_case - special.expit(slope * (values - 200.5))) @ values, 0.5, 5
    )
    assert fit_logistic(design(values), is_case).coefficients[0].log_odds_ratio == approx(expected)


@pytest.mark.parametrize("most_cases", [1, 3])
def test_separation_within_sets(most_cases):
    (exposure, amount), is_case, sets = matched(5, most_cases)
    found = fit_conditional(design(exposure & is_case, amount), is_case, sets)
    assert found == Failure(Obstacle.QUASI_SEPARATION, ("a",))
    found = fit_conditional(design(sets + 0.1 * is_case), is_case, sets)
    assert found == Failure(Obstacle.COMPLETE_SEPARATION, ("a",))


def test_collinearity_is_named_with_its_columns():
    (a, b, c), is_case = people(6)
    assert fit_logistic(design(a, b, c, 2 * b - c + 1), is_case) == Failure(
        Obstacle.COLLINEARITY, ("b", "c", "d")
    )
    assert fit_logistic(design(a, np.full(300, 0.1)), is_case) == Failure(Obstacle.NO_VARIATION, ("b",))


def test_a_fit_that_has_not_converged_gives_no_estimate(monkeypatch):
    monkeypatch.setattr(newton, "MOST_ITERATIONS", 2)
    (a, _b, _c), is_case = people(7)
    assert fit_logistic(design(a), is_case) == Failure(Obstacle.NO_CONVERGENCE, ("a",))


def test_r_squared_and_within_set_spread_match_least_squares():
    (exposure, amount), is_case, sets = matched(8, 2)
    matrix, dummies = design(exposure, amount).matrix, np.eye(40)[sets]
    assert r_squared(matrix) == approx(sm.OLS(matrix[:, 0], sm.add_constant(amount)).fit().rsquared)
    full, base = (sm.OLS(matrix[:, 0], terms).fit().ssr for terms in (np.c_[dummies, amount], dummies))
    assert r_squared(matrix, sets) == approx(1 - full / base)
    assert within_set_sd(amount, is_case, sets) ** 2 == approx(
        sm.OLS(amount, np.c_[dummies, is_case]).fit().scale
    )


def test_pairings_match_a_count_by_hand():
    (exposure, _amount), is_case, sets = matched(9, 2)
    pairs = [
        (exposure[case], exposure[control])
        for case, control in itertools.product(np.flatnonzero(is_case), np.flatnonzero(~is_case))
        if sets[case] == sets[control]
    ]
    assert pairings(exposure, is_case, sets) == tuple(map(pairs.count, [(1, 1), (1, 0), (0, 1), (0, 0)]))
