"""What is asked where a file can be read in more than one way."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot.words import quoted, quoted_list


class Question(InputError):
    """Answered by setting the option named `field`, of ReadOptions or Choices, to one of `choices`."""

    def __init__(self, field: str, message: str, choices: tuple[str, ...]) -> None:
        super().__init__(field, message)
        self.choices = choices


@dataclass(frozen=True)
class Reply:
    label: str
    changes: dict[str, Any]  # for Choices.answered


class Query(InputError):
    """About what a column means. One that does not stop the analysis is a caution beside its result."""

    def __init__(
        self, field: str, message: str, column: str, replies: Sequence[Reply], stops: bool = True
    ) -> None:
        super().__init__(field, message)
        self.column = column
        self.replies = tuple(replies)
        self.stops = stops


def as_missing(column: str, values: Sequence[str]) -> Reply:
    label = _("Treat {value} as missing").format(value=quoted_list(values))
    return Reply(label, {"missing_in": tuple((column, value) for value in values)})


def as_same(column: str, value: str, other: str) -> Reply:
    label = _("Count {value} as {other}").format(value=quoted(value), other=quoted(other))
    return Reply(label, {"same": ((column, value, other),)})


def as_it_stands(label: str, column: str, doubt: str) -> Reply:
    return Reply(label, {"accepted": ((column, doubt),)})


class StrayValue(Query):
    """A value that does not belong in its column, and may be a code for a missing one."""

    def __init__(
        self, field: str, message: str, column: str, value: str, others: Sequence[Reply] = ()
    ) -> None:
        super().__init__(field, message, column, [as_missing(column, [value]), *others])
        self.value = value
