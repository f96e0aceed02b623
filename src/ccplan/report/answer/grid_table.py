"""The table of sizes, for reading and as CSV."""

import csv
import io
from collections.abc import Sequence
from dataclasses import astuple

from ccplan.core.significance import Chance
from ccplan.formatting import count, plain
from ccplan.i18n import _
from ccplan.parsing import written
from ccplan.plan.calculation.answer import Answer, Missing
from ccplan.plan.calculation.grid import GridRow, changes_direction
from ccplan.plan.designs import Inputs, design_of
from ccplan.report import terms
from ccplan.report.designs import METHODS
from ccplan.report.document import Table, whole_row

_COUNTS = ("cases", "controls", "total")


def _figures(row: GridRow, with_invitations: bool) -> list[str]:
    answer = row.answer
    if isinstance(answer, Missing):
        return [terms.chance(answer)] * (4 + with_invitations)
    counts = [getattr(answer.groups, name) for name in _COUNTS] + [answer.invited.total] * with_invitations
    power = terms.chance(answer.true_power, answer.target)
    is_formula = isinstance(answer.true_power, Chance) and answer.true_power.basis == "formula"
    return [*map(count, counts), _("{power}, by formula").format(power=power) if is_formula else power]


def _directions(inputs: Inputs) -> str:
    if not design_of(inputs).has_margin(inputs):
        return _("At each odds ratio, the one-sided test looks in its direction.")
    return _(
        "The aim differs by row: an odds ratio above the margin is sized for a lower limit above it, and one "
        "below the margin for an upper limit below it."
    )


def grid_table(inputs: Inputs, rows: Sequence[GridRow], is_of_plan: bool = True) -> Table:
    names, design = [*rows[0].values], design_of(inputs)
    has_losses = any(design.losses(inputs))
    header = (
        *map(Inputs.label_of, names),
        *(_("Cases"), _("Controls"), _("Total"), *[_("To invite")] * has_losses, _("True power")),
    )
    kinds = [Inputs.number_field(name).kind for name in names]
    cells = tuple((*map(written, row.values.values(), kinds), *_figures(row, has_losses)) for row in rows)
    own = {name: inputs[name] for name in names}
    planned = [index for index, row in enumerate(rows) if row.values == own and is_of_plan]
    reason = next(
        (row.answer.reason for row in rows if isinstance(row.answer, Missing) and row.answer.reason), ""
    )
    is_approximate = any(isinstance(row.answer, Answer) and row.answer.study.is_discounted for row in rows)
    method = METHODS["woolf" if inputs.find == "precision" else design.method(inputs)]
    return Table(
        _("Sizes under other assumptions"),
        header,
        cells,
        terms.sentences(
            _("The sizes are by {method}, with the other assumptions unchanged.").format(
                method=method.uncited
            ),
            _("Bold marks the planned study.") if planned else "",
            _directions(inputs) if changes_direction(inputs, rows) else "",
            _("With R² or a design effect, true power is approximate.") if is_approximate else "",
            _("A dash marks a row with no answer. {reason}").format(reason=reason) if reason else "",
        ),
        0,
        whole_row(planned[0], len(header)) if planned else (),
    )


def key_of(name: str) -> str:
    """For scripts. In a result, `power` is that of the rounded sizes."""
    return "target_power" if name == "power" else name


def as_csv(rows: Sequence[GridRow]) -> str:
    """At full precision. It holds none of the researcher's text."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    columns = (*_COUNTS, "invite_cases", "invite_controls", "power", "true_power", "true_power_basis")
    writer.writerow([*map(key_of, rows[0].values), *columns])
    for row in rows:
        figures: list[object] = [""] * len(columns)
        if isinstance(answer := row.answer, Answer):
            true_power = astuple(answer.true_power) if isinstance(answer.true_power, Chance) else ("", "")
            counts = [getattr(answer.groups, name) for name in _COUNTS]
            figures = [*counts, answer.invited.cases, answer.invited.controls, answer.power, *true_power]
        writer.writerow([*map(plain, row.values.values()), *figures])
    return stream.getvalue()
