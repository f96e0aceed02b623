"""The commands of run.py."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from environment import Environment, SetupError, say

ROOT = Path(__file__).resolve().parent.parent
RUN, DEVELOPMENT, BUNDLE = "requirements.txt", "requirements-dev.txt", "requirements-bundle.txt"

# Each tool: the pins it needs, and Python's arguments, with paths from the top of the checkout.
TOOLS = {
    "test": (DEVELOPMENT, ["-m", "pytest"]),
    "bench": (DEVELOPMENT, ["tests/benchmarks/run.py"]),
    "bundle": (BUNDLE, ["packaging/bundle.py"]),
}
# Not the tools' own scripts: those hold the path of .venv, and break when the checkout moves.
CHECKS = {
    "ruff check": ["-m", "ruff", "check", "."],
    "ruff format": ["-m", "ruff", "format", "--check", "."],
    "mypy": ["-m", "mypy", "--strict"],
    "lint-imports": ["-c", "from importlinter.cli import lint_imports_command; lint_imports_command()"],
}


def main(arguments: list[str]) -> int:
    try:
        return _dispatch(Environment(ROOT), arguments)
    except SetupError as error:
        say(str(error))
    except OSError as error:
        say(f"Set-up failed: {error}. Check that {ROOT} can be written to and that the disk has room.")
    except KeyboardInterrupt:
        say("Interrupted. Run the same command to carry on.")
        return 130
    return 1


def _dispatch(environment: Environment, arguments: list[str]) -> int:
    command = arguments[0] if arguments else ""
    if command == "lint":
        if arguments[1:]:
            raise SetupError("lint takes no arguments: it checks everything.")
        environment.prepare([RUN, DEVELOPMENT])
        return _lint(environment)
    if command in TOOLS:
        pins, tool = TOOLS[command]
        environment.prepare([RUN, pins])
        if status := _system_packages(environment, "--require"):
            return status
        os.chdir(ROOT)
        if command == "test":
            os.environ.setdefault("PYTHONUTF8", "1")  # or Windows reads the tests' files in its code page
        return _hand_over(environment, [*tool, *arguments[1:]])
    environment.prepare([RUN])
    # Most commands need no Qt, and those that do name what is missing themselves.
    _system_packages(environment)
    # -P: a stray random.py among the user's files must not be imported.
    return _hand_over(environment, ["-P", "-m", "ccplan", *arguments])


def _lint(environment: Environment) -> int:
    failed = []
    for name, check in CHECKS.items():
        print(f"== {name}", flush=True)
        if environment.call(check):
            failed.append(name)
    if failed:
        say(f"Failed: {', '.join(failed)}.")
    return 1 if failed else 0


def _system_packages(environment: Environment, *flags: str) -> int:
    if sys.platform != "linux":
        return 0
    return environment.call(["packaging/system_packages.py", *flags], aside=True)


def _hand_over(environment: Environment, arguments: list[str]) -> int:
    command = [str(environment.python), *arguments]
    if sys.platform != "win32":  # there, exec returns to the prompt at once and loses the status
        os.execve(command[0], command, environment.variables())
    with subprocess.Popen(command, env=environment.variables()) as child:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the child's to answer
        return child.wait()
