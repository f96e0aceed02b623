"""Where the files that ship with the program are."""

from pathlib import Path

FOLDER = Path(__file__).parent
ICON = FOLDER / "icon.svg"
EXAMPLES = FOLDER / "examples"
LOCALE = FOLDER / "locale"
PUBLISHED_CASES = FOLDER / "published-cases.json"


def manual_folder() -> Path:
    """The wheel carries a copy of docs/; a checkout uses the original."""
    shipped = FOLDER / "manual"
    return shipped if shipped.is_dir() else FOLDER.parents[2] / "docs"
