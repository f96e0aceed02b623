"""The `ccplan` entry point."""

import io
import json
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from ccplan.errors import InputError
from ccplan.i18n import ENGLISH, Language, _, first_known, speaking

COMMANDS = (
    "size",
    "power",
    "detect",
    "controls",
    "grid",
    "new",
    "check",
    "export",
    "table",
    "analyse",
    "self-test",
)


def main(arguments: Sequence[str] | None = None) -> int:
    _prepare_output()
    words = list(sys.argv[1:] if arguments is None else arguments)
    is_window = not words or (len(words) == 1 and _is_plan(words[0]))
    with nullcontext() if is_window else speaking(_language_for(words)):
        return _run(words, is_window)


def _language_for(words: list[str]) -> Language:
    """What a script reads must not change with its user. A protocol is no such thing."""
    if {"--json", "--csv"} & {*words} and words[0] != "export":
        return ENGLISH
    wanted = next(filter(None, map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))), "")
    return first_known(wanted.split(":"))


def _run(words: list[str], is_window: bool) -> int:
    try:
        if is_window:
            from ccplan.gui.app import run_window

            return run_window(Path(words[0]) if words else None)
        return _run_command(words)
    except InputError as error:
        from ccplan.plan.options import flag_of

        flag = f"{flag_of(error.field)}: " if error.field else ""
        print(f"ccplan: {flag}{error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as with `| head`; Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _prepare_output() -> None:
    """Windows gives a pipe or a file an old code page, which lacks signs such as − and α."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if is_chosen else "utf-8", errors="backslashreplace")


def _is_plan(word: str) -> bool:
    """A mistyped command gets the list of commands, not a window."""
    return (
        word not in COMMANDS
        and not word.startswith("-")
        and (bool(Path(word).suffix) or os.path.isfile(word))  # noqa: PTH113 (Path’s may raise)
    )


def _run_command(words: list[str]) -> int:
    from ccplan.cli import analyse, grid, pilot, planning, plans, self_test
    from ccplan.cli.command import Commands, Parser
    from ccplan.version import __version__

    about = _("Plan a case-control study. With no command, or with a plan file, ccplan opens its window.")
    parser = Parser(prog="ccplan", description=about, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"ccplan {__version__}")
    commands = Commands(parser)
    for module in (planning, grid, plans, pilot, analyse, self_test):
        module.register(commands)
    arguments = parser.parse_args(words)
    output = arguments.run(arguments)
    print(json.dumps(output.data, indent=2, allow_nan=False) if arguments.json else output.text)
    return int(output.status)
