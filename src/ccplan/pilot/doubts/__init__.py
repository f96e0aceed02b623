"""Signs that a table does not mean what it would be taken to mean."""

from collections.abc import Iterator

from ccplan.core.analysis.model import Flags
from ccplan.pilot import words
from ccplan.pilot.choices import Choices
from ccplan.pilot.datafile import DataFile
from ccplan.pilot.doubts import rows, values
from ccplan.pilot.questions import Query
from ccplan.pilot.selection import Chosen


def doubts(data: DataFile, choices: Choices, columns: Chosen, kept: Flags) -> Iterator[Query]:
    """Those that have not been answered, with what a row stands for before what a value does."""
    accepted = {(words.key(column), kind) for column, kind in choices.accepted}
    for found in (rows.doubts(data, choices, columns, kept), values.doubts(choices, columns, kept)):
        for query in found:
            ((column, kind),) = query.replies[-1].changes["accepted"]
            if not accepted & {(words.key(column), kind), (words.key(column), "")}:
                yield query
