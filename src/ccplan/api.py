"""The public Python API. docs/python-api.md describes it; every other module may change."""

from typing import Any

from ccplan.plan.calculation.answer import solve
from ccplan.plan.calculation.result import Result, result_of
from ccplan.plan.inputs.records import COSTS, Find
from ccplan.plan.options import OPTIONS, inputs_from

__all__ = ["Result", "controls_needed", "detectable_odds_ratios", "power", "sample_size"]


def _solved(find: Find, options: dict[str, Any]) -> Result:
    """Options are the planning flags, but for the costs. Shares are proportions: 0.2, not 20."""
    for name in options.keys() - (OPTIONS.keys() - COSTS):
        raise TypeError(f"unexpected keyword argument {name!r}")
    return result_of(solve(inputs_from(find, options)))


def sample_size(**options: Any) -> Result:
    """The cases and controls needed for `power`, or for the precision `ci_ratio`.

    >>> sample_size(p0=0.2, odds_ratio=2).cases
    172
    """
    return _solved("size", options)


def power(**options: Any) -> Result:
    """The power of a study of `cases` and `controls`.

    >>> round(power(p0=0.2, p1=0.1, cases=100, controls=200).power, 2)
    0.6
    """
    return _solved("power", options)


def detectable_odds_ratios(**options: Any) -> Result:
    """The odds ratios nearest 1 that `cases` and `controls` detect with `power`.

    >>> round(detectable_odds_ratios(p0=0.55, cases=240, controls=333, power=0.85).odds_ratio_above, 2)
    1.69
    """
    return _solved("detect", options)


def controls_needed(**options: Any) -> Result:
    """The fewest controls that give a fixed number of `cases` the target `power`.

    >>> controls_needed(p0=0.6, odds_ratio=3, cases=44).controls
    161
    """
    return _solved("controls", options)
