"""Where a yes/no condition starts to hold.

scipy.optimize takes longer to import than the window takes to open, and has no whole-number search.
"""

from collections.abc import Callable, Iterable


def boundary(holds: Callable[[float], bool], fails_at: float, holds_at: float) -> float:
    """A point where `holds` is true, within 1e-11 of one where it is false."""
    while abs(holds_at - fails_at) > 1e-11:
        middle = (fails_at + holds_at) / 2
        fails_at, holds_at = (fails_at, middle) if holds(middle) else (middle, holds_at)
    return holds_at


def crossing(excess: Callable[[float], float], fails_at: float, holds_at: float) -> float:
    """As `boundary` of `excess >= 0`, in fewer steps if it is smooth: the Illinois method."""
    short, over, held = excess(fails_at), excess(holds_at), None
    while abs(holds_at - fails_at) > 1e-11 and over:
        point = fails_at + (holds_at - fails_at) * short / (short - over)
        if point in (fails_at, holds_at):
            point = (fails_at + holds_at) / 2
        if (value := excess(point)) >= 0:
            holds_at, over, short = point, value, short / 2 if held else short
        else:
            fails_at, short, over = point, value, over / 2 if held is False else over
        held = value >= 0
    return holds_at


def first_whole(holds: Callable[[int], bool], fails_at: int, holds_at: int) -> int:
    """The smallest whole number above `fails_at` that holds, if every larger one does too."""
    while holds_at - fails_at > 1:
        middle = (fails_at + holds_at) // 2
        fails_at, holds_at = (fails_at, middle) if holds(middle) else (middle, holds_at)
    return holds_at


def first_on_ladder(holds: Callable[[int], bool], rungs: Iterable[int]) -> int | None:
    """Climb to the first rung that holds, then search below it."""
    below = 0
    for rung in rungs:
        if holds(rung):
            return first_whole(holds, below, rung)
        below = rung
    return None


def ladder(top: int, growth: float = 1.2) -> list[int]:
    rungs = [1]
    while rungs[-1] < top:
        rungs.append(min(top, max(rungs[-1] + 1, int(rungs[-1] * growth))))
    return rungs


def first_near(holds: Callable[[int], bool], guess: float, most: int) -> int | None:
    """As `first_on_ladder`, from about `guess`; it then looks back a dozen, past any short dip."""
    found = first_on_ladder(holds, [rung for rung in ladder(most, 1.5) if rung > guess / 2 or rung == most])
    while found and (earlier := next(filter(holds, range(max(found - 12, 1), found)), None)):
        found = earlier
    return found
