import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import PySide6
import pytest

from ccplan.errors import InputError
from ccplan.gui import display
from ccplan.gui.display import Need, require_display, require_qt_libraries

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the checks apply to Linux only")
needs_xcb = pytest.mark.skipif(
    sys.platform != "linux" or bool(display.missing(display.XCB)), reason="needs the xcb libraries"
)
needs_wayland = pytest.mark.skipif(
    sys.platform != "linux" or bool(display.missing(display.WAYLAND)), reason="needs the Wayland libraries"
)

ABSENT = (Need("libnot-here.so.1", "deb", "rpm", "arch"), Need("libnor-this.so.2", "deb", "rpm", "arch"))


@pytest.fixture(autouse=True)
def no_desktop(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="module")
def x_server():
    if not shutil.which("Xvfb"):
        pytest.skip("needs Xvfb")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


def refusal(check=require_display):
    try:
        check()
    except InputError as error:
        return error.message
    return None


@pytest.mark.parametrize("platform", ["", "xcb"])
def test_no_display(monkeypatch, platform):
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    monkeypatch.setattr(display, "XCB", ABSENT)  # installing these would not help
    assert refusal().startswith("There is no display")


@pytest.mark.parametrize("platform", ["offscreen", "offscreen:configfile=screens.json", "xcb;offscreen"])
def test_offscreen_needs_no_display(monkeypatch, platform):
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    monkeypatch.setattr(display, "XCB", ABSENT)
    assert refusal() is None


def test_other_systems_are_not_checked(monkeypatch):
    monkeypatch.setattr(display, "BASE", ABSENT)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        refusals = refusal(), refusal(require_qt_libraries)
    assert refusals == (None, None)


@needs_xcb
def test_a_display_that_makes_no_sense_is_named(monkeypatch):
    monkeypatch.setenv("DISPLAY", "nonsense")
    assert "“nonsense” named by DISPLAY cannot be opened" in refusal()


@needs_xcb
def test_a_screen_that_the_server_lacks_is_refused(monkeypatch, x_server):
    monkeypatch.setenv("DISPLAY", f"{x_server}.7")
    assert "cannot be opened" in refusal()


@needs_xcb
def test_qt_starts_on_a_display_that_passed(monkeypatch, x_server):
    monkeypatch.setenv("DISPLAY", x_server)
    code = (
        "from ccplan.gui.display import require_display; require_display()\n"
        "from PySide6.QtGui import QGuiApplication; print(QGuiApplication([]).platformName())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "xcb\n"


@needs_xcb
def test_a_dead_wayland_display_falls_back_to_x(monkeypatch, tmp_path, x_server):
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "gone"))
    monkeypatch.setenv("DISPLAY", x_server)
    assert refusal() is None


@needs_wayland
def test_wayland_needs_a_listener_but_nothing_of_x(monkeypatch):
    monkeypatch.setattr(display, "XCB", ABSENT)
    # Not tmp_path: the path of a socket must be short.
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        monkeypatch.setenv("WAYLAND_DISPLAY", f"{folder}/wayland")
        assert refusal().startswith("The Wayland display cannot be opened")
        listener.bind(f"{folder}/wayland")
        listener.listen()
        assert refusal() is None


@pytest.mark.parametrize(
    ("manager", "user", "ending"),
    [
        ("apt-get", 1000, "run: sudo apt-get update && sudo apt-get install deb"),
        ("apt-get", 0, "run: apt-get update && apt-get install deb"),
        ("dnf", 1000, "run: sudo dnf install rpm"),
        ("pacman", 1000, "run: sudo pacman -S --needed arch"),
        ("unknown", 1000, "Use its package manager to add them."),
    ],
)
def test_missing_libraries_are_named_with_the_command(monkeypatch, manager, user, ending):
    monkeypatch.setenv("DISPLAY", "nonsense")
    monkeypatch.setattr(display, "XCB", ABSENT)
    monkeypatch.setattr(shutil, "which", lambda name: name if name == manager else None)
    monkeypatch.setattr(os, "geteuid", lambda: user)
    message = refusal()
    assert ": libnot-here.so.1, libnor-this.so.2." in message
    assert message.endswith(ending)


def test_export_needs_the_base_libraries_only(monkeypatch):
    monkeypatch.setattr(display, "XCB", ABSENT)
    assert refusal(require_qt_libraries) is None
    monkeypatch.setattr(display, "BASE", ABSENT)
    assert "libnot-here.so.1" in refusal(require_qt_libraries)


def test_the_checks_load_neither_qt_nor_sockets():
    code = "import sys, ccplan.gui.display as d; d.require_qt_libraries(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"PySide6", "socket"} & set(loaded) == set()


@pytest.mark.skipif(not shutil.which("readelf"), reason="needs readelf")
@pytest.mark.parametrize(
    ("plugin", "table"), [("offscreen", ()), ("xcb", display.XCB), ("wayland", display.WAYLAND)]
)
def test_the_table_covers_what_qt_links_to(plugin, table):
    qt = Path(PySide6.__file__).parent / "Qt"
    pending = [qt / f"plugins/platforms/libq{plugin}.so", qt / "lib/libQt6Widgets.so.6"]
    seen, outside = set(), set()
    while pending:
        listing = subprocess.check_output(["readelf", "-d", pending.pop()], text=True)
        for name in set(re.findall(r"\(NEEDED\).*\[(.+)\]", listing)) - seen:
            seen.add(name)
            if (qt / "lib" / name).exists():
                pending.append(qt / "lib" / name)
            elif not re.match(r"ld-|lib(c|m|z|dl|rt|pthread|gcc_s|stdc\+\+)\.so", name):  # on every system
                outside.add(name)
    assert "libGL.so.1" in outside
    assert outside <= {need.name for need in display.BASE + table}
