"""A user with a new home folder, whose name has spaces and accents."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from proof import PATIENCE, ProofError

NOBODY = 65534
# What the install scripts, and a menu, may count on.
_TOOLS = "cat chmod cp dirname gio grep gzip ln mkdir mktemp mv readlink rm rmdir sed sh sort tar tr xargs"


class User:
    def __init__(self, scratch: Path) -> None:
        self.home = scratch / "Zoë Ibáñez"
        self.home.mkdir(parents=True)
        self.settings = self.home / "settings"
        foreign = ("PYTHON", "QT_", "XDG_", "WAYLAND_", "DBUS_", "LD_", "VIRTUAL_ENV")
        self.variables = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
        self.variables |= {"HOME": str(self.home), "CCPLAN_HOME": str(self.settings)}
        self._prefix: list[str] = []

    def confine(self) -> None:
        """From now on: not root, no network, and nothing on the PATH but a few basic tools."""
        tools = self.home.with_name("tools")
        tools.mkdir()
        for name in _TOOLS.split():
            (tools / name).symlink_to(tool(name))
        self.variables = {name: self.variables[name] for name in ("HOME", "CCPLAN_HOME")}
        self.variables |= {"PATH": str(tools), "LANG": "C.UTF-8"}
        self._prefix = [tool("unshare"), "--net"]
        if sys.platform != "win32" and os.geteuid() == 0:
            self._prefix += [tool("setpriv"), f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
            os.chown(self.home, NOBODY, NOBODY)
        else:
            self._prefix.append("--map-current-user")

    def start(self, *command: str | Path) -> subprocess.Popen[bytes]:
        return subprocess.Popen([*self._prefix, *command], cwd=self.home, env=self.variables)

    def run(self, *command: str | Path) -> str:
        done = subprocess.run(
            [*self._prefix, *command],
            cwd=self.home,
            env=self.variables,
            capture_output=True,
            timeout=PATIENCE,
        )
        if done.returncode:
            said = (done.stdout + done.stderr).decode(errors="replace")
            raise ProofError(f"{' '.join(map(str, command))} ended with status {done.returncode}:\n{said}")
        return done.stdout.decode(errors="replace")


def tool(name: str) -> str:
    if found := shutil.which(name):
        return found
    raise ProofError(f"the proof needs {name}, which is not installed")
