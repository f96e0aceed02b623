"""The command that reproduces a plan's numbers."""

from ccplan.formatting import exact
from ccplan.parsing import Kind, show
from ccplan.plan.designs import Inputs
from ccplan.plan.options import flag_of, options_of


def command_for(inputs: Inputs) -> str:
    """It holds only numbers and fixed words, so it needs no quoting in any shell."""
    words = ["ccplan", "size" if inputs.find == "precision" else inputs.find]
    for name, value in options_of(inputs).items():
        if isinstance(value, tuple):
            text = ",".join(map(exact, value))
        elif isinstance(value, str):
            text = value
        else:
            text = show(value, Kind.AMOUNT) if Inputs.number_field(name).kind is Kind.AMOUNT else exact(value)
        # A value that starts with a minus sign could be taken for a flag.
        words.append(flag_of(name) + ("=" if text.startswith("-") else " ") + text)
    return " ".join(words)
