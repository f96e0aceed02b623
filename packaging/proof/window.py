"""The main job in a real window, by keyboard."""

import json
import shutil
import subprocess
from pathlib import Path

from proof import PATIENCE, ProofError, check, documents, wait_for
from proof.screen import Screen, ending, new_screen
from proof.user import User, tool

TITLE = "– Case-Control Planner"


def prove_window(user: User, program: Path, pictures: Path) -> set[Path]:
    """Returns the files that the program had loaded by the end."""
    log = user.settings / "errors.log"
    shutil.rmtree(pictures, ignore_errors=True)
    with new_screen(pictures) as screen:
        user.variables["DISPLAY"] = screen.display
        with ending(user.start(program)) as process:
            try:
                _work(user, screen)
                loaded = Path(f"/proc/{process.pid}/maps").read_text("utf-8").splitlines()
                screen.press("ctrl+q")
                check(process.wait(PATIENCE) == 0, "the window closes cleanly")
            except (ProofError, subprocess.TimeoutExpired):
                screen.photograph("failure")
                raise
            finally:
                print(log.read_text("utf-8") if log.exists() else "", end="")
    check(not log.exists(), "no error was logged")
    check(any("python_calamine" in line for line in loaded), "the window loaded its spreadsheet reader")
    return {Path(line[line.index("/") :]) for line in loaded if "/" in line}


def prove_menu_entry(user: User, entry: Path, pictures: Path) -> None:
    with new_screen(pictures) as screen:
        user.variables["DISPLAY"] = screen.display
        user.start("gio", "launch", entry, user.home / "première étude.json").wait()
        screen.expect(f"première étude.json {TITLE}")
        check(screen.xdotool("search", "--class", "^ccplan$"), "the menu entry opens a plan in its window")
        screen.press("ctrl+q")
        wait_for(lambda: not screen.xdotool("search", "--class", "^ccplan$"), "the window to close")


def _work(user: User, screen: Screen) -> None:
    screen.expect(TITLE)
    screen.photograph("1-start")

    screen.press("alt+f", "x", "m", "ctrl+s")  # the matched example
    plan = _saved(user, screen, "Save the plan", "my plan.json")
    saved = json.loads(plan.read_text("utf-8"))
    check(saved["inputs"]["design"] == "matched", "the window opens an example and saves it")

    screen.press("ctrl+e")
    documents.check_word(_saved(user, screen, "Export the protocol", "my protocol.docx"), saved["title"])
    screen.press("ctrl+e")
    pdf = _saved(user, screen, "Export the protocol", "my protocol.pdf")
    documents.check_pdf(pdf)
    text = subprocess.check_output([tool("pdftotext"), pdf, "-"], encoding="utf-8")
    check(saved["title"] in " ".join(text.split()), "the PDF can be read")

    for number, name in enumerate(("curves", "checklist", "pilot", "protocol"), 2):
        screen.press(f"ctrl+{number}")
        screen.photograph(f"{number}-{name}")

    sheet = documents.write_spreadsheet(user.home / "pilot.xlsx")
    screen.press("ctrl+4", "Tab", "End", "Tab", "space")  # the last kind of evidence is a file
    screen.choose_file("Open pilot data", sheet.name)
    screen.expect(TITLE)
    screen.photograph("6-spreadsheet")
    screen.press("ctrl+s")
    wait_for(lambda: sheet.name in plan.read_text("utf-8"), "the plan to keep the file's name")

    screen.press("ctrl+1", "F1")
    screen.expect("ccplan manual")
    screen.photograph("7-manual")
    screen.press("Escape")
    screen.expect(TITLE)


def _saved(user: User, screen: Screen, dialog: str, name: str) -> Path:
    screen.choose_file(dialog, name)
    wait_for((user.home / name).exists, name)
    screen.expect(TITLE)
    return user.home / name
