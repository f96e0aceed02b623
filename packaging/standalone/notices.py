"""The third-party notices, made from the files that really ship. A file of unknown origin stops the build."""

import json
import os
import platform
import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from standalone import PACKAGING, ROOT, BuildError

TEXTS = PACKAGING / "licences"
_OWN = tuple(ROOT / folder for folder in ("src", "resources", "docs", "packaging", "build"))
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_MICROSOFT = re.compile(r"(vcruntime|msvcp|concrt)140.*\.dll", re.IGNORECASE)
# What a wheel leaves out, from licences/.
_QT = ["LGPL-3.0", "GPL-3.0", "Qt-components", "ICU", "Unicode-DFS-2016", "Unicode-3.0", "Apache-2.0"]
_SUPPLIED = {
    "PySide6_Essentials": _QT,
    "shiboken6": ["LGPL-3.0", "GPL-3.0"],
    "lxml": ["LGPL-2.1", "Zlib"],
    "numpy": ["LGPL-2.1"],
    "scipy": ["SciPy-components", "BSL-1.0", "LGPL-2.1"],
}


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace").strip()


def _section(title: str, *parts: str) -> str:
    return "\n\n".join([f"{'=' * 78}\n{title}\n{'=' * 78}", *parts])


def _crates(bill: Path) -> tuple[str, set[str]]:
    """The Rust libraries inside a wheel, from its bill of materials, and the licences that they name."""
    lines, licences = ["It includes these Rust libraries, each the copyright of its authors:"], set()
    for crate in json.loads(_read(bill))["components"]:
        if crate.get("scope") != "excluded":
            terms = " AND ".join(licence["expression"] for licence in crate["licenses"])
            licences |= set(re.findall(r"[\w.-]+", terms)) - {"AND", "OR", "WITH"}
            lines.append(f"  {crate['name']} {crate['version']}: {terms}. {crate.get('author', '')}".rstrip())
    return "\n".join(lines), licences


def _of_wheel(name: str) -> tuple[str, set[str]]:
    wheel = metadata.distribution(name)
    parts, supplied = [], set(_SUPPLIED.get(name, ()))
    for file in wheel.files or ():
        path = Path(str(file.locate()))
        if file.name.endswith(".cyclonedx.json"):
            crates, licences = _crates(path)
            parts.append(crates)
            supplied |= licences
        elif _LICENCE_FILE.match(file.name) and file.suffix not in (".py", ".pyc"):
            parts.append(f"--- {file}\n\n{_read(path)}")
    if not parts and not supplied:
        raise BuildError(f"{name} carries no licence text. Add one to {TEXTS}, and name it in notices.py.")
    if supplied:
        parts.insert(0, f"See also, at the end of this file: {', '.join(sorted(supplied))}.")
    return _section(f"{name} {wheel.version}", *parts), supplied


def _of_python() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (licence := Path(folder, "LICENSE.txt")).exists():
            included = _read(TEXTS / "Python-components.txt")
            return _section(f"Python {platform.python_version()}", _read(licence), included)
    raise BuildError("This Python has no LICENSE.txt. Build with one that has.")


def _debian_package(library: Path) -> str:
    # With a merged /usr, dpkg knows a file by only one of its two paths.
    real = str(library.resolve())
    try:
        found = subprocess.run(["dpkg-query", "-S", real, real.removeprefix("/usr")], capture_output=True)
    except FileNotFoundError:
        return ""
    return found.stdout.decode().partition(":")[0]


def _of_debian(package: str) -> str:
    text = _read(Path("/usr/share/doc", package, "copyright"))
    cited = sorted(set(re.findall(r"/usr/share/common-licenses/[\w.-]*\w", text)))
    return _section(package, text, *(f"--- {path}\n\n{_read(Path(path))}" for path in cited))


def _is_pythons(source: Path) -> bool:
    if source.name.startswith("libpython"):
        return True
    if {"site-packages", "dist-packages"} & set(source.parts):
        return False
    home = sysconfig.get_path("stdlib") if sys.base_prefix == "/usr" else sys.base_prefix
    return source.resolve().is_relative_to(Path(home).resolve())


def notices(sources: Iterable[str]) -> str:
    """`sources` says where each shipped file and module was taken from."""
    owners = {
        os.path.normcase(os.path.normpath(str(file.locate()))): name
        for wheel in metadata.distributions()
        if (name := wheel.name) != "ccplan"
        for file in wheel.files or ()
    }
    wheels, packages, unknown = set(), set(), []
    for source in map(Path, sources):
        if owner := owners.get(os.path.normcase(os.path.normpath(source))):
            wheels.add(owner)
        elif any(map(source.is_relative_to, _OWN)) or _is_pythons(source) or _MICROSOFT.match(source.name):
            continue
        elif package := _debian_package(source):
            packages.add(package)
        else:
            unknown.append(str(source))
    if unknown:
        raise BuildError(f"The licence of these files is not known: {', '.join(sorted(unknown))}")
    described = [_of_wheel(name) for name in sorted(wheels, key=str.lower)]
    supplied = sorted({name for _text, names in described for name in names})
    if absent := [name for name in supplied if not (TEXTS / f"{name}.txt").exists()]:
        raise BuildError(f"Add the text of {', '.join(absent)} to {TEXTS}.")
    sections = [
        _read(Path(__file__).with_name("notices.txt")).format(qt=metadata.version("PySide6_Essentials")),
        _of_python(),
        *(text for text, _names in described),
        *map(_of_debian, sorted(packages)),
        *(_section(name, _read(TEXTS / f"{name}.txt")) for name in supplied),
    ]
    return "\n\n\n".join(sections) + "\n"
