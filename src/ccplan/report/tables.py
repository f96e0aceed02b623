"""The tables of a plan, shared by the window, the terminal and the protocol."""

from itertools import pairwise

from ccplan import formatting
from ccplan.core.designs.matched import Matched
from ccplan.core.designs.stratified import Stratified
from ccplan.core.designs.trend import Trend
from ccplan.formatting import count, exact, exact_percent, number, percent
from ccplan.i18n import _
from ccplan.plan import expected
from ccplan.plan.answer import Answer, Missing
from ccplan.plan.comparison import RatioRow, Scenario, Sensitivity
from ccplan.plan.model import Checklist, Find
from ccplan.plan.questions import HANDLINGS, ROLES
from ccplan.report import terms
from ccplan.report.document import Table


def _whole_row(index: int, width: int) -> tuple[tuple[int, int], ...]:
    return tuple((index, column) for column in range(width))


def _method_row(method: str, answer: Answer | Missing, find: Find, width: int) -> tuple[str, ...]:
    name = _(terms.METHODS[method])
    if isinstance(answer, Missing):
        return (name, "", *[terms.chance(answer)] * (width - 2))
    true_power = terms.chance(answer.true_power, answer.target)
    if find == "power":
        solved = [percent(answer.power), true_power]
    elif find == "detect":
        solved = []
        for value, chance in zip(
            answer.detectable, (answer.true_power_below, answer.true_power), strict=True
        ):
            if value and chance:
                solved += [formatting.odds_ratio(value), terms.chance(chance, answer.target)]
            else:
                solved += [_("none"), "–"]
    else:
        groups = answer.groups
        solved = [count(groups.cases), count(groups.controls), count(groups.total), true_power]
    return (name, terms.test_label(answer), *solved, terms.chance(answer.true_alpha))


def _reasons_for_gaps(rows: dict[str, Answer | Missing], chosen: str) -> str:
    """Methods fail for like reasons, so one stands for all; the chosen method's is beside the answer."""
    unanswered = [method for method, row in rows.items() if isinstance(row, Missing) and row.reason]
    said = []
    if unanswered and chosen not in unanswered and isinstance(first := rows[unanswered[0]], Missing):
        said.append(
            _("{method}: {reason}").format(method=_(terms.METHODS[unanswered[0]]), reason=first.reason)
        )
    chances = (row.true_power for row in rows.values() if isinstance(row, Answer))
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
        _reasons_for_gaps(rows, chosen),
        text_columns=2,
        marked=_whole_row(list(rows).index(chosen), len(header)),
    )


def _formula_note(answer: Answer) -> str:
    stand_in = answer.study_to_explore.design.method
    if stand_in == answer.study.design.method:
        return ""
    return _("At this size these figures come from a formula ({method}), not from the exact method.").format(
        method=_(terms.METHODS[stand_in])
    )


def _odds_ratio_note(answer: Answer) -> str:
    """Where the odds ratio was the unknown, there may be two."""
    if answer.inputs.find != "detect":
        return ""
    return _("At an odds ratio of {odds_ratio}.").format(
        odds_ratio=terms.with_unit(answer, terms.odds_ratio(answer))
    )


def ratios(answer: Answer, rows: tuple[RatioRow, ...]) -> Table:
    def signed(change: float, text: str) -> str:
        return ("+" if change >= 0 else "−") + text

    if answer.size:
        header: tuple[str, ...] = (
            _("Controls per case"),
            _("Cases"),
            _("Controls"),
            _("Total"),
            _("Cases saved"),
        )
        gains = [count(a.groups.cases - b.groups.cases) for a, b in pairwise(rows)]
        figures = [tuple(map(count, (r.groups.cases, r.groups.controls, r.groups.total))) for r in rows]
    else:
        header = (_("Controls per case"), _("Controls"), _("Total"), _("Power"), _("Points gained"))
        gains = [signed(b.power - a.power, f"{abs(b.power - a.power) * 100:.1f}") for a, b in pairwise(rows)]
        figures = [(count(r.groups.controls), count(r.groups.total), percent(r.power)) for r in rows]
    cells = [
        (number(r.ratio), *shown, gain) for r, shown, gain in zip(rows, figures, ["", *gains], strict=False)
    ]
    if rows and rows[0].cost is not None:
        header = (*header, _("Cost"))
        cells = [(*line, number(row.cost or 0)) for line, row in zip(cells, rows, strict=True)]
    planned = [index for index, row in enumerate(rows) if row.ratio == answer.ratio]
    marked = _whole_row(planned[0], len(header)) if planned else ()
    return Table(
        _("What each further control per case buys"),
        header,
        tuple(cells),
        terms.sentences(_odds_ratio_note(answer), _formula_note(answer)),
        0,
        marked,
    )


def _expected_count(value: float) -> str:
    return f"{value:,.1f}" if value >= 0.1 else number(value, 2)


def expected_counts(answer: Answer) -> Table | None:
    levels = expected.by_exposure(answer)
    if not levels:
        return None
    if isinstance(answer.study.design, Trend):
        named = [(terms.row_name(answer, index), level) for index, level in enumerate(levels)]
    else:
        named = [(_("Exposed"), levels[1]), (_("Unexposed"), levels[0])]
    rows = [(name, *map(_expected_count, level)) for name, level in named]
    rows.append((_("Total"), count(answer.groups.cases), count(answer.groups.controls)))
    return Table(
        _("Expected counts"),
        (_("Exposure"), _("Cases"), _("Controls")),
        tuple(rows),
        _odds_ratio_note(answer),
    )


