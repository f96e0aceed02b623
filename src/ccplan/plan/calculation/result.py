"""An answer as plain numbers: what the Python API returns, `--json` prints and a plan file stores."""

import math

from msgspec.structs import asdict

from ccplan.core.significance import Chance
from ccplan.plan.calculation.answer import Answer, Missing
from ccplan.plan.inputs.fields import Record


class Result(Record, frozen=True):
    """A figure that does not apply, or could not be computed, is None."""

    design: str
    method: str
    cases: int
    controls: int
    total: int
    cases_unrounded: float | None
    invite_cases: int
    invite_controls: int
    cases_by_stratum: tuple[int, ...]
    controls_by_stratum: tuple[int, ...]
    power: float
    true_power: float | None
    true_alpha: float | None
    true_power_basis: str | None
    odds_ratio: float
    observed_odds_ratio: float
    expected_ci_low: float
    expected_ci_high: float
    odds_ratio_below: float | None
    odds_ratio_above: float | None
    true_power_below: float | None
    exposure: str | None = None  # these are None in the results stored by release 1.0
    analysis: str | None = None
    wald_power: float | None = None
    ci_chance: float | None = None
    crude_odds_ratio: float | None = None


def result_of(answer: Answer) -> Result:
    def value(chance: Chance | Missing | None) -> float | None:
        return chance.value if isinstance(chance, Chance) else None

    groups, invited, design = answer.groups, answer.invited, answer.study.design
    return Result(
        design=answer.design.name,
        method=answer.method,
        cases=groups.cases,
        controls=groups.controls,
        total=groups.total,
        cases_unrounded=answer.size.unrounded if answer.size else None,
        invite_cases=invited.cases,
        invite_controls=invited.controls,
        cases_by_stratum=groups.cases_by_stratum,
        controls_by_stratum=groups.controls_by_stratum,
        power=answer.power,
        true_power=value(answer.true_power),
        true_alpha=value(answer.true_alpha),
        true_power_basis=answer.true_power.basis if isinstance(answer.true_power, Chance) else None,
        odds_ratio=design.odds_ratio,
        observed_odds_ratio=design.observed_odds_ratio,
        expected_ci_low=answer.interval[0],
        expected_ci_high=answer.interval[1],
        odds_ratio_below=answer.detectable[0],
        odds_ratio_above=answer.detectable[1],
        true_power_below=value(answer.true_power_below),
        exposure=answer.inputs.exposure,
        analysis=design.analysis,
        wald_power=value(answer.power_by("wald")),
        ci_chance=value(answer.ci_chance),
        crude_odds_ratio=design.crude_odds_ratio,
    )


_ADDED = ("exposure", "analysis", "wald_power", "ci_chance", "crude_odds_ratio")
_SIMULATION_NOISE = 0.01
Difference = tuple[str, object, object]  # key, stored, recomputed


def differences(stored: Result | None, now: Result | None) -> list[Difference]:
    """What has changed. A figure that was still being worked out, or not yet known, is no change."""
    if stored is None:
        return []
    if now is None:
        return [("cases", stored.cases, None)]

    def same(key: str, old: object, new: object) -> bool:
        if isinstance(old, float) and isinstance(new, float):
            if key.startswith("true_") and stored.analysis is None and stored.true_power_basis == "simulated":
                return abs(old - new) < _SIMULATION_NOISE  # release 1.0's draws depended on NumPy's release
            return math.isclose(old, new, rel_tol=1e-7, abs_tol=1e-9)
        return old == new or (old is None and (key.startswith("true_") or key in _ADDED))

    pairs = ((key, old, getattr(now, key)) for key, old in asdict(stored).items())
    return [pair for pair in pairs if not same(*pair)]
