"""From the summary of some evidence to a plan's inputs, and the sizes across its interval."""

import math
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from typing import Literal

from msgspec.structs import replace

from ccplan.core.analysis.summary import ConfounderSummary, Sampling, StratumSummary, Summary
from ccplan.core.confounding import MOST_CONFOUNDERS
from ccplan.core.rounding import Groups
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan import edits
from ccplan.plan.calculation.answer import Missing
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs import DESIGNS, Inputs, choices_of, design_of, in_use
from ccplan.plan.designs.base import DesignInputs
from ccplan.plan.designs.stratified import Stratum
from ccplan.plan.designs.trend import Level
from ccplan.plan.inputs.covariates import Variable
from ccplan.plan.inputs.fields import Changes, significant
from ccplan.plan.model import Source, StudyPlan

FIGURES = 4
# The designs that evidence can point to.
_PLAIN, _AMOUNT = DESIGNS["unmatched", "yes-no"], DESIGNS["unmatched", "continuous"]
_AMOUNT_IN_SETS = DESIGNS["matched", "continuous"]
_LEVELS, _LEVELS_IN_SETS = DESIGNS["unmatched", "levels"], DESIGNS["matched", "levels"]
_SETS, _STRATA = DESIGNS["matched", "yes-no"], DESIGNS["stratified", "yes-no"]

Carried = float | tuple[Stratum, ...] | tuple[Level, ...]
Basis = Literal["estimate", "limit", "own"]  # which odds ratio to plan on; "own" keeps the plan's
Point = Literal["limit", "none", "estimate", "far_limit"]


class Remark(Enum):
    """Why a figure is left behind, or what it stands for once it is carried."""

    COHORT = auto()
    COHORT_SHARE_WITHHELD = auto()
    MATCHED_CONTROLS = auto()
    UNMATCHED_CONTROLS = auto()
    NEGATIVE_PHI = auto()
    STRATA_UNUSABLE = auto()
    STRATA_NEEDED = auto()
    SHARES_EVENED = auto()
    R2_OF_OTHER_DESIGN = auto()
    CONFOUNDERS = auto()
    CONFOUNDERS_UNUSABLE = auto()
    LEVELS = auto()
    PER_SD = auto()
    PER_SD_WITHIN_SETS = auto()


@dataclass(frozen=True)
class Transfer:
    """Exactly what using the evidence would put into a plan."""

    design: DesignInputs
    carried: dict[str, Carried]
    remarks: tuple[Remark, ...]
    confounders: tuple[Variable, ...] = ()

    def changes(self, inputs: Inputs) -> Changes:
        """A confounder takes the place of the plan's variable of the same name."""
        new = {_key(one): one for one in self.confounders}
        kept = [
            replace(new.pop(_key(one)), name=one.name, detail=one.detail) if _key(one) in new else one
            for one in inputs.covariates.variables
        ]
        is_stale = self.design.odds_ratio_input in self.carried or self.design is not design_of(inputs)
        blanked: Changes = dict.fromkeys(self.design.scale.interval * is_stale, "")
        return blanked | self.carried | self.settings | {"variables": (*kept, *new.values())}

    @property
    def settings(self) -> Changes:
        if "odds_ratio_per_sd" in self.carried:
            return choices_of(self.design) | {"continuous_as": "per_sd"}
        # Were the exposed cases held instead, new exposed controls would move the odds ratio unseen.
        return choices_of(self.design) | {"effect_as": "odds_ratio"}


def _key(variable: Variable) -> str:
    return variable.name.strip().casefold()


def cut(value: float) -> float:
    return float(significant(value, FIGURES))


def odds_ratios_on_offer(summary: Summary) -> dict[Basis, float]:
    offered: dict[Basis, float | None] = {"estimate": summary.odds_ratio, "limit": summary.limit_nearer_one}
    return {basis: cut(value) for basis, value in offered.items() if value is not None}


