"""Plans of every design, solved for every unknown."""

from pathlib import Path

from ccplan.plan import designs, edits
from ccplan.plan.designs import Inputs, choices_of
from ccplan.plan.designs.factors import Factor
from ccplan.plan.designs.trend import Level
from ccplan.plan.evaluation import evaluate
from ccplan.plan.inputs.covariates import Variable
from ccplan.plan.model import StudyPlan
from ccplan.report.protocol import study_size

DESIGNS = {}
for _design in designs.DESIGNS.values():
    DESIGNS[f"{_design.name}-{_design.exposure.name}" if _design.name in DESIGNS else _design.name] = _design
RELEASED = Path(__file__).parent / "plan" / "released"
UNEVEN = Level("", 0.5, 1), Level("", 0.3, 3), Level("", 0.2, 1)
CONFOUNDERS = (
    Variable("", "confounder", "adjusted", "", 1, False, 0.3, 2, 3),
    Variable("", "confounder", "adjusted", "", 1, True, "", 1.5, 0.5),
)
ADJUSTED = {
    "cases": 150,
    "controls": 300,
    "ratio": 2,
    "r2": 0.1,
    "tests": 2,
    "case_loss": 0.1,
    "control_loss": 0.25,
}


# The first decides, whatever effect a test gives it.
FACTORS = Factor("Smoking", 0.2, 2), Factor("Anaemia", 0.3, 9, "A survey")


def plan_with(design="unmatched", **inputs):
    """With nothing in the checklist answered."""
    if DESIGNS[design].odds_ratio_input == "factors":
        inputs.setdefault("factors", FACTORS)
    return StudyPlan(inputs=edits.coherent(Inputs(), **choices_of(DESIGNS[design]), **inputs))


EVERY_KIND = {
    **{
        f"{design}-{find}": plan_with(
            design=design,
            find=find,
            **ADJUSTED | {"cases": (600 if "interaction" in design else 220) if find == "controls" else 150},
        )
        for design in DESIGNS
        for find in DESIGNS[design].finds
        if find != "precision"
    },
    "precision": plan_with(find="precision", **ADJUSTED),
    "unpooled": plan_with(method="unpooled", ratio=4, sides=1, odds_ratio=0.5),
    "corrected-power": plan_with(method="fleiss-cc", find="power", cases=50, controls=75, odds_ratio=1),
    "exact": plan_with(method="exact-fisher", p0=0.4, p1=0.6),
    "undetectable": plan_with(find="detect", cases=2, controls=2, power=0.99, p0=0.5),
    "misclassified": plan_with(
        sensitivity=0.8, case_sensitivity=0.9, allow_for_misclassification=True, allow_for_recall=True
    ),
    "misclassified-strata": plan_with(design="stratified", specificity=0.9, allow_for_misclassification=True),
    "means": plan_with(
        design="continuous", continuous_as="means", mean_cases=-1.125, mean_controls=-2, sd=2.5
    ),
    "per-unit": plan_with(design="continuous", continuous_as="per_unit", odds_ratio_per_unit=1.02, sd=20),
    "uneven": plan_with(design="trend", levels=UNEVEN, sides=1),
    "wald": plan_with(analysis="wald", p0=0.1, odds_ratio=0.3, ratio=3),
    "log-odds": plan_with(method="log-odds"),
    "sure-precision": plan_with(find="precision", ci_chance=0.8, analysis="lr"),
    "confounded": plan_with(
        variables=CONFOUNDERS, odds_ratio=0.4, sensitivity=0.9, allow_for_misclassification=True
    ),
    "confounded-strata": plan_with("stratified", variables=CONFOUNDERS[:1], analysis="lr", method="log-odds"),
    "unreplaced": plan_with("matched", set_model="shared", unreplaced=True, **ADJUSTED),
    "matched-p1": plan_with(design="matched", p1=0.35, phi=-0.1),
}


def size_text(plan):
    return " ".join(study_size.paragraphs(evaluate(plan)))


def holds(now, then):
    """Whether all that was there still is; later formats may add keys."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then
