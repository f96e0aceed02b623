"""What is asked where a file can be read in more than one way."""

from ccplan.errors import InputError


class Question(InputError):
    """Answered by setting the option named `field`, of ReadOptions or Choices, to one of `choices`."""

    def __init__(self, field: str, message: str, choices: tuple[str, ...]) -> None:
        super().__init__(field, message)
        self.choices = choices
