"""Power by drawing every person of every study and analysing them, with no code from ccplan.

Arrays have a row for each study and, on their last axis, its people or its matched sets.
"""

from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit
from scipy.stats import binom, norm

DEFAULTS = {
    "design": "unmatched",
    "exposure": "yes-no",
    "alpha": 0.05,
    "sides": 2,
    "phi": 0.2,
    "set_model": "dupont",
    "unreplaced": False,
    "case_loss": 0,
    "control_loss": 0,
    "sensitivity": 1,
    "specificity": 1,
    "confounder": (),
}
PEOPLE_AT_ONCE = 30_000  # few enough to stay in the processor's cache


def simulated_power(options, cases_by_stratum, controls_by_stratum, studies, seed):
    """The share of studies that reject. `options` are the keywords of ccplan.sample_size."""
    plan = DEFAULTS | {"analysis": "wald" if options.get("confounder") else "score"} | options
    random = np.random.RandomState(seed)
    statistic = matched_z if plan["design"] == "matched" else unmatched_z
    batch = max(1, PEOPLE_AT_ONCE // (sum(cases_by_stratum) + sum(controls_by_stratum)))
    z = np.concatenate(
        [
            statistic(plan, cases_by_stratum, controls_by_stratum, min(batch, studies - done), random)
            for done in range(0, studies, batch)
        ]
    )
    z = np.abs(z) if plan["sides"] == 2 else z * direction(plan)
    return float(np.mean(z > norm.isf(plan["alpha"] / plan["sides"])))


def direction(plan):
    if plan["exposure"] == "interaction":
        return np.sign(plan["interaction_or"] - 1)
    if plan["exposure"] != "levels":
        return np.sign(plan["odds_ratio"] - 1)
    shares, odds_ratios = levels(plan, plan["p0"])
    scores = np.arange(len(shares))
    return np.sign(np.average(scores, weights=shares * odds_ratios) - np.average(scores, weights=shares))


def levels(plan, p0):
    """The controls' shares and the odds ratios. Yes or no is two levels."""
    if plan["exposure"] == "levels":
        return np.array(p0), np.array(plan["odds_ratio"])
    if plan["exposure"] == "genotype":
        shares = binom.pmf([0, 1, 2], 2, plan["allele_frequency"])
        if plan["inheritance"] == "per-allele":
            return shares, plan["odds_ratio"] ** np.arange(3.0)
        p0 = shares[2] + shares[1] * (plan["inheritance"] == "dominant")
    return np.array([1 - p0, p0]), np.array([1, plan["odds_ratio"]])


def draw_level(weights, shape, random):
    """Levels 0, 1, 2... in proportion to the last axis of `weights`."""
    *limits, total = np.moveaxis(np.cumsum(weights, axis=-1), -1, 0)
    luck = random.random_sample(shape) * total
    return sum(luck >= limit for limit in limits)


@cache
def exposure_intercept(p0, confounders):
    """The a for which logit P(exposed) = a + sum(z ln G) leaves the share p0 of controls exposed."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    sums = nodes * np.sqrt(sum(np.log(g) ** 2 for share, g, _h in confounders if share == "normal"))
    for share, g, _h in confounders:
        if share != "normal":
            sums, weights = np.r_[sums, sums + np.log(g)], np.r_[weights * (1 - share), weights * share]
    return brentq(lambda a: np.average(expit(a + sums), weights=weights) - p0, -40, 40)


def draw_confounded(plan, p0, is_case, count, random):
    """A row for each confounder, then one for the exposure."""
    confounders = tuple(map(tuple, plan["confounder"]))
    odds_ratio = plan["odds_ratio"] if is_case else 1
    kept, found = [], 0
    # Cases are controls reweighted by H^z, which has a closed form, and by OR^exposure, done by rejection.
    while found < count:
        rows, logit = [], exposure_intercept(p0, confounders)
        for share, g, h in confounders:
            tilt = h if is_case else 1
            if share == "normal":
                rows.append(random.normal(np.log(tilt), 1, count))
            else:
                rows.append(random.random_sample(count) < share * tilt / (1 - share + share * tilt))
            logit = logit + rows[-1] * np.log(g)
        exposed = random.random_sample(count) < expit(logit)
        keep = random.random_sample(count) * max(odds_ratio, 1) < np.where(exposed, odds_ratio, 1)
        kept.append(np.compress(keep, [*rows, exposed], axis=1))
        found += keep.sum()
    return np.hstack(kept)[:, :count]


def draw_group(plan, p0, is_case, shape, random):
    """One stratum's cases or controls, by study, variable (the exposure last) and person."""
    if plan["confounder"]:
        return draw_confounded(plan, p0, is_case, np.prod(shape), random).reshape(-1, *shape).swapaxes(0, 1)
    if plan["exposure"] == "continuous":
        return random.normal(is_case * np.log(plan["odds_ratio"]), 1, shape)[:, None]
    if plan["exposure"] == "interaction":
        return draw_two_exposures(plan, is_case, shape, random)
    shares, odds_ratios = levels(plan, p0)
    exposure = draw_level(shares * odds_ratios**is_case, shape, random)
    if min(plan["sensitivity"], plan["specificity"]) < 1:
        recorded = np.where(exposure, plan["sensitivity"], 1 - plan["specificity"])
        exposure = random.random_sample(shape) < recorded
    return exposure[:, None].astype(float)


def draw_two_exposures(plan, is_case, shape, random):
    """Each exposure, then their product."""
    (a, b), (first, second) = plan["p0"], plan["odds_ratio"]
    odds = np.array([1, second, first, first * second * plan["interaction_or"]])
    level = draw_level(np.outer([1 - a, a], [1 - b, b]).ravel() * odds**is_case, shape, random)
    return np.stack([level // 2, level % 2, level == 3], axis=1).astype(float)


def unmatched_z(plan, cases, controls, studies, random):
    stratified = plan["design"] == "stratified"
    groups, stratum, status = [], [], []
    for k, p0 in enumerate(plan["p0"] if stratified else [plan.get("p0")]):
        for is_case, count in ((1, cases[k]), (0, controls[k])):
            groups.append(draw_group(plan, p0, is_case, (studies, count), random))
            stratum += [k] * count
            status += [is_case] * count
    people, status = np.concatenate(groups, axis=2), np.array(status)
    strata = np.equal.outer(np.unique(stratum), stratum)
    if plan["analysis"] == "score":
        return classical_z(people[:, -1], status, strata, hypergeometric=stratified)
    variables = np.concatenate([np.broadcast_to(strata, (studies, *strata.shape)), people], axis=1)
    return regression_z(plan["analysis"], logistic, variables * (2 * status - 1))


def classical_z(exposure, status, strata, hypergeometric):
    """Pearson's, the trend and the logistic score test divide by N; Mantel and Haenszel's by N - 1."""
    score = variance = 0
    for members in strata:
        x, y = exposure[:, members], status[members] - status[members].mean()
        score += x @ y
        variance += x.var(axis=1) * len(y) * (y @ y) / (len(y) - hypergeometric)
    return standardised(score, variance)


def standardised(score, variance):
    return score / np.sqrt(np.where(variance > 0, variance, np.inf))


def draw_dupont(plan, present, random):
    p0, odds_ratio = plan["p0"], plan["odds_ratio"]

    def covariance(p1):
        return plan["phi"] * np.sqrt(p1 * (1 - p1) * p0 * (1 - p0))

    p1 = brentq(lambda p: p * (1 - p0) - covariance(p) - odds_ratio * (p0 * (1 - p) - covariance(p)), 0, 1)
    first = random.random_sample(present.shape[1:]) < p1
    chance = np.where(first, p0 + covariance(p1) / p1, p0 - covariance(p1) / (1 - p1))
    members = np.concatenate([first[None], random.random_sample(present.shape) < chance]).astype(float)
    # The model fixes only how many of a set are exposed. The odds ratio then says which one is the case.
    weights = np.where(members, odds_ratio, 1.0)
    weights[1:] *= present
    chosen = draw_level(np.moveaxis(weights, 0, -1), first.shape, random)[None]
    case = np.take_along_axis(members, chosen, axis=0)[0]
    np.put_along_axis(members, chosen, first[None], axis=0)
    return case, members[1:]


def draw_sets(plan, present, random):
    """The exposure of each set's case, and of its controls along a further first axis."""
    phi, sets = plan["phi"], present.shape[1:]
    if plan["exposure"] == "continuous":
        centre, spread = random.normal(0, np.sqrt(phi), sets), np.sqrt(1 - phi)
        case = centre + random.normal((1 - phi) * np.log(plan["odds_ratio"]), spread, sets)
        return case, centre + random.normal(0, spread, present.shape)
    if plan["exposure"] == "yes-no" and plan["set_model"] == "dupont":
        return draw_dupont(plan, present, random)
    shares, odds_ratios = levels(plan, plan["p0"])
    if phi > 0:
        shares = random.dirichlet(shares * (1 - phi) / phi, sets)
    return draw_level(shares * odds_ratios, sets, random), draw_level(shares, present.shape, random)


def matched_z(plan, cases, controls, studies, random):
    present = np.ones((controls[0] // cases[0], studies, cases[0]), bool)
    if plan["unreplaced"]:
        present &= random.random_sample(present.shape) >= plan["control_loss"]
        present &= random.random_sample(present.shape[1:]) >= plan["case_loss"]
    case, others = draw_sets(plan, present, random)
    sets = np.stack([others - case, present], dtype=float).transpose(2, 0, 1, 3)[:, None]
    if plan["analysis"] == "score":
        # For yes or no this is the Mantel-Haenszel test.
        _likelihood, score, information = conditional(np.zeros((studies, 1)), sets)
        return standardised(score[:, 0], information[:, 0, 0])
    return regression_z(plan["analysis"], conditional, sets)


def logistic(beta, signed):
    """Log likelihood, score and information. `signed` has the controls' variables negated."""
    odds_against = np.exp(np.minimum(-beta[:, None] @ signed, 300))
    total = 1 + odds_against
    missed = odds_against / total
    score = (signed @ missed.swapaxes(1, 2))[:, :, 0]
    return -np.log(total).sum(axis=(1, 2)), score, (signed * (missed / total)) @ signed.swapaxes(1, 2)


def conditional(beta, sets):
    """The same for one variable in sets: each control's excess over its case, and whether it took part."""
    excess, present = sets[:, 0, 0], sets[:, 0, 1]
    odds = np.exp(np.minimum(beta[:, None] * excess, 300)) * present
    total = 1 + odds.sum(axis=1)
    mean = (odds * excess).sum(axis=1) / total
    information = ((odds * excess**2).sum(axis=1) / total - mean**2).sum(axis=1)
    return -np.log(total).sum(axis=1), -mean.sum(axis=1)[:, None], information[:, None, None]


def fit(model, data):
    """Newton's method with step halving: the last coefficient, its variance, and the log likelihood.

    It stops when the likelihood does. An infinite estimate thus ends at the likelihood's limit, with
    a variance so large that Wald's statistic is near 0.
    """
    studies, size = data.shape[:2]
    beta, step = np.zeros((2, studies, size))
    variance, best = np.zeros(studies), np.full(studies, -np.inf)
    active = np.arange(studies)
    for _iteration in range(500):
        likelihood, score, information = model(beta[active] + step[active], data)
        better = likelihood >= best[active] - 1e-10
        moved, score = active[better], score[better]
        # The ridge is for a variable that happens not to vary.
        inverse = np.linalg.inv(information[better] + 1e-10 * np.eye(size))
        beta[moved] += step[moved]
        best[moved], variance[moved] = likelihood[better], inverse[:, -1, -1]
        step[moved] = (inverse @ score[:, :, None])[:, :, 0]
        step[active[~better]] /= 2
        unfinished = ~better
        unfinished[better] = (score * step[moved]).sum(axis=1) > 1e-7
        if not unfinished.any():
            return beta[:, -1], variance, best
        if not unfinished.all():
            active, data = active[unfinished], data[unfinished]
    raise ArithmeticError("A fit did not converge.")


def regression_z(analysis, model, data):
    estimate, variance, likelihood = fit(model, data)
    if analysis == "wald":
        return standardised(estimate, variance)
    null = fit(model, data[:, :-1])[2] if data.shape[1] > 1 else model(np.zeros((len(data), 1)), data)[0]
    return np.sign(estimate) * np.sqrt(2 * np.maximum(likelihood - null, 0))
