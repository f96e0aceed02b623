"""An X display of the proof's own, with a keyboard and a camera."""

import itertools
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from proof import ProofError, wait_for
from proof.user import tool


class Screen:
    def __init__(self, display: str, pictures: Path) -> None:
        self.display, self._pictures = display, pictures
        self.variables = os.environ | {"DISPLAY": display, "LC_ALL": "C.UTF-8"}

    def xdotool(self, *words: str) -> str:
        done = subprocess.run([tool("xdotool"), *words], env=self.variables, capture_output=True)
        return done.stdout.decode().strip()

    def expect(self, title: str) -> None:
        """Waits until the window with the keyboard has these words in its title."""
        wait_for(lambda: title in self.xdotool("getactivewindow", "getwindowname"), f"the window '{title}'")

    def press(self, *keys: str) -> None:
        self.xdotool("key", "--delay", "100", *keys)

    def choose_file(self, dialog: str, name: str) -> None:
        self.expect(dialog)
        self.press("ctrl+a")
        self.xdotool("type", "--delay", "30", name)
        self.press("Return")

    def photograph(self, name: str) -> None:
        time.sleep(2)  # for the painting; nothing is judged by it
        self._pictures.mkdir(parents=True, exist_ok=True)
        command = [tool("import"), "-window", "root", str(self._pictures / f"{name}.png")]
        subprocess.run(command, env=self.variables, check=True)


@contextmanager
def ending(process: subprocess.Popen[bytes]) -> Iterator[subprocess.Popen[bytes]]:
    with process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def new_screen(pictures: Path) -> Iterator[Screen]:
    number = next(each for each in itertools.count(31) if not Path(f"/tmp/.X11-unix/X{each}").exists())
    screen = Screen(f":{number}", pictures)
    options = ["-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"]
    with ending(subprocess.Popen([tool("Xvfb"), screen.display, *options], stdout=subprocess.PIPE)) as server:
        if not (server.stdout and server.stdout.readline()):
            raise ProofError("Xvfb did not start")
        manager = subprocess.Popen([tool("openbox")], env=screen.variables, stdout=subprocess.DEVNULL)
        with ending(manager):
            wait_for(lambda: screen.xdotool("get_num_desktops"), "the window manager")
            yield screen
