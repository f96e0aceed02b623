"""What every command shares: its parser, its output and how it names a bad input."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

from ccplan.errors import InputError
from ccplan.i18n import _


@dataclass(frozen=True)
class Output:
    data: dict[str, Any]  # printed for --json
    text: str
    status: int = 0


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError("", message)


class Commands:
    """The subcommands. Import what a command needs inside its `run`, so that start-up stays quick."""

    def __init__(self, parser: Parser) -> None:
        self._subparsers = parser.add_subparsers(title=_("commands"), metavar="COMMAND", required=True)

    def add(self, name: str, summary: str, run: Callable[[argparse.Namespace], Output]) -> Parser:
        parser = self._subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        parser.add_argument("--json", action="store_true", help=_("print one JSON object"))
        parser.set_defaults(run=run)
        return parser
