"""`ccplan grid`."""

import argparse
from typing import Any

import msgspec

from ccplan.cli.command import Commands, Output
from ccplan.cli.planning import add_planning_flags
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation import grid
from ccplan.plan.calculation.answer import Missing
from ccplan.plan.calculation.result import Result, result_of
from ccplan.plan.designs import in_its_words
from ccplan.plan.options import OPTIONS, grid_from
from ccplan.report.answer.grid_table import as_csv, grid_table, key_of
from ccplan.report.formats.plain import as_text


def register(commands: Commands) -> None:
    parser = commands.add("grid", _("a table of sizes, over lists for --p0, --or, --ratio and --power"), _run)
    parser.add_argument("--csv", action="store_true", help=_("print CSV, at full precision"))
    add_planning_flags(parser)


def _run(arguments: argparse.Namespace) -> Output:
    if arguments.csv and arguments.json:
        raise InputError("csv", _("Ask for this or for --json, not both."))
    inputs, cells = grid_from({name: getattr(arguments, name) for name in OPTIONS})
    with in_its_words(inputs):
        rows = grid.answered_rows(inputs, cells)
        if arguments.json:
            return Output({"rows": [_data(row) for row in rows]}, "")
        return Output(
            {},
            as_csv(rows).rstrip() if arguments.csv else as_text([grid_table(inputs, rows, is_of_plan=False)]),
        )


def _data(row: grid.GridRow) -> dict[str, Any]:
    given = {key_of(name): value for name, value in row.values.items()}
    if isinstance(row.answer, Missing):
        return dict.fromkeys(Result.__struct_fields__) | given | {"problem": row.answer.reason}
    return given | dict(msgspec.to_builtins(result_of(row.answer))) | {"problem": None}
