"""The command that reproduces a plan's numbers."""

import re

from ccplan.formatting import exact
from ccplan.i18n import ENGLISH, speaking
from ccplan.parsing import Kind, show
from ccplan.plan.designs import Inputs
from ccplan.plan.options import OPTIONS, flag_of, options_of


def _as_word(text: str) -> str:
    return "-".join(re.findall(r"\w+", text))


def command_for(inputs: Inputs) -> str:
    """It holds only numbers and plain words, so it needs no quoting in any shell."""
    with speaking(ENGLISH):  # a comma would make a list
        return _command_for(inputs)


def _command_for(inputs: Inputs) -> str:
    words = ["ccplan", "size" if inputs.find == "precision" else inputs.find]
    for name, value in options_of(inputs):
        if value is True:
            words.append(flag_of(name))
            continue
        parts = value if isinstance(value, tuple) else [value]
        is_amount = getattr(OPTIONS[name], "kind", None) is Kind.AMOUNT
        text = ",".join(
            _as_word(one) if isinstance(one, str) else show(one, Kind.AMOUNT) if is_amount else exact(one)
            for one in parts
        )
        # A value that starts with a minus sign could be taken for a flag.
        words.append(flag_of(name) + ("=" if text.startswith("-") else " ") + text)
    return " ".join(words)
