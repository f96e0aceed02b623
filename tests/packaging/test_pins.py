"""run.py installs the pins without resolving them, so each set must be complete by itself."""

import re
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
FILES = ["requirements.txt", "requirements-dev.txt", "requirements-bundle.txt"]
SYSTEMS = {"linux": ("Linux", "posix"), "darwin": ("Darwin", "posix"), "win32": ("Windows", "nt")}
PYTHONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]


def lines(name):
    text = (ROOT / "packaging" / name).read_text("utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]


def applies(requirement, markers):
    return requirement.marker is None or requirement.marker.evaluate(markers)


def pinned(files, markers=None):
    pins = [Requirement(line) for name in files for line in lines(name)]
    return {
        canonicalize_name(pin.name): next(iter(pin.specifier)).version
        for pin in pins
        if applies(pin, markers)
    }


def unmet(requirements, pins, markers=None):
    return [
        str(wanted)
        for wanted in map(Requirement, requirements)
        if applies(wanted, markers)
        and not ((version := pins.get(canonicalize_name(wanted.name))) and version in wanted.specifier)
    ]


@pytest.mark.parametrize("name", FILES)
def test_a_pin_is_a_name_and_a_version(name):
    form = re.compile(r'[\w.-]+==[\d.]+(; sys_platform == "\w+"|; python_version (<|>=) "3\.\d+")?')
    assert [line for line in lines(name) if not form.fullmatch(line)] == []


@pytest.mark.parametrize("python", PYTHONS)
def test_each_python_has_one_pin_of_each_package(python):
    pins = [Requirement(line) for name in FILES for line in lines(name)]
    names = [
        canonicalize_name(pin.name)
        for pin in pins
        if any(applies(pin, {"python_version": python, "sys_platform": system}) for system in SYSTEMS)
    ]
    assert sorted(names) == sorted({canonicalize_name(pin.name) for pin in pins})


def test_the_run_pins_meet_the_project_file():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    wanted = project["project"]["dependencies"] + project["build-system"]["requires"]
    assert unmet(wanted, pinned(FILES[:1])) == []


@pytest.mark.parametrize("files", [FILES[:1], FILES[:2]], ids=["run", "development"])
def test_what_the_pins_need_is_pinned_for_every_system(files):
    needs = [need for name in pinned(files) for need in metadata.requires(name) or []]
    # The needs are known only of the versions that are installed.
    alike = [python for python in PYTHONS if pinned(files, {"python_version": python}) == pinned(files)]
    assert alike
    for platform, (system, family) in SYSTEMS.items():
        for python in alike:
            markers = {
                "sys_platform": platform,
                "platform_system": system,
                "os_name": family,
                "python_version": python,
                "python_full_version": f"{python}.0",
                "extra": "",
            }
            assert unmet(needs, pinned(files, markers), markers) == [], markers
