"""Formulas, sums and simulations for these tests, built on scipy and on nothing in ccplan."""

import brute_force
import numpy as np
from scipy import optimize, special, stats

Z = stats.norm.isf(0.025)


def exposed_cases(p0, odds_ratio):
    return special.expit(special.logit(p0) + np.log(odds_ratio))


def _fleiss_parts(p0, odds_ratio, ratio):
    p1 = exposed_cases(p0, odds_ratio)
    pooled = (p1 + ratio * p0) / (1 + ratio)
    variances = pooled * (1 - pooled) * (1 + 1 / ratio), p1 * (1 - p1) + p0 * (1 - p0) / ratio
    return p1 - p0, *np.sqrt(variances)


def fleiss_cases(p0, odds_ratio, ratio=1, power=0.8, z=Z):
    """Before rounding."""
    effect, null, spread = _fleiss_parts(p0, odds_ratio, ratio)
    return ((z * null + stats.norm.ppf(power) * spread) / effect) ** 2


def fleiss_power(p0, odds_ratio, cases, controls, signs=(1, -1)):
    effect, null, spread = _fleiss_parts(p0, odds_ratio, controls / cases)
    return sum(special.ndtr((sign * effect * cases**0.5 - Z * null) / spread) for sign in signs)


def woolf(cases, controls):
    """The log odds ratio of every table, and its standard error. An empty cell compares as false."""
    a, c, b, d = brute_force.tables(cases, controls)
    with np.errstate(all="ignore"):
        return np.where(a * b * c * d > 0, np.log(a * d / (b * c)), np.nan), np.sqrt(
            1 / a + 1 / b + 1 / c + 1 / d
        )


def past_margin(cases, controls, p1, p0, margin, sign, z=Z):
    log, error = woolf(cases, controls)
    return brute_force.chance_of(sign * (log - np.log(margin)) > z * error, p1, p0)


def narrow(cases, controls, p1, p0, width, z=Z):
    """The chance of an interval for effectiveness that is no wider."""
    log, error = woolf(cases, controls)
    return brute_force.chance_of(np.exp(log + z * error) - np.exp(log - z * error) <= width, p1, p0)


def over_splits(cases, controls, chance):
    total = cases + controls
    weights = stats.binom.pmf(np.arange(total), total, cases / total)
    return sum(weights[n] * chance(n, total - n) for n in range(1, total) if weights[n] > 1e-10)


def logistic_fit(terms, cases, controls):
    """For counts by study and pattern: the first coefficient, its standard error, and the log likelihood."""
    beta, people = np.zeros((len(cases), terms.shape[1])), cases + controls
    for _step in range(14):  # an infinite estimate is then near enough to the likelihood's limit
        fitted = special.expit(beta @ terms.T)
        information = (terms.T * (people * fitted * (1 - fitted))[:, None]) @ terms
        inverse = np.linalg.inv(information + 1e-9 * np.eye(terms.shape[1]))
        beta += np.clip((inverse @ ((cases - people * fitted) @ terms)[..., None])[..., 0], -1, 1)
    linear = beta @ terms.T
    likelihood = (cases * special.log_expit(linear) + controls * special.log_expit(-linear)).sum(axis=1)
    return beta[:, 0], np.sqrt(inverse[:, 0, 0]), likelihood


def confounded(p0, odds_ratio, share, with_exposure, with_outcome):
    """The terms of each pattern, exposure first, and its shares of cases and of controls."""
    terms = np.array([[0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1.0]])
    exposed, has = terms.T[:2]

    def controls(intercept):
        chance = special.expit(intercept + has * np.log(with_exposure))
        return np.where(has, share, 1 - share) * np.where(exposed, chance, 1 - chance)

    shares = controls(optimize.brentq(lambda a: controls(a) @ exposed - p0, -20, 20))
    cases = shares * odds_ratio**exposed * with_outcome**has
    return terms, cases / cases.sum(), shares
