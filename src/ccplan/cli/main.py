"""The `ccplan` entry point."""

import io
import json
import sys
from collections.abc import Sequence

from ccplan.cli import pilot
from ccplan.cli.command import Commands, Parser, flag_of
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.version import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # old Windows code pages lack some signs
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        flag = f"{flag_of(error.field)}: " if error.field else ""
        print(f"ccplan: {flag}{error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _run(arguments: list[str]) -> int:
    parser = Parser(
        prog="ccplan",
        description=_("Plan a case-control study. With no command, or with a plan file, it opens the window."),
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"ccplan {__version__}")
    commands = Commands(parser)
    for module in (pilot,):
        module.register(commands)
    options = parser.parse_args(arguments)
    output = options.run(options)
    print(json.dumps(output.data, indent=2, allow_nan=False) if options.json else output.text)
    return int(output.status)
