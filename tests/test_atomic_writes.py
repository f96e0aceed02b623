import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from ccplan import files
from ccplan.errors import InputError

needs_root = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="needs other users")
OWNER, COLLEAGUE, TEAM = 61001, 61002, 61003


@pytest.fixture
def older(tmp_path):
    path = tmp_path / "plan.json"
    path.write_bytes(b"older")
    return path


def hold(monkeypatch, times):
    refusals = [PermissionError(errno.EACCES, "in use by another process")] * times

    def replace(draft, target, real=Path.replace):
        if refusals:
            raise refusals.pop()
        return real(draft, target)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(files.time, "sleep", lambda _seconds: None)


def test_a_replace_that_fails_twice_is_tried_again(older, monkeypatch):
    hold(monkeypatch, 2)
    files.write_atomically(older, b"newer")
    assert older.read_bytes() == b"newer"


def test_a_file_that_stays_held_is_left_whole(older, monkeypatch):
    hold(monkeypatch, 100)
    with pytest.raises(InputError, match="another program has the file open"):
        files.write_atomically(older, b"newer")
    assert older.read_bytes() == b"older" and list(older.parent.iterdir()) == [older]


@needs_root
def test_the_owner_group_and_mode_are_kept_by_a_new_file(older):
    os.chown(older, OWNER, TEAM)
    older.chmod(0o660)
    before = older.stat()
    files.write_atomically(older, b"newer")
    after = older.stat()
    assert (after.st_uid, after.st_gid, after.st_mode) == (OWNER, TEAM, before.st_mode)
    assert after.st_ino != before.st_ino


@needs_root
def test_a_colleague_who_cannot_keep_the_owner_keeps_the_group(older):
    for path, mode in ((older, 0o660), (older.parent, 0o770)):
        os.chown(path, OWNER, TEAM)
        path.chmod(mode)
    # By a relative name, since the folders above are closed to other users.
    program = (
        "import os, pathlib; from ccplan import files;"
        f"os.setgroups([{TEAM}]); os.setgid({COLLEAGUE}); os.setuid({COLLEAGUE});"
        "files._replace(pathlib.Path('plan.json'), b'newer')"
    )
    subprocess.run([sys.executable, "-c", program], cwd=older.parent, check=True)
    after = older.stat()
    assert (older.read_bytes(), after.st_gid, after.st_mode & 0o777) == (b"newer", TEAM, 0o660)


def test_extended_attributes_are_kept(older):
    try:
        os.setxattr(older, "user.project", b"trial")
    except (AttributeError, OSError):
        pytest.skip("this system or disk has none")
    files.write_atomically(older, b"newer")
    assert os.getxattr(older, "user.project") == b"trial"
