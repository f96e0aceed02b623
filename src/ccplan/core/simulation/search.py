"""The smallest size whose simulated power reaches a target, without trusting the luck of any one size."""

import math
from collections.abc import Callable
from statistics import fmean

from ccplan.core.significance import normal_quantile
from ccplan.core.work import step

_BRACKET = 1.2
_CLOSE = 1.004  # about the standard error of a size
_FEW = 60  # below this one more person matters more than the noise, and power is saw-toothed


def _probit(power: float) -> float:
    return normal_quantile(min(max(power, 1e-5), 1 - 1e-5))


def smallest_reaching(
    power_at: Callable[[int, bool], float], guess: float, most: int, target: float
) -> int | None:
    """`power_at` takes a size, and whether a rough figure will do. The size found has the target in full.

    Rough simulations give the slope of the probit of power against the log of the size. Each full one
    then says where that line crosses the target, and the crossings of neighbours are averaged.
    """
    with step(0, 4):
        size, slope = _rough_line(lambda size: _probit(power_at(size, True)) - _probit(target), guess, most)
    short, enough, misses = 0, None, 0
    crossings: dict[int, float] = {}
    while enough is None or size * _CLOSE < enough:
        with step(min(len(crossings) + 1, 3), 4):
            power = power_at(size, False)
        if power >= target:
            enough = size
        elif size == most:
            return None
        else:
            short, misses = size, misses + 1
        crossings[size] = math.log(size) + min(max((_probit(target) - _probit(power)) / slope, -0.5), 0.5)
        centre = math.exp(fmean(at for other, at in crossings.items() if abs(math.log(other / size)) < 0.05))
        # Two or three misses are luck. After them the least stride doubles, to cross a flat stretch.
        size = min(
            max(math.ceil(centre), math.floor(short * (1 + 0.001 * 2 ** max(misses - 3, 0))) + 1), most
        )
    while short + 1 < enough <= _FEW and power_at(enough - 1, False) >= target:
        enough -= 1
    return enough


def _rough_line(excess_at: Callable[[int], float], guess: float, most: int) -> tuple[int, float]:
    """Where the excess over the target is about 0, and its slope there."""
    low = min(max(round(guess / _BRACKET**0.5), 1), most)
    high = min(math.ceil(low * _BRACKET), most)
    below, above = excess_at(low), excess_at(high)
    while below >= 0 and low > 1:
        low, high, above = max(int(low / _BRACKET), 1), low, below
        below = excess_at(low)
    while below < 0 and above < 0 and high < most:
        stride = _BRACKET if high < 8 * guess else 2
        low, high, below = high, min(math.ceil(high * stride), most), above
        above = excess_at(high)
    if below >= 0 or above < 0:
        return (low if below >= 0 else high), 1.0
    slope = (above - below) / math.log(high / low)
    return min(math.ceil(low * math.exp(-below / slope)), high), max(slope, 0.05)
