"""The replies to questions about a file: those given, and as flags for where there are no buttons."""

import re
from collections.abc import Iterator
from typing import Any

from ccplan.i18n import _
from ccplan.pilot.choices import Choices
from ccplan.pilot.questions import Query, Reply
from ccplan.pilot.words import quoted

_FLAGS = {"missing_in": "missing", "accepted": "accept"}


def answers_given(choices: Choices) -> dict[tuple[str, Any], str]:
    """By their option and its value. Those that have a control of their own are left out."""
    texts = {
        "missing_in": _("{1} in {0} is missing"),
        "same": _("{1} in {0} counts as {2}"),
        "leave_out": _("Leave out rows with {1} in {0}"),
        "accepted": _("Take {0} as it stands"),
    }
    given: dict[tuple[str, Any], str] = {
        (field, answer): text.format(*map(quoted, answer)) if answer[0] else _("Count hidden rows")
        for field, text in texts.items()
        for answer in getattr(choices, field)
    }
    if choices.skip_hidden:
        given["skip_hidden", True] = _("Leave out hidden rows")
    if choices.once_by:
        given["once_by", choices.once_by] = _("Keep the first row of each {0}").format(
            quoted(choices.once_by)
        )
    return given


def with_flags(query: Query) -> str:
    ways = "; ".join(f"{reply.label}: {' '.join(_flags(reply))}" for reply in query.replies)
    return _("{question} [{ways}]").format(question=query.message, ways=ways) if ways else query.message


def _flags(reply: Reply) -> Iterator[str]:
    for field, value in reply.changes.items():
        flag = "--" + _FLAGS.get(field, field).replace("_", "-")
        if value is True:
            yield flag
        elif field == "accepted":
            column, doubt = value[0]
            yield f"{flag} {_word(column)}" if column else f"--keep-{doubt}"
        elif field != "row":  # which follows from the columns that are named
            for one in value if isinstance(value, tuple) else [value]:
                yield f"{flag} {_word(one if isinstance(one, str) else '='.join(one))}"


def _word(text: str) -> str:
    return text if re.fullmatch(r"[\w=.+-]+", text) else f'"{text}"'
