"""Tries what was built, as a user would, outside the checkout. Screenshots go to build/proof/."""

import argparse
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from proof import ProofError, check
from proof.commands import prove_commands
from proof.user import User
from proof.window import prove_menu_entry, prove_window

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "build" / "proof"


def prove_archive(archive: Path, scratch: Path) -> None:
    user = User(scratch)
    user.confine()
    check(
        user.run("sed", "-n", r"s/^Uid:\s*//p", "/proc/self/status").split()[0] != "0", "the user is not root"
    )
    check(user.run("cat", "/proc/net/route").count("\n") <= 1, "there is no network")

    unpacked = user.home / "Téléchargements" / "plan d’étude"
    user.run("mkdir", "-p", unpacked)
    user.run("tar", "-xf", shutil.copy(archive, scratch), "--strip-components=1", "-C", unpacked)
    loaded = prove_window(user, unpacked / "ccplan", PICTURES / "bundle")
    for part in ("python", "libQt6", "libxcb-cursor", "libxcb-icccm", "libxkbcommon-x11"):
        files = [file for file in loaded if part in str(file)]
        check(files and all(file.is_relative_to(unpacked) for file in files), f"{part} came from the bundle")

    for _twice in range(2):  # the second is an upgrade
        user.run("sh", unpacked / "install.sh")
    shutil.rmtree(unpacked)
    local = user.home / ".local"
    installed = local / "opt" / "ccplan"
    prove_commands(user, local / "bin" / "ccplan")
    prove_menu_entry(user, local / "share" / "applications" / "ccplan.desktop", PICTURES / "bundle")

    user.run("cp", "my plan.json", installed)
    user.run("sh", installed / "uninstall.sh")
    left = [path for path in local.rglob("*") if not path.is_dir()]
    check(left == [installed / "my plan.json"], "uninstalling removes everything but the user's plan")


def prove_pip(scratch: Path) -> None:
    venv.create(scratch / "venv", with_pip=True)
    pip, program = [str(scratch / "venv/bin/pip"), "--quiet"], scratch / "venv/bin/ccplan"
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT], check=True)
    for name, source in {"wheel": str(next(scratch.glob("*.whl"))), "git": f"git+{ROOT.as_uri()}"}.items():
        print(f"pip install {source}", flush=True)
        subprocess.run([*pip, "install", source], cwd=scratch, check=True)
        user = User(scratch / name)
        prove_commands(user, program)
        prove_window(user, program, PICTURES / name)
        subprocess.run([*pip, "uninstall", "--yes", "ccplan"], check=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    kinds = parser.add_subparsers(dest="kind", required=True)
    kinds.add_parser("archive", help="the Linux archive").add_argument("path", type=Path)
    kinds.add_parser("program", help="an installed command line, on any system").add_argument(
        "path", type=Path
    )
    kinds.add_parser("pip", help="the wheel, and pip install of the last commit, on Linux")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="ccplan-proof-") as folder:
        scratch = Path(folder).resolve()
        scratch.chmod(0o755)
        try:
            if arguments.kind == "archive":
                prove_archive(arguments.path, scratch)
            elif arguments.kind == "program":
                prove_commands(User(scratch), arguments.path.absolute())
            else:
                prove_pip(scratch)
        except (ProofError, subprocess.SubprocessError) as error:
            print(f"FAILED: {error}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
