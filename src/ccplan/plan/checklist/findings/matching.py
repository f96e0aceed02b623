"""Findings on matching, confounders and the analysis."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from ccplan.formatting import in_sentence, listed
from ccplan.i18n import _
from ccplan.plan.designs import choices_of, design_of, matched_by
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.covariates import Variable
from ccplan.plan.model import StudyPlan

_MANY_MATCHED = 4
_AGE = "ages?|âge|edad|idade|alter|età|العمر|(year|date) of birth|birth (year|date|cohort)"
_SEX = "sex|gender|sexe|sexo|geschlecht|sesso|الجنس"


def named(plan: StudyPlan, wanted: Callable[[Variable], bool]) -> list[str]:
    return [in_sentence(v.name.strip()) for v in plan.variables if wanted(v)]


def ignores_matching(plan: StudyPlan) -> bool:
    """Whether the analysis leaves the sets or strata out; if none is named, that which the size is for."""
    analysis = plan.checklist.answers.get("analysis")
    if analysis == "logistic":
        return plan.checklist.intended_matching == "individual"
    return analysis == "crude" if analysis else design_of(plan.inputs).controls.matching == "none"


def findings(plan: StudyPlan) -> Iterator[Finding]:
    yield from _overmatching(plan)
    yield from _confounders(plan)
    yield from _matched_on_nothing(plan)
    yield from _design(plan)
    yield from _analysis(plan)


def _overmatching(plan: StudyPlan) -> Iterator[Finding]:
    def matched(role: str) -> str:
        return listed(named(plan, lambda v: v.handling == "matched" and v.role == role))

    if names := matched("causal_path"):
        yield Finding(
            "overmatching_causal_path",
            "serious",
            "variables",
            _("Matching on the causal path"),
            _(
                "Matching on a step between exposure and outcome ({names}) removes part of the effect under "
                "study (overmatching), and no analysis restores it."
            ).format(names=names),
            _("Do not match on it."),
            "toward",
        )
    held_fixed = ("adjusted", "stratified", "restricted")
    if names := listed(named(plan, lambda v: v.role == "causal_path" and v.handling in held_fixed)):
        yield Finding(
            "adjusting_causal_path",
            "caution",
            "variables",
            _("Controlling for the causal path"),
            _(
                "Holding fixed a step between exposure and outcome ({names}) hides the part of the effect "
                "that passes through it."
            ).format(names=names),
            _("Leave it out of the main analysis."),
            "toward",
        )
    if names := matched("exposure_only"):
        yield Finding(
            "overmatching_correlate",
            "caution",
            "variables",
            _("Matching on a mere correlate of exposure"),
            _(
                "Matching on what is linked only to the exposure ({names}) makes cases and controls alike in "
                "exposure and costs power, with no confounding to remove (overmatching)."
            ).format(names=names),
            _("Match only on risk factors for the outcome."),
            "toward" if ignores_matching(plan) else "none",
        )
    if names := matched("under_study"):
        yield Finding(
            "matched_under_study",
            "serious",
            "variables",
            _("A matched variable is also under study"),
            _(
                "The effect of a matched variable ({names}) cannot be estimated, because the groups are "
                "alike in it by design."
            ).format(names=names),
            _("Adjust for it instead of matching on it."),
        )
    if (count := len(named(plan, lambda v: v.handling == "matched"))) >= _MANY_MATCHED:
        yield Finding(
            "many_matched",
            "caution",
            "variables",
            _("Matching on many variables"),
            _(
                "With {count} matching variables, controls are hard to find, some cases may go unmatched, "
                "and overmatching becomes likely."
            ).format(count=count),
            _("Match on the two or three strongest confounders, and adjust for the rest."),
        )


def _confounders(plan: StudyPlan) -> Iterator[Finding]:
    usual = {
        name: re.compile(rf"(?<!\w)({re.escape(name)}|{known})(?!\w)", re.IGNORECASE)
        for name, known in ((_("Age"), _AGE), (_("Sex"), _SEX))
    }

    def confounders(handling: str) -> list[str]:
        """Age and sex count as such until they are given another role."""

        def confounds(variable: Variable) -> bool:
            is_usual = any(pattern.search(variable.name) for pattern in usual.values())
            return variable.role == "confounder" or (variable.role == "undecided" and is_usual)

        return named(plan, lambda v: confounds(v) and v.handling == handling)

    listed_names = named(plan, lambda v: True)
    absent = [
        in_sentence(name) for name, pattern in usual.items() if not any(map(pattern.search, listed_names))
    ]
    pending = absent + confounders("undecided")
    remedy = _("Match on, restrict, stratify by or adjust for each of them.")
    if pending:
        yield Finding(
            "confounder_unhandled",
            "caution",
            "variables",
            _("Confounders not yet handled"),
            _(
                "The plan does not say how these will be handled, so they could confound the odds ratio: "
                "{names}."
            ).format(names=listed(pending)),
            remedy,
            "either",
            is_limitation=False,
        )
    if names := listed(confounders("not_measured")):
        yield Finding(
            "confounder_unmeasured",
            "serious",
            "variables",
            _("Unmeasured confounders"),
            _("Confounding by what will not be measured ({names}) will remain in the odds ratio.").format(
                names=names
            ),
            _("Measure it or a proxy for it; failing that, report the E-value."),
            "either",
        )


def _matched_on_nothing(plan: StudyPlan) -> Iterator[Finding]:
    """While a variable is undecided, the finding on confounders asks for it."""
    matching, checklist = design_of(plan.inputs).controls.matching, plan.checklist
    explaining = {"undecided", "matched", *["stratified"] * (matching == "frequency")}
    is_said = checklist.has_sets_by_source or checklist.notes.get("matching", "").strip()
    is_matched = matching != "none" and checklist.intended_matching in (None, matching)
    if is_matched and not is_said and not any(one.handling in explaining for one in plan.variables):
        yield Finding(
            "matched_on_nothing",
            "caution",
            "variables",
            _("No matching variable"),
            _("Controls are matched, but the plan does not say on what."),
            _("Mark the matching variables, or choose unmatched controls."),
            is_limitation=False,
        )


def _design(plan: StudyPlan) -> Iterator[Finding]:
    matching, design = plan.checklist.intended_matching, design_of(plan.inputs)
    stated = plan.checklist.answers.get("matching")
    if stated and (
        stated != matching or (stated == "none" and named(plan, lambda v: v.handling == "matched"))
    ):
        yield Finding(
            "matching_contradicted",
            "caution",
            "matching",
            _("The answers on matching disagree"),
            _(
                "The answer on matching does not fit the source of the controls or the table of variables. "
                "Friends, relatives, neighbours and risk sets all make individually matched sets."
            ),
            _("Change whichever answer is out of date."),
            is_limitation=False,
        )
    is_plain = design.is_yes_no and design.controls.matching == "none"
    if matching is None and is_plain and named(plan, lambda v: v.handling == "matched"):
        matching = "individual"  # the commoner kind; the question on matching settles it
    if matching is None:
        return
    suited = matched_by(plan.inputs, matching)
    if suited is design:
        return
    action, changes = (_(suited.controls.switch), dict(choices_of(suited))) if suited else ("", {})
    if ignored := design.ignored_matching():
        yield replace(ignored, action=action, changes=changes)
    else:
        yield Finding(
            "design_mismatch",
            "serious",
            "matching",
            _("The size is for another design"),
            _("The checklist’s answers on matching do not agree with the design used for the sample size."),
            _("Switch the design, or change the answer."),
            is_limitation=False,
            action=action,
            changes=changes,
        )


def _analysis(plan: StudyPlan) -> Iterator[Finding]:
    answers = plan.checklist.answers
    analysis = answers.get("analysis")
    matching = plan.checklist.intended_matching or design_of(plan.inputs).controls.matching
    if analysis == "crude" and (matching != "none" or named(plan, lambda v: v.handling == "matched")):
        yield Finding(
            "matched_crude",
            "serious",
            "analysis",
            _("Matching with a crude analysis"),
            _(
                "Matching alone does not remove confounding in a case-control study: the analysis must "
                "account for the matched variables."
            ),
            _("Use conditional logistic regression for sets; stratify or adjust after frequency matching."),
            "toward",
            is_limitation=False,
        )
    elif analysis == "crude" and named(plan, lambda v: v.handling in ("adjusted", "stratified")):
        yield Finding(
            "adjusted_crude",
            "caution",
            "analysis",
            _("A crude analysis adjusts for nothing"),
            _("The table of variables calls for adjustment or strata, but the main analysis is crude."),
            _("Choose Mantel-Haenszel or logistic regression."),
            "either",
            is_limitation=False,
        )
    if analysis == "logistic" and matching == "individual":
        yield Finding(
            "sets_unconditional",
            "caution",
            "analysis",
            _("Matched sets in an ordinary logistic model"),
            _(
                "Ordinary logistic regression ignores the sets, and is sound only if it includes everything "
                "that was matched on."
            ),
            _("Use conditional logistic regression."),
            "toward",
            is_limitation=False,
        )
    if (
        analysis == "conditional"
        and matching == "none"
        and not named(plan, lambda v: v.handling in ("matched", "stratified"))
    ):
        yield Finding(
            "conditional_without_sets",
            "caution",
            "analysis",
            _("A conditional model with nothing to condition on"),
            _("Conditional logistic regression needs matched sets or strata, and this design has neither."),
            _("Choose ordinary logistic regression, or match the controls."),
            is_limitation=False,
        )
    if analysis == "conditional" and answers.get("model_fit") == "hosmer_lemeshow":
        yield Finding(
            "fit_test_unsuited",
            "caution",
            "model_fit",
            _("Hosmer-Lemeshow does not suit a conditional model"),
            _("The test needs each person’s fitted risk, which a conditional model does not give."),
            _("Check residuals and influential sets instead."),
            is_limitation=False,
        )
