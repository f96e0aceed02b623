"""`ccplan self-test`."""

import argparse
from pathlib import Path

from ccplan.cli.command import Commands, Output
from ccplan.errors import InputError
from ccplan.files import write_atomically
from ccplan.i18n import _


def register(commands: Commands) -> None:
    parser = commands.add("self-test", _("check this installation against published results"), _run)
    parser.add_argument(
        "--report",
        metavar="FILE",
        type=Path,
        help=_("Where to write the report. Default: a dated file in this folder."),
    )


def _run(arguments: argparse.Namespace) -> Output:
    from ccplan.self_test import run_self_test

    test = run_self_test()
    path: Path | None = None
    try:
        write_atomically(target := arguments.report or Path(test.file_name), test.report().encode("utf-8"))
        path, where = target, _("The report is in {name}.").format(name=target)
    except InputError as error:
        if arguments.report:
            raise InputError("report", error.message) from None
        where = f"{error}\n\n{test.report()}"
    data = {
        "passed": not test.failures,
        "cases": len(test.outcomes),
        "failures": test.failures,
        "report": path and str(path),
    }
    return Output(data, f"{test.verdict}\n{where}", status=1 if test.failures else 0)
