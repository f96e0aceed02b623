"""What goes into the bundle, and what never may."""

import re
from collections.abc import Iterable
from pathlib import Path

from standalone import ROOT, BuildError

PACKAGE = ROOT / "src" / "ccplan"

# Reached only by code that ccplan never runs; a test imports all that ccplan does with these blocked.
UNUSED_MODULES = [
    *("readline", "curses", "tkinter", "sqlite3", "ssl", "_ssl", "_hashlib", "pydoc_data", "xmlrpc"),
    *("setuptools", "pkg_resources", "packaging", "pip", "PyInstaller", "pytest", "hypothesis", "mypy"),
    *("pandas", "pygments", "rich", "yaml", "tomlkit", "lxml.isoschematron", "lxml.objectify"),
    *("scipy.cluster", "scipy.datasets", "scipy.integrate", "scipy.interpolate", "scipy.io"),
    *("scipy.ndimage", "scipy.odr", "scipy.signal", "scipy.stats"),
    *("pyqtgraph.examples", "pyqtgraph.opengl"),
    *("PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtTest", "PySide6.QtUiTools"),
]
# All under the LGPL. pyqtgraph imports the OpenGL ones, though ccplan draws without them.
QT_LIBRARIES = {"Core", "DBus", "Gui", "OpenGL", "OpenGLWidgets", "Svg", "WaylandClient", "Widgets", "XcbQpa"}
QT_PLUGINS = {
    *("qxcb", "qwayland", "qwindows", "qcocoa", "qoffscreen", "qsvg", "qsvgicon", "qxdgdesktopportal"),
    *("xdg-shell", "adwaita", "bradient"),  # a window and its frame on Wayland
    *("composeplatforminputcontextplugin", "ibusplatforminputcontextplugin"),  # typing accents and scripts
}
_UNUSED_FILES = re.compile(
    r"^pyqtgraph/(colors/maps|icons/peegee)/|\.(pyi|qm|ui)$|(^|/)opengl32sw\.dll$"
    r"|(^|/)(api-ms-win-[^/]*|ucrtbase)\.dll$"  # part of Windows 10
    r"|\.dist-info/(direct_url\.json|RECORD)$"  # these name folders on the builder's machine
)
_GPL_ONLY = re.compile(
    r"virtualkeyboard|(^|/)(lib)?readline[.\d]|(^|/)(lib|_)gdbm|qt6?(lottie|quicktimeline|waylandcompositor)",
    re.IGNORECASE,
)


def modules() -> list[str]:
    """Every ccplan module: the window imports its tabs by name, which PyInstaller cannot follow."""
    paths = (path.relative_to(PACKAGE.parent).with_suffix("") for path in PACKAGE.rglob("*.py"))
    return sorted(".".join(path.parts).removesuffix(".__init__") for path in paths if path.stem != "__main__")


def data_files() -> list[tuple[str, str]]:
    """Each file, and its folder in the bundle."""
    places = {ROOT / "resources": Path("ccplan/resources"), ROOT / "docs": Path("ccplan/resources/manual")}
    return [
        (str(path), (place / path.parent.relative_to(folder)).as_posix())
        for folder, place in places.items()
        for path in sorted(folder.rglob("*"))
        if path.is_file()
    ]


def is_used(name: str) -> bool:
    """`name` is a file's place in the bundle."""
    name = name.replace("\\", "/")
    if plugin := re.fullmatch(r"PySide6/(?:Qt/)?plugins/[^/]+/(?:lib)?([^/.]+)\.\w+", name):
        return plugin[1] in QT_PLUGINS
    if library := re.search(r"(?:^|/)(?:lib)?Qt6?([A-Z]\w+)(?:\.(?:so|dll|framework)|$)", name):
        return library[1] in QT_LIBRARIES
    if words := re.search(r"/translations/qtbase_(\w+)\.qm$", name):  # Qt's own dialogs
        return any((ROOT / "resources" / "locale").glob(f"{words[1].replace('_', '[-_]')}.json"))
    return not _UNUSED_FILES.search(name)


def refuse_gpl_only(names: Iterable[str]) -> None:
    if found := sorted(name for name in names if _GPL_ONLY.search(name)):
        raise BuildError(f"These are under the GPL only, and must be left out: {', '.join(found)}")


def listing(folder: Path) -> list[str]:
    """The files and links below `folder`."""
    paths = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted(path.relative_to(folder).as_posix() for path in paths)
