"""Turns the built folder into what a user is given, on each system."""

import os
import platform
import shutil
import subprocess
import sysconfig
import tarfile
from pathlib import Path, PureWindowsPath

from ccplan.version import __version__
from standalone import BUILD, DIST, NOTICES, PACKAGING, TITLE, BuildError
from standalone.contents import listing


def add_linux_installer(folder: Path) -> None:
    for script in ("install.sh", "uninstall.sh"):
        shutil.copyfile(PACKAGING / "linux" / script, folder / script)
        (folder / script).chmod(0o755)
    # The scripts copy and remove only these, whatever else a user has put in the folder.
    manifest = folder / "_internal" / "files.txt"
    manifest.touch()
    manifest.write_text("".join(f"{name}\n" for name in listing(folder)), "utf-8")


def _for_anyone(member: tarfile.TarInfo) -> tarfile.TarInfo:
    mode = 0o755 if member.mode & 0o100 else 0o644
    return member.replace(uid=0, gid=0, uname="", gname="", mode=mode, deep=False)


def for_linux(folder: Path) -> list[Path]:
    shutil.copy(BUILD / NOTICES, folder)
    add_linux_installer(folder)
    archive = DIST / f"ccplan-{__version__}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=6) as tar:
        tar.add(folder, f"ccplan-{__version__}", filter=_for_anyone)
    return [archive]


def removal_script(folder: Path) -> str:
    """NSIS lines that name each file, so that uninstalling leaves anything else alone."""
    files = [PureWindowsPath(name.replace("$", "$$")) for name in listing(folder)]
    folders = sorted({parent for file in files for parent in file.parents[:-1]}, reverse=True)
    lines = [f'Delete "$INSTDIR\\{file}"' for file in files]
    return "\n".join([*lines, *(f'RMDir "$INSTDIR\\{each}"' for each in folders), ""])


def compile_installer(folder: Path, icon: Path, installer: Path) -> None:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if not (makensis := shutil.which("makensis") or shutil.which("makensis", path=usual)):
        raise BuildError("The installer needs NSIS 3. Install it, and build again.")
    removal = icon.with_name("removal.nsh")
    removal.write_text(removal_script(folder), "utf-8-sig")
    values = {
        "VERSION": __version__,
        "FILES": folder / "*",
        "ICON": icon,
        "REMOVAL": removal,
        "OUT": installer,
    }
    defines = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([makensis, "-V2", "-WX", *defines, PACKAGING / "windows" / "installer.nsi"], check=True)


def for_windows(folder: Path) -> list[Path]:
    shutil.copy(BUILD / NOTICES, folder)
    stem = f"ccplan-{__version__}-windows-{sysconfig.get_platform().removeprefix('win-')}"
    archive = shutil.make_archive(str(DIST / stem), "zip", folder.parent, folder.name)
    installer = DIST / f"{stem}-setup.exe"
    compile_installer(folder, BUILD / "ccplan.ico", installer)
    return [Path(archive), installer]


def for_macos(app: Path) -> list[Path]:
    stage = BUILD / "image"
    subprocess.run(["ditto", app, stage / app.name], check=True)  # keeps the links and the signature
    shutil.copy(BUILD / NOTICES, stage)
    image = DIST / f"ccplan-{__version__}-macos-{platform.machine()}.dmg"
    create = ["hdiutil", "create", "-ov", "-fs", "HFS+", "-format", "ULMO", "-volname", TITLE]
    subprocess.run([*create, "-srcfolder", str(stage), str(image)], check=True)
    return [image]
