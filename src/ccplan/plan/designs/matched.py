"""Matched sets and a yes/no exposure."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from ccplan import formatting
from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.designs.in_sets import SHARED
from ccplan.core.designs.matched import Matched, shared_odds_ratio, within_set_odds_ratio
from ccplan.core.rounding import Groups
from ccplan.core.work import Deferred
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.plan.designs.base import FORMULA, Planned
from ccplan.plan.designs.in_sets import InSetsInputs
from ccplan.plan.designs.yes_no import OneShareInputs
from ccplan.plan.finding import NOTABLE_LOSS, Finding
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, significant, tidy


def _is_shared(inputs: CommonInputs) -> bool:
    return bool(inputs["set_model"] == "shared")


class MatchedInputs(InSetsInputs, OneShareInputs):
    label = N_("Matched sets")
    classical_label = N_("McNemar, Mantel-Haenszel")
    manual = "designs.md#matched-sets"
    assumed = ("p0", "phi", "set_model")
    varied = ("p0", "phi")
    classical_answer = "mantel_haenszel"

    def core(self, inputs: CommonInputs) -> Matched:
        return self._with(inputs, self.odds_ratio(inputs)).changed(**self.shared_fields(inputs))

    def _with(self, inputs: CommonInputs, odds_ratio: float) -> Matched:
        p0, phi = inputs.number("p0"), inputs.number("phi")
        return Matched(p0=p0, odds_ratio=odds_ratio, phi=phi, is_shared=_is_shared(inputs))

    def odds_ratio_for(self, inputs: CommonInputs, p1: float) -> float:
        solved = shared_odds_ratio if _is_shared(inputs) else within_set_odds_ratio
        return solved(p1, inputs.number("p0"), inputs.number("phi"))

    def p1_for(self, inputs: CommonInputs, odds_ratio: float) -> float:
        return self._with(inputs, odds_ratio).p1

    def formulas(self, inputs: CommonInputs) -> tuple[str, ...]:
        return (SHARED if _is_shared(inputs) else "dupont",)

    def compared(self, inputs: CommonInputs) -> dict[str, Changes]:
        """Committees check Dupont's figure against other tools, so it is always in view."""
        models = {"dupont": "dupont", SHARED: "shared"}
        rows = {method: {"method": FORMULA, "set_model": model} for method, model in models.items()}
        return rows | {TRUE_POWER: {"method": TRUE_POWER}}

    def findings(self, planned: Planned, answers: Mapping[str, str]) -> Iterator[Finding]:
        yield from super().findings(planned, answers)
        if planned.inputs.find != "detect" and self.effect(planned.inputs) == ("p1",):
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
                changes={"odds_ratio": significant(planned.study.design.odds_ratio, 4)},
            )
        with suppress(Deferred, InputError):
            yield from _if_surroundings_are_shared(planned)


def _if_surroundings_are_shared(planned: Planned) -> Iterator[Finding]:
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
    if planned.inputs.find == "size" and planned.target:
        changes["odds_ratio"] = tidy(study.design.odds_ratio)  # exposed cases would imply another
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


def by_dupont(inputs: CommonInputs) -> Groups | None:
    """The size for the same odds ratio that other tools give, where a size is the unknown."""
    if inputs.find != "size":
        return None
    study = MatchedInputs().study(inputs)
    dupont = study.using(study.design.changed(is_shared=False, method="dupont"))
    with suppress(InputError):
        return dupont.size(inputs.number("ratio"), inputs.number("power")).groups
    return None
