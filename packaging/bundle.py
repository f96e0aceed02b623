"""Builds the stand-alone program for this system in dist/. Run it as: python3 packaging/run.py bundle"""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

import PyInstaller.__main__
from standalone import BUILD, DIST, PACKAGING, TITLE, BuildError, archives, contents, libraries

LARGEST_MB = 100


def build() -> list[Path]:
    shutil.rmtree(BUILD, ignore_errors=True)
    BUILD.mkdir(parents=True)
    places = ["--distpath", str(DIST), "--workpath", str(BUILD)]
    PyInstaller.__main__.run(["--noconfirm", "--log-level=WARN", *places, str(PACKAGING / "ccplan.spec")])
    folder = DIST / (f"{TITLE}.app" if sys.platform == "darwin" else "ccplan")
    names = contents.listing(folder)
    contents.refuse_gpl_only(names)
    if sys.platform == "win32":
        return archives.for_windows(folder)
    if sys.platform == "darwin":
        return archives.for_macos(folder)
    files = [folder / name for name in names]
    libraries.require_complete(files)
    print(f"Needs {libraries.oldest_runtime(files)}, or later.")
    return archives.for_linux(folder)


def main() -> int:
    argparse.ArgumentParser(prog="run.py bundle", description=__doc__).parse_args()
    try:
        for archive in build():
            size = archive.stat().st_size / 1e6
            print(
                f"{archive}: {size:.1f} MB" + (f", over the aim of {LARGEST_MB}" if size > LARGEST_MB else "")
            )
    except (BuildError, subprocess.CalledProcessError) as error:
        print(f"bundle: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
