"""Slow, plain versions of the enumerations, built on scipy and on nothing in ccplan."""

import math
from fractions import Fraction

import numpy as np
from scipy import stats


def chi_square_rejects(cases, controls, alpha, sides, upward):
    a, b = np.meshgrid(np.arange(cases + 1.0), np.arange(controls + 1.0), indexing="ij")
    people, exposed = cases + controls, a + b
    spread = cases * controls * exposed * (people - exposed) / people
    z = np.divide(a * controls - b * cases, np.sqrt(spread), out=np.zeros_like(a), where=spread > 0)
    return (np.abs(z) if sides == 2 else z if upward else -z) > stats.norm.isf(alpha / sides)


def fisher_rejects(cases, controls, alpha, sides, upward):
    """In whole numbers, so that ties and p = alpha are decided exactly."""
    rejects = np.zeros((cases + 1, controls + 1), bool)
    level = Fraction(str(alpha))
    for exposed in range(cases + controls + 1):
        ways = {
            a: math.comb(cases, a) * math.comb(controls, exposed - a)
            for a in range(max(0, exposed - controls), min(cases, exposed) + 1)
        }
        limit = math.floor(level * sum(ways.values()))
        for a, own in ways.items():
            if sides == 2:
                extreme = sum(other for other in ways.values() if other <= own)
            else:
                extreme = sum(other for x, other in ways.items() if (x >= a if upward else x <= a))
            rejects[a, exposed - a] = extreme <= limit
    return rejects


def true_power(cases, controls, p1, p0, alpha, sides, uses_fisher, upward=None):
    upward = p1 >= p0 if upward is None else upward
    rejects = (fisher_rejects if uses_fisher else chi_square_rejects)(cases, controls, alpha, sides, upward)
    return float(
        stats.binom.pmf(np.arange(cases + 1), cases, p1)
        @ rejects
        @ stats.binom.pmf(np.arange(controls + 1), controls, p0)
    )


def controls_for(cases, ratio):
    return math.ceil(Fraction(str(ratio)) * cases)


def tables(cases, controls):
    a, b = np.meshgrid(np.arange(cases + 1.0), np.arange(controls + 1.0), indexing="ij")
    return a, cases - a, b, controls - b


def chance_of(wanted, p1, p0):
    cases, controls = (size - 1 for size in wanted.shape)
    return float(
        stats.binom.pmf(np.arange(cases + 1), cases, p1)
        @ wanted
        @ stats.binom.pmf(np.arange(controls + 1), controls, p0)
    )


def regression_power(cases, controls, p1, p0, alpha, sides, analysis):
    a, c, b, d = cells = tables(cases, controls)
    with np.errstate(all="ignore"):
        if analysis == "wald":
            z = np.log(a * d / (b * c)) / np.sqrt(sum(1 / cell for cell in cells))
        else:
            pooled = (a + b) / (cases + controls)
            gain = stats.binom.logpmf(a, cases, a / cases) + stats.binom.logpmf(b, controls, b / controls)
            gain -= stats.binom.logpmf(a, cases, pooled) + stats.binom.logpmf(b, controls, pooled)
            z = np.sign(a * d - b * c) * np.sqrt(2 * np.abs(gain))
    return chance_of(
        (np.abs(z) if sides == 2 else z if p1 >= p0 else -z) > stats.norm.isf(alpha / sides), p1, p0
    )
