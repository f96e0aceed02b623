"""install.sh and uninstall.sh, on a miniature bundle."""

import shutil
import subprocess
import sys

import pytest
from standalone.archives import add_linux_installer
from standalone.contents import listing

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the scripts are for Linux")
ENTRY = ".local/share/applications/ccplan.desktop"


@pytest.fixture
def home(tmp_path, monkeypatch):
    folder = tmp_path / "Zoë d'Été"
    folder.mkdir()
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    return folder


@pytest.fixture
def target(home):
    return home / ".local/opt/ccplan"


@pytest.fixture
def release(tmp_path):
    def unpack(version, status=0):
        folder = tmp_path / f"à installer {version}"
        (folder / "_internal" / f"only in {version}" / "deep").mkdir(parents=True)
        (folder / "_internal" / f"only in {version}" / "deep" / "lib.so").write_text(version)
        (folder / "_internal" / "lib.so").symlink_to(f"only in {version}/deep/lib.so")
        (folder / "ccplan").write_text(f"#!/bin/sh\necho ccplan {version}\nexit {status}\n")
        add_linux_installer(folder)
        return folder

    return unpack


def sh(*arguments, status=0):
    done = subprocess.run(["sh", *arguments], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr


def test_install_then_uninstall_leaves_no_file(home, target, release):
    sh(release("1") / "install.sh")
    assert subprocess.check_output(home / ".local/bin/ccplan") == b"ccplan 1\n"
    assert (home / ENTRY).exists()
    sh(target / "uninstall.sh")
    assert listing(home) == []
    assert not target.exists()


def test_an_upgrade_drops_the_old_files_and_keeps_plans(target, release):
    sh(release("1") / "install.sh")
    (target / "_internal/plan.json").write_text("mine")
    sh(release("2") / "install.sh")
    assert (target / "_internal/lib.so").read_text() == "2"
    assert not (target / "_internal/only in 1").exists()
    sh(target / "uninstall.sh")
    assert listing(target) == ["_internal/plan.json"]


def test_a_plan_saved_beside_the_installer_is_not_taken_for_the_program(target, release):
    folder = release("1")
    (folder / "plan.json").write_text("mine")
    sh(folder / "install.sh", folder)
    sh(folder / "uninstall.sh")
    assert listing(folder) == ["plan.json"]


@pytest.mark.parametrize("fault", ["cannot start", "incomplete"])
def test_a_bad_upgrade_changes_nothing(home, release, fault):
    sh(release("1") / "install.sh")
    before, newer = listing(home), release("2", status=int(fault == "cannot start"))
    if fault == "incomplete":
        (newer / "_internal/lib.so").unlink()
    assert "Nothing was changed" in sh(newer / "install.sh", status=1)
    assert listing(home) == before


def test_files_of_others_are_not_replaced(home, release):
    (home / "tools").mkdir()
    (home / ".local/bin").mkdir(parents=True)
    theirs = [home / "tools/uninstall.sh", home / ".local/bin/ccplan"]
    for path in theirs:
        path.write_text("theirs")
    installer = release("1") / "install.sh"
    assert "in the way" in sh(installer, home / "tools", status=1)
    assert "left alone" in sh(installer, home / "other")
    sh(home / "other/uninstall.sh")
    assert [path.read_text() for path in theirs] == ["theirs", "theirs"]


def test_removing_one_copy_keeps_the_menu_entry_of_another(home, target, release):
    sh(release("1") / "install.sh")
    sh(release("2") / "install.sh", home / "other")
    sh(target / "uninstall.sh")
    assert (home / ENTRY).exists()
    assert subprocess.check_output(home / ".local/bin/ccplan") == b"ccplan 2\n"


def test_an_unpacked_copy_is_not_uninstalled(release):
    folder = release("1")
    assert "not installed" in sh(folder / "uninstall.sh", status=1)
    assert (folder / "ccplan").exists()


@pytest.mark.skipif(not shutil.which("gio"), reason="needs GLib's launcher")
@pytest.mark.parametrize("name", ["mes outils é", 'a "b" $c & d\\e', "100% sûr"])
def test_the_menu_entry_starts_the_program(home, release, name):
    sh(release("1") / "install.sh", home / name)
    # The program inherits the pipe, so this also waits for it.
    assert subprocess.check_output(["gio", "launch", home / ENTRY]) == b"ccplan 1\n"
    sh(home / name / "uninstall.sh")
    assert listing(home) == []
