"""Column names that take two rows: groups over names, or names over units."""

from collections import Counter
from collections.abc import Sequence

from ccplan.pilot import words
from ccplan.pilot.numerals import read_numeral

_FEWEST_ROWS = 4


def is_second_heading(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether the row under the names holds nothing that a person's row might."""
    telling = 0
    for at, key in enumerate(map(words.key, row)):
        if not key:
            continue
        if read_numeral(key) is not None or key in words.MISSING | words.UNKNOWN | words.YES | words.NO:
            return False
        column = [value for other in below for cell in other[at : at + 1] if (value := words.key(cell))]
        if key in column:
            return False
        if words.meaning(key) is not None and (words.CASE | words.CONTROL) & set(column):
            return False  # the only case, or the only control, so far
        are_numbers = all(read_numeral(value) is not None or value in words.MISSING for value in column)
        telling += len(column) >= _FEWEST_ROWS and (are_numbers or 4 * len(set(column)) <= len(column))
    return telling >= 2


def is_first_heading(row: Sequence[str], names: Sequence[str]) -> bool:
    """Whether the row over the names is needed to complete them, or to tell them apart."""
    filled = [cell for cell in row if cell]
    if len(filled) < 2 or filled[0].endswith(":") or len(row) != len(names):
        return False
    keys = [words.key(name) for name in names if name]
    return len(set(keys)) < len(keys) or any(
        above and not name for above, name in zip(row, names, strict=True)
    )


def joined_names(upper: Sequence[str], lower: Sequence[str]) -> tuple[list[str], list[tuple[str, ...]]]:
    """A name for each column, and the other names that it answers to."""
    width = max(len(upper), len(lower))
    upper, lower = ([*row, *[""] * (width - len(row))] for row in (upper, lower))
    groups: list[str] = []
    for above, name in zip(upper, lower, strict=True):
        groups.append(above or (groups[-1] if groups and name else ""))
    uses = Counter(map(words.key, lower))
    group_uses = Counter(words.key(group) for group in groups if group)
    # With a name of its own over every column, gaps or repeats in the lower row mark it as units.
    are_units = max(group_uses.values(), default=0) == 1 and len(uses.keys() - {""}) < len(group_uses)
    names, aliases = [], list[tuple[str, ...]]()
    for group, name in zip(groups, lower, strict=True):
        both = f"{group} {name}".strip()
        if not name or (group and (are_units or name[0] in "([") and group_uses[words.key(group)] == 1):
            names.append(group)
        else:
            names.append(name if uses[words.key(name)] == 1 else both)
        aliases.append((group, name, both))
    return names, aliases
