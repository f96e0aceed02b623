"""Findings that the power shown may not be had, each with the edits that would put it right."""

from collections.abc import Iterator
from contextlib import suppress

from ccplan import formatting
from ccplan.core.bias import PERFECT
from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.rounding import Groups
from ccplan.core.significance import REGRESSIONS, Analysis, Chance
from ccplan.core.work import Deferred
from ccplan.errors import InputError
from ccplan.formatting import count, percent
from ccplan.i18n import _
from ccplan.plan.calculation.alternatives import Dips
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.solving import solve
from ccplan.plan.checklist.questions import REGRESSION_ANSWERS
from ccplan.plan.finding import NOTABLE_LOSS, NOTABLE_SHORTFALL, Finding
from ccplan.plan.inputs.fields import Changes, significant
from ccplan.plan.model import StudyPlan


def findings(plan: StudyPlan, answer: Answer, dips: Dips | None) -> Iterator[Finding]:
    yield from _short_of_target(answer)
    yield from _short_by_regression(plan, answer)
    yield from _excess_significance(answer)
    yield from _sized_for_other_analysis(plan, answer)
    yield from _dips(answer, dips)
    yield from _low_power(answer)


def _solved(answer: Answer, changes: Changes) -> Answer | None:
    """None if these edits have no answer, or it is still to be worked out."""
    with suppress(InputError, Deferred):
        return solve(answer.inputs.changed(**changes))
    return None


def _people(groups: Groups) -> dict[str, str]:
    return {"cases": count(groups.cases), "controls": count(groups.controls)}


def _exact_offer(answer: Answer) -> tuple[str, Changes]:
    """The button that searches the true power of the plan's own test; blank until its result is known."""
    changes: Changes = {"method": answer.study.design.as_exact().method}
    searched = None if answer.method == changes["method"] else _solved(answer, changes)
    if searched is None:
        return "", {}
    if answer.inputs.find == "detect":
        return _("Find them by true power"), changes
    return _("Use {cases} cases and {controls} controls").format(**_people(searched.groups)), changes


def small_remedy(answer: Answer) -> tuple[str, Changes] | None:
    is_small = 0 < answer.shortfall <= NOTABLE_SHORTFALL and not answer.is_provisional
    is_sure = isinstance(answer.true_power, Chance) and answer.true_power.basis != "simulated"
    return offer if is_small and is_sure and (offer := _exact_offer(answer))[0] else None


def _short_of_target(answer: Answer) -> Iterator[Finding]:
    if not (answer.shortfall > NOTABLE_SHORTFALL and answer.target):
        return
    text = _("The method promises {target} power, but the test that will be run has {actual}.")
    if all(answer.detectable):
        text = _(
            "The method promises {target} power on both sides of 1, but on one side the test that will be "
            "run has {actual}."
        )
    said = text.format(
        target=formatting.exact_percent(answer.target), actual=percent(answer.target - answer.shortfall)
    )
    action, changes = _exact_offer(answer)
    is_wald = answer.study.design.analysis == "wald"
    other_action, other_changes = _keeping_power(answer, answer.target) if is_wald else ("", {})
    yield Finding(
        "true_power_short",
        "serious",
        "method",
        _("True power is below the target"),
        f"{said} {for_which(answer, answer.study.design.analysis)}".strip(),
        _("Choose a method that searches the true power, or ask for more power."),
        is_limitation=False,
        action=action,
        changes=changes,
        other_action=other_action,
        other_changes=other_changes,
        is_beside_answer=True,
    )


