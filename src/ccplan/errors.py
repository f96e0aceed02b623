"""The refusal that every layer raises for input it cannot use."""


class InputError(ValueError):
    """Says what is wrong and what to do. `field` names the input at fault, or is empty."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return self.message
