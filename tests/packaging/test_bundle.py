"""The choices and checks of the stand-alone build. packaging/prove.py tries the build itself."""

import ast
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import docx
import PySide6
import pytest
import python_calamine
from PySide6.QtGui import QImage
from standalone import BuildError, archives, contents, icons, libraries
from standalone.notices import notices

needs_elf = pytest.mark.skipif(sys.platform != "linux" or not shutil.which("objdump"), reason="needs objdump")
QT = Path(PySide6.__file__).parent / "Qt" / "lib"


def test_ccplan_imports_nothing_that_the_bundle_leaves_out():
    trees = [ast.parse(path.read_bytes()) for path in contents.PACKAGE.rglob("*.py")]
    imports = {
        ast.unparse(node)
        for tree in trees
        for node in ast.walk(tree)
        if isinstance(node, ast.Import | ast.ImportFrom) and getattr(node, "module", "") != "__future__"
    }
    assert any("scipy" in line for line in imports)
    blocked = f"import sys; sys.modules.update(dict.fromkeys({contents.UNUSED_MODULES}))"
    script = "\n".join([blocked, *sorted(imports)])
    done = subprocess.run([sys.executable, "-"], input=script, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    qt_modules = {line.split()[1].removeprefix("PySide6.Qt") for line in imports if " PySide6.Qt" in line}
    assert qt_modules <= contents.QT_LIBRARIES


def test_the_tabs_the_examples_and_the_manual_are_collected():
    assert {"ccplan.gui.tabs.size", "ccplan.gui.tabs.checklist"} < set(contents.modules())
    places = {f"{folder}/{Path(source).name}" for source, folder in contents.data_files()}
    assert {"ccplan/resources/manual/index.md", "ccplan/resources/examples/matched.json"} < places


@pytest.mark.parametrize(
    ("name", "is_used"),
    [
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        (r"PySide6\plugins\platforms\qwindows.dll", True),
        (r"PySide6\plugins\platforminputcontexts\qtvirtualkeyboardplugin.dll", False),
        (r"PySide6\Qt6Widgets.dll", True),
        (r"PySide6\QtWidgets.pyd", True),
        (r"PySide6\Qt6Network.dll", False),
        (r"PySide6\opengl32sw.dll", False),
        ("PySide6/Qt/lib/QtGui.framework/Versions/A/QtGui", True),
        ("PySide6/Qt/lib/QtQml.framework/Resources", False),
        ("QtQml", False),
        ("libQt6Qml.so.6", False),
        ("PySide6/QtCore.abi3.so", True),
        ("pyqtgraph/icons/auto.png", True),
    ],
)
def test_only_the_used_parts_of_qt_are_kept(name, is_used):
    assert contents.is_used(name) == is_used


@pytest.mark.parametrize(
    "name",
    [
        "_internal/libreadline.so.8",
        "_internal/python3.11/lib-dynload/readline.cpython-311-x86_64-linux-gnu.so",
        "_internal/PySide6/Qt/plugins/platforminputcontexts/libqtvirtualkeyboardplugin.so",
        "_internal/PySide6/Qt6VirtualKeyboard.dll",
    ],
)
def test_a_gpl_only_file_stops_the_build(name):
    with pytest.raises(BuildError) as refusal:
        contents.refuse_gpl_only(["_internal/libQt6Core.so.6", name])
    assert str(refusal.value).endswith(f": {name}")


@needs_elf
def test_a_missing_library_stops_the_build():
    with pytest.raises(BuildError, match=r"libicuuc.*libxcb-cursor") as refusal:
        libraries.require_complete([QT / "libQt6Core.so.6"])
    assert "libc.so" not in str(refusal.value)


@needs_elf
def test_the_oldest_glibc_is_read_from_the_files():
    assert libraries.oldest_runtime([QT / "libQt6Core.so.6"]).startswith("GLIBC_2.34 and GLIBCXX_3.4.")


def test_the_notices_hold_the_licences_of_what_ships_and_no_others():
    text = notices([PySide6.__file__, docx.__file__, python_calamine.__file__, ast.__file__])
    for words in [
        "GNU LESSER GENERAL PUBLIC LICENSE\n                       Version 3",
        "GNU GENERAL PUBLIC LICENSE\n                       Version 3",
        "PYTHON SOFTWARE FOUNDATION LICENSE",
        "Steve Canny",
        "  calamine ",
        "You may replace these libraries",
    ]:
        assert words in text
    assert "NumPy Developers" not in text


def test_a_file_of_unknown_origin_stops_the_build(tmp_path):
    with pytest.raises(BuildError, match=r"not known: .*libstray\.so"):
        notices([str(tmp_path / "libstray.so")])


def test_the_windows_icon_can_be_read(qapp, tmp_path):
    image = QImage(str(icons.write_ico(tmp_path / "ccplan.ico")))
    assert image.pixelColor(12, 12).name() == "#135c92"


def test_the_macos_icon_can_be_read(qapp, tmp_path):
    path = icons.write_icns(tmp_path / "ccplan.icns")
    assert struct.unpack(">4sI", path.read_bytes()[:8]) == (b"icns", path.stat().st_size)
    assert QImage(str(path)).pixelColor(24, 24).name() == "#135c92"


@pytest.fixture
def built(tmp_path):
    folder = tmp_path / "déjà built"
    (folder / "_internal" / "deep").mkdir(parents=True)
    for name in ("ccplan.exe", "_internal/deep/$1.dll"):
        (folder / name).write_text(name)
    return folder


def test_the_windows_uninstaller_names_each_file_and_empties_inner_folders_first(built):
    assert archives.removal_script(built).splitlines() == [
        r'Delete "$INSTDIR\_internal\deep\$$1.dll"',
        r'Delete "$INSTDIR\ccplan.exe"',
        r'RMDir "$INSTDIR\_internal\deep"',
        r'RMDir "$INSTDIR\_internal"',
    ]


@pytest.mark.skipif(not shutil.which("makensis"), reason="needs NSIS")
def test_the_windows_installer_compiles_and_asks_for_no_administrator(qapp, built, tmp_path):
    archives.compile_installer(built, icons.write_ico(tmp_path / "ccplan.ico"), tmp_path / "out.exe")
    assert b'level="asInvoker"' in (tmp_path / "out.exe").read_bytes()
