"""The tables of a plan, shared by the window, the terminal and the protocol."""

from itertools import pairwise

from ccplan import formatting
from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.rounding import round_up
from ccplan.core.significance import Chance
from ccplan.core.study import Study
from ccplan.formatting import count, exact, exact_percent, number, percent
from ccplan.i18n import _
from ccplan.plan.calculation.alternatives import ConfounderCosts, RatioRow
from ccplan.plan.calculation.answer import Answer, Missing
from ccplan.plan.calculation.sensitivity import Scenario, Sensitivity
from ccplan.plan.checklist.questions import HANDLINGS, ROLES
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.fields import significant
from ccplan.plan.inputs.records import Find
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.report.designs import METHODS, text_of
from ccplan.report.document import Table, whole_row


def _method_row(method: str, answer: Answer | Missing, find: Find, width: int) -> tuple[str, ...]:
    name = _(METHODS[method].label)
    if isinstance(answer, Missing):
        return (name, "", *[terms.chance(answer)] * (width - 2))
    true_power = terms.chance(answer.true_power, answer.target)
    if isinstance(answer.true_power, Chance) and answer.true_power.basis == "formula":
        true_power = _("{power}, by formula").format(power=true_power)
    if find == "power":
        solved = [percent(answer.power), true_power]
    elif find == "detect":
        solved = []
        for value, chance in zip(answer.detectable, answer.detectable_powers, strict=True):
            if value and chance:
                solved += [
                    answer.design.scale.shown(terms.detectable(answer, value)),
                    terms.chance(chance, answer.target),
                ]
            else:
                solved += [_("none"), "–"]
    else:
        groups = answer.groups
        solved = [count(groups.cases), count(groups.controls), count(groups.total), true_power]
    return (name, text_of(answer).test()[0], *solved, terms.significance(answer.true_alpha))


def _notes_on(rows: dict[str, Answer | Missing], chosen: str) -> str:
    """Methods fail for like reasons, so one stands for all; the chosen method's is beside the answer."""
    unanswered = [method for method, row in rows.items() if isinstance(row, Missing) and row.reason]
    said = []
    if unanswered and chosen not in unanswered and isinstance(first := rows[unanswered[0]], Missing):
        said.append(
            _("{method}: {reason}").format(method=_(METHODS[unanswered[0]].label), reason=first.reason)
        )
    answers = [row for row in rows.values() if isinstance(row, Answer)]
    chances = (chance for row in answers for chance in (row.true_power, row.true_alpha))
    if len(rows) > 1 and isinstance(own := rows.get(chosen), Answer):
        said.append(text_of(own).on_methods())
    if answers and answers[0].study.design.margin:
        text = _("True significance is the chance of success at the margin itself, which should be {level}.")
        said.append(text.format(level=terms.level(answers[0].study.criterion.level)))
    return terms.sentences(*said, *dict.fromkeys(c.reason for c in chances if isinstance(c, Missing)))


def methods(rows: dict[str, Answer | Missing], chosen: str, find: Find) -> Table:
    solved = {
        "power": (_("Power"),),
        "detect": (_("Odds ratio below 1"), _("True power"), _("Odds ratio above 1")),
    }.get(find, (_("Cases"), _("Controls"), _("Total")))
    header = (_("Method"), _("Test"), *solved, _("True power"), _("True significance"))
    return Table(
        _("Methods side by side") if len(rows) > 1 else _("Method"),
        header,
        tuple(_method_row(method, row, find, len(header)) for method, row in rows.items()),
        _notes_on(rows, chosen),
        text_columns=2,
        marked=whole_row(list(rows).index(chosen), len(header)) if chosen in rows else (),
    )


def _formula_note(answer: Answer, explored: Study) -> str:
    stand_in = explored.design.method
    if stand_in == answer.study.design.method:
        return ""
    if answer.method == TRUE_POWER:
        return _(
            "The other figures are approximate: they come from a formula, scaled to agree with the planned "
            "study."
        )
    return _("At this size these figures come from a formula ({method}), not from the exact method.").format(
        method=_(METHODS[stand_in].label)
    )


def _odds_ratio_note(answer: Answer) -> str:
    """Where the odds ratio was the unknown, there may be two."""
    if answer.inputs.find != "detect":
        return ""
    return _("At an odds ratio of {odds_ratio}.").format(odds_ratio=text_of(answer).with_unit())


