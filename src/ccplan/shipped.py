"""Where the files that ship with the program are."""

from pathlib import Path

# The wheel and the bundle carry resources/ and docs/ inside the package; a checkout has them at its top.
_SHIPPED, _CHECKOUT = Path(__file__).with_name("resources"), Path(__file__).parents[2]
_IS_SHIPPED = (_SHIPPED / "manual").is_dir()

FOLDER = _SHIPPED if _IS_SHIPPED else _CHECKOUT / "resources"
MANUAL = _SHIPPED / "manual" if _IS_SHIPPED else _CHECKOUT / "docs"
ICON = FOLDER / "icon.svg"
CHECKLIST = FOLDER / "checklist.json"
JOINED_STATEMENTS = FOLDER / "joined-statements.json"
VACCINE_WORDING = FOLDER / "vaccine-wording.json"
EXAMPLES = FOLDER / "examples"
LOCALE = FOLDER / "locale"
PUBLISHED_CASES = FOLDER / "published-cases.json"
