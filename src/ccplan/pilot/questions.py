"""What is asked where a file can be read in more than one way."""

from ccplan.errors import InputError


class Question(InputError):
    """Answered by setting the option named `field`, of ReadOptions or Choices, to one of `choices`."""

    def __init__(self, field: str, message: str, choices: tuple[str, ...]) -> None:
        super().__init__(field, message)
        self.choices = choices


class StrayValue(InputError):
    """A value that does not belong in its column, and may be a code for a missing one."""

    def __init__(self, field: str, message: str, column: str, value: str) -> None:
        super().__init__(field, message)
        self.column = column
        self.value = value
