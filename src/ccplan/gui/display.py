"""Says in plain words why Qt could not start on Linux, where Qt itself would abort.

Call these checks before importing QtGui or QtWidgets: the import already needs the libraries.
"""

import ctypes
import os
import shutil
import sys
from collections.abc import Iterable
from typing import Literal, NamedTuple

from ccplan.errors import InputError
from ccplan.i18n import _

Manager = Literal["apt-get", "dnf", "pacman"]
INSTALL: dict[Manager, tuple[str, ...]] = {
    "apt-get": ("apt-get", "install"),
    "dnf": ("dnf", "install"),
    "pacman": ("pacman", "-S", "--needed"),
}


class Need(NamedTuple):
    """Something the system must supply, and the package that holds it in each family of distributions."""

    name: str
    debian: str
    fedora: str
    arch: str

    def package(self, manager: Manager) -> str:
        return {"apt-get": self.debian, "dnf": self.fedora, "pacman": self.arch}[manager]


# What the PySide6 wheels link to and do not carry, as `readelf -d` lists it.
BASE = (
    Need("libEGL.so.1", "libegl1", "libglvnd-egl", "libglvnd"),
    Need("libGL.so.1", "libgl1", "libglvnd-glx", "libglvnd"),
    Need("libX11.so.6", "libx11-6", "libX11", "libx11"),
    Need("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus"),
    Need("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig"),
    Need("libfreetype.so.6", "libfreetype6", "freetype", "freetype2"),
    Need("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2"),
    Need("libgthread-2.0.so.0", "libglib2.0-0", "glib2", "glib2"),
    Need("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    Need("libzstd.so.1", "libzstd1", "libzstd", "zstd"),
)
XCB = (
    Need("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb", "libx11"),
    Need("libxcb.so.1", "libxcb1", "libxcb", "libxcb"),
    Need("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    Need("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    Need("libxcb-image.so.0", "libxcb-image0", "xcb-util-image", "xcb-util-image"),
    Need("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    Need("libxcb-randr.so.0", "libxcb-randr0", "libxcb", "libxcb"),
    Need("libxcb-render.so.0", "libxcb-render0", "libxcb", "libxcb"),
    Need("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    Need("libxcb-shape.so.0", "libxcb-shape0", "libxcb", "libxcb"),
    Need("libxcb-shm.so.0", "libxcb-shm0", "libxcb", "libxcb"),
    Need("libxcb-sync.so.1", "libxcb-sync1", "libxcb", "libxcb"),
    Need("libxcb-util.so.1", "libxcb-util1", "xcb-util", "xcb-util"),
    Need("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb", "libxcb"),
    Need("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb", "libxcb"),
    Need("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
)
WAYLAND = (
    Need("libwayland-client.so.0", "libwayland-client0", "libwayland-client", "wayland"),
    Need("libwayland-cursor.so.0", "libwayland-cursor0", "libwayland-cursor", "wayland"),
)


def require_qt_libraries() -> None:
    """Refuse if Qt cannot draw even off screen."""
    if sys.platform == "linux" and (absent := missing(BASE)):
        raise InputError("", remedy(absent))


def require_display() -> None:
    """Refuse unless one of the platform plugins that Qt will try can start."""
    if sys.platform != "linux":
        return
    problems = []
    for platform in _platforms():
        if problem := _problem(platform):
            problems.append(problem)
        else:
            return
    if problems:
        raise InputError("", " ".join(dict.fromkeys(problems)))
    raise InputError(
        "",
        _(
            "There is no display to open the window on. Start ccplan from a desktop, or connect with "
            "“ssh -X”; “ccplan --help” lists the commands that need no display."
        ),
    )


def missing(libraries: Iterable[Need]) -> list[Need]:
    # Loading them is no extra work: Qt is about to load the same ones.
    absent = []
    for library in libraries:
        try:
            ctypes.CDLL(library.name)
        except OSError:
            absent.append(library)
    return absent


def package_manager() -> Manager | None:
    return next((manager for manager in INSTALL if shutil.which(manager)), None)


def install_command(manager: Manager, needs: Iterable[Need]) -> list[str]:
    return [*INSTALL[manager], *dict.fromkeys(need.package(manager) for need in needs)]


def remedy(absent: list[Need]) -> str:
    names = ", ".join(need.name for need in absent)
    manager = package_manager()
    if manager is None:
        return _(
            "This system lacks what ccplan needs for drawing: {names}. Use its package manager to add them."
        ).format(names=names)
    sudo = "" if sys.platform != "win32" and os.geteuid() == 0 else "sudo "
    command = sudo + " ".join(install_command(manager, absent))
    if manager == "apt-get":  # a new system has no package lists yet
        command = f"{sudo}apt-get update && {command}"
    return _("This system lacks what ccplan needs for drawing: {names}. To install, run: {command}").format(
        names=names, command=command
    )


def in_wayland_session() -> bool:
    return bool(os.environ.get("WAYLAND_DISPLAY")) or os.environ.get("XDG_SESSION_TYPE") == "wayland"


def _platforms() -> list[str]:
    """The plugins that Qt will try, in its order, less those with no display to try."""
    asked = os.environ.get("QT_QPA_PLATFORM") or ("wayland;xcb" if in_wayland_session() else "xcb")
    names = [entry.partition(":")[0].lower() for entry in asked.split(";") if entry]
    return [name for name in names if name != "xcb" or os.environ.get("DISPLAY")]


def _problem(platform: str) -> str:
    wayland = platform.startswith("wayland")
    if absent := missing(BASE + (XCB if platform == "xcb" else WAYLAND if wayland else ())):
        return remedy(absent)
    if platform == "xcb" and not _x_answers():
        return _(
            "The display “{name}” named by DISPLAY cannot be opened. Start ccplan from a desktop, "
            "as the user who is logged in to it, or connect again with “ssh -X”."
        ).format(name=os.environ["DISPLAY"])
    if wayland and not _wayland_answers():
        return _(
            "The Wayland display cannot be opened. Start ccplan from a desktop, "
            "as the user who is logged in to it."
        )
    return ""


def _x_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    screen = ctypes.c_int()  # asking for it makes xcb check that the screen exists
    # Never closed: an X server resets when its last client leaves, and would turn Qt away meanwhile.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, ctypes.byref(screen)))
    return not xcb.xcb_connection_has_error(connection)


def _wayland_answers() -> bool:
    if os.environ.get("WAYLAND_SOCKET"):  # an inherited connection, which a trial would use up
        return True
    client = ctypes.CDLL("libwayland-client.so.0")
    client.wl_display_connect.restype = ctypes.c_void_p
    connection = client.wl_display_connect(None)
    if connection:
        client.wl_display_disconnect(ctypes.c_void_p(connection))
    return bool(connection)
