"""Runs the benchmarks named, or all but the two long ones, each in a process of its own."""

import compileall
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

QUICK = ("exact", "simulation", "grid", "launch", "editing", "export", "pilot")
BENCHMARKS = (*QUICK, "calibration", "r_agreement")


def main():
    names = sys.argv[1:] or QUICK
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"No benchmark is called {', '.join(unknown)}. Choose from: {', '.join(BENCHMARKS)}.")
    environment = dict(os.environ)
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & environment.keys():
        environment["QT_QPA_PLATFORM"] = "offscreen"
        print("There is no display, so windows are drawn off screen.")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    # The libraries are installed compiled, and so is ccplan, except in a checkout.
    compileall.compile_dir(Path(__file__).parents[2] / "src", quiet=1)
    status = 0
    for name in names:
        print(f"\n== {name}", flush=True)
        with tempfile.TemporaryDirectory() as home:
            command = [sys.executable, Path(__file__).with_name(f"{name}.py")]
            status |= subprocess.run(command, env=environment | {"CCPLAN_HOME": home}, check=False).returncode
    return status


if __name__ == "__main__":
    sys.exit(main())
