"""Installing Qt's system packages, against package managers that only note what they are asked."""

import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ccplan.gui import display

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")

PACKAGING = Path(__file__).parents[2] / "packaging"
ABSENT = display.Need("libnot-here.so.9", "deb-name", "rpm-name", "arch-name")


@pytest.fixture
def packages(monkeypatch):
    monkeypatch.syspath_prepend(PACKAGING)
    module = importlib.import_module("system_packages")
    monkeypatch.setattr(module, "has_font", lambda: True)
    monkeypatch.setattr(display, "BASE", (ABSENT,))
    monkeypatch.setattr(display, "XCB", ())
    monkeypatch.setattr(display, "WAYLAND", ())
    return module


@pytest.fixture
def machine(monkeypatch, tmp_path):
    """Leaves only the given programs on PATH, and returns a reader of the calls they received."""
    log = tmp_path / "log"
    log.touch()
    (tmp_path / "env").symlink_to(shutil.which("env"))
    monkeypatch.setenv("PATH", str(tmp_path))

    def make(user, statuses):
        monkeypatch.setattr(os, "geteuid", lambda: user)
        for name, status in statuses.items():
            (tmp_path / name).write_text(f'#!/bin/sh\necho "{name} $*" >> "{log}"\nexit {status}\n')
            (tmp_path / name).chmod(0o755)
        return lambda: log.read_text().splitlines()

    return make


@pytest.mark.parametrize(
    ("manager", "expected"),
    [
        ("apt-get", ["apt-get update", "apt-get install deb-name --yes --no-install-recommends"]),
        ("dnf", ["dnf install rpm-name --assumeyes"]),
        ("pacman", ["pacman -S --needed arch-name --noconfirm"]),
    ],
)
def test_root_installs_what_is_missing(packages, machine, manager, expected):
    calls = machine(0, {manager: 0})
    packages.main([])
    assert calls() == expected


def test_sudo_is_used_only_without_a_password(packages, machine):
    calls = machine(1000, {"dnf": 0, "sudo": 0})
    packages.main([])
    assert calls() == ["sudo -n true", "sudo -n dnf install rpm-name --assumeyes"]


def test_otherwise_the_command_is_named(packages, machine, capsys):
    calls = machine(1000, {"dnf": 0, "sudo": 1})
    assert packages.main(["--require"]) == 1
    assert calls() == ["sudo -n true"]
    assert capsys.readouterr().err.endswith("run: sudo dnf install rpm-name\n")


def test_the_command_line_is_not_nagged_about_libraries(packages, machine, capsys):
    machine(1000, {"dnf": 0})
    assert packages.main([]) == 0
    assert capsys.readouterr().err == ""


def test_tests_can_do_without_the_window_libraries(packages, machine, monkeypatch):
    machine(1000, {"dnf": 0})
    monkeypatch.setattr(display, "BASE", ())
    monkeypatch.setattr(display, "XCB", (ABSENT,))
    assert packages.main(["--require"]) == 0


def test_a_missing_font_is_named(packages, machine, monkeypatch, capsys):
    machine(1000, {"apt-get": 0})
    monkeypatch.setattr(display, "BASE", ())
    monkeypatch.setattr(packages, "has_font", lambda: False)
    assert (packages.main([]), packages.main(["--require"])) == (0, 1)
    assert capsys.readouterr().err.count("sudo apt-get install fonts-dejavu-core") == 2


def test_nothing_runs_when_nothing_is_missing(packages, machine, monkeypatch):
    calls = machine(0, {"apt-get": 0})
    monkeypatch.setattr(display, "BASE", ())
    assert packages.main(["--require"]) == 0
    assert calls() == []


def test_fonts_are_counted_by_fontconfig(tmp_path):
    def has_font(**variables):
        command = [sys.executable, "-c", "import system_packages; print(system_packages.has_font())"]
        return subprocess.check_output(command, cwd=PACKAGING, env=os.environ | variables, text=True).strip()

    empty = tmp_path / "fonts.conf"
    empty.write_text(f"<fontconfig><dir>{tmp_path}</dir><cachedir>{tmp_path}</cachedir></fontconfig>")
    assert (has_font(), has_font(FONTCONFIG_FILE=str(empty))) == ("True", "False")
