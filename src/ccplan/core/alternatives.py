"""Other ways to run a study: a cheaper ratio, or a size that really has the target power."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ccplan.core.limits import MOST_CASES
from ccplan.core.rounding import Groups, round_up
from ccplan.core.search import first_on_ladder, ladder
from ccplan.core.study import Study
from ccplan.core.work import slow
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


@slow
def size_that_reaches(study: Study, ratio: float, power: float, above: int) -> Groups | None:
    """A study of over `above` cases whose true power reaches `power`, for designs with no exact method."""

    def with_more(extra: int) -> Groups:
        cases = above + extra
        return study.design.allocated(cases, round_up(cases * ratio))

    rungs = ladder(min(4 * above + 100, MOST_CASES - above), 2)
    extra = first_on_ladder(lambda more: study.true_power(with_more(more)).value >= power, rungs)
    return None if extra is None else with_more(extra)
