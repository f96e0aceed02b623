"""Writes ccplan.pot, the list of messages to translate, from the source and the checklist."""

import json
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, pofile
from babel.messages.extract import extract_from_dir

ROOT = Path(__file__).parents[1]


def messages() -> Iterator[str | tuple[str, ...]]:
    """A message with a plural is a pair."""
    yield from (entry[2] for entry in extract_from_dir(ROOT / "src" / "ccplan"))
    yield from json.loads((ROOT / "resources" / "vaccine-wording.json").read_bytes()).values()
    yield from (
        one["statement"] for one in json.loads((ROOT / "resources" / "joined-statements.json").read_bytes())
    )
    for section in json.loads((ROOT / "resources" / "checklist.json").read_bytes()):
        yield from filter(None, (section["title"], section["newcastle_ottawa"]))
        for item in section["items"]:
            yield from (item["topic"], item["question"], item["why"])
            yield from filter(None, [item.get("prompt")])
            for option in item.get("options", {}).values():
                yield from filter(None, option.values())


if __name__ == "__main__":
    catalogue = Catalog(project="ccplan", charset="utf-8")
    for message in messages():
        catalogue.add(message)
    with Path("ccplan.pot").open("wb") as stream:
        pofile.write_po(stream, catalogue)
