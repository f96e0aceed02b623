"""Where the pages of a PDF end. All the breaks are chosen together, so a short last page can be avoided."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import inf

# What it costs to end a page at a place. Leaving a tenth of a page empty costs 1, and a third 11.
FREE = 0.0
UNTIDY = 0.3
POOR = 20.0
LAST_RESORT = 1000.0  # not forbidden, since what belongs together may be taller than a page

_SHORTEST_LAST_PAGE = 0.2
_SPACE_GIVES = 0.35


@dataclass
class Strip:
    """A line of text, a line of a table or a picture: what cannot be cut."""

    height: float
    draw: Callable[[float, float], None]  # given its top and its height on the page
    above: float = 0  # space, dropped at the top of a page
    give: float = 0  # how much of its height it can do without
    break_after: float = FREE
    heading: Sequence["Strip"] = ()  # repeated above it at the top of a page


Placed = tuple[Strip, float, float]  # with its top and its height


def paginate(strips: Sequence[Strip], height: float) -> list[list[Placed]]:
    costs = [0.0] + [inf] * len(strips)
    last_page = [(0, 0.0)] * (len(strips) + 1)  # of the best way to end there: its start and its squeeze
    for start in range(len(strips)):
        for end, fill, squeeze in _possible_ends(strips, start, height):
            cost = costs[start] + 2 * squeeze**2
            if end < len(strips):
                cost += 100 * (1 - fill) ** 2 + strips[end - 1].break_after + UNTIDY
            elif start and fill < _SHORTEST_LAST_PAGE:
                cost += 10 + 100 * (_SHORTEST_LAST_PAGE - fill)
            if cost < costs[end]:
                costs[end], last_page[end] = cost, (start, squeeze)
    pages, end = [], len(strips)
    while end:
        start, squeeze = last_page[end]
        pages.append(list(_placed([*_heading(strips[start], height), *strips[start:end]], squeeze)))
        end = start
    return pages[::-1]


def _heading(strip: Strip, height: float) -> Sequence[Strip]:
    return strip.heading if sum(line.height for line in strip.heading) < height / 2 else ()


def _possible_ends(strips: Sequence[Strip], start: int, height: float) -> Iterator[tuple[int, float, float]]:
    """Each with how full the page is, and how much of what can give has to."""
    used, give = sum(line.height for line in _heading(strips[start], height)), 0.0
    for index in range(start, len(strips)):
        strip = strips[index]
        above = strip.above if used else 0
        used += above + strip.height
        give += above * _SPACE_GIVES + strip.give
        if used - give > height and index > start:
            return
        yield (
            index + 1,
            min(used / height, 1),
            min((used - height) / give, 1) if used > height and give else 0,
        )


def _placed(strips: Sequence[Strip], squeeze: float) -> Iterator[Placed]:
    top = 0.0
    for strip in strips:
        top += strip.above * (1 - squeeze * _SPACE_GIVES) if top else 0
        height = strip.height - squeeze * strip.give
        yield strip, top, height
        top += height
