import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    (path,) = WheelBuilder(str(ROOT)).build(
        directory=str(tmp_path_factory.mktemp("wheel")), versions=["standard"]
    )
    with zipfile.ZipFile(path) as archive:
        yield archive


def files_in(folder, prefix):
    paths = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {f"{prefix}/{path.relative_to(folder).as_posix()}" for path in paths}


def test_the_wheel_holds_the_package_and_the_manual_and_nothing_else(wheel):
    shipped = {name for name in wheel.namelist() if ".dist-info/" not in name}
    manual = files_in(ROOT / "docs", "ccplan/resources/manual")
    resources = files_in(ROOT / "resources", "ccplan/resources")
    assert shipped == files_in(ROOT / "src" / "ccplan", "ccplan") | resources | manual
    assert {
        f"ccplan/resources/{name}" for name in ("icon.svg", "examples/matched.json", "manual/index.md")
    } < shipped


def test_the_wheel_installs_the_command(wheel):
    (name,) = (name for name in wheel.namelist() if name.endswith("entry_points.txt"))
    assert "ccplan = ccplan.cli.main:main" in wheel.read(name).decode()


def test_an_installed_wheel_finds_its_own_resources(wheel, tmp_path):
    wheel.extractall(site := tmp_path / "site")
    code = "from ccplan.shipped import *; print(FOLDER, CHECKLIST.is_file(), (MANUAL / 'index.md').is_file())"
    done = subprocess.run([sys.executable, "-c", code], cwd=site, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == f"{site / 'ccplan' / 'resources'} True True"
