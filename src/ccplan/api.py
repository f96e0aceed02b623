"""The public Python API. docs/python-api.md describes it; every other module may change."""

from collections.abc import Sequence
from typing import TypedDict, Unpack

from ccplan.plan.answer import solve
from ccplan.plan.model import Find
from ccplan.plan.options import inputs_from
from ccplan.plan.result import Result, result_of

__all__ = ["Result", "controls_needed", "detectable_odds_ratios", "power", "sample_size"]


class Options(TypedDict, total=False):
    """The command line's planning flags. Shares are proportions: 0.2, not 20."""

    design: str
    p0: float | Sequence[float]
    share: Sequence[float]
    odds_ratio: float | Sequence[float]
    p1: float
    phi: float
    odds_ratio_per_unit: float
    mean_cases: float
    mean_controls: float
    sd: float
    ratio: float
    cases: int
    controls: int
    power: float
    ci_ratio: float
    alpha: float
    sides: int
    method: str
    tests: int
    r2: float
    case_loss: float
    control_loss: float
    sensitivity: float
    specificity: float
    case_sensitivity: float
    case_specificity: float


def _solved(find: Find, options: Options) -> Result:
    for name in options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    return result_of(solve(inputs_from(find, options)))


def sample_size(**options: Unpack[Options]) -> Result:
    """The cases and controls needed for `power`, or for the precision `ci_ratio`.

    >>> sample_size(p0=0.2, odds_ratio=2).cases
    172
    """
    return _solved("size", options)


def power(**options: Unpack[Options]) -> Result:
    """The power of a study of `cases` and `controls`.

    >>> round(power(p0=0.2, p1=0.1, cases=100, controls=200).power, 2)
    0.6
    """
    return _solved("power", options)


def detectable_odds_ratios(**options: Unpack[Options]) -> Result:
    """The odds ratios nearest 1 that `cases` and `controls` detect with `power`.

    >>> round(detectable_odds_ratios(p0=0.55, cases=240, controls=333, power=0.85).odds_ratio_above, 2)
    1.69
    """
    return _solved("detect", options)


def controls_needed(**options: Unpack[Options]) -> Result:
    """The fewest controls that give a fixed number of `cases` the target `power`.

    >>> controls_needed(p0=0.6, odds_ratio=3, cases=44).controls
    161
    """
    return _solved("controls", options)
