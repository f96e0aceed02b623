"""Which column of a design’s table each pasted column belongs in, going by its heading."""

import re
from collections.abc import Sequence

from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.inputs.fields import Rows

_CASES = r"(?!.*control)(?=.*(?<!non-)(?<!non )(?<!no )\bcas[eo]s?\b)"
_EXPOSED = r"(?=.*(expos|expuest|prevalen))"
_SOURCE = re.compile(r"\b(sources?|references?|citations?|fuentes?|referencias?)\b", re.IGNORECASE)
# For columns of numbers; the first that matches counts. “Controls” alone could mean a share or an exposure.
_FIGURES = {
    "odds_ratio": re.compile(r"(?i:\b(odds|momios|posibilidades|o\. ?r)\b|^or$)|\b[aAc]?OR[ac]?\b|\bRM\b"),
    "p1": re.compile(rf"^{_CASES}{_EXPOSED}|\bp1\b", re.IGNORECASE),
    "share": re.compile(f"^{_CASES}", re.IGNORECASE),
    "p0": re.compile(rf"^{_EXPOSED}|\bp0\b", re.IGNORECASE),
}


def _column(heading: str, holds_numbers: bool) -> str | None:
    if _SOURCE.search(heading):
        return "source"
    found = (name for name, pattern in _FIGURES.items() if holds_numbers and pattern.search(heading))
    return next(found, None)


def headed_columns(table: Rows, headings: Sequence[str], hold_numbers: Sequence[bool]) -> list[str | None]:
    """None where a heading does not tell. Raises InputError for one that names what the table lacks."""
    names = list(map(_column, headings, hold_numbers))
    has_other_names = any(
        not (name or numbers) for name, numbers in zip(names[1:], hold_numbers[1:], strict=True)
    )
    if sum(hold_numbers[1:]) >= len(table.columns) and not has_other_names:
        names[0] = None  # it can only hold the names, even under “Water source” or “Exposure level”
    for place, name in enumerate(names):
        if name and (name not in table.columns | table.remarks or name in names[:place]):
            message = _("This table has no place for the column “{heading}”: copy the cells without it.")
            raise InputError("", message.format(heading=headings[place][:60]))
    return names
