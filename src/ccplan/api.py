"""The public Python API. docs/python-api.md describes it; every other module may change."""

from dataclasses import dataclass
from typing import Any

from ccplan.plan.calculation import grid
from ccplan.plan.calculation.answer import Missing
from ccplan.plan.calculation.result import Result, result_of
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs import in_its_words
from ccplan.plan.inputs.records import COSTS, Find
from ccplan.plan.options import OPTIONS, grid_from, inputs_from, option_of

__all__ = [
    "GridRow",
    "Result",
    "controls_needed",
    "detectable_odds_ratios",
    "power",
    "sample_size",
    "size_grid",
]


@dataclass(frozen=True)
class GridRow:
    """`options` are the listed ones, by keyword. Where they have no answer, `problem` says why."""

    options: dict[str, float]
    result: Result | None
    problem: str | None


def _check_names(options: dict[str, Any]) -> None:
    """Options are the planning flags, but for the costs. Shares are proportions: 0.2, not 20."""
    for name in options.keys() - (OPTIONS.keys() - COSTS):
        raise TypeError(f"unexpected keyword argument {name!r}")


def _solved(find: Find, options: dict[str, Any]) -> Result:
    _check_names(options)
    inputs = inputs_from(find, options)
    with in_its_words(inputs):
        return result_of(solve(inputs))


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


def size_grid(**options: Any) -> list[GridRow]:
    """A size for every combination of `p0`, `odds_ratio`, `ratio` and `power`, which may be lists.

    >>> [row.result.cases for row in size_grid(p0=0.2, odds_ratio=[2, 3], ratio=[1, 2])]
    [172, 126, 64, 47]
    """
    _check_names(options)
    inputs, cells = grid_from(options)
    with in_its_words(inputs):
        rows = grid.answered_rows(inputs, cells)
    return [
        GridRow(
            {option_of(name): value for name, value in row.values.items()},
            *(
                (None, row.answer.reason)
                if isinstance(row.answer, Missing)
                else (result_of(row.answer), None)
            ),
        )
        for row in rows
    ]
