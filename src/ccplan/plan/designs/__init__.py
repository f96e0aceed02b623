"""The table of designs, and the inputs of them all. Other code asks a design; it never tests its name."""

from contextlib import AbstractContextManager

from msgspec import field

from ccplan.i18n import N_, worded
from ccplan.plan.designs.base import CHOSEN_BY_NAME, FORMULA, DesignInputs
from ccplan.plan.designs.continuous import Amount, ContinuousInputs
from ccplan.plan.designs.factors import Factors, FactorsInputs, MatchedFactorsInputs
from ccplan.plan.designs.genotype import Gene, GenotypeInputs
from ccplan.plan.designs.in_sets import Sets
from ccplan.plan.designs.interaction import InteractionInputs, TwoExposures
from ccplan.plan.designs.matched import MatchedInputs
from ccplan.plan.designs.matched_amount import MatchedAmountInputs
from ccplan.plan.designs.matched_levels import MatchedLevelsInputs
from ccplan.plan.designs.stratified import Strata, StratifiedInputs
from ccplan.plan.designs.trend import Levels, TrendInputs
from ccplan.plan.designs.unmatched import UnmatchedInputs
from ccplan.plan.designs.vaccine import MatchedVaccineInputs, StratifiedVaccineInputs, Vaccine, VaccineInputs
from ccplan.plan.designs.yes_no import YesNo
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Choice

DESIGNS: dict[tuple[str, str], DesignInputs] = {
    (design.controls.name, design.exposure.name): design
    for design in (
        UnmatchedInputs(),
        MatchedInputs(),
        StratifiedInputs(),
        TrendInputs(),
        ContinuousInputs(),
        MatchedLevelsInputs(),
        MatchedAmountInputs(),
        FactorsInputs(),
        MatchedFactorsInputs(),
        VaccineInputs(),
        MatchedVaccineInputs(),
        StratifiedVaccineInputs(),
        GenotypeInputs(),
        InteractionInputs(),
    )
}
CONTROLS = {design.controls.name: design.controls for design in DESIGNS.values()}

_CONTROLS = Choice(
    N_("Controls"),
    N_("How controls are chosen. Nested studies, and friends or relatives, make matched sets."),
    {name: controls.label for name, controls in CONTROLS.items()},
    option_help=N_("How controls are chosen. trend and continuous are unmatched levels and amounts."),
)
_EXPOSURE = Choice(
    N_("Exposure"),
    N_("What kind of exposure it is. The kinds on offer depend on the controls."),
    {design.exposure.name: design.exposure.label for design in DESIGNS.values()},
)
_METHOD = Choice(
    N_("Method"),
    N_(
        "How the size is found. true-power searches the true power, and is the default with regression; "
        "formula is the design’s usual one; the rest are for a yes/no exposure, most of them unmatched."
    ),
    {method: method for method in (*CHOSEN_BY_NAME, FORMULA)},
)


class Inputs(CommonInputs, frozen=True):
    """Every design's records are kept, so that switching design loses nothing."""

    design: str = _CONTROLS.default("unmatched")
    exposure: str = _EXPOSURE.default("yes-no")
    method: str = _METHOD.default("fleiss")
    frequency_matching: Strata = field(default_factory=Strata)
    dose_response: Levels = field(default_factory=Levels)
    risk_factors: Factors = field(default_factory=Factors)
    two_exposures: TwoExposures = field(default_factory=TwoExposures)
    gene: Gene = Gene()
    yes_no: YesNo = YesNo()
    vaccine: Vaccine = Vaccine()
    amount: Amount = Amount()
    sets: Sets = Sets()


def opening_inputs() -> Inputs:
    """Those of a new plan. A command, and an older plan, have Dupont's sets unless they say otherwise."""
    return Inputs().changed(set_model="shared")


def design_of(inputs: Inputs) -> DesignInputs:
    return DESIGNS[inputs.design, inputs.exposure]


def in_use(inputs: Inputs) -> tuple[str, ...]:
    return design_of(inputs).in_use(inputs)


def in_its_words(inputs: Inputs) -> AbstractContextManager[None]:
    """For whatever is said about a plan."""
    return worded(design_of(inputs).scale.wording)


def choices_of(design: DesignInputs) -> dict[str, str]:
    """The edits that switch a plan to `design`."""
    return {"design": design.controls.name, "exposure": design.exposure.name}


def matched_by(inputs: Inputs, matching: str) -> DesignInputs | None:
    """The design for the same exposure that suits this answer on matching, if there is one."""
    same_exposure = (design for design in DESIGNS.values() if design.exposure.name == inputs.exposure)
    return next((design for design in same_exposure if design.controls.matching == matching), None)


def offered(inputs: Inputs, name: str) -> dict[object, str]:
    """The options of a choice that exist for these inputs."""
    choice = inputs.fields()[name]
    assert isinstance(choice, Choice)
    keys = {
        "exposure": [exposure for controls, exposure in DESIGNS if controls == inputs.design],
        "find": design_of(inputs).finds,
        "precision_as": design_of(inputs).scale.widths,
        "analysis": design_of(inputs).analyses(inputs),
    }.get(name, choice.options)
    labels = (
        {**choice.options, "score": design_of(inputs).classical_label}
        if name == "analysis"
        else choice.options
    )
    return {key: label for key, label in labels.items() if key in keys or key == inputs[name]}
