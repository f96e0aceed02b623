"""The odds ratios nearest 1, or nearest the margin, that a study of given size can detect."""

import math
from dataclasses import replace
from functools import lru_cache

from ccplan.core import limits
from ccplan.core.rounding import Groups
from ccplan.core.search import crossing
from ccplan.core.simulation.search import smallest_reaching
from ccplan.core.study import Study
from ccplan.core.work import checkpoint, slow, step
from ccplan.errors import InputError
from ccplan.i18n import _

Pair = tuple[float | None, float | None]


def detectable(study: Study, groups: Groups, power: float) -> Pair:
    """Below and above. With a margin, only one side counts."""
    study.check_target(power)
    design = study.design
    design.check_scalable()
    if design.is_exact and design.is_simulated(groups.controls / groups.cases):
        return _detectable_by_simulation(study, groups, power)
    return (_detectable_slowly if design.is_exact else _detectable)(study, groups, power)


def _is_looked_for(study: Study, sign: int) -> bool:
    return study.design.margin is None or study.design.margin.upward == (sign > 0)


@lru_cache(maxsize=16)  # the answer and its row among the methods ask for the same one
def _detectable(study: Study, groups: Groups, power: float) -> Pair:
    null = study.design.null_odds_ratio

    def excess(log_odds_ratio: float) -> float:
        if study.design.is_exact:
            checkpoint(0.5)
        try:
            trial = study.with_odds_ratio(null * math.exp(log_odds_ratio))
        except InputError:
            return -power
        return -power if trial.is_reversed else trial.power(groups.cases, groups.controls) - power

    def nearest_to_one(sign: int) -> float | None:
        # Power can rise and then fall again in a small study, so walk outward before narrowing.
        nearer = 0.0
        for halvings in range(48, -1, -1) if _is_looked_for(study, sign) else ():
            further = sign * (math.log(limits.MOST_ODDS_RATIO) - 1e-9) * 2 ** (-halvings / 4)
            if abs(further) < groups.cases**-0.5:
                continue  # under a standard error from 1; narrowing from 0 still covers it
            if excess(further) >= 0:
                return null * math.exp(crossing(excess, nearer, further))
            nearer = further
        return None

    if excess(0) >= 0:
        raise InputError(
            study.unequal_accuracy if study.design.errors.differs_by_group else "power",
            _(
                "This study would reach that power with no true effect at all, so no odds ratio is the "
                "smallest."
            ),
        )
    return nearest_to_one(-1), nearest_to_one(1)


_detectable_slowly = slow(_detectable)


@slow
def _detectable_by_simulation(study: Study, groups: Groups, power: float) -> Pair:
    """The search is over whole thousandths of the formula's log odds ratio."""

    def nearest_to_one(sign: int, by_formula: float | None) -> float | None:
        if not _is_looked_for(study, sign):
            return None
        null = study.design.null_odds_ratio
        unit = (math.log(by_formula / null) if by_formula else sign * 1.5) / 1000

        def power_at(units: int, is_rough: bool) -> float:
            try:
                trial = study.with_odds_ratio(null * math.exp(units * unit))
            except InputError:
                return 0
            criterion = replace(trial.criterion, is_rough=is_rough)
            return 0 if trial.is_reversed else trial.true_power(groups, criterion).value

        with step(sign > 0, 2):
            found = smallest_reaching(
                power_at, 1000, int(math.log(limits.MOST_ODDS_RATIO) / abs(unit)), power
            )
        return null * math.exp(found * unit) if found else None

    below, above = _detectable(study.using(study.design.as_formula()), groups, power)
    return nearest_to_one(-1, below), nearest_to_one(1, above)
