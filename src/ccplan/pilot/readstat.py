"""Runs pyreadstat in a process of its own: a damaged file can crash it, and the open plan with it."""

import io
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

FLAG = "--read-statistical-file"  # packaging/reader_hook.py answers to it in the stand-alone program
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Request:
    content: bytes
    reader: str  # a function of pyreadstat
    options: dict[str, object]
    most_rows: int
    most_columns: int
    most_cells: int


@dataclass(frozen=True)
class Variable:
    name: str
    values: list[Any]
    labels: dict[Any, str]
    missing: list[dict[str, Any]]  # each with "lo" and "hi"
    is_single: bool  # stored in single precision


@dataclass(frozen=True)
class Reply:
    """A file that is too large has its size, and no variables."""

    height: int = 0
    width: int = 0
    variables: tuple[Variable, ...] = ()
    fault: str = ""


def ask(request: Request, while_waiting: Callable[[], None]) -> Reply:
    """`while_waiting` may raise, to give up."""
    serving = ["-P", "-c", f"from {__name__} import serve; serve()"]
    command = [sys.executable, *([FLAG] if getattr(sys, "frozen", False) else serving)]
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        try:
            stream, process.stdin = process.stdin, None
            assert stream is not None
            with suppress(OSError), stream:  # if the process has ended, its status says so
                pickle.dump(request, stream)
            output = None
            while output is None:
                while_waiting()
                with suppress(subprocess.TimeoutExpired):
                    output = process.communicate(timeout=_POLL_SECONDS)[0]
        finally:
            process.kill()
    if process.returncode == 1:  # an error in Python, not a crash in the library
        raise RuntimeError("pyreadstat could not be started")
    reply: Reply = Reply(fault="crashed") if process.returncode else pickle.loads(output)
    return reply


def serve() -> None:
    # By number, because a program without a console has no sys.stdin.
    with open(0, "rb", closefd=False) as source, open(1, "wb", closefd=False) as sink:
        request: Request = pickle.load(source)
        import pyreadstat

        try:
            reply = _read(getattr(pyreadstat, request.reader), request)
        except Exception as error:  # bad bytes surface as errors of many classes
            reply = Reply(fault=f"{type(error).__name__}: {error}")
        pickle.dump(reply, sink)


def _read(reader: Callable[..., Any], request: Request) -> Reply:
    def read(**options: object) -> Any:
        return reader(io.BytesIO(request.content), output_format="dict", **request.options, **options)

    about = read(metadataonly=True)[1]
    height, width = about.number_rows or 0, len(about.column_names)
    most = min(request.most_rows, request.most_cells // max(width, 1))
    if height > most or width > request.most_columns:
        return Reply(height, width)
    table, about = read(row_limit=most + 1)  # some files do not state their length
    variables = tuple(
        Variable(
            name or "",
            values,
            about.variable_value_labels.get(name, {}),
            about.missing_ranges.get(name, []),
            about.readstat_variable_types.get(name) == "float",
        )
        for name, values in table.items()
    )
    found = max(map(len, table.values()), default=0)
    return Reply(found, width, variables) if found >= height else Reply(fault="rows are absent")