def transfer_of(summary: Summary, inputs: Inputs, basis: Basis) -> Transfer:
    """With nothing to carry, the design stays as it is too."""
    strata = _strata(summary.strata or ())
    design = _design(summary, inputs, bool(strata))
    carried: dict[str, Carried] = {}
    remarks = [Remark.COHORT] if summary.sampling == Sampling.COHORT else []
    if summary.non_cases_exposed is not None and summary.p0 is None:
        remarks.append(Remark.COHORT_SHARE_WITHHELD)
    if design is _AMOUNT_IN_SETS:
        carried["phi"] = 0.0  # the standard deviation is already that within sets
    if summary.sd is not None:
        remarks.append(Remark.PER_SD_WITHIN_SETS if summary.sampling == Sampling.SETS else Remark.PER_SD)
    elif summary.levels:
        remarks.append(Remark.LEVELS)
    elif strata:
        carried["strata"] = strata
        if any(
            row.share != cut(one.share_of_cases)
            for row, one in zip(strata, summary.strata or (), strict=True)
        ):
            remarks.append(Remark.SHARES_EVENED)
    elif summary.sampling == Sampling.STRATA:
        remarks.append(Remark.STRATA_UNUSABLE)
    elif summary.p0 is not None and design.controls is _STRATA.controls:
        remarks.append(Remark.STRATA_NEEDED)
    elif summary.p0 is not None:
        carried["p0"] = cut(summary.p0)
        if design.controls is _SETS.controls:
            is_matched = summary.sampling == Sampling.SETS
            remarks.append(Remark.MATCHED_CONTROLS if is_matched else Remark.UNMATCHED_CONTROLS)
    if (odds_ratio := odds_ratios_on_offer(summary).get(basis)) is not None:
        carried[design.odds_ratio_input] = _effect(summary, odds_ratio, design)
    if (
        summary.ci_low
        and summary.ci_high
        and cut(summary.ci_low) < cut(summary.ci_high)
        and (carried or summary.sd)
    ):
        limits = sorted(design.scale.value(cut(limit)) for limit in (summary.ci_low, summary.ci_high))
        if not inputs.changed(**(interval := dict(zip(design.scale.interval, limits, strict=True)))).faults(
            interval
        ):
            carried |= interval
    if summary.phi is not None and summary.phi < 0:
        remarks.append(Remark.NEGATIVE_PHI)
    elif summary.phi is not None:
        carried["phi"] = cut(summary.phi)
    if not carried and summary.sd is None:
        return Transfer(design_of(inputs), {}, tuple(remarks))
    confounders: tuple[Variable, ...] = ()
    if summary.r2 is not None:
        # R² is what is left after any matching, so it holds only for the design it was found in.
        found_in = _SETS if summary.sampling == Sampling.SETS else _STRATA if summary.strata else _PLAIN
        fits = design.controls is found_in.controls or summary.sd is not None or bool(summary.levels)
        if fits and summary.confounders is not None and design.takes_confounders(inputs):
            confounders = _confounders(summary.confounders, inputs)
            remarks.append(Remark.CONFOUNDERS if confounders else Remark.CONFOUNDERS_UNUSABLE)
        if fits and not confounders:
            carried["r2"] = cut(summary.r2)
        elif not fits:
            remarks.append(Remark.R2_OF_OTHER_DESIGN)
    return Transfer(design if carried else design_of(inputs), carried, tuple(remarks), confounders)


def applied(plan: StudyPlan, transfer: Transfer, origin: str) -> StudyPlan:
    carried: Changes = dict(transfer.carried)
    levels = carried.pop("levels", ())
    source = Source(origin, carried, transfer.confounders, levels)
    return edits.with_source(plan, source, **transfer.changes(plan.inputs))


def inputs_after(inputs: Inputs, transfer: Transfer) -> Inputs:
    return edits.coherent(inputs, **transfer.changes(inputs))


def reverses_aim(inputs: Inputs, after: Inputs) -> bool:
    """Whether the odds ratio has crossed the plan's margin, so that the opposite would have to be shown."""
    try:
        before, now = (design_of(one).margin(one) for one in (inputs, after))
    except InputError:
        return False
    return before is not None and now is not None and before.upward != now.upward


def left_standing(inputs: Inputs, transfer: Transfer) -> tuple[str, ...]:
    """The assumptions about the exposure that the answer would still take from the plan."""
    after, design = inputs_after(inputs, transfer), transfer.design
    wanted = {*design.assumed, *design.effect(after), *(["r2"] if after["r2"] != 0 else [])}
    wanted |= {design.scale.margin} if design.has_margin(after) else set()
    wanted -= {*transfer.carried, "set_model"}
    return tuple(name for name in in_use(after) if name in wanted)


def confounders_left_standing(inputs: Inputs, transfer: Transfer) -> list[str]:
    after, new = inputs_after(inputs, transfer), {*map(_key, transfer.confounders)}
    named = zip(after.covariates.names, after.covariates.sized_for, strict=True)
    return [name for name, one in named if _key(one) not in new and "variables" in in_use(after)]


@dataclass(frozen=True)
class SizeAt:
    point: Point
    odds_ratio: float
    groups: Groups | Missing


