"""Plans written by release 1.0, with the results that it stored in them."""

import gzip
import json

import msgspec
import pytest
from plans import RELEASED, holds

from ccplan.errors import InputError
from ccplan.plan import file
from ccplan.plan.calculation.result import differences
from ccplan.plan.designs import design_of
from ccplan.plan.evaluation import evaluate

PLANS = {path.name: path.read_bytes() for path in sorted(RELEASED.glob("1/*.json"))}
PLANS |= dict(enumerate(gzip.decompress((RELEASED / "1" / "varied.jsonl.gz").read_bytes()).splitlines()))


@pytest.mark.parametrize("name", PLANS)
def test_a_format_1_plan_opens_whole_with_the_same_numbers_and_saves_as_format_2(name):
    then, saved = json.loads(PLANS[name]), file.decode(PLANS[name], "x")
    plan, now = saved.plan, msgspec.to_builtins(saved.plan)
    assert design_of(plan.inputs).name == then["inputs"].pop("design")
    inputs = then["inputs"] | {"variables": then["checklist"].pop("variables")}
    assert holds({key: msgspec.to_builtins(plan.inputs[key]) for key in inputs}, inputs)
    assert holds(
        now, {key: then[key] for key in ("title", "investigators", "checklist", "curves", "sources")}
    )
    result = evaluate(plan).result
    assert differences(saved.results, result) == [] and (result is None) == (then["results"] is None)
    assert result is None or result.true_power == pytest.approx(
        then["results"]["true_power"], rel=1e-7, abs=1e-9
    )
    again = file.decode(file.encode(plan, result), "x")
    assert (again.plan, again.format_version) == (plan, 2)


@pytest.mark.parametrize(
    "before, after, cause",
    [
        (b'"alpha"', b'"alpah"', "unknown key “alpah”"),
        (b'"tests": 1,', b"", "“tests” is missing"),
        (b'"design": "trend"', b'"design": ["trend"]', "damaged"),
        (b'"design": "trend"', b'"design": "cohort"', "cohort"),
        (b'"variables"', b'"variable"', "“variables” is missing"),
    ],
)
def test_a_damaged_format_1_plan_is_refused_with_the_cause(before, after, cause):
    with pytest.raises(InputError, match=cause):
        file.decode(PLANS["draft.json"].replace(before, after), "x")
