"""What a file's adjusted model says of its confounders, in the terms that a plan needs."""

import math
from collections.abc import Sequence

from ccplan.core.analysis.logistic import fit_logistic
from ccplan.core.analysis.model import Coefficient, Design, Failure
from ccplan.core.analysis.summary import ConfounderSummary
from ccplan.core.confounding import MOST_CONFOUNDERS
from ccplan.i18n import _
from ccplan.pilot.people import People


def summarise_confounders(
    people: People, design: Design, with_outcome: Sequence[Coefficient]
) -> tuple[ConfounderSummary, ...] | None:
    """`design` has a yes/no exposure, the confounders, then any strata. None if a figure cannot be had."""
    names = [
        _("{variable}: {level}").format(variable=one.name, level=level) if len(one.labels) > 2 else one.name
        for one in people.confounders
        for level in one.labels[1:] or [""]
    ]
    if not 0 < len(names) <= MOST_CONFOUNDERS:
        return None
    controls = design.matrix[~people.is_case]
    is_exposed = controls[:, 0] == 1
    if is_exposed.all() or not is_exposed.any():
        return None
    fit = fit_logistic(Design(controls[:, 1:], design.variables[1:]), is_exposed, test_fit=False)
    if isinstance(fit, Failure):
        return None
    are_amounts = [not one.labels for one in people.confounders for _term in range(one.terms)]
    found = []
    for place, (name, is_amount) in enumerate(zip(names, are_amounts, strict=True), 1):
        values = controls[:, place]
        unit = float(values.std(ddof=1)) if is_amount else 1
        logs = (one.log_odds_ratio * unit for one in (fit.coefficients[place - 1], with_outcome[place]))
        ties = (math.exp(min(log, 700)) for log in logs)
        found.append(ConfounderSummary(name, None if is_amount else float(values.mean()), *ties))
    return tuple(found)
