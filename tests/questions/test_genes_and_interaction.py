"""Genotypes at genome-wide significance, and interaction with sparse cells."""

import brute_force
import numpy as np
import pytest
from pytest import approx
from questions.outside import Z, exposed_cases, fleiss_cases, logistic_fit
from scipy import special, stats

import ccplan

GENOME_WIDE = stats.norm.isf(2.5e-8)
GENE = {"exposure": "genotype", "allele_frequency": 0.3, "alpha": 5e-8}


@pytest.mark.parametrize("inheritance, p0, odds_ratio", [("dominant", 0.51, 0.3), ("recessive", 0.09, 4)])
def test_carriers(inheritance, p0, odds_ratio):
    found = ccplan.sample_size(**GENE, inheritance=inheritance, odds_ratio=odds_ratio)
    assert found.cases_unrounded == approx(fleiss_cases(p0, odds_ratio, z=GENOME_WIDE))
    for share, figure in ((exposed_cases(p0, odds_ratio), found.true_power), (p0, found.true_alpha)):
        wanted = brute_force.true_power(found.cases, found.controls, share, p0, 5e-8, 2, False)
        assert figure == approx(wanted, rel=1e-3)


@pytest.mark.parametrize("odds_ratio", [1.3, 0.7])
def test_per_allele_against_simulated_alleles(odds_ratio):
    found = ccplan.sample_size(**GENE, inheritance="per-allele", odds_ratio=odds_ratio, ratio=2)
    random, copies = np.random.RandomState(5), np.arange(3)
    cases, controls = (
        random.multinomial(people, stats.binom.pmf(copies, 2, frequency), 40_000)
        for people, frequency in ((found.cases, exposed_cases(0.3, odds_ratio)), (found.controls, 0.3))
    )
    pooled = (cases + controls) / found.total
    variance = (pooled @ copies**2 - (pooled @ copies) ** 2) * (1 / found.cases + 1 / found.controls)
    z = (cases @ copies / found.cases - controls @ copies / found.controls) / np.sqrt(variance)
    assert found.true_power == approx(np.mean(np.abs(z) > GENOME_WIDE), abs=0.009)
    assert found.true_power == approx(0.8, abs=0.01) and found.true_alpha is None


@pytest.mark.parametrize(
    "share, interaction, people, analysis", [(0.1, 12, 150, "wald"), (0.15, 0.1, 300, "lr")]
)
def test_interaction_with_empty_cells(share, interaction, people, analysis):
    found = ccplan.power(
        exposure="interaction",
        p0=[share, 0.1],
        odds_ratio=[2, 1.5],
        interaction_or=interaction,
        cases=people,
        controls=people,
        analysis=analysis,
    )
    w0 = np.outer([0.9, 0.1], [1 - share, share]).ravel()
    w1 = w0 * [1, 2, 1.5, 3 * interaction]
    random = np.random.RandomState(6)
    cases, controls = (random.multinomial(people, w / w.sum(), 8000) for w in (w1, w0))
    if analysis == "wald":  # the model is saturated, so its estimate has a closed form
        with np.errstate(all="ignore"):
            z = np.log(cases / controls) @ [1, -1, -1, 1] / np.sqrt((1 / cases + 1 / controls).sum(axis=1))
    else:
        everyone = np.maximum(cases + controls, 1)
        full = sum(special.xlogy(group, group / everyone) for group in (cases, controls)).sum(axis=1)
        terms = np.array([[0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1.0]])
        z = np.sqrt(2 * np.abs(full - logistic_fit(terms, cases, controls)[2]))
    assert found.true_power == approx(np.mean(np.abs(z) > Z), abs=0.018)