def _short_by_regression(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    chosen, own = answer.study.design.analysis, answer.lowest_true_power
    if own is None or not answer.study.design.has_effect:
        return
    shown = max(own, answer.target or answer.power)
    # Wald's is what software prints, so the likelihood-ratio test is named only where it alone falls short.
    candidates = ("wald",) if chosen == "wald" else REGRESSIONS
    powers = (
        (test, answer.lowest_power_by(test)) for test in candidates if test != chosen or not answer.target
    )
    test, power = next(((t, p) for t, p in powers if p is not None and p < shown - NOTABLE_LOSS), (None, 0.0))
    if test is None:
        return
    texts = {
        "wald": _("Analysed by regression with the usual Wald test, this study has {power} power."),
        "lr": _("Analysed by regression with the likelihood-ratio test, this study has {power} power."),
    }
    is_named = chosen == test or (
        chosen == "score" and plan.checklist.answers.get("analysis") in REGRESSION_ANSWERS
    )
    is_enough = answer.target is not None and power >= answer.target
    offers = [] if is_enough else [_larger_for(answer, test, shown)]
    offers += [_keeping_power(answer, shown)] if test == "wald" and chosen != "lr" else []
    (action, changes), (other_action, other_changes) = [
        *(one for one in offers if one[0]),
        ("", {}),
        ("", {}),
    ][:2]
    if is_enough:
        remedy = _("That still reaches the target; give this figure if regression is the main analysis.")
    elif chosen == "lr" and test == "wald":
        remedy = _(
            "Report the likelihood-ratio test, as planned, and not the Wald test that software prints."
        )
    else:
        remedy = _("Size the study for that test, or name in the protocol a test that keeps the power.")
    yield Finding(
        "regression_power_short",
        "note" if is_enough or (chosen == "lr" and not is_named) else "serious" if is_named else "caution",
        "method",
        _("Regression would have less power"),
        f"{texts[test].format(power=percent(power))} {for_which(answer, test)}".strip(),
        remedy,
        is_limitation=False,
        action=action,
        changes=changes,
        other_action=other_action,
        other_changes=other_changes,
        is_beside_answer=True,
    )


def for_which(answer: Answer, test: Analysis) -> str:
    """Follows that test's power, where there are several risk factors or two detectable odds ratios."""
    if len(answer.parts) > 1:
        name = formatting.in_sentence(answer.design.name_of_part(answer.inputs))
        return _("That is for {name}, the risk factor that decides.").format(name=name)
    value = answer.weaker_side(test)
    text = _("That is at an odds ratio of {odds_ratio}.")
    return text.format(odds_ratio=formatting.detectable(value)) if value else ""


def _larger_for(answer: Answer, test: str, shown: float) -> tuple[str, Changes]:
    """For a study of given size, the one in which that test has the power now shown."""
    changes: Changes = {"analysis": test, "method": TRUE_POWER}
    if answer.inputs.find == "detect":
        return _("Find them for that test"), changes
    as_size: Changes = {"find": "size", "ratio": answer.ratio, "power": answer.target or min(shown, 0.99)}
    larger = _solved(answer, changes) if answer.target else None
    if larger is None:  # as when no number of controls is enough for these cases
        larger = _solved(answer, changes | as_size)
        if larger is None:
            return "", {}
        changes |= {"find": "power", "cases": larger.groups.cases, "controls": larger.groups.controls}
    return _("Size for it: {cases} cases, {controls} controls").format(**_people(larger.groups)), changes


def _keeping_power(answer: Answer, shown: float) -> tuple[str, Changes]:
    """Another test, for the same study unless it was searched for. One that holds its level comes first."""
    floor = min(shown - NOTABLE_LOSS, answer.target or 1)
    labels: dict[Analysis, str] = {
        "lr": _("Use the likelihood-ratio test"),
        "score": _("Use the classical test"),
    }
    possible = set(answer.design.analyses(answer.inputs)) - ({answer.study.design.analysis} & {"score"})
    method = answer.design.choosing(
        answer.inputs, TRUE_POWER if answer.study.design.is_exact else answer.method
    )
    offers = []
    for test, label in labels.items():
        changes = {"analysis": test, **(method if answer.inputs.find != "precision" else {})}
        is_kept = test in possible and (answer.lowest_power_by(test) or 0) >= floor
        if not (is_kept and (after := _solved(answer, changes))):
            continue
        if after.excess_alpha is None:
            return label, changes
        text = _("{action} (true significance {alpha})")
        offers.append((text.format(action=label, alpha=percent(after.excess_alpha)), changes))
    return offers[0] if offers else ("", {})


def _excess_significance(answer: Answer) -> Iterator[Finding]:
    if answer.excess_alpha is None:
        return
    is_from_errors = answer.study.design.margin and answer.study.design.errors != PERFECT
    yield Finding(
        "significance_exceeded",
        "caution",
        "method",
        _("The test would give too many false findings"),
        _("In this study, the test’s true significance is {actual}, above the {level} set.").format(
            actual=percent(answer.excess_alpha),
            level=formatting.exact_percent(significant(answer.study.criterion.level, 4)),
        ),
        _("Measure more accurately, or set a stricter margin.")
        if is_from_errors
        else _("Choose another test, or a larger study."),
        is_limitation=False,
        is_beside_answer=True,
    )


def _sized_for_other_analysis(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    named, is_classical = plan.checklist.answers.get("analysis"), answer.study.design.analysis == "score"
    if not named or answer.inputs.find == "precision" or (named in REGRESSION_ANSWERS) != is_classical:
        return
    yield Finding(
        "sized_for_other_analysis",
        "note" if is_classical else "caution",
        "analysis",
        _("The power is not that of the main analysis"),
        _("The main analysis is regression, but the power is for the classical test.")
        if is_classical
        else _("The power is for regression, but the main analysis is not."),
        _("Make the checklist’s main analysis and the choice of Analysis agree."),
        is_limitation=False,
        action=_("Use regression’s power") if is_classical else "",
        changes={"analysis": "wald"} if is_classical else {},
    )


def _dips(answer: Answer, dips: Dips | None) -> Iterator[Finding]:
    if not (dips and dips.sizes) or dips.sizes[-1] == dips.checked_to:
        return
    safe = dips.sizes[-1] + 1
    groups = (
        Groups((answer.groups.cases,), (safe,))
        if dips.of_controls
        else answer.study.design.rounded(safe, answer.ratio)
    )
    yield Finding(
        "power_dips",
        "note",
        "method",
        _("A few more people could mean less power"),
        _("True power is saw-toothed, and some slightly larger studies fall below the target again."),
        _("From {cases} cases and {controls} controls on, it holds.").format(**_people(groups)),
        is_limitation=False,
        action=_("Use {cases} cases and {controls} controls").format(**_people(groups)),
        changes={"find": "power", "cases": groups.cases, "controls": groups.controls},
    )


def _low_power(answer: Answer) -> Iterator[Finding]:
    power = answer.true_power.value if isinstance(answer.true_power, Chance) else answer.power
    if answer.inputs.find == "power" and answer.study.design.has_effect and power < 0.8 - NOTABLE_SHORTFALL:
        yield Finding(
            "low_power",
            "caution",
            "cases",
            _("Low power"),
            _("With {power} power, a real effect of the assumed size could well be missed.").format(
                power=percent(power)
            ),
            _("Add cases or controls, or present the study as exploratory."),
        )
    if answer.study.design.errors.differs_by_group:
        yield Finding(
            "sized_on_recall_bias",
            "caution",
            "exposure_method",
            _("The numbers count on recall bias"),
            _(
                "The calculation treats the difference in accuracy between cases and controls as part of the "
                "effect, so a significant result could be an artefact."
            ),
            _("Size the study with the same accuracy in both groups."),
            "either",
            is_limitation=False,
            action=_("Leave recall bias out of the numbers"),
            changes={"allow_for_recall": False},
        )
