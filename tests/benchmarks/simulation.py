"""Simulated power and sizes, beside a loop over statsmodels; and memory at the limits."""

from unittest import mock

import numpy as np
import statsmodels.api as sm
from measure import megabytes, timed

import ccplan
from ccplan.core.confounding import Confounder
from ccplan.core.designs.unmatched import Unmatched
from ccplan.core.rounding import Groups
from ccplan.core.significance import Criterion
from ccplan.core.simulation import running

PLAN = {"p0": 0.25, "odds_ratio": 2}
YES_NO, AMOUNT, OTHER_AMOUNT = (0.4, 2, 3), ("normal", 1.5, 2), ("normal", 1, 3)
STRATA = {"design": "stratified", "p0": [0.2] * 30, "share": [1 / 30] * 30}
LIMITS = {
    "Ten yes/no confounders": {"odds_ratio": 2.4, "confounder": [YES_NO] * 10},
    "30 strata": STRATA | {"analysis": "lr"},
    "30 strata, ten extreme confounders": STRATA
    | {"confounder": [YES_NO] * 8 + [("normal", 10, 10), ("normal", 1, 10)]},
    "An amount in sets of 20 controls": {
        "design": "matched",
        "exposure": "continuous",
        "p0": None,
        "odds_ratio": 1.6,
        "ratio": 20,
        "analysis": "wald",
    },
    "Five levels in sets of 20, unreplaced": {
        "design": "matched",
        "exposure": "levels",
        "p0": [0.2] * 5,
        "odds_ratio": [1, 1.2, 1.4, 1.7, 2],
        "ratio": 20,
        "unreplaced": True,
        "control_loss": 0.3,
    },
}


def power_alone(confounders):
    """The time for one power, and the studies that were drawn and fitted for it."""
    described = tuple(Confounder(None if share == "normal" else share, *ties) for share, *ties in confounders)
    design = Unmatched(**PLAN, confounders=described, analysis="wald")
    with mock.patch.object(running, "rejects", wraps=running.rejects) as batches:
        seconds, _power = timed(lambda: design.true_power(Groups((130,), (260,)), Criterion(0.05, 2)))
    return seconds, sum(len(call.args[0]) for call in batches.call_args_list)


def loop_over_statsmodels(studies):
    """The same study, person by person. It is timed on the fits alone."""
    random, status = np.random.RandomState(1), np.repeat([1, 0], [130, 260])
    shares = np.where(status[:, None], [0.48, 0.69, 0.69], [0.25, 0.4, 0.4])
    tables = [sm.add_constant((random.rand(390, 3) < shares).astype(float)) for _study in range(studies)]
    return timed(lambda: [sm.Logit(status, table).fit(disp=0).tvalues for table in tables])[0]


for name, confounders in (
    ("Two yes/no confounders", [YES_NO] * 2),
    ("One yes/no and one amount", [YES_NO, AMOUNT]),
    ("Two amounts", [AMOUNT, OTHER_AMOUNT]),
):
    seconds, studies = power_alone(confounders)
    search, size = timed(
        lambda confounders=confounders: ccplan.sample_size(**PLAN, ratio=2, confounder=confounders)
    )
    print(f"{name}: {studies:,} studies in {seconds:.2f} s; size of {size.cases} cases in {search:.2f} s")
    if confounders == [YES_NO] * 2:
        ours, theirs = studies / seconds, 1000 / loop_over_statsmodels(1000)
        print(f"  {ours:,.0f} studies a second; statsmodels {theirs:,.0f}; {ours / theirs:.0f} times as many")
for name, options in LIMITS.items():
    seconds, size = timed(lambda options=options: ccplan.sample_size(**PLAN | options))
    print(f"{name}: {size.cases} cases ({size.true_power_basis}) in {seconds:.1f} s")
print(f"Peak memory, with statsmodels loaded: {megabytes('VmHWM'):.0f} MB")
