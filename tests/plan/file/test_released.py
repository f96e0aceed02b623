"""Plans written by release 2.0, of every design, with the results that it stored in them."""

import json

import pytest
from plans import RELEASED, holds

from ccplan.plan import designs, file
from ccplan.plan.calculation.result import differences
from ccplan.plan.evaluation import Depth, evaluate

PLANS = sorted(RELEASED.glob("2/*.json"))


@pytest.mark.parametrize("path", PLANS, ids=lambda path: path.stem)
def test_a_format_2_plan_opens_whole_with_the_same_numbers(path):
    then, saved = json.loads(path.read_bytes()), file.load(path)
    now = json.loads(file.encode(saved.plan, None))
    assert holds(
        now,
        {key: value for key, value in then.items() if key not in ("version", "program_version", "results")},
    )
    result = evaluate(saved.plan, Depth.ANSWER).result
    assert differences(saved.results, result) == [] and (result is None) == (then["results"] is None)


def test_there_is_one_of_every_design():
    inputs = (file.load(path).plan.inputs for path in PLANS)
    assert {(one.design, one.exposure) for one in inputs} == designs.DESIGNS.keys()
