"""A column's cells, packed: a Python string for each would take ten times the file's size."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ccplan import parsing
from ccplan.core.analysis.model import Floats

_BETWEEN = "\x00"


def as_text(cell: object) -> str:
    """A workbook's number is spelt so that it cannot be mistaken for thousands."""
    return parsing.show(cell, parsing.Kind.AMOUNT) if isinstance(cell, float) else str(cell)


class Cells:
    """Blocks of text joined together, or of a workbook's numbers with NaN for an empty cell."""

    def __init__(self) -> None:
        self._blocks: list[str | Floats] = []

    def extend(self, cells: Sequence[object]) -> None:
        try:
            joined = _BETWEEN.join(cells)  # type: ignore[arg-type]  # trying is quicker than checking
        except TypeError:
            filled = [math.nan if cell == "" else cell for cell in cells]
            if set(map(type, filled)) <= {float, int}:
                self._blocks.append(np.array(filled, dtype=np.float64))
            else:
                self.extend([as_text(cell) for cell in cells])
            return
        if joined.count(_BETWEEN) >= len(cells):
            joined = _BETWEEN.join(str(cell).replace(_BETWEEN, "") for cell in cells)
        self._blocks.append(joined)

    @property
    def block_count(self) -> int:
        return len(self._blocks)

    def blocks(self) -> Iterator[list[str] | Floats]:
        return (block.split(_BETWEEN) if isinstance(block, str) else block for block in self._blocks)

    def text_blocks(self) -> Iterator[list[str]]:
        for block in self.blocks():
            if isinstance(block, list):
                yield block
            else:
                distinct, codes = np.unique(block, return_inverse=True)
                texts = ["" if math.isnan(number) else as_text(number) for number in distinct.tolist()]
                yield [texts[code] for code in codes.tolist()]

    def sample(self, most: int) -> list[str]:
        """The first cells that were stored as text."""
        first = next((block for block in self._blocks if isinstance(block, str)), "")
        return first.split(_BETWEEN, most)[:most]
