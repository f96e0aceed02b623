"""Brings a language's catalogue in step with the program:

    .venv/bin/python packaging/messages.py fr

New messages get an empty translation, and those no longer in use are dropped.
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from babel.messages.extract import extract_from_dir

from ccplan import shipped
from ccplan.i18n import Language
from ccplan.plan.checklist.questions import SECTIONS
from ccplan.plan.designs.vaccine_wording import twins
from ccplan.plan.own_words import own_words

SOURCE = Path(__file__).parents[1] / "src" / "ccplan"


def messages() -> Iterator[str | tuple[str, ...]]:
    """A message with a plural is a pair."""
    yield from (entry[2] for entry in extract_from_dir(SOURCE) if entry[2])
    for section in SECTIONS:
        yield from filter(None, (section.title, section.newcastle_ottawa))
        for item in section.items:
            answers = (text for option in item.options.values() for text in (option.label, option.statement))
            yield from filter(None, (item.topic, item.question, item.why, item.prompt, *answers))
    yield from (one["statement"] for one in json.loads(shipped.JOINED_STATEMENTS.read_bytes()))
    yield from twins().values()
    yield from sorted(own_words())


def updated(catalogue: dict[str, Any]) -> dict[str, Any]:
    found, known = list(messages()), catalogue["plurals"]
    return catalogue | {
        "messages": {text: catalogue["messages"].get(text, "") for text in found if isinstance(text, str)},
        "plurals": {pair[0]: known.get(pair[0], ["", ""]) for pair in found if not isinstance(pair, str)},
    }


if __name__ == "__main__":
    path, blank = shipped.LOCALE / f"{sys.argv[1]}.json", asdict(Language(name=sys.argv[1]))
    del blank["code"]
    content = updated(json.loads(path.read_bytes()) if path.exists() else blank)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes((json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode())
    empty = [*content["messages"].values(), *map(all, content["plurals"].values())]
    print(f"{path.name}: {sum(not text for text in empty)} messages to translate")
