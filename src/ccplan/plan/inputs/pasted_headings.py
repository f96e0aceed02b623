"""Which column of a design’s table each pasted column belongs in, going by its heading."""

import re
from collections.abc import Sequence

from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.inputs.fields import Rows

# The first that matches counts, so “Source of the odds ratio” is a source.
_TOPICS = {
    "source": re.compile(r"\b(sources?|references?|citations?|fuentes?|referencias?)\b", re.IGNORECASE),
    "odds_ratio": re.compile(r"(?i:\bodds\b|\bmomios\b|^or$)|\b[aAc]?OR[ac]?\b|\bRM\b"),
    "controls": re.compile(r"\b(control(e?s)?|p0)\b", re.IGNORECASE),
    "cases": re.compile(r"\b(cases?|casos?|p1)\b", re.IGNORECASE),
}


def _topic(heading: str, holds_numbers: bool) -> str | None:
    """A column of words can only be a source, whatever else its heading says."""
    found = (topic for topic, pattern in _TOPICS.items() if pattern.search(heading))
    return next((topic for topic in found if holds_numbers or topic == "source"), None)


def headed_columns(table: Rows, headings: Sequence[str], hold_numbers: Sequence[bool]) -> list[str | None]:
    """None where a heading does not tell. Raises InputError for one that names what the table lacks."""
    free = {_topic(field.label, True): name for name, field in (table.columns | table.remarks).items()}
    names: list[str | None] = []
    for heading, topic in zip(headings, map(_topic, headings, hold_numbers), strict=True):
        if topic and topic not in free:
            message = _("This table has no place for the column “{heading}”: copy the cells without it.")
            raise InputError("", message.format(heading=heading[:60]))
        names.append(free.pop(topic) if topic else None)
    return names
