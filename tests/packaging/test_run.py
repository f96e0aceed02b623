"""run.py with the real venv and pip, on a miniature checkout whose wheels come from a folder."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import os, zipfile
def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    name = "ccplan-1-py3-none-any.whl"
    with zipfile.ZipFile(os.path.join(wheel_directory, name), "w") as wheel:
        wheel.writestr("ccplan.pth", os.path.abspath("src"))
        wheel.writestr("ccplan-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: ccplan\\nVersion: 1\\n")
        wheel.writestr("ccplan-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\n")
        wheel.writestr("ccplan-1.dist-info/RECORD", "")
    return name
"""
# Stands in for every program and tool: says how it was called, and fails when told to.
REPORTER = """
import json, os, sys, pinned
print(json.dumps(dict(file=__file__, arguments=sys.argv[1:], cwd=os.getcwd(), pinned=pinned.VERSION)))
sys.exit(3 if os.environ.get("FAIL", "?") in [*sys.argv, __package__] else 0)
"""


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def make_wheel(folder, name, version, files):
    info = f"{name}-{version}.dist-info"
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        for path, text in files.items():
            wheel.writestr(path, text)
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", "".join(f"{path},,\n" for path in files))


@dataclass
class Checkout:
    root: Path
    wheels: Path

    def run(self, *arguments, online=False, cwd=None, **variables):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
        pip = {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1"}
        if online:
            pip["PIP_FIND_LINKS"] = self.wheels.as_uri()
        return subprocess.run(
            [sys.executable, self.root / "packaging/run.py", *arguments],
            cwd=cwd or self.root,
            env=inherited | pip | variables,
            capture_output=True,
            text=True,
        )

    def report(self, *arguments, **options):
        result = self.run(*arguments, **options)
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)

    def copy(self, target):
        shutil.copytree(self.root, target, symlinks=True)
        return Checkout(target, self.wheels)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    wheels, root = tmp_path_factory.mktemp("wheels"), tmp_path_factory.mktemp("a checkout")
    for version in (1, 2):
        make_wheel(wheels, "pinned", version, {"pinned.py": f"VERSION = {version}"})
    tools = {f"{name}/__main__.py": REPORTER for name in ("pytest", "ruff", "mypy")}
    linter = "import os, sys\ndef lint_imports_command(): sys.exit(os.environ.get('FAIL') == 'imports')"
    make_wheel(wheels, "tools", 1, tools | {"importlinter/cli.py": linter})
    make_wheel(wheels, "freezer", 1, {"freezer.py": ""})
    for name in ("packaging/run.py", "packaging/launcher.py", "packaging/environment.py", ".ci/run"):
        write(root / name, (ROOT / name).read_text("utf-8"))
    for name, text in {
        "pyproject.toml": PYPROJECT,
        "backend.py": BACKEND,
        "src/ccplan/version.py": "",
        "src/ccplan/__main__.py": REPORTER,
        "tests/benchmarks/run.py": REPORTER,
        "packaging/bundle.py": "import freezer" + REPORTER,
        "packaging/system_packages.py": "import os, sys\nsys.exit(os.environ.get('FAIL') == 'system')",
        "packaging/requirements.txt": "pinned==1",
        "packaging/requirements-dev.txt": "tools==1",
        "packaging/requirements-bundle.txt": "freezer==1",
    }.items():
        write(root / name, text)
    checkout = Checkout(root, wheels)
    # Parsing the report also shows that the first install keeps off standard output.
    assert checkout.report("test", online=True)["pinned"] == 1
    return checkout


@pytest.fixture
def moved(installed, tmp_path):
    return installed.copy(tmp_path / "moved")


def test_the_second_run_installs_nothing(installed):
    result = installed.run()
    assert (result.returncode, result.stderr) == (0, "")


def test_the_program_gets_its_arguments_and_the_users_folder_but_not_modules_from_it(installed, tmp_path):
    write(tmp_path / "pinned.py", "VERSION = 'stray'")
    report = installed.report("check", "my plan.json", cwd=tmp_path, PYTHONPATH=str(tmp_path))
    assert report["arguments"] == ["check", "my plan.json"]
    assert tmp_path.samefile(report["cwd"])
    assert report["pinned"] == 1


