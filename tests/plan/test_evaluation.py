import itertools
import time

import pytest
from plans import EVERY_KIND, plan_with

from ccplan.plan import edits
from ccplan.plan.evaluation import Depth, evaluate


def test_a_search_is_preceded_by_a_provisional_answer_that_is_never_a_result():
    plan = plan_with(p0=0.051, odds_ratio=0.2, ratio=4, analysis="wald")
    quick, settled = evaluate(plan, Depth.QUICK), evaluate(plan, Depth.ANSWER)
    assert quick.answer.is_provisional and quick.answer.method == "log-odds" and quick.result is None
    assert not settled.answer.is_provisional and settled.result.method == "true-power"


@pytest.mark.parametrize("name", ["confounded", "confounded-strata", "matched-levels-size", "unreplaced"])
@pytest.mark.parametrize("tick", [0.001, 0.004, 1])
def test_running_out_of_time_at_any_step_leaves_work_for_later_and_no_error(name, tick, monkeypatch):
    clock = itertools.count(step=tick)
    monkeypatch.setattr(time, "perf_counter", lambda: next(clock))
    plan = edits.with_inputs(EVERY_KIND[name], method="formula", odds_ratio=2.1 + tick, ratio=20)
    quick = evaluate(plan, Depth.QUICK)
    assert quick.problems == () and "confounder_unhandled" in [finding.id for finding in quick.findings]
