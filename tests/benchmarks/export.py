"""The whole `ccplan export` command, start-up included, for each example plan."""

import subprocess
import sys
import tempfile
from functools import partial

from measure import timed

from ccplan.shipped import EXAMPLES


def main():
    with tempfile.TemporaryDirectory() as folder:
        for ending in ("docx", "pdf", "html", "md"):
            commands = [
                [sys.executable, "-m", "ccplan", "export", plan, f"{folder}/out.{ending}"]
                for plan in EXAMPLES.iterdir()
            ]
            seconds = [
                timed(partial(subprocess.run, command, check=True, capture_output=True))[0]
                for command in commands
            ]
            print(f"{ending}: {min(seconds):.2f} to {max(seconds):.2f} s")


if __name__ == "__main__":
    main()
