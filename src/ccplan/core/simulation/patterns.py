"""Studies of people who fall into patterns of exposure and covariates, analysed by logistic regression."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ccplan.core.exact.binomial import Floats
from ccplan.core.rounding import Groups
from ccplan.core.significance import Analysis, Chance, Criterion
from ccplan.core.simulation.fitting import LogisticTest
from ccplan.core.simulation.running import Random, Statistics, TooLarge, fitted_power, steadied

_MOST_WORK = 10_000  # rows times terms in one study; a power then takes several seconds
_NEGLIGIBLE = 1e-3  # of a person in each study


@dataclass(frozen=True, eq=False)
class Patterns:
    terms: Floats  # a row for each pattern; the exposure is first, and there is no intercept
    cases: Floats  # each pattern's share of them
    controls: Floats


def lattice(shift: float, spacing: float) -> tuple[Floats, Floats]:
    """Evenly spaced values, and their shares, that stand for a standard normal amount.

    Sums over them match its integrals to many digits, also for cases whose mean is higher by `shift`.
    """
    ends = math.floor((min(shift, 0) - 5) / spacing), math.ceil((max(shift, 0) + 5) / spacing)
    values = spacing * np.arange(ends[0], ends[1] + 1.0)
    weights = np.exp(-(values**2) / 2)
    return values, weights / weights.sum()


def _filled(groups: Groups) -> list[tuple[int, int, int]]:
    """The place, cases and controls of the strata that can say anything."""
    sizes = enumerate(zip(groups.cases_by_stratum, groups.controls_by_stratum, strict=True))
    return [(place, cases, controls) for place, (cases, controls) in sizes if cases and controls]


def _check_work(rows: int, terms: int) -> None:
    if rows * (terms + 4) > _MOST_WORK:
        raise TooLarge


def _intercepts(rows_by_stratum: Sequence[int]) -> Floats:
    return np.repeat(np.eye(len(rows_by_stratum)), rows_by_stratum, axis=0)


def _jointly(groups: Sequence[tuple[int, Floats]]) -> Floats:
    """The shares of everyone in the one stratum: the cases' patterns, then the controls'."""
    return steadied(np.concatenate([people * shares for people, shares in groups]))


def grouped_power(
    strata: Sequence[Patterns],
    groups: Groups,
    criterion: Criterion,
    analysis: Analysis,
    is_split_random: bool = False,
) -> Chance:
    """Draws only how many have each pattern, so a large study costs no more than a small one."""
    blocks, draws = [], []
    for place, cases, controls in _filled(groups):
        one = strata[place]
        seen = cases * one.cases + controls * one.controls > _NEGLIGIBLE / len(one.terms)
        blocks.append(one.terms[seen])
        draws.append(
            [(n, steadied(shares[seen])) for n, shares in ((cases, one.cases), (controls, one.controls))]
        )
    if not blocks:
        return Chance(0.0, "simulated")
    _check_work(sum(map(len, blocks)), blocks[0].shape[1] + len(blocks))
    terms, test = np.hstack([np.vstack(blocks), _intercepts([*map(len, blocks)])]), LogisticTest(analysis)

    def experiment(random: Random, studies: int) -> Statistics:
        if is_split_random:
            everyone = random.multinomial(groups.total, _jointly(draws[0]), studies)
            cases, controls = np.hsplit(everyone.astype(float), 2)
        else:
            cases, controls = (
                np.hstack([random.multinomial(n, shares, studies) for n, shares in group], dtype=float)
                for group in zip(*draws, strict=True)
            )
        return test(terms, cases, cases + controls)

    return fitted_power(experiment, criterion, len(terms))


def individual_power(
    strata: Sequence[Patterns],
    groups: Groups,
    criterion: Criterion,
    analysis: Analysis,
    unrelated: int = 0,
    is_split_random: bool = False,
) -> Chance:
    """Draws each person, with `unrelated` normal covariates besides. All strata have the same terms."""
    filled, described = _filled(groups), strata[0].terms.shape[1]
    if not filled:
        return Chance(0.0, "simulated")
    intercepts = _intercepts([cases + controls for _place, cases, controls in filled])
    rows, width = len(intercepts), described + unrelated + len(filled)
    _check_work(rows, width)
    draws = [
        (n, np.cumsum(steadied(shares))[:-1])
        for place, cases, controls in filled
        for n, shares in ((cases, strata[place].cases), (controls, strata[place].controls))
    ]
    is_case = np.repeat([1.0, 0.0] * len(filled), [n for n, _shares in draws])
    table, test = np.pad(strata[0].terms, ((0, 0), (0, width - described))), LogisticTest(analysis)

    def experiment(random: Random, studies: int) -> Statistics:
        if is_split_random:
            shares = _jointly([(groups.cases, strata[0].cases), (groups.controls, strata[0].controls)])
            drawn = np.searchsorted(np.cumsum(shares)[:-1], random.random_sample((studies, rows)))
            cases = (drawn < len(table)).astype(float)
        else:
            drawn = np.hstack(
                [np.searchsorted(upto, random.random_sample((studies, n))) for n, upto in draws]
            )
            cases = np.tile(is_case, (studies, 1))
        terms = table.take(drawn, axis=0, mode="wrap")
        terms[..., described : described + unrelated] = random.standard_normal((studies, rows, unrelated))
        terms[..., described + unrelated :] = intercepts
        return test(terms, cases, np.ones((studies, rows)))

    return fitted_power(experiment, criterion, rows)
