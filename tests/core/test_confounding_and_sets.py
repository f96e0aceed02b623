import itertools
import math

import numpy as np
import pytest
import statsmodels.api as sm
from independent import simulated_power
from scipy import integrate, optimize, special, stats
from scipy.integrate import quad
from scipy.special import beta as beta_function

import ccplan
from ccplan.core.designs.matched import Matched
from ccplan.core.sets import compositions, shared_chances

Z = stats.norm.isf(0.025) + stats.norm.ppf(0.8)


def population(p0, odds_ratio, confounders):
    """Every pattern, with Gauss-Hermite nodes for each amount: terms, and shares of cases and of controls."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(14)
    axes = [
        [*zip(nodes, weights / weights.sum(), strict=True)]
        if share == "normal"
        else [(0, 1 - share), (1, share)]
        for share, _g, _h in confounders
    ]
    cells = np.array([*itertools.product(*axes)])
    z, w = cells[..., 0], cells[..., 1].prod(axis=1)
    g, h = np.log([ties for _share, *ties in confounders]).T
    a = optimize.brentq(lambda a: w @ special.expit(a + z @ g) - p0, -30, 30)
    terms = np.column_stack([np.repeat([0, 1], len(z)), np.tile(z, (2, 1)), np.ones(2 * len(z))])
    controls = np.concatenate([w * special.expit(-a - z @ g), w * special.expit(a + z @ g)])
    cases = controls * np.exp(terms[:, :-1] @ np.r_[math.log(odds_ratio), h])
    return terms, cases / cases.sum(), controls


@pytest.mark.filterwarnings("ignore:Perfect separation")  # the expected counts fit the model exactly
@pytest.mark.parametrize(
    "confounders",
    [
        [(0.3, 2, 3), (0.6, 0.5, 4)],
        [("normal", 2, 1.5), ("normal", 1.3, 0.5), ("normal", 1, 2), (0.2, 3, 1)],
        [("normal", 1, 1)],
    ],
)
def test_the_formula_has_the_variance_of_a_model_fitted_to_the_expected_counts(confounders):
    terms, cases, controls = population(0.15, 0.5, confounders)
    fit = sm.GLM(
        cases / (cases + 2 * controls),
        terms,
        sm.families.Binomial(),
        var_weights=1e6 * (cases + 2 * controls),
    ).fit(tol=1e-6)
    found = ccplan.sample_size(p0=0.15, odds_ratio=0.5, ratio=2, confounder=confounders, method="log-odds")
    assert found.cases_unrounded == pytest.approx(Z**2 * 1e6 * fit.bse[0] ** 2 / fit.params[0] ** 2, rel=1e-3)
    p1 = cases @ terms[:, 0]
    assert found.crude_odds_ratio == pytest.approx(p1 / (1 - p1) / (0.15 / 0.85), rel=1e-3)


def test_misclassification_beside_a_confounder_is_near_the_fitted_model():
    terms, *groups = population(0.2, 3, [(0.4, 3, 2)])
    cases, controls = ((np.array([[0.95, 0.2], [0.05, 0.8]]) @ one.reshape(2, -1)).ravel() for one in groups)
    fit = sm.GLM(
        cases / (cases + controls), terms, sm.families.Binomial(), var_weights=cases + controls
    ).fit()
    found = ccplan.sample_size(
        p0=0.2, odds_ratio=3, confounder=(0.4, 3, 2), sensitivity=0.8, specificity=0.95, method="log-odds"
    )
    assert found.observed_odds_ratio == pytest.approx(math.exp(fit.params[0]), rel=0.005)


def test_where_simulation_is_too_slow_the_formula_is_given_and_called_one():
    found = ccplan.sample_size(p0=0.2, odds_ratio=1.3, confounder=[(0.3, 1.5, 2)] * 10)
    assert (found.true_power_basis, found.true_alpha) == ("formula", None) and 0.8 <= found.true_power < 0.802


@pytest.mark.parametrize("p0, odds_ratio, phi", [(0.2, 2, 0.4), (0.05, 0.1, 0.1), (0.6, 30, 0.02)])
def test_shared_sets_have_the_chances_of_the_beta_integral(p0, odds_ratio, phi):
    beta = stats.beta(p0 * (1 - phi) / phi, (1 - p0) * (1 - phi) / phi)

    def chance(exposed, quantile):
        share = beta.ppf(quantile)
        case = odds_ratio * share / (1 - share + odds_ratio * share)
        return np.dot(
            [case, 1 - case], stats.binom.pmf([exposed - 1, exposed], 3, share if share > 1e-200 else 0)
        )

    wanted = [integrate.quad(lambda q, m=m: chance(m, q), 0, 1)[0] for m in range(5)]
    assert Matched(p0=p0, odds_ratio=odds_ratio, phi=phi, is_shared=True).chances_with(3) == pytest.approx(
        wanted, abs=1e-6
    )


def test_sets_of_levels_with_no_effect_are_dirichlet_multinomial():
    wanted = stats.dirichlet_multinomial.pmf(compositions(3, 5), [2, 1.2, 0.8], 5)
    assert shared_chances((0.5, 0.3, 0.2), (1, 1, 1), 0.2, 4) == pytest.approx(wanted)


def test_with_phi_0_both_models_agree_and_pairs_are_the_textbook_count():
    sizes = [
        ccplan.sample_size(design="matched", p0=0.25, odds_ratio=3, phi=0, set_model=model).cases_unrounded
        for model in ("dupont", "shared")
    ]
    discordant = (stats.norm.isf(0.025) / 2 + stats.norm.ppf(0.8) * math.sqrt(0.75 * 0.25)) ** 2 / 0.25**2
    assert sizes == pytest.approx([discordant / 0.5] * 2)  # Schlesselman (1982)


def test_the_exposed_cases_of_shared_sets_give_the_odds_ratio_back():
    p1 = Matched(p0=0.2, odds_ratio=0.4, phi=0.3, is_shared=True).p1
    found = ccplan.sample_size(design="matched", p0=0.2, p1=p1, phi=0.3, set_model="shared")
    assert found.odds_ratio == pytest.approx(0.4)


def test_two_means_in_sets_are_compared_by_the_variance_within_sets():
    found = ccplan.sample_size(
        design="matched", exposure="continuous", mean_cases=14, mean_controls=10, sd=10, phi=0.36
    )
    assert found.cases_unrounded == pytest.approx(2 * Z**2 * 64 / 4**2)  # the paired t test's, by the normal


@pytest.mark.parametrize(
    "options",
    [
        {"p0": 0.3, "confounder": [("normal", 2, 3), (0.3, 0.5, 2)], "analysis": "lr"},
        {"p0": 0.3, "confounder": [("normal", 1.5, 2)] * 3 + [(0.4, 2, 2)] * 2, "analysis": "wald"},
        {
            "design": "stratified",
            "p0": [0.2, 0.5],
            "share": [0.3, 0.7],
            "confounder": [(0.4, 3, 3)],
            "analysis": "wald",
        },
        {
            "design": "matched",
            "p0": 0.3,
            "phi": 0.3,
            "set_model": "shared",
            "analysis": "wald",
            "unreplaced": True,
            "control_loss": 0.4,
        },
        {
            "design": "matched",
            "exposure": "continuous",
            "phi": 0.7,
            "analysis": "lr",
            "unreplaced": True,
            "case_loss": 0.3,
        },
    ],
    ids=str,
)
def test_true_power_is_that_of_a_simulation_that_shares_no_code(options):
    options = options | {"odds_ratio": 3, "ratio": 2}
    found = ccplan.power(cases=40, controls=80, **options | {"ratio": None})
    wanted = simulated_power(options, found.cases_by_stratum, found.controls_by_stratum, 12_000, 1)
    assert found.true_power == pytest.approx(wanted, abs=0.016)


@pytest.mark.parametrize("phi", [0.2, 0.9, 0.99])
def test_the_cases_exposed_in_sets_that_are_nearly_alike(phi):
    a, b = 0.2 * (1 - phi) / phi, 0.8 * (1 - phi) / phi
    integral = quad(lambda x: 3 * x / (1 + 2 * x), 0, 1, weight="alg", wvar=(a - 1, b - 1))[
        0
    ] / beta_function(a, b)
    assert Matched(p0=0.2, odds_ratio=3, phi=phi, is_shared=True).p1 == pytest.approx(integral, abs=1e-6)


def test_a_normal_confounder_in_a_very_small_study():
    """R's glm had 61.3% of 16,000 such studies reject."""
    result = ccplan.power(p0=0.2, odds_ratio=8, cases=10, controls=20, confounder="normal,1.5,0.5")
    assert result.true_power == pytest.approx(0.613, abs=0.009)
