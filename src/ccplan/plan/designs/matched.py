"""Matched sets and a yes/no exposure."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from ccplan import formatting
from ccplan.core.designs.base import TRUE_POWER, Design
from ccplan.core.designs.in_sets import SHARED
from ccplan.core.designs.matched import Matched, control_exposure, shared_odds_ratio, within_set_odds_ratio
from ccplan.core.designs.unmatched import LOG_ODDS, Unmatched
from ccplan.core.work import Deferred
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.plan.designs.base import FORMULA, Planned
from ccplan.plan.designs.in_sets import InSetsInputs
from ccplan.plan.designs.yes_no import OneShareInputs
from ccplan.plan.finding import NOTABLE_LOSS, Finding
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes

UNCORRELATED, AS_UNMATCHED = "uncorrelated-sets", "as-unmatched"  # only to recognise the figures of others


def _is_shared(inputs: CommonInputs) -> bool:
    return bool(inputs["set_model"] == "shared")


class MatchedInputs(InSetsInputs, OneShareInputs):
    label = N_("Matched sets")
    classical_label = N_("McNemar, Mantel-Haenszel")
    manual = "designs.md#matched-sets"
    assumed: tuple[str, ...] = ("p0", "phi", "set_model")
    varied = ("p0", "phi")
    classical_answer = "mantel_haenszel"

    def core(self, inputs: CommonInputs) -> Matched:
        return self._with(inputs, self.p0(inputs), self.odds_ratio(inputs)).changed(
            **self.shared_fields(inputs)
        )

    def _with(self, inputs: CommonInputs, p0: float, odds_ratio: float) -> Matched:
        return Matched(p0=p0, odds_ratio=odds_ratio, phi=inputs.number("phi"), is_shared=_is_shared(inputs))

    def odds_ratio_for(self, inputs: CommonInputs, p1: float) -> float:
        solved = shared_odds_ratio if _is_shared(inputs) else within_set_odds_ratio
        return solved(p1, inputs.number("p0"), inputs.number("phi"))

    def p1_for(self, inputs: CommonInputs, p0: float, odds_ratio: float) -> float:
        return self._with(inputs, p0, odds_ratio).p1

    def p0_for(self, inputs: CommonInputs, p1: float, odds_ratio: float) -> float:
        return control_exposure(p1, odds_ratio, inputs.number("phi"), _is_shared(inputs))

    def formulas(self, inputs: CommonInputs) -> tuple[str, ...]:
        if self.has_margin(inputs):
            return (LOG_ODDS,)
        return (SHARED if _is_shared(inputs) else "dupont",)

    def compared(self, inputs: CommonInputs) -> dict[str, Changes]:
        """Committees check Dupont's figure against other tools, so it is always in view."""
        if self.has_margin(inputs):
            return super().compared(inputs)
        models = {"dupont": "dupont", SHARED: "shared"}
        rows = {method: {"method": FORMULA, "set_model": model} for method, model in models.items()}
        return rows | {TRUE_POWER: {"method": TRUE_POWER}}

    def known_methods(self, inputs: CommonInputs) -> dict[str, Design]:
        design = self.core(inputs).as_formula()
        if design.margin:
            return super().known_methods(inputs)
        return {
            "dupont": design.changed(is_shared=False),
            **({SHARED: design.changed(is_shared=True)} if design.phi >= 0 else {}),
            UNCORRELATED: design.changed(phi=0),
            AS_UNMATCHED: Unmatched(p0=design.p0, odds_ratio=design.odds_ratio),
        }

    def findings(self, planned: Planned, answers: Mapping[str, str]) -> Iterator[Finding]:
        yield from super().findings(planned, answers)
        if self.typed(planned.inputs) == "p1":
            yield Finding(
                "sets_stated_by_cases",
                "caution",
                "phi",
                _("A higher phi is not the cautious choice here"),
                _(
                    "With the exposed cases typed, a higher phi implies an odds ratio further from 1, and so "
                    "a smaller study."
                ),
                _("State the effect as an odds ratio; a higher phi then gives a larger study."),
                is_limitation=False,
                action=_("Hold the odds ratio instead"),
                changes={"effect_as": "odds_ratio"},
            )
        with suppress(Deferred, InputError):
            yield from _if_surroundings_are_shared(self, planned)


def _if_surroundings_are_shared(design: MatchedInputs, planned: Planned) -> Iterator[Finding]:
    study, groups = planned.study, planned.groups
    if _is_shared(planned.inputs) or groups.controls == groups.cases or not study.design.has_effect:
        return
    shared = study.using(study.design.changed(is_shared=True))
    power = shared.true_power(groups).value
    if power >= study.true_power(groups).value - NOTABLE_LOSS:
        return
    remedy = _("Keep Dupont’s model only if a set’s controls have little in common beyond their case.")
    action = _("Use shared surroundings")
    changes: Changes = {"set_model": "shared"}
    if "p1" in design.effect(planned.inputs):  # they would imply another odds ratio
        changes |= design.effect_changes(planned.inputs, study.design)
    if planned.inputs.find == "size" and planned.target and not design.name_of_part(planned.inputs):
        with suppress(Deferred):
            cases = shared.size(groups.controls / groups.cases, planned.target).groups.cases
            action = _("Use shared surroundings: {cases} cases").format(cases=formatting.count(cases))
    text = _(
        "If a set’s controls resemble each other too, as siblings or neighbours do, power is about {power}."
    )
    yield Finding(
        "shared_surroundings",
        "caution",
        "set_model",
        _("Dupont’s model may be too hopeful"),
        text.format(power=formatting.percent(power)),
        remedy,
        is_limitation=False,
        action=action,
        changes=changes,
        is_beside_answer=True,
    )
