"""The manual's links, examples and lists of names, held against the program."""

import doctest
import json
import re
from pathlib import Path
from typing import get_args

import pytest
from msgspec.structs import fields

from ccplan import Result
from ccplan.cli.main import COMMANDS, main
from ccplan.gui.help.manual import anchor_of
from ccplan.plan.checklist.questions import ITEMS, Item, Option, Section
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.fields import Record
from ccplan.plan.options import OPTIONS, flag_of

DOCS = Path(__file__).parents[1] / "docs"
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]


def read(page):
    return (DOCS / page).read_text(encoding="utf-8")


def names_in(page):
    return set(re.findall(r"`([^`\n]+)`", read(page)))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_page_and_a_heading(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", read(page)):
        target = page.parent / name if name else page
        assert target.is_file()
        assert not anchor or anchor in map(anchor_of, re.findall(r"^#+ (.+)", read(target), re.MULTILINE))


def test_both_lists_of_contents_have_every_page():
    for page in set(DOCS.glob("*.md")) - {DOCS / "index.md"}:
        assert f"({page.name})" in read("index.md") and f"(docs/{page.name})" in read(PAGES[0])


def test_the_python_examples():
    outcome = doctest.testfile(str(DOCS / "python-api.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


def test_the_command_line_examples(capsys):
    examples = re.findall(r"\| `ccplan ([^`]+)` \| (\d+) \| (\d+) \|", read("command-line.md"))
    assert examples
    for line, cases, controls in examples:
        assert main([*line.split(), "--json"]) == 0
        answer = json.loads(capsys.readouterr().out)
        assert (answer["cases"], answer["controls"]) == (int(cases), int(controls)), line


def test_every_command_flag_and_result_field_is_described():
    assert all(f"`ccplan {command}" in read("command-line.md") for command in COMMANDS)
    assert set(map(flag_of, OPTIONS)) <= names_in("command-line.md")
    assert set(Result.__struct_fields__) <= names_in("python-api.md")


def test_every_key_and_choice_of_the_plan_file_is_described():
    parts = [
        part for part in (*Record.__subclasses__(), Inputs) if part not in (Result, Section, Item, Option)
    ]
    keys = [field for part in parts for field in fields(part)]
    names = {key.name for key in keys} | set(ITEMS)
    names |= {choice for key in keys for choice in get_args(key.type) if isinstance(choice, str)}
    names |= {option for item in ITEMS.values() for option in item.options}
    assert names <= names_in("plan-file.md")