@pytest.mark.parametrize(
    ("command", "file"),
    [("test", "pytest/__main__.py"), ("bench", "benchmarks/run.py"), ("bundle", "packaging/bundle.py")],
)
def test_tools_run_from_the_top_of_the_checkout(installed, tmp_path, command, file):
    report = installed.report(command, "-x", cwd=tmp_path, online=True)
    assert Path(report["file"]).match(file)
    assert report["arguments"] == ["-x"]
    assert installed.root.samefile(report["cwd"])


@pytest.mark.parametrize("command", ["size", "test"])
def test_the_status_is_passed_back(installed, command):
    assert installed.run(command, "bad", FAIL="bad").returncode == 3


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system packages")
def test_missing_system_packages_stop_the_tests_but_not_the_command_line(installed):
    stopped = installed.run("test", FAIL="system")
    assert (stopped.returncode, stopped.stdout) == (1, "")
    assert installed.report("size", FAIL="system")["arguments"] == ["size"]


@pytest.mark.parametrize(
    ("trigger", "check"),
    [("check", "ruff check"), ("format", "ruff format"), ("mypy", "mypy"), ("imports", "lint-imports")],
)
def test_lint_runs_every_check_and_names_the_one_that_failed(installed, trigger, check):
    result = installed.run("lint", FAIL=trigger)
    assert result.returncode == 1
    assert result.stdout.count("== ") == 4
    assert f"Failed: {check}." in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs bash")
@pytest.mark.parametrize(("trigger", "status"), [("nothing", 0), ("mypy", 1), ("pytest", 1)])
def test_ci_fails_if_either_the_checks_or_the_tests_do(installed, trigger, status):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    variables = os.environ | {"FAIL": trigger, "PATH": path, "PIP_NO_INDEX": "1"}
    result = subprocess.run(["bash", installed.root / ".ci/run"], env=variables, capture_output=True)
    assert result.returncode == status
    assert b"mypy/__main__" in result.stdout
    assert b"pytest/__main__" in result.stdout


def test_a_moved_checkout_runs_its_own_source_with_no_network(moved):
    assert Path(moved.report()["file"]).samefile(moved.root / "src/ccplan/__main__.py")


def test_a_changed_pin_is_refused_offline_and_installed_later(moved):
    write(moved.root / "packaging/requirements.txt", "pinned==2")
    refused = moved.run()
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "Check the network" in refused.stderr
    assert "Traceback" not in refused.stderr
    assert moved.report(online=True)["pinned"] == 2


def test_failing_to_fetch_the_test_tools_leaves_the_program_working(moved):
    write(moved.root / "packaging/requirements-dev.txt", "tools==2")
    assert moved.run("test").returncode == 1
    assert moved.report()["pinned"] == 1


def test_a_package_left_half_written_is_repaired(moved):
    next(moved.root.glob(".venv/**/pinned.py")).unlink()
    next(moved.root.glob(".venv/**/pinned-1.dist-info/RECORD")).unlink()
    write(moved.root / ".venv/requirements.stamp", "unfinished")
    assert moved.report(online=True)["pinned"] == 1


def test_an_environment_whose_python_is_gone_is_made_again(moved):
    for python in [*moved.root.glob(".venv/bin/python*"), *moved.root.glob(".venv/Scripts/python*")]:
        python.unlink()
    assert moved.report(online=True)["pinned"] == 1


def run_after(preamble, folder):
    for name in ("run.py", "launcher.py", "environment.py"):
        write(folder / "packaging" / name, (ROOT / "packaging" / name).read_text("utf-8"))
    code = f"import runpy, shutil, sys; {preamble}; runpy.run_path('run.py', run_name='__main__')"
    return subprocess.run(
        [sys.executable, "-c", code], cwd=folder / "packaging", capture_output=True, text=True
    )


def test_an_old_python_gets_a_plain_message(tmp_path):
    result = run_after("sys.version_info = (3, 10, 4); sys.version = '3.10.4 (main)'", tmp_path)
    assert result.returncode == 1
    assert result.stderr.startswith("ccplan needs Python 3.11 or later, and this is Python 3.10.4.")


@pytest.mark.skipif(sys.platform != "linux", reason="Debian's packaging")
def test_debians_missing_venv_package_is_named(tmp_path):
    result = run_after("sys.modules['ensurepip'] = None; shutil.which = lambda name: name", tmp_path)
    assert result.returncode == 1
    assert result.stderr.endswith(f"apt-get install python3.{sys.version_info.minor}-venv\n")
    assert not (tmp_path / ".venv").exists()
