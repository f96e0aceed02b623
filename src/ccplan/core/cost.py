"""The ratio of controls to cases at which a study costs least."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ccplan.core.rounding import Groups
from ccplan.core.study import Study
from ccplan.errors import InputError


@dataclass(frozen=True)
class Costed:
    ratio: float
    groups: Groups
    cost: float


def cheapest_ratio(
    study: Study,
    size_at: Callable[[float], Groups],
    cost_of: Callable[[Groups], float],
    relative_case_cost: float,
    current_ratio: float,
) -> Costed | None:
    """Tries every ratio of two significant figures within a factor of 6 of √(case cost / control cost)."""
    if study.design.set_sizes:
        ratios = [float(controls) for controls in study.design.set_sizes]
    else:
        centre = min(max(math.sqrt(relative_case_cost), 0.001), 1000)
        grid = (float(f"{digits}e{power}") for power in range(-4, 3) for digits in range(10, 100))
        ratios = [ratio for ratio in grid if centre / 6 <= ratio <= centre * 6]
    options = []
    for ratio in (current_ratio, *ratios):
        try:
            groups = size_at(ratio)
        except InputError:
            continue
        options.append(Costed(ratio, groups, cost_of(groups)))
    return min(options, key=lambda option: option.cost, default=None)
