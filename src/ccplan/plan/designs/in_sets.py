"""What the designs with individually matched controls share."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from ccplan import formatting
from ccplan.core import limits
from ccplan.core.designs.in_sets import check_set_size
from ccplan.core.sets import NO_LOSSES, Unreplaced
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.designs.base import Controls, DesignInputs, Planned
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Choice, Number, Record, Switch, Value, given_number
from ccplan.plan.inputs.records import ADJUSTMENTS, Find

MATCHED = Controls("matched", N_("Matched sets"), "individual", "conditional", N_("Switch to matched sets"))
_LEAST_PHI_OF_ACQUAINTANCES = 0.3


class Sets(Record, frozen=True):
    phi: Value = Number(
        N_("Correlation (phi)"),
        N_(
            "How alike the members of a set are in exposure. Keep 0.2 if unknown; use near 0 for loose "
            "matching and 0.4 or more for siblings or spouses. Pilot pairs give an estimate."
        ),
        Kind.NUMBER,
        limits.check_finite,
    ).default(0.2)
    set_model: Literal["dupont", "shared"] = Choice(
        N_("Model of the sets"),
        N_(
            "Whether a set’s controls resemble each other, as they do when they share surroundings, or only "
            "their case, as Dupont assumes."
        ),
        {"shared": N_("Shared surroundings"), "dupont": N_("Dupont")},
    ).optional("dupont")
    unreplaced: bool = Switch(
        N_("Those lost are"),
        N_(
            "If they are not replaced, a set is lost with its case and shrinks with each control. The "
            "numbers of cases and controls are then those invited."
        ),
        {False: N_("Replaced"), True: N_("Not replaced")},
        option_help=N_(
            "In matched sets, those lost are not replaced. Cases and controls are then those invited."
        ),
        fold=ADJUSTMENTS,
    ).optional(False)


class InSetsInputs(DesignInputs):
    """Comes before the kind of exposure among a design's bases."""

    name = "matched"
    controls = MATCHED
    count_of_controls = "ratio"

    def in_use(self, inputs: CommonInputs) -> tuple[str, ...]:
        return (*super().in_use(inputs), "unreplaced")

    def shared_fields(self, inputs: CommonInputs) -> dict[str, Any]:
        losses = Unreplaced(*super().losses(inputs)) if inputs["unreplaced"] else NO_LOSSES
        return super().shared_fields(inputs) | {"phi": inputs.number("phi"), "losses": losses}

    def losses(self, inputs: CommonInputs) -> tuple[float, float]:
        return (0, 0) if inputs["unreplaced"] else super().losses(inputs)

    def take_options(self, find: Find, given: dict[str, Any]) -> Changes:
        """A matched plan holds the controls in each set, where other designs hold their total."""
        settings = super().take_options(find, given)
        if given.get("set_model") == "shared" and "set_model" not in self.assumed:
            del given["set_model"]  # the only model that this design has
        if find in ("power", "detect") and not {"controls", "ratio"} & given.keys():
            raise InputError("controls", _("This is needed, and was not given."))
        if find in ("power", "detect") and {"cases", "controls"} <= given.keys():
            cases = given_number("cases", given["cases"], Kind.COUNT)
            controls = given_number("controls", given.pop("controls"), Kind.COUNT)
            limits.check_cases("cases", cases)
            check_set_size("controls", ratio := controls / cases)
            if given_number("ratio", given.setdefault("ratio", ratio), Kind.NUMBER) != ratio:
                message = _("This disagrees with the numbers of cases and controls: leave it out.")
                raise InputError("ratio", message)
        return settings

    def findings(self, planned: Planned, answers: Mapping[str, str]) -> Iterator[Finding]:
        yield from super().findings(planned, answers)
        phi = planned.inputs.number("phi")
        if answers.get("control_source") == "acquaintances" and phi < _LEAST_PHI_OF_ACQUAINTANCES:
            yield Finding(
                "phi_too_low",
                "caution",
                "phi",
                _("The correlation may be too low"),
                _(
                    "Friends, relatives and neighbours are often more alike in exposure than a phi of {phi} "
                    "assumes, and the study would then be too small."
                ).format(phi=formatting.exact(phi)),
                _("Use 0.3 or more, unless pilot pairs show otherwise."),
                is_limitation=False,
            )

    def ignored_matching(self) -> None:
        return None
