"""The PyInstaller build. ccplan.spec only calls this, so that it is checked like other code."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis

from ccplan.version import __version__
from standalone import BUILD, DIST, NOTICES, PACKAGING, TITLE, contents, icons, libraries
from standalone.notices import notices


def _analyse() -> Any:
    analysis = Analysis(
        [str(contents.PACKAGE / "__main__.py")],
        pathex=[str(contents.PACKAGE.parent)],
        hiddenimports=contents.modules(),
        datas=contents.data_files(),
        runtime_hooks=[str(PACKAGING / "reader_hook.py")],
        excludes=contents.UNUSED_MODULES,
        # python-docx finds its footer through "parts/../templates", so that folder must exist.
        module_collection_mode={"docx.parts": "pyz+py"},
    )
    binaries = {
        name: source
        for name, source, kind in analysis.binaries
        if kind != "SYMLINK" and contents.is_used(name)
    }
    surplus = libraries.surplus(binaries) if sys.platform == "linux" else set()
    for entries in (analysis.binaries, analysis.datas):
        entries[:] = [entry for entry in entries if contents.is_used(entry[0]) and entry[0] not in surplus]
    return analysis


def _program(analysis: Any, code: Any, name: str, *, console: bool, icon: Path | None = None) -> Any:
    return EXE(
        code, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon and str(icon)
    )


def freeze() -> None:
    analysis = _analyse()
    shipped = [*analysis.scripts, *analysis.pure, *analysis.binaries, *analysis.datas]
    # A namespace package has "-" for its source.
    text = notices(source for _name, source, kind in shipped if kind != "SYMLINK" and source != "-")
    (BUILD / NOTICES).write_text(text, "utf-8")
    code = PYZ(analysis.pure)
    if sys.platform == "win32":
        # A windowed program has no standard output, and a console one opens a black window.
        icon = icons.write_ico(BUILD / "ccplan.ico")
        window = _program(analysis, code, TITLE, console=False, icon=icon)
        commands = _program(analysis, code, "ccplan", console=True, icon=icon)
        COLLECT(window, commands, analysis.binaries, analysis.datas, name="ccplan")
    elif sys.platform == "darwin":
        _freeze_app(analysis, code)
    else:
        program = _program(analysis, code, "ccplan", console=True)
        COLLECT(program, analysis.binaries, analysis.datas, name="ccplan")
        # Only Python's own files: strip damages the patched libraries in wheels.
        inside = DIST / "ccplan" / "_internal"
        own = [*inside.glob("libpython*"), *inside.glob("python3*/lib-dynload/*.so")]
        subprocess.run(["strip", "--strip-unneeded", *own], check=True)


def _freeze_app(analysis: Any, code: Any) -> None:
    from PyInstaller.building.osx import BUNDLE
    from PyInstaller.utils.osx import macosx_version_min

    # Qt asks for a later macOS than its wheel's name says.
    qt = next(
        source for name, source, kind in analysis.binaries if name.endswith("/QtCore") and kind == "BINARY"
    )
    oldest = ".".join(map(str, macosx_version_min(qt)))
    program = _program(analysis, code, "ccplan", console=False)
    # The notices go in now: a file added to the app later would break its signature.
    notice = [(NOTICES, str(BUILD / NOTICES), "DATA")]
    BUNDLE(
        COLLECT(program, analysis.binaries, analysis.datas, notice, name="ccplan"),
        name=f"{TITLE}.app",
        icon=str(icons.write_icns(BUILD / "ccplan.icns")),
        bundle_identifier="ccplan",
        version=__version__,
        info_plist={
            "LSMinimumSystemVersion": oldest,
            "NSPrincipalClass": "NSApplication",
            # Offered under Open With and on the Dock, without taking over every JSON file.
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Study plan",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Alternate",
                    "LSItemContentTypes": ["public.json"],
                }
            ],
        },
    )
