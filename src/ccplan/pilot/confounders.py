"""What a file's adjusted model says of its confounders, in the terms that a plan needs."""

import math
from collections.abc import Sequence

from ccplan.core.analysis.logistic import fit_logistic
from ccplan.core.analysis.model import Coefficient, Design, Failure
from ccplan.core.analysis.summary import ConfounderSummary
from ccplan.core.confounding import MOST_CONFOUNDERS
from ccplan.pilot.people import People


def summarise_confounders(
    people: People, design: Design, with_outcome: Sequence[Coefficient]
) -> tuple[ConfounderSummary, ...] | None:
    """`design` has a yes/no exposure, the confounders, then any strata. Empty if a figure cannot be had."""
    if not people.confounders:
        return None
    # A plan's confounders are independent of each other, which the categories of one variable cannot be.
    if len(people.confounders) > MOST_CONFOUNDERS or any(one.terms != 1 for one in people.confounders):
        return ()
    controls = design.matrix[~people.is_case]
    is_exposed = controls[:, 0] == 1
    if is_exposed.all() or not is_exposed.any():
        return ()
    fit = fit_logistic(Design(controls[:, 1:], design.variables[1:]), is_exposed, test_fit=False)
    if isinstance(fit, Failure):
        return ()
    found = []
    for place, variable in enumerate(people.confounders, 1):
        values, is_amount = controls[:, place], not variable.labels
        unit = float(values.std(ddof=1)) if is_amount else 1
        logs = (one.log_odds_ratio * unit for one in (fit.coefficients[place - 1], with_outcome[place]))
        ties = (math.exp(min(log, 700)) for log in logs)
        found.append(ConfounderSummary(variable.name, None if is_amount else float(values.mean()), *ties))
    return tuple(found)
