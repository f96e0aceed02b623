import errno
import json
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from plans import plan_with

from ccplan.errors import InputError
from ccplan.plan import edits, file
from ccplan.plan.calculation.result import differences
from ccplan.plan.designs.stratified import Stratum
from ccplan.plan.evaluation import evaluate
from ccplan.plan.model import GridSettings, Source, StudyPlan
from ccplan.shipped import EXAMPLES

PLAN = replace(plan_with(p0=0.125), title="Étude ١")
TEXT = file.encode(PLAN, None).decode()
values = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-(10**14), 10**14) | st.text()


@given(st.text(), values, values)
def test_any_draft_survives_a_round_trip_exactly(text, p0, share):
    source = Source(text, {"r2": 0.1, "strata": (Stratum(text, share, p0),)})
    plan = edits.with_note(edits.with_source(replace(plan_with(p0=p0), title=text), source), "outcome", text)
    assert file.decode(file.encode(plan, None), "x").plan == plan


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_files_saved_again_by_windows_editors_open(encoding):
    assert file.decode(TEXT.replace("\n", "\r\n").encode(encoding), "x").plan == PLAN


@pytest.mark.parametrize(
    "content, cause",
    [
        ("", "empty"),
        ("case,exposed\n1,0", "not a ccplan"),
        ('{"name": "x"}', "not a ccplan"),
        ("[1]", "not a ccplan"),
        (TEXT[:300], "cut short at line"),
        (TEXT.replace('"version": 2', '"version": 3'), "newer ccplan"),
        (TEXT.replace('"version": 2', '"version": true'), "version is missing or damaged"),
        (TEXT.replace('"alpha"', '"alpah"'), "unknown key “inputs.test.alpah”"),
        (TEXT.replace('"alpha"', '"\\ud800"'), "unknown key “inputs.test."),
        (TEXT.replace('"form": "full"', '"form": "long"'), "“long” is not an answer to “protocol.form”"),
        (TEXT.replace('"investigators": ""', '"investigators": 3'), "“investigators” must be text"),
        (TEXT.replace('"sources": []', '"sources": {}'), "“sources” must be a list"),
        (TEXT.replace('"sources": []', '"sources": [{}]'), r"“sources\[0\].description” is missing"),
        (TEXT.replace('"notes": {}', '"notes": {"a": "", "b": 1, "c": 2}'), "“checklist.notes.b” must be"),
        (TEXT.replace('"results"', '"colour": 1, "results"'), "colour"),
        (TEXT.replace('"alpha": 0.05,', ""), "inputs.test.alpha” is missing"),
        (TEXT.replace('"alpha": 0.05', '"alpha": 0.05, "alpha": 0.01'), "twice"),
        (TEXT.replace('"alpha": 0.05', '"alpha": NaN'), "not finite"),
        (TEXT.replace('"alpha": 0.05', '"alpha": 1e999'), "not finite"),
        (TEXT.replace('"alpha": 0.05', '"alpha": true'), "“inputs.test.alpha” must be a number"),
        (TEXT.replace('"tests"', '"test"'), "test"),
        (TEXT.replace('"unmatched"', '"stratified"').replace("yes-no", "levels"), "no design"),
        (TEXT.replace('"fleiss"', '"guess"'), "guess"),
        (TEXT.replace('"answers": {}', '"answers": {"luck": "yes"}'), "luck"),
        (TEXT.replace('"answers": {}', '"answers": {"blinding": "maybe"}'), "maybe"),
        pytest.param("[" * 100_000, "nested", id="nested"),
        pytest.param(TEXT + " " * 2_000_000, "2 MB", id="large"),
        (TEXT.replace("١", "").encode("cp1252"), "save it again as UTF-8"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_bad_file_is_refused_with_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        file.decode(content if isinstance(content, bytes) else content.encode(), "x")


@pytest.mark.parametrize("failing", ["fsync", "replace"])
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch, failing):
    def full(*_arguments):
        raise OSError(errno.ENOSPC, "No space")

    path = tmp_path / "plan.json"
    file.save(path, PLAN, None)
    monkeypatch.setattr(os, failing, full)
    with pytest.raises(InputError, match="disk is full"):
        file.save(path, StudyPlan(), None)
    assert file.load(path).plan == PLAN and list(tmp_path.iterdir()) == [path]


def test_a_read_only_file_is_not_replaced(tmp_path):
    path = tmp_path / "plan.json"
    path.write_text("old")
    path.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        file.save(path, PLAN, None)
    assert path.read_text() == "old"


def test_a_plan_too_large_to_reopen_is_not_written(tmp_path):
    with pytest.raises(InputError, match="2 MB"):
        file.save(tmp_path / "plan.json", replace(PLAN, title="x" * 2_000_000), None)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.name)
def test_the_examples_are_in_the_present_format_with_their_results(path):
    saved = file.load(path)
    assert saved.format_version == file.VERSION
    assert saved.results and differences(saved.results, evaluate(saved.plan).result) == []


def without(*keys):
    data = record = json.loads(TEXT)
    for key in ("inputs", *keys[:-1]):
        record = record[key]
    del record[keys[-1]]
    return json.dumps(data).encode()


@pytest.mark.parametrize("keys", [("test", "tests"), ("losses",), ("amount",), ("sets",), ("population",)])
def test_a_file_may_lack_an_optional_input_or_a_record_that_is_not_in_use(keys):
    assert file.decode(without(*keys), "x").plan == PLAN


@pytest.mark.parametrize(
    "keys", [("yes_no",), ("yes_no", "effect_as"), ("goal",), ("design",), ("covariates",)]
)
def test_a_file_may_not_lack_what_would_be_taken_from_the_opening_example(keys):
    with pytest.raises(InputError, match=f"{keys[-1]}” is missing"):
        file.decode(without(*keys), "x")


def places(part):
    for key in part if isinstance(part, dict) else range(len(part)) if isinstance(part, list) else ():
        yield part, key
        yield from places(part[key])


@pytest.mark.parametrize("wrong", [None, [[]], {"x": 1}, 10**400], ids=["null", "list", "object", "huge"])
def test_a_wrong_value_anywhere_is_refused_by_name_in_our_own_words(wrong):
    data = json.loads((EXAMPLES / "matched.json").read_bytes())
    refused = 0
    for holder, key in places(data):
        right, holder[key] = holder[key], wrong
        try:
            file.decode(json.dumps(data).encode(), "x")
        except InputError as error:
            refused += 1
            assert key in ("format", "version") or (str(key) in str(error) and "`" not in str(error))
        holder[key] = right
    assert refused > 20


def test_a_long_list_in_the_table_of_sizes_does_not_stop_a_save(tmp_path):
    plan = StudyPlan(grid=GridSettings({"odds_ratio": tuple(range(2, 1000))}))
    file.save(tmp_path / "plan.json", plan, None)
    assert file.load(tmp_path / "plan.json").plan == plan
