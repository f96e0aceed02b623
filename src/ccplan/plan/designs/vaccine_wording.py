"""Sentences in the words of a vaccine study. resources/vaccine-wording.json pairs them with the general ones.

A sentence there takes the same figures as its twin. `{odds_ratio:ve}` shows one as an effectiveness, so a
sentence that has no twin is still true.
"""

import json
from functools import cache
from string import Formatter
from typing import Any

from ccplan import formatting
from ccplan.i18n import translated
from ccplan.shipped import VACCINE_WORDING


class _WithEffectiveness(Formatter):
    def format_field(self, value: Any, format_spec: str) -> Any:
        return (
            formatting.effectiveness(str(value))
            if format_spec == "ve"
            else super().format_field(value, format_spec)
        )


class _Sentence(str):
    def format(self, *args: object, **figures: object) -> str:
        return _WithEffectiveness().vformat(self, args, figures)


@cache
def twins() -> dict[str, str]:
    pairs: dict[str, str] = json.loads(VACCINE_WORDING.read_bytes())
    return pairs


def reworded(message: str) -> str:
    return _Sentence(translated(twins()[message])) if message in twins() else translated(message)
