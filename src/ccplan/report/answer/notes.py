"""What is said under the answer: its basis, whom to invite, how long it takes and what it costs."""

from collections.abc import Sequence

from ccplan import formatting
from ccplan.core.rounding import round_up
from ccplan.core.significance import Chance
from ccplan.formatting import count
from ccplan.i18n import _
from ccplan.plan.calculation.alternatives import Dips, RatioRow
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.evaluation import Evaluation
from ccplan.report import terms
from ccplan.report.designs import text_of


def true_power_basis(answer: Answer) -> str:
    if not isinstance(answer.true_power, Chance):
        return ""
    how = {
        "enumerated": _(
            "True power is the chance that the test really rejects, summed over every possible result."
        ),
        "simulated": _(
            "True power is the share of simulated studies that reject (standard error 0.2 points or less)."
        ),
        "formula": _(
            "Simulating this study would take too long, so its power is by formula, and may be a little high."
        ),
        "noncentral-t": _(
            "True power is the chance that the test really rejects, from the noncentral t distribution."
        ),
    }[answer.true_power.basis]
    return terms.sentences(
        how, _("With R² or a design effect, it is approximate.") if answer.study.is_discounted else ""
    )


def invitations(answer: Answer) -> str:
    if not answer.has_losses:
        return text_of(answer).losses() or _(
            "No losses are allowed for, so everyone invited must give usable data."
        )
    text = _(text_of(answer).invite_on_tab)
    return text.format(**terms.people(answer.invited), losses=terms.losses(answer))


def recruitment(answer: Answer) -> str:
    months = answer.months_for(answer.groups)
    text = _("At {rate} eligible cases a month, recruiting will take about {months}, if controls keep pace.")
    return (
        text.format(rate=terms.typed(answer.inputs, "cases_per_month"), months=terms.months(months))
        if months
        else ""
    )


def time_saved(answer: Answer, rows: Sequence[RatioRow]) -> str:
    """By the next larger ratio, and by four controls per case."""
    months = round_up(answer.months_for(answer.groups) or 0)
    saved = [
        (row.ratio, months - round_up(answer.months_for(row.groups) or 0))
        for row in rows
        if answer.ratio < row.ratio <= 4
    ]
    text = _("{controls} per case would save about {months}.")
    said = [
        text.format(controls=terms.controls(ratio), months=terms.months(gain))
        for ratio, gain in saved
        if gain > 0
    ]
    return terms.sentences(*dict.fromkeys(said[:1] + said[-1:]))


def _runs(numbers: tuple[int, ...]) -> list[str]:
    runs: list[list[int]] = []
    for value in numbers:
        if runs and runs[-1][-1] == value - 1:
            runs[-1].append(value)
        else:
            runs.append([value])
    return [count(run[0]) if len(run) == 1 else f"{count(run[0])}–{count(run[-1])}" for run in runs]


def dips(found: Dips) -> str:
    counted = terms.controls if found.of_controls else terms.cases
    runs = _runs(found.sizes)
    if not runs:
        return _("No larger study, up to {last}, dips below the target.").format(
            last=counted(found.checked_to)
        )
    if found.sizes[-1] == found.checked_to:
        text = _("True power is saw-toothed: it keeps dipping below the target up to {last} at least.")
    elif len(runs) > 6:
        text = _(
            "True power is saw-toothed: it dips below the target again at many sizes, and holds from {safe} "
            "on (checked up to {last})."
        )
    else:
        text = _(
            "True power is saw-toothed: it dips below the target again at {sizes}, and holds from {safe} on "
            "(checked up to {last})."
        )
    return text.format(
        sizes=formatting.listed(runs), safe=counted(found.sizes[-1] + 1), last=counted(found.checked_to)
    )


def cheapest(evaluation: Evaluation) -> str:
    best = evaluation.cheapest
    if best is None:
        return ""
    text = _("The cheapest design by formula has {ratio} per case: {cases} and {controls}, costing {cost}.")
    return text.format(
        ratio=terms.controls(best.ratio), cost=formatting.number(best.cost), **terms.people(best.groups)
    )