def _strata(answer: Answer, design: Stratified) -> Table:
    groups, invited = answer.groups, answer.invited_by_stratum
    header: tuple[str, ...] = (
        _("Stratum"),
        _("Share of cases"),
        _("Exposed controls"),
        _("Exposed cases"),
        _("Cases"),
        _("Controls"),
    )
    columns = [groups.cases_by_stratum, groups.controls_by_stratum]
    if invited != groups:
        header = (*header, _("Cases to invite"), _("Controls to invite"))
        columns += [invited.cases_by_stratum, invited.controls_by_stratum]
    rows = [
        (
            terms.row_name(answer, index),
            terms.share(share),
            terms.share(p0),
            percent(p1),
            *(count(column[index]) for column in columns),
        )
        for index, (share, p0, p1) in enumerate(zip(design.shares, design.p0, design.p1, strict=True))
    ]
    rows.append((_("Total"), "", "", "", *(count(sum(column)) for column in columns)))
    note = _(
        "Invitations are rounded up in each stratum, so they come to more than the {cases} and {controls} "
        "needed overall."
    )
    return Table(
        _("Recruitment targets by stratum"),
        header,
        tuple(rows),
        note.format(**terms.people(answer.invited)) if invited.pooled != answer.invited else "",
        marked=_whole_row(len(rows) - 1, len(header)),
    )


def _levels(answer: Answer, design: Trend) -> Table:
    shown = formatting.odds_ratio if answer.inputs.find == "detect" else exact
    rows = tuple(
        (terms.row_name(answer, index), str(index), shown(odds_ratio), terms.share(p0), percent(p1))
        for index, (odds_ratio, p0, p1) in enumerate(
            zip(design.odds_ratios, design.p0, design.p1, strict=True)
        )
    )
    header = (_("Level"), _("Score"), _("Odds ratio"), _("Share of controls"), _("Share of cases"))
    return Table(_("Levels of exposure"), header, rows)


def _sets(answer: Answer, design: Matched) -> Table:
    case_exposed, case_unexposed = expected.discordant_sets(answer, design)
    sets = answer.groups.cases
    rows = (
        (_("Discordant, case exposed"), case_exposed),
        (_("Discordant, case unexposed"), case_unexposed),
        (_("All alike in exposure"), max(sets - case_exposed - case_unexposed, 0)),
    )
    return Table(
        _("Expected matched sets"),
        (_("Kind of set"), _("Sets"), _("Share")),
        (
            *((name, _expected_count(value), percent(value / sets)) for name, value in rows),
            (_("Total"), count(sets), ""),
        ),
        _("Only discordant sets, whose members differ in exposure, say anything about the odds ratio."),
    )


def of_design(answer: Answer) -> Table | None:
    """The table that only this design has."""
    match design := answer.study.design:
        case Stratified():
            return _strata(answer, design)
        case Trend():
            return _levels(answer, design)
        case Matched():
            return _sets(answer, design)
    return None


def sensitivity(answer: Answer, grid: Sensitivity) -> Table:
    def cell(scenario: Scenario) -> str:
        power = "–" if scenario.power is None else percent(scenario.power, 0)
        if not answer.size:
            return power
        return f"{'–' if scenario.cases_needed is None else count(scenario.cases_needed)} ({power})"

    first = {"trend": _("Controls above the lowest level"), "continuous": _("Exposure")}.get(
        answer.inputs.design, _("Exposed controls")
    )
    ratios = [
        terms.odds_ratio(answer) if column == grid.planned[1] else exact(value)
        for column, value in enumerate(grid.odds_ratios)
    ]
    rows = tuple(
        (
            _("Per standard deviation") if share is None else exact_percent(float(f"{share:.4g}")),
            *map(cell, cells),
        )
        for share, cells in zip(grid.exposures, grid.cells, strict=True)
    )
    if answer.size:
        caption = _("Cases needed if the assumptions are wrong (in brackets, the power of the planned study)")
    else:
        caption = _("Power of the planned study if the assumptions are wrong")
    notes = {
        "stratified": _(
            "Exposure is the average over the strata, whose odds of exposure all change by one factor."
        ),
        "trend": _("The odds ratio is that of the highest level; the other levels change in step with it."),
    }
    return Table(
        caption,
        (first, *(_("Odds ratio {value}").format(value=ratio) for ratio in ratios)),
        rows,
        terms.sentences(
            _("The plan’s own assumptions are in bold."),
            notes.get(answer.inputs.design, ""),
            _formula_note(answer),
        ),
        marked=((grid.planned[0], grid.planned[1] + 1),),
    )


def variables(checklist: Checklist) -> Table | None:
    rows = tuple(
        (
            variable.name.strip(),
            _(ROLES[variable.role]),
            _(HANDLINGS[variable.handling]),
            variable.detail.strip(),
        )
        for variable in checklist.variables
        if variable.name.strip()
    )
    width = 4 if any(row[3] for row in rows) else 3
    header = (_("Variable"), _("Role"), _("Handling"), _("Detail"))[:width]
    caption = _("Other variables and how each is handled")
    return Table(caption, header, tuple(row[:width] for row in rows), text_columns=4) if rows else None
