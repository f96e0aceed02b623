"""Which of the builder's shared libraries a Linux bundle carries, and how old a system can run it."""

import re
import subprocess
from collections.abc import Iterable
from pathlib import Path

from ccplan.gui import display
from standalone import BuildError

# Every desktop has these, and a copy would clash with its drivers, fonts or newer libraries.
_FROM_THE_SYSTEM = re.compile(
    r"ld-linux|lib(c|m|dl|rt|util|pthread|gcc_s|stdc\+\+|z|zstd|EGL|GL|X11|X11-xcb|xcb|wayland-\w+"
    r"|dbus-1|fontconfig|freetype|glib-2\.0|gthread-2\.0)\.so"
)
# What Qt needs and a desktop may lack. libxkbcommon-x11 works only with its own libxkbcommon.
CARRIED = [need.name for need in display.BASE + display.XCB if not _FROM_THE_SYSTEM.match(need.name)]


def is_builders(source: str) -> bool:
    return bool(re.match(r"(/usr)?/lib(64)?/([\w-]+-linux-gnu/)?lib[^/]+$", source))


def headers(file: Path) -> str:
    """Empty for a file that is no program or library."""
    with file.open("rb") as stream:
        if stream.read(4) != b"\x7fELF":
            return ""
    return subprocess.run(["objdump", "-p", file], capture_output=True, text=True, check=True).stdout


def _needed(file: Path) -> set[str]:
    names = re.findall(r"^\s*NEEDED\s+(\S+)", headers(file), re.MULTILINE)
    return {name for name in names if not _FROM_THE_SYSTEM.match(name)}


def surplus(sources: dict[str, str]) -> set[str]:
    """The builder's libraries that only the system's own, or files that were left out, asked for."""
    spare = {name for name, source in sources.items() if is_builders(source) and "libpython" not in name}
    waiting = [name for name in sources if name not in spare]
    while waiting:
        wanted = _needed(Path(sources[waiting.pop()])) & spare
        spare -= wanted
        waiting += wanted
    return spare


def require_complete(files: list[Path]) -> None:
    wanted = set(CARRIED).union(*map(_needed, files))
    if absent := sorted(wanted - {file.name for file in files}):
        raise BuildError(f"The bundle lacks {', '.join(absent)}. Install them here, and build again.")


def oldest_runtime(files: Iterable[Path]) -> str:
    """The newest symbol versions that any file asks of the C and C++ libraries."""
    asked = "".join(headers(file).partition("Version References:")[2] for file in files)
    newest = []
    for family in ("GLIBC", "GLIBCXX"):
        if versions := re.findall(rf"\b{family}_(\d[\d.]*)", asked):
            newest.append(f"{family}_{max(versions, key=lambda text: [*map(int, text.split('.'))])}")
    return " and ".join(newest)
