"""An answer as plain numbers: what the Python API returns, `--json` prints and a plan file stores."""

import math

from msgspec.structs import asdict

from ccplan.core.significance import Chance
from ccplan.plan.calculation.answer import Answer, Missing, Part
from ccplan.plan.calculation.quoted import QuotedSize, quoted_size
from ccplan.plan.calculation.uncertainty import Expected, expected
from ccplan.plan.inputs.fields import Record


class FactorResult(Record, frozen=True):
    """The cases and controls are those that it needs alone; the powers are those in the planned study."""

    name: str
    p0: float | None
    odds_ratio: float
    cases: int
    controls: int
    power: float
    true_power: float | None
    wald_power: float | None


class Match(Record, frozen=True):
    method: str | None
    slip: str | None
    allows_for_losses: bool
    is_exact: bool  # else it differs only by rounding


class QuotedResult(Record, frozen=True):
    matches: tuple[Match, ...]
    cases: int
    controls: int
    true_power: float | None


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
    p0: float | None = None
    p1: float | None = None
    expected_power: float | None = None
    months: float | None = None
    factors: tuple[FactorResult, ...] | None = None
    quoted: QuotedResult | None = None


def _value(chance: Chance | Missing | None) -> float | None:
    return chance.value if isinstance(chance, Chance) else None


def _factor(part: Part) -> FactorResult:
    design, needed, planned = part.alone.study.design, part.alone.groups, part.as_planned
    powers = planned.power, _value(planned.true_power), _value(planned.power_by("wald"))
    return FactorResult(part.name, design.exposure, design.odds_ratio, needed.cases, needed.controls, *powers)


def _quoted(found: QuotedSize) -> QuotedResult:
    matches = (
        Match(one.method or None, one.slip or None, one.has_losses, found.is_exact(one))
        for one in found.explanations
    )
    groups = found.as_run.groups
    return QuotedResult(tuple(matches), groups.cases, groups.controls, _value(found.as_run.true_power))


def result_of(answer: Answer) -> Result:
    """Raises InputError for a fault in the inputs that only add to the answer."""
    return result_with(answer, expected(answer), quoted_size(answer))


def result_with(answer: Answer, uncertain: Expected | None, quoted: QuotedSize | None) -> Result:
    p0, p1 = (
        share if isinstance(share := getattr(answer.study.design, name, None), float) else None
        for name in ("p0", "p1")
    )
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
        true_power=_value(answer.true_power),
        true_alpha=_value(answer.true_alpha),
        true_power_basis=answer.true_power.basis if isinstance(answer.true_power, Chance) else None,
        odds_ratio=design.odds_ratio,
        observed_odds_ratio=design.observed_odds_ratio,
        expected_ci_low=answer.interval[0],
        expected_ci_high=answer.interval[1],
        odds_ratio_below=answer.detectable[0],
        odds_ratio_above=answer.detectable[1],
        true_power_below=_value(answer.detectable_powers[0]),
        exposure=answer.inputs.exposure,
        analysis=design.analysis,
        wald_power=_value(answer.power_by("wald")),
        ci_chance=_value(answer.ci_chance),
        crude_odds_ratio=design.crude_odds_ratio,
        p0=p0,
        p1=p1,
        expected_power=uncertain.power if uncertain else None,
        months=answer.months_for(groups),
        factors=tuple(map(_factor, answer.parts)) or None,
        quoted=_quoted(quoted) if quoted else None,
    )


_ADDED = (
    "exposure",
    "analysis",
    "wald_power",
    "ci_chance",
    "crude_odds_ratio",
    "p0",
    "p1",
    "expected_power",
    "months",
)
_NESTED = ("factors", "quoted")  # a change in them shows in the other keys too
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
        if key == "true_alpha" and new is None and stored.true_power_basis == "simulated":
            return True  # release 1.0 gave one even where it was too small to simulate
        return old == new or (old is None and (key.startswith("true_") or key in _ADDED))

    pairs = ((key, old, getattr(now, key)) for key, old in asdict(stored).items() if key not in _NESTED)
    return [pair for pair in pairs if not same(*pair)]
