"""The reference values that lie inside a list of the JSON, as `rows.0.cases` does."""

import json
from pathlib import Path

import pytest

from ccplan.cli.main import main

CASES = json.loads((Path(__file__).parents[1] / "cli" / "reference_cases.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", [case for case in CASES if "nested" in case], ids=lambda case: case["args"])
def test_reference_case(capsys, case):
    assert main([*case["args"].split(), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    for path, wanted in case["nested"].items():
        table, row, key = path.split(".")
        rows = {one.get("name", str(place)): one for place, one in enumerate(answer[table])}
        assert rows[row][key] == wanted, case["source"]
