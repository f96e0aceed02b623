"""Makes .venv and keeps it in step with the pins, using the network only when they have changed."""

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

# A step's stamp holds this while the step runs, and the digest of its inputs once it has succeeded.
UNFINISHED = "unfinished"
PIP_INSTALL = ["-m", "pip", "install", "--no-deps", "--disable-pip-version-check"]


class SetupError(Exception):
    """Says what stopped the set-up and what to do."""


def say(message: str) -> None:
    # Standard output belongs to the program, which may be printing JSON.
    print(f"run.py: {message}", file=sys.stderr, flush=True)


def digest(*files: Path) -> str:
    return hashlib.sha256(b"\0".join(file.read_bytes() for file in files)).hexdigest()


def require_ensurepip() -> None:
    if importlib.util.find_spec("ensurepip") and importlib.util.find_spec("venv"):
        return
    remedy = "Install a complete Python and run this command with it."
    if sys.platform == "linux" and shutil.which("apt-get"):
        sudo = "sudo " if os.geteuid() else ""
        package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
        remedy = f"To install it, run: {sudo}apt-get update && {sudo}apt-get install {package}"
    raise SetupError(f"This Python lacks the part that makes virtual environments. {remedy}")


class Environment:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.folder = root / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")

    def prepare(self, pin_files: list[str]) -> None:
        if not self._works():
            self._create()
        for name in pin_files:
            self._install_pins(self.root / "packaging" / name)
        self._install_project()

    def variables(self) -> dict[str, str]:
        """The process environment, less what would let other packages stand in for the pinned ones."""
        foreign = {"PYTHONHOME", "PYTHONPATH", "PIP_TARGET", "PIP_PREFIX"}
        variables = {name: value for name, value in os.environ.items() if name not in foreign}
        variables["PATH"] = os.pathsep.join([str(self.python.parent), *os.get_exec_path()])
        variables["VIRTUAL_ENV"] = str(self.folder)
        variables["PIP_USER"] = "0"
        if sys.platform == "win32" and not str(self.root).isascii():
            # Older Pythons read the editable install's .pth file in the ANSI code page.
            variables["PYTHONPATH"] = str(self.root / "src")
        return variables

    def call(self, arguments: list[str], *, aside: bool = False) -> int:
        """Run this environment's Python in the checkout; `aside` keeps it off standard output."""
        return subprocess.call(
            [str(self.python), *arguments],
            cwd=self.root,
            env=self.variables(),
            stdout=sys.stderr if aside else None,
        )

    def _works(self) -> bool:
        """False too if the Python it was made from has since been removed or replaced."""
        if self._stamp("venv") == UNFINISHED:
            return False
        probe = "import pip, sys; sys.exit(sys.version_info < (3, 11) or sys.prefix == sys.base_prefix)"
        try:
            return subprocess.run([self.python, "-I", "-c", probe], capture_output=True).returncode == 0
        except OSError:
            return False

    def _create(self) -> None:
        require_ensurepip()
        import venv

        say(f"Making {self.folder}")
        venv.create(self.folder, clear=True, symlinks=sys.platform != "win32")
        self._set_stamp("venv", UNFINISHED)
        if self.call(["-m", "ensurepip", "--default-pip"], aside=True):
            raise SetupError(f"pip could not be put in {self.folder}; the cause is above.")
        self._set_stamp("venv", "done")

    def _install_pins(self, pins: Path) -> None:
        before, wanted = self._stamp(pins.stem), digest(pins)
        if before == wanted:
            return
        say(f"Installing the packages in {pins.name}. This needs the network, once.")
        self._set_stamp(pins.stem, UNFINISHED)
        install = [*PIP_INSTALL, "--only-binary=:all:", "--requirement", str(pins)]
        status = self.call(install, aside=True)
        if status == 0 and before == UNFINISHED:
            # pip takes a half-written package for an installed one, so write every file again.
            status = self.call([*install, "--ignore-installed"], aside=True)
        if status:
            raise SetupError(
                f"The packages in {pins.name} could not be installed; the cause is above. Check the "
                "network and the free disk space, then run the same command again. If pip found no "
                "matching version, there is none for this system or this Python: try Python 3.11 to 3.15."
            )
        self._set_stamp(pins.stem, wanted)

    def _install_project(self) -> None:
        # The editable install and the ccplan script hold the checkout's path, so a move renews them.
        wanted = f"{digest(self.root / 'pyproject.toml', self.root / 'src/ccplan/version.py')} {self.root!a}"
        before = self._stamp("project")
        if before == wanted:
            return
        say("Installing ccplan from this checkout.")
        self._set_stamp("project", UNFINISHED)
        install = [*PIP_INSTALL, "--quiet", "--no-index", "--no-build-isolation", "--editable", "."]
        if before == UNFINISHED:  # a half-written install cannot be uninstalled
            install.append("--ignore-installed")
        if self.call(install, aside=True):
            raise SetupError("ccplan could not be installed from this checkout; the cause is above.")
        self._set_stamp("project", wanted)

    def _stamp(self, step: str) -> str | None:
        try:
            # An empty stamp was cut short while it was being written.
            return (self.folder / f"{step}.stamp").read_text("ascii", "replace") or UNFINISHED
        except FileNotFoundError:
            return None

    def _set_stamp(self, step: str, text: str) -> None:
        (self.folder / f"{step}.stamp").write_text(text, "ascii")
