"""How many people, and what that buys."""

from collections.abc import Iterator

from ccplan import formatting
from ccplan.core.significance import Chance
from ccplan.core.study import Study
from ccplan.formatting import count, exact_percent, percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.report.designs import text_of

_PAST_MARGIN = (
    N_(
        "If the odds ratio is {odds_ratio}, this gives {power} power for the upper limit of its {confidence} "
        "confidence interval to lie below {margin}."
    ),
    N_(
        "If the odds ratio is {odds_ratio}, this gives {power} power for the lower limit of its {confidence} "
        "confidence interval to lie above {margin}."
    ),
)
_DETECTABLE = {  # by whether there is one below 1, and one above
    (True, True): N_(
        "This gives {power} power to detect an odds ratio of at least {above}, or of at most {below}, at "
        "{level}."
    ),
    (False, True): N_(
        "This gives {power} power to detect an odds ratio of at least {above}, at {level}; no odds ratio "
        "below 1 reaches that power."
    ),
    (True, False): N_(
        "This gives {power} power to detect an odds ratio of at most {below}, at {level}; no odds ratio "
        "above 1 reaches that power."
    ),
    (False, False): N_("No odds ratio can then be detected with {power} power at {level}."),
}
_WIDTHS = {
    "ci_ratio": N_(
        "The aim is a {confidence} confidence interval whose upper limit is at most {width} times its lower."
    ),
    "relative_precision": N_(
        "The aim is a {confidence} confidence interval whose lower limit is within {width} of the odds ratio."
    ),
    "ve_width": N_(
        "The aim is a {confidence} confidence interval for effectiveness that is at most {width} wide."
    ),
}


def decision(plan: StudyPlan, answer: Answer) -> Iterator[str]:
    study, words = answer.study, text_of(answer)
    yield words.decision()
    yield from _precision(answer) if answer.inputs.find == "precision" else [_claim(plan, answer)]
    yield words.caveat()
    if study.sides == 1 and not study.design.margin:
        is_open = answer.inputs.find == "detect"
        yield (_("The direction of the test must be fixed in advance.") if is_open else words.direction())
    if study.tests > 1 and (study.design.margin or answer.inputs.find == "precision"):
        text = _("The {level} level is divided among {tests} tests (Bonferroni), leaving {alpha} for each.")
        yield text.format(
            level=exact_percent(study.alpha),
            tests=count(study.tests),
            alpha=terms.level(study.criterion.alpha),
        )


def level_of(study: Study) -> str:
    text = _("the two-sided {alpha} level") if study.sides == 2 else _("the one-sided {alpha} level")
    each = text.format(
        alpha=exact_percent(study.alpha) if study.tests == 1 else terms.level(study.criterion.alpha)
    )
    shared = _("{level} ({overall} divided among {tests} tests; Bonferroni)")
    return (
        each
        if study.tests == 1
        else shared.format(level=each, overall=exact_percent(study.alpha), tests=count(study.tests))
    )


def says_effect_matters(plan: StudyPlan, answer: Answer) -> bool:
    """Whether the claim itself says that the effect is the smallest that matters."""
    design = answer.study.design
    is_usual = design.has_effect and not (design.margin or text_of(answer).claim())
    is_stated = answer.inputs.find not in ("detect", "precision")
    return is_usual and is_stated and plan.checklist.answers.get("effect_source") == "important"


def _claim(plan: StudyPlan, answer: Answer) -> str:
    study, words = answer.study, text_of(answer)
    below, above = (value and terms.detectable(answer, value) for value in answer.detectable)
    if answer.inputs.find == "detect" and not (study.design.margin and (below or above)):
        text = _(_DETECTABLE[bool(below), bool(above)])
    elif study.design.margin:
        text = _(_PAST_MARGIN[study.design.upward])
    elif not study.design.has_effect:
        text = _("With no true effect, the chance of a significant result at {level} is {power}.")
    elif says_effect_matters(plan, answer):
        text = _(
            "This gives {power} power to detect an odds ratio of {odds_ratio}, the smallest effect that we "
            "judge important, at {level}."
        )
    else:
        text = words.claim() or _(
            "This gives {power} power to detect an odds ratio of {odds_ratio}, at {level}."
        )
    return text.format(
        power=exact_percent(answer.target) if answer.target else percent(answer.power),
        odds_ratio=words.with_unit(),
        level=level_of(study),
        confidence=terms.confidence(answer),
        margin=terms.margin(answer),
        above=above and words.with_unit(above),
        below=below and (below if above else words.with_unit(below)),
    )


def _precision(answer: Answer) -> Iterator[str]:
    name = answer.design.width_input(answer.inputs)
    yield _(_WIDTHS[name]).format(confidence=terms.confidence(answer), width=terms.typed(answer.inputs, name))
    low, high = map(formatting.odds_ratio, answer.interval)
    text = _("With an odds ratio of {odds_ratio} and the expected counts, it runs from {low} to {high}.")
    design = answer.study.design
    if design.observed_odds_ratio != design.odds_ratio:
        text = _(
            "With an odds ratio of {odds_ratio}, which misclassification makes {observed}, and the expected "
            "counts, it runs from {low} to {high}."
        )
    observed = formatting.odds_ratio(design.observed_odds_ratio)
    yield text.format(odds_ratio=terms.odds_ratio(answer), observed=observed, low=low, high=high)
    if isinstance(answer.ci_chance, Chance):
        text = _("Summed over every possible table, the chance of meeting the aim is {chance}.")
        if answer.study.is_discounted:
            text = _("The approximate chance of meeting the aim is {chance}.")
        yield text.format(chance=terms.chance(answer.ci_chance))
