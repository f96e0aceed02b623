"""Findings on whether the size allows for the adjustment that is planned."""

from collections.abc import Iterator

from ccplan.core import limits
from ccplan.errors import InputError
from ccplan.formatting import count, in_sentence, listed
from ccplan.i18n import _
from ccplan.parsing import Kind
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.checklist.questions import REGRESSION_ANSWERS
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.covariates import MODELLED
from ccplan.plan.inputs.fields import Number
from ccplan.plan.model import StudyPlan

_PEOPLE_PER_PARAMETER = 10
_PARAMETERS = Number("", "", Kind.COUNT, limits.check_tests)


def findings(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    yield from _allowance(plan, answer)
    yield from _beyond_classical_test(plan, answer)
    yield from _people_per_term(plan, answer)


def _allowance(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    design, answers = answer.design, plan.checklist.answers
    handlings = {variable.handling for variable in plan.variables}
    # With no variable marked as matched, those stratified on are taken for the design's own strata.
    has_own_strata = design.controls.matching == "frequency" and "matched" not in handlings
    modelled = ("adjusted",) if has_own_strata else MODELLED
    bare = [one.name.strip() for one in plan.variables if one.handling in modelled and not one.is_sized_for]
    reports_adjusted = answers.get("crude_and_adjusted") == "yes" and design.controls.matching == "none"
    takes_figures = design.takes_confounders(plan.inputs)
    will_adjust = bare or reports_adjusted or plan.inputs.covariates.sized_for
    if will_adjust and not answer.study.r2 and not answer.study.design.confounders:
        yield Finding(
            "adjustment_without_r2",
            "caution",
            "variables.share" if takes_figures else "r2",
            _("Adjustment is not allowed for"),
            _(
                "Adjusting for confounders costs power, and the numbers allow nothing for it, so they are "
                "too hopeful."
            ),
            _("Give each confounder’s figures; failing that, set R².")
            if takes_figures
            else _("Set R² from pilot data, or try 0.1 to 0.3."),
            is_limitation=False,
        )
    elif bare and takes_figures:
        text = _("These are adjusted for but have no figures, so the numbers may be too hopeful: {names}.")
        if answer.study.r2:
            text = _(
                "R² allows for the association of {names} with the exposure but not with the outcome, so the "
                "power may be overstated."
            )
        yield Finding(
            "confounder_without_figures",
            "caution",
            "variables.share",
            _("Confounders without figures"),
            text.format(names=listed([*map(in_sentence, bare)])),
            _("Say how common each is, and how strongly it is tied to the exposure and to the outcome."),
            is_limitation=bool(answer.study.r2),
        )


def _beyond_classical_test(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    """The size may allow for what the analysis that the protocol names cannot do."""
    answers = plan.checklist.answers
    named = answers.get("analysis") or answer.design.classical_answer
    if answer.study.design.analysis != "score" or named in REGRESSION_ANSWERS:
        return
    if answer.study.design_effect > 1 and not plan.checklist.notes.get("analysis", "").strip():
        yield Finding(
            "test_ignores_clusters",
            "caution",
            "analysis",
            _("The test does not allow for clusters"),
            _(
                "The classical test treats people as independent, so with clusters it gives too many "
                "false findings."
            ),
            _("Use regression with standard errors for clusters, or note how you will correct the test."),
            is_limitation=False,
            action=_("Use regression’s power"),
            changes={"analysis": "wald"},
        )
    if answer.study.r2 and named == "crude" and answers.get("crude_and_adjusted") != "yes":
        yield Finding(
            "r2_without_adjustment",
            "caution",
            "r2",
            _("The analysis does not adjust"),
            _("The numbers allow for covariates by R², but the main analysis is crude."),
            _("Name regression as the analysis, or set R² to 0."),
            is_limitation=False,
            action=_("Use regression’s power"),
            changes={"analysis": "wald"},
        )


def _people_per_term(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    analysis = plan.checklist.answers.get("analysis")
    # Frequency-matched variables go into the model too; individually matched ones are conditioned out.
    modelled = ("adjusted", "stratified", "matched") if analysis == "logistic" else ("adjusted",)
    try:
        covariates = sum(
            int(_PARAMETERS.read("", v.parameters)) for v in plan.variables if v.handling in modelled
        )
    except InputError as error:
        yield Finding(
            "parameters_unreadable",
            "caution",
            "variables",
            _("A number of terms cannot be read"),
            _("The size of the model cannot be checked until every variable has its number of terms."),
            error.message,
            is_limitation=False,
        )
        return
    smaller = min(answer.groups.cases, answer.groups.controls)
    if covariates and smaller < _PEOPLE_PER_PARAMETER * (covariates + 1):
        yield Finding(
            "few_per_parameter",
            "caution",
            "variables",
            _("Too few people for the model"),
            _(
                "The model has {parameters} terms, and the smaller group has {people} people, which is "
                "under 10 a term. Its estimates will be unstable, and the power is too hopeful."
            ).format(parameters=covariates + 1, people=count(smaller)),
            _("Recruit at least {people} in each group, or adjust for fewer variables.").format(
                people=count(_PEOPLE_PER_PARAMETER * (covariates + 1))
            ),
            "away",
        )