def ratios(answer: Answer, rows: tuple[RatioRow, ...]) -> Table:
    def signed(change: float, text: str) -> str:
        return ("+" if change >= 0 else "−") + text

    if answer.size:
        header: tuple[str, ...] = (_("Cases"), _("Controls"), _("Total"), _("Cases saved"))
        gains = [count(a.groups.cases - b.groups.cases) for a, b in pairwise(rows)]
        figures = [tuple(map(count, (r.groups.cases, r.groups.controls, r.groups.total))) for r in rows]
    else:
        header = (_("Controls"), _("Total"), _("Power"), _("Points gained"))
        gains = [
            signed(b.power - a.power, formatting.fixed(abs(b.power - a.power) * 100, 1))
            for a, b in pairwise(rows)
        ]
        figures = [(count(r.groups.controls), count(r.groups.total), percent(r.power)) for r in rows]
    header = (_("Controls per case"), *header)
    cells = [
        (number(r.ratio), *shown, gain) for r, shown, gain in zip(rows, figures, ["", *gains], strict=False)
    ]
    if answer.size and answer.months_for(answer.groups):
        header = (*header, _("Months"))
        cells = [
            (*line, count(round_up(answer.months_for(row.groups) or 0)))
            for line, row in zip(cells, rows, strict=True)
        ]
    if rows and rows[0].cost is not None:
        header = (*header, _("Cost"))
        cells = [(*line, number(row.cost or 0)) for line, row in zip(cells, rows, strict=True)]
    planned = [index for index, row in enumerate(rows) if row.ratio == answer.ratio]
    marked = whole_row(planned[0], len(header)) if planned else ()
    return Table(
        _("What each further control per case buys"),
        header,
        tuple(cells),
        terms.sentences(
            _odds_ratio_note(answer), _formula_note(answer, answer.study_to_explore(any_ratio=True))
        ),
        0,
        marked,
    )


def expected_counts(answer: Answer) -> Table | None:
    levels = answer.study.design.expected_counts(answer.groups)
    if not levels:
        return None
    names = text_of(answer).level_names()
    rows = [(name, *map(terms.expected_count, levels[index])) for index, name in names.items()]
    rows.append((_("Total"), *(count(round(sum(group))) for group in zip(*levels, strict=True))))
    return Table(
        _("Expected counts"),
        (_("Exposure"), _("Cases"), _("Controls")),
        tuple(rows),
        terms.sentences(_odds_ratio_note(answer), text_of(answer).subject()),
    )


def confounders(answer: Answer, costs: ConfounderCosts | None) -> Table | None:
    if costs is None:
        return None
    figures = zip(answer.inputs.covariates.names, answer.study.design.confounders, costs.each, strict=True)
    rows = [
        (
            name,
            terms.share(one.share) if one.share else _("an amount"),
            exact(one.with_exposure),
            exact(one.with_outcome),
            _signed(cost),
        )
        for name, one, cost in figures
    ]
    rows += [(_("All together"), "", "", "", _signed(costs.together))] if len(rows) > 1 else []
    columns = (f"variables.{name}" for name in ("share", "with_exposure", "with_outcome"))
    has_amount = any(one.share is None for one in answer.study.design.confounders)
    return Table(
        _("The confounders, and what each costs"),
        (_("Confounder"), *map(Inputs.label_of, columns), _("Extra people")),
        tuple(rows),
        terms.sentences(
            _("Extra people are those who could be spared, by formula, if it were not there."),
            _("An amount’s odds ratios are per standard deviation.") if has_amount else "",
        ),
    )


def _signed(people: int) -> str:
    return count(people).replace("-", "−")


def sensitivity(answer: Answer, grid: Sensitivity) -> Table:
    def cell(scenario: Scenario) -> str:
        power = "–" if scenario.power is None else percent(scenario.power, 0)
        if not answer.size:
            return power
        needed = "–" if scenario.cases_needed is None else count(scenario.cases_needed)
        return needed if answer.inputs.find == "precision" else f"{needed} ({power})"

    ratios = [
        terms.odds_ratio(answer) if column == grid.planned[1] else exact(value)
        for column, value in enumerate(grid.odds_ratios)
    ]
    rows = tuple(
        (
            _(text_of(answer).without_exposure) if share is None else exact_percent(significant(share, 4)),
            *map(cell, cells),
        )
        for share, cells in zip(grid.exposures, grid.cells, strict=True)
    )
    if answer.inputs.find == "precision":
        caption = _("Cases needed for that precision if the assumptions are wrong")
    elif answer.size:
        caption = _("Cases needed if the assumptions are wrong (in brackets, the power of the planned study)")
    else:
        caption = _("Power of the planned study if the assumptions are wrong")
    return Table(
        caption,
        (
            _(text_of(answer).exposure_heading),
            *(_("Odds ratio {value}").format(value=ratio) for ratio in ratios),
        ),
        rows,
        terms.sentences(
            _("Bold marks the planned study."),
            text_of(answer).subject(),
            _(text_of(answer).variation_note),
            _formula_note(answer, answer.study_to_tabulate),
        ),
        marked=((grid.planned[0], grid.planned[1] + 1),),
    )


def variables(plan: StudyPlan) -> Table | None:
    decided = [one for one in plan.variables if one.handling != "undecided"]
    rows = [
        (
            v.name.strip(),
            _(ROLES[v.role]) if v.role != "undecided" else "–",
            _(HANDLINGS[v.handling]),
            v.detail.strip(),
        )
        for v in decided
    ]
    width = 4 if any(row[3] for row in rows) else 3
    header = (_("Variable"), _("Role"), _("Handling"), _("Detail"))[:width]
    caption = _("Other variables and how each is handled")
    return Table(caption, header, tuple(row[:width] for row in rows), text_columns=4) if rows else None
