"""The smallest study whose true power reaches a target.

True power is a sawtooth, so a size is passed over only when it is computed or proved to fall short;
for regression's tests, also when a larger one falls short by more than a tooth.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ccplan.core.exact import chi_square, fisher, regression
from ccplan.core.exact.binomial import Counts, Floats
from ccplan.core.search import first_on_ladder, ladder
from ccplan.core.significance import REGRESSIONS, Analysis, Criterion, normal_quantile
from ccplan.core.work import checkpoint, step

LARGEST_SEARCHED = 20_000
_BATCH = 64
_ROUNDING = 1e-9

Test = Analysis | Literal["fisher"]
Sizes = Callable[[int], tuple[int, int]]  # the searched number -> (cases, controls), neither ever falling


def table_powers(
    cases: Counts, controls: Counts, p1: float, p0: float, criterion: Criterion, test: Test
) -> Floats:
    """For several studies of similar size at once."""
    if test == "fisher":
        sizes = zip(cases.tolist(), controls.tolist(), strict=True)
        return np.array([fisher.power(n1, n0, p1, p0, criterion) for n1, n0 in sizes])
    if test == "score":
        return chi_square.powers(cases, controls, p1, p0, criterion)
    return regression.powers(cases, controls, p1, p0, criterion, is_wald=test == "wald")


def table_power(cases: int, controls: int, p1: float, p0: float, criterion: Criterion, test: Test) -> float:
    return float(table_powers(np.array([cases]), np.array([controls]), p1, p0, criterion, test)[0])


@dataclass(frozen=True)
class Search:
    p1: float
    p0: float
    criterion: Criterion
    target: float
    test: Test

    def smallest(self, sizes: Sizes, expected: int, largest: int) -> int | None:
        """`expected` saves time and paces the progress report; it does not change the answer."""
        start = 1
        if self.test in REGRESSIONS:
            if self._is_clearly_short(*sizes(largest)):
                return None
            falling = reversed(ladder(min(expected, largest), 1.04))
            start = next((rung for rung in falling if self._is_clearly_short(*sizes(rung))), 1)
        elif self.test == "fisher":
            possible = first_on_ladder(lambda n: self._within_ceiling(*sizes(n)), ladder(largest, 2))
            if possible is None:
                return None
            start = possible
        outcomes = self._outcomes(sizes, start, expected, largest)
        return next((n for n, reached in outcomes if reached), None)

    def dips(self, sizes: Sizes, after: int) -> tuple[tuple[int, ...], int]:
        """The larger sizes that fall short again, and the last size looked at.

        Teeth are about √n long, so the look ends after 3√n sizes in a row (20 at least) reach the target.
        """
        run = max(20, math.ceil(3 * math.sqrt(after)))
        short: list[int] = []
        n = after
        for n, reached in self._outcomes(sizes, after + 1, after + run, 2 * after + 10 * run):
            if not reached:
                short.append(n)
            if n >= (short[-1] if short else after) + run:
                break
        return tuple(short), n

    def _outcomes(self, sizes: Sizes, start: int, expected: int, largest: int) -> Iterator[tuple[int, bool]]:
        def done(n: int) -> int:
            return min(n - start, max(expected - start, 0))

        steps = max(expected - start, 0) + 1
        if self.test == "fisher":
            deviations = 1.0
            for n in range(start, largest + 1):
                with step(done(n), steps):
                    reached, deviations = self._fisher_reaches(*sizes(n), deviations)
                yield n, reached
            return
        for first in range(start, largest + 1, _BATCH):
            checkpoint(done(first) / steps)
            batch = range(first, min(first + _BATCH, largest + 1))
            cases, controls = np.array([sizes(n) for n in batch]).T
            powers = table_powers(cases, controls, self.p1, self.p0, self.criterion, self.test)
            yield from zip(batch, (powers >= self.target).tolist(), strict=True)

    def _is_clearly_short(self, cases: int, controls: int) -> bool:
        """By more than any tooth, which is at most about the chance of one count in each group."""
        checkpoint(0)
        tooth = sum(0.5 / math.sqrt(n * p * (1 - p)) for n, p in ((cases, self.p1), (controls, self.p0)))
        power = table_power(cases, controls, self.p1, self.p0, self.criterion, self.test)
        return power + tooth < self.target

    def _within_ceiling(self, cases: int, controls: int) -> bool:
        with step(0, 100):  # a small part of the whole search
            ceiling = fisher.rising_ceiling(cases, controls, self.p1, self.p0, self.criterion)
        return ceiling >= self.target - _ROUNDING

    def _fisher_reaches(self, cases: int, controls: int, deviations: float) -> tuple[bool, float]:
        """Also gives the layout to try for the next size: the nearer the target, the wider it must be."""
        problem = (cases, controls, self.p1, self.p0, self.criterion)
        if deviations < 3.5 and fisher.rough_ceiling(*problem, deviations) < self.target - _ROUNDING:
            return False, deviations
        power = fisher.power(*problem)
        spare = (self.target - power) / (1 - power) if power < self.target else 0
        return power >= self.target, -normal_quantile(max(spare / 4, 1e-9))
