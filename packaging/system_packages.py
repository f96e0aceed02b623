"""Installs the Linux packages that Qt needs, where that is allowed. run.py runs this inside .venv.

With --require it fails, giving the command to run, if Qt still cannot draw text off screen.
"""

import ctypes
import os
import shutil
import subprocess
import sys

from environment import say

from ccplan.gui import display
from ccplan.gui.display import Manager, Need

FONT = Need("a font", "fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")
UNATTENDED: dict[Manager, list[str]] = {
    "apt-get": ["--yes", "--no-install-recommends"],
    "dnf": ["--assumeyes"],
    "pacman": ["--noconfirm"],
}


def has_font() -> bool:
    try:
        fontconfig = ctypes.CDLL("libfontconfig.so.1")
    except OSError:
        return False
    fontconfig.FcInitLoadConfigAndFonts.restype = ctypes.c_void_p
    fontconfig.FcConfigGetFonts.restype = ctypes.POINTER(ctypes.c_int)  # a font set begins with its count
    config = fontconfig.FcInitLoadConfigAndFonts()
    fonts = config and fontconfig.FcConfigGetFonts(ctypes.c_void_p(config), 0)
    return bool(fonts and fonts[0])


def absent() -> list[Need]:
    libraries = display.BASE + display.XCB + (display.WAYLAND if display.in_wayland_session() else ())
    return display.missing(libraries) + ([] if has_font() else [FONT])


def as_root() -> list[str] | None:
    """What to put before a command to run it as root, or None if that would need a password."""
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    if shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0:
        return ["sudo", "-n"]
    return None


def install(needs: list[Need]) -> None:
    manager = display.package_manager()
    if manager is None or (prefix := as_root()) is None:
        return
    command = [*display.install_command(manager, needs), *UNATTENDED[manager]]
    say(f"Installing what Qt needs from the system: {' '.join(command)}")
    if manager == "apt-get":
        # One dead source fails the update, yet the install may still work.
        subprocess.call([*prefix, "apt-get", "update"], stdin=subprocess.DEVNULL)
        command = ["env", "DEBIAN_FRONTEND=noninteractive", *command]
    subprocess.call([*prefix, *command], stdin=subprocess.DEVNULL)


def main(arguments: list[str]) -> int:
    if needs := absent():
        install(needs)
        needs = absent()
    if "--require" in arguments and needs:
        say(display.remedy(needs))
        return 1 if set(needs) & {*display.BASE, FONT} else 0
    if needs == [FONT]:  # the program checks for libraries only
        say(display.remedy(needs))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
