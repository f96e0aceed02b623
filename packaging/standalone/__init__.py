"""The parts of the stand-alone build. bundle.py runs them in order."""

from pathlib import Path

PACKAGING = Path(__file__).resolve().parents[1]
ROOT = PACKAGING.parent
BUILD = ROOT / "build" / "bundle"
DIST = ROOT / "dist"
TITLE = "Case-Control Planner"
NOTICES = "THIRD-PARTY-NOTICES.txt"


class BuildError(Exception):
    """Says why the bundle must not ship, and what to change."""
