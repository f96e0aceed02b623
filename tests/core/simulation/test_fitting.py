"""The batched fits, against statsmodels fitting one study at a time."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.discrete.conditional_models import ConditionalLogit

from ccplan.core.designs.matched_amount import amounts_tested
from ccplan.core.designs.matched_levels import MatchedLevels
from ccplan.core.sets import Unreplaced
from ccplan.core.simulation.fitting import LogisticTest

CLOSE = {"rel": 2e-3, "abs": 1e-4}


def z_of(statistics):
    return statistics[0] / np.sqrt(statistics[1])


def by_statsmodels(terms, cases, people, analysis):
    full, null = (
        sm.GLM(
            np.column_stack([cases, people - cases])[people > 0], x[people > 0], family=sm.families.Binomial()
        ).fit()
        for x in (terms, terms[:, 1:])
    )
    return (
        full.tvalues[0]
        if analysis == "wald"
        else np.sign(full.params[0]) * np.sqrt(null.deviance - full.deviance)
    )


@pytest.mark.parametrize("analysis", ["wald", "lr"])
def test_grouped_counts(analysis):
    random = np.random.RandomState(1)
    terms = np.array([[e, a, b, 1] for e in (0, 1) for a in (0, 1) for b in (-1, 0, 2)], float)
    people = random.poisson(12, (40, 12)).astype(float)
    cases = random.binomial(people.astype(int), 1 / (1 + np.exp(-terms @ [0.7, -1, 0.4, -0.3]))).astype(float)
    wanted = [by_statsmodels(terms, *study, analysis) for study in zip(cases, people, strict=True)]
    assert z_of(LogisticTest(analysis)(terms, cases, people)) == pytest.approx(wanted, **CLOSE)


@pytest.mark.parametrize("analysis", ["wald", "lr"])
def test_a_row_for_each_person(analysis):
    random = np.random.RandomState(2)
    terms = np.dstack([random.rand(40, 90) < 0.3, random.randn(40, 90, 4), np.ones((40, 90))])
    cases = (random.rand(40, 90) < 1 / (1 + np.exp(-terms @ [-0.8, 1, 0, 0.5, 0, 0]))).astype(float)
    wanted = [by_statsmodels(x, y, np.ones(90), analysis) for x, y in zip(terms, cases, strict=True)]
    assert z_of(LogisticTest(analysis)(terms, cases, np.ones((40, 90)))) == pytest.approx(wanted, **CLOSE)


def test_an_infinite_estimate_fails_by_wald_and_has_its_limit_by_likelihood_ratio():
    terms, cases, people = np.array([[0.0, 1], [1, 1]]), np.array([[30.0, 0]]), np.array([[70.0, 20]])
    assert LogisticTest("wald")(terms, cases, people)[1] == 0
    limit = 2 * (30 * np.log(30 / 70) + 40 * np.log(40 / 70) - 30 * np.log(30 / 90) - 60 * np.log(60 / 90))
    assert LogisticTest("lr")(terms, cases, people)[0] == pytest.approx(-np.sqrt(limit), rel=1e-6)


def test_a_confounder_with_an_infinite_estimate_leaves_the_exposure_its_test():
    terms = np.array([[0.0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]])
    found = LogisticTest("wald")(terms, np.array([[20.0, 30, 4, 3]]), np.array([[60.0, 45, 4, 3]]))
    assert z_of(found) == pytest.approx(np.log(4) / np.sqrt(1 / 20 + 1 / 40 + 1 / 30 + 1 / 15), **CLOSE)


def conditional_by_statsmodels(sets, analysis):
    """Each set lists its case's exposure first."""
    status = np.concatenate([np.arange(len(members)) == 0 for members in sets]).astype(float)
    groups = np.repeat(np.arange(len(sets)), [len(members) for members in sets])
    model, zero = (
        ConditionalLogit(status, np.concatenate(sets)[:, None].astype(float), groups=groups),
        np.zeros(1),
    )
    if analysis == "score":
        return model.score(zero)[0] / np.sqrt(-model.hessian(zero)[0, 0])
    fit = model.fit(method="newton", disp=0)
    root = np.sqrt(2 * (model.loglike(fit.params) - model.loglike(zero)))
    return fit.tvalues[0] if analysis == "wald" else np.sign(fit.params[0]) * root


@pytest.mark.parametrize("analysis", ["score", "wald", "lr"])
def test_sets_of_levels_in_several_sizes(analysis):
    random = np.random.RandomState(3)
    kinds = MatchedLevels(p0=(0.5, 0.3, 0.2), odds_ratios=(1, 2, 3), losses=Unreplaced(0, 0.3)).kinds(3)
    for _study in range(5):
        drawn = random.randint(len(kinds.people), size=40)
        sets = [random.permutation(np.repeat([0, 1, 2], kinds.people[kind])) for kind in drawn]
        counts = np.bincount(drawn, minlength=len(kinds.people))[None].astype(float)
        found = kinds.test(counts, np.array([float(sum(members[0] for members in sets))]), analysis)
        assert z_of(found) == pytest.approx(conditional_by_statsmodels(sets, analysis), **CLOSE)


@pytest.mark.parametrize("analysis", ["score", "wald", "lr"])
def test_sets_of_amounts_with_some_controls_lost(analysis):
    random = np.random.RandomState(4)
    cases, controls, present = random.randn(5, 30) + 0.6, random.randn(3, 5, 30), random.rand(3, 5, 30) < 0.7
    present[0] = True
    wanted = [
        conditional_by_statsmodels(
            [np.r_[cases[s, n], controls[present[:, s, n], s, n]] for n in range(30)], analysis
        )
        for s in range(5)
    ]
    assert z_of(amounts_tested(controls - cases, present.astype(float), analysis)) == pytest.approx(
        wanted, **CLOSE
    )