@dataclass(frozen=True)
class SizeRange:
    inputs: Inputs  # all but the odds ratio hold for every row
    rows: tuple[SizeAt, ...]  # from the weakest effect to the strongest


def size_range(summary: Summary, inputs: Inputs) -> SizeRange | None:
    """The sizes that the plan would give with the evidence in it. May raise Deferred."""
    offered = odds_ratios_on_offer(summary)
    if not offered:
        return None
    after = inputs_after(inputs, transfer_of(summary, inputs, next(iter(offered))))
    if after.find != "precision":
        after = after.changed(find="size")

    def at(point: Point, odds_ratio: float) -> SizeAt:
        changes: Changes = {design_of(after).odds_ratio_input: _effect(summary, odds_ratio, design_of(after))}
        if reverses_aim(inputs, after.changed(**changes)):
            return SizeAt(point, odds_ratio, Missing(_("It is on the other side of the plan’s margin.")))
        try:
            return SizeAt(point, odds_ratio, solve(after.changed(**changes)).groups)
        except InputError as error:
            return SizeAt(point, odds_ratio, Missing(error.message))

    rows = [at("limit", offered["limit"]) if "limit" in offered else SizeAt("none", 1, Missing())]
    if "estimate" in offered:
        rows.append(at("estimate", offered["estimate"]))
    far_limit = summary.ci_high if next(iter(offered.values())) >= 1 else summary.ci_low
    if far_limit is not None:
        rows.append(at("far_limit", cut(far_limit)))
    return SizeRange(after, tuple(rows))


def _design(summary: Summary, inputs: Inputs, has_strata: bool) -> DesignInputs:
    if summary.sd is not None:
        return _AMOUNT_IN_SETS if summary.sampling == Sampling.SETS else _AMOUNT
    if summary.levels:
        return _LEVELS_IN_SETS if summary.sampling == Sampling.SETS else _LEVELS
    # A plan that states a yes/no effect on a scale of its own keeps that scale.
    own = design_of(inputs)
    exposure = (_PLAIN if own.scale is _PLAIN.scale else own).exposure.name
    if summary.sampling == Sampling.SETS or has_strata:
        return DESIGNS[(_SETS if summary.sampling == Sampling.SETS else _STRATA).controls.name, exposure]
    # Whether to match is the researcher's decision, which unmatched evidence gives no reason to undo.
    return DESIGNS[inputs.design, exposure]


def _effect(summary: Summary, odds_ratio: float, design: DesignInputs) -> Carried:
    """For levels, `odds_ratio` is the highest one's; the others keep their proportion on the log scale."""
    if not summary.levels:
        return design.scale.value(odds_ratio)
    top = summary.levels[-1].odds_ratio
    power = 1 if odds_ratio == cut(top) or top == 1 else math.log(odds_ratio) / math.log(top)
    shares = _evened([one.p0 for one in summary.levels])
    rows = zip(summary.levels, shares, strict=True)
    return tuple(Level(one.name, share, cut(one.odds_ratio**power)) for one, share in rows)


def _evened(shares: list[float]) -> list[float]:
    """The largest takes up the rounding, as the plan needs them to add up to 100%."""
    rounded, largest = [*map(cut, shares)], shares.index(max(shares))
    rounded[largest] = float(1 - sum(Decimal(repr(one)) for at, one in enumerate(rounded) if at != largest))
    return rounded


def _confounders(found: tuple[ConfounderSummary, ...], inputs: Inputs) -> tuple[Variable, ...]:
    """All or none: none if one is out of range, or the plan handles it in some other way."""
    rows = tuple(
        Variable(
            one.name,
            "confounder",
            "adjusted",
            "",
            1,
            one.share is None,
            cut(one.share) if one.share else "",
            cut(one.with_exposure),
            cut(one.with_outcome),
        )
        for one in found
    )
    names, variables = {*map(_key, rows)}, inputs.covariates.variables
    others = [one for one in inputs.covariates.sized_for if _key(one) not in names]
    is_contradicted = any(_key(one) in names and not one.could_be_sized_for for one in variables)
    is_faulty = (
        inputs.changed(variables=rows).faults(["variables"]) or len(rows) + len(others) > MOST_CONFOUNDERS
    )
    return () if is_contradicted or is_faulty else rows


def _strata(strata: tuple[StratumSummary, ...]) -> tuple[Stratum, ...]:
    """All or none."""
    if not strata or any(one.p0 is None for one in strata):
        return ()
    rows = zip(strata, _evened([one.share_of_cases for one in strata]), strict=True)
    return tuple(Stratum(one.name, share, cut(one.p0 or 0)) for one, share in rows)
