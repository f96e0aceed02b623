"""The statistical analysis, from the plan's choices and the checklist's answers."""

from collections.abc import Iterator

from ccplan.formatting import count
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.checklist.questions import ITEMS, REGRESSION_ANSWERS
from ccplan.plan.inputs.covariates import MODELLED
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.report.designs import text_of
from ccplan.report.protocol.prose import handled, note, prose
from ccplan.report.protocol.study_size.decision import level_of

_SUCCESS = (
    N_(
        "The study will succeed if the upper limit of Wald’s interval for the odds ratio lies below {margin}."
    ),
    N_(
        "The study will succeed if the lower limit of Wald’s interval for the odds ratio lies above {margin}."
    ),
)


def analysis(plan: StudyPlan, answer: Answer) -> list[str]:
    main = terms.sentences(
        *_model(plan, answer), *_test(plan, answer), prose(plan, "crude_and_adjusted", "model_fit")
    )
    is_judged = answer.study.design.margin and "empty_cell" in plan.checklist.answers
    fallback = (
        prose(plan, "empty_cell"),
        _("The same margin will apply to that interval.") if is_judged else "",
    )
    return [main, terms.sentences(*fallback, prose(plan, "missing_data", "sensitivity_analyses"))]


def _named(plan: StudyPlan, answer: Answer) -> str:
    """The checklist's name for the analysis; if it has none, that of the one that the size is for."""
    is_classical = answer.study.design.analysis == "score"
    return plan.checklist.answers.get("analysis") or (
        answer.design.classical_answer if is_classical else answer.design.controls.regression
    )


def _model(plan: StudyPlan, answer: Answer) -> Iterator[str]:
    named, words, matching = _named(plan, answer), text_of(answer), answer.design.controls.matching
    if named:
        yield _(ITEMS["analysis"].options[named].statement).format(confidence=terms.confidence(answer))
    if named != "crude" and (named, matching) != ("logistic", "individual"):
        yield _(words.in_analysis)
    yield _(words.in_model)
    unnamed = [
        name
        for one, name in zip(plan.inputs.covariates.sized_for, plan.inputs.covariates.names, strict=True)
        if not one.name.strip()
    ]
    modelled = [
        one.name
        for one in plan.variables
        if one.handling in MODELLED or (one.handling, named) == ("matched", "logistic")
    ]
    if named in REGRESSION_ANSWERS and modelled + unnamed:
        yield _("The model will adjust for {names}.").format(
            names=terms.names_in_sentence(modelled + unnamed)
        )
    elif named == "mantel_haenszel" and (names := handled(plan, *MODELLED)):
        yield _("It will be stratified by {names}.").format(names=names)
    if answer.study.design_effect != 1 and named in REGRESSION_ANSWERS:
        yield _("Standard errors will allow for the clusters, as the study size does.")
    yield note(plan, "analysis")


def _test(plan: StudyPlan, answer: Answer) -> Iterator[str]:
    """It is the one that the size is for, unless the checklist names another kind of analysis."""
    study, named = answer.study, _named(plan, answer)
    agrees = (
        named == answer.design.classical_answer
        if study.design.analysis == "score"
        else named in REGRESSION_ANSWERS
    )
    if agrees and study.design.margin:
        yield _(_SUCCESS[study.design.upward]).format(margin=terms.margin(answer))
    elif agrees:
        yield _("The test will be {test}, at {level}.").format(
            test=text_of(answer).test()[1], level=level_of(study)
        )
    if named and study.sides == 1 and not study.design.margin:
        yield _(
            "The interval is two-sided, so it may not exclude the null even where the test is significant."
        )
    if study.tests > 1 and study.design.margin:
        yield _("That allows for {tests} main tests (Bonferroni).").format(tests=count(study.tests))
    is_evident = plan.checklist.answers.get("exposure_count") == "several" and (
        study.tests > 1 or answer.parts
    )
    yield note(plan, "exposure_count") if is_evident else prose(plan, "exposure_count")
