"""What the size assumes, how it was found, and the power that it really has."""

from collections.abc import Iterator
from dataclasses import replace

from ccplan import formatting
from ccplan.core.bias import PERFECT
from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.significance import Chance
from ccplan.formatting import exact, exact_percent
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.report.designs import METHODS, text_of
from ccplan.report.protocol.study_size.sources import sources
from ccplan.report.references import REFERENCES


def basis(plan: StudyPlan, answer: Answer) -> Iterator[str]:
    words = text_of(answer)
    yield from words.assumptions()
    if answer.inputs.find == "detect" and answer.study.design.has_effect:
        yield words.at_detectable()
    yield from _confounders(answer)
    yield from sources(plan, answer)
    yield _method(answer)
    if answer.size and answer.ratio != round(answer.ratio):
        yield _("The controls are {ratio} times the cases, rounded up.").format(ratio=exact(answer.ratio))
    yield from _misclassification(answer)
    yield from _discounts(answer)
    yield _true_power(answer)
    yield from _other_figures(answer)


def _confounders(answer: Answer) -> Iterator[str]:
    design = answer.study.design
    for name, one in zip(answer.inputs.covariates.names, design.confounders, strict=False):
        if one.share is None:
            text = _(
                "We allow for {name}, normally distributed, with odds ratios per standard deviation of "
                "{with_exposure} with the exposure and {with_outcome} with the outcome."
            )
        else:
            text = _(
                "We allow for {name}, present in {share} of controls, with odds ratios of {with_exposure} "
                "with the exposure and {with_outcome} with the outcome."
            )
        ties = {"with_exposure": exact(one.with_exposure), "with_outcome": exact(one.with_outcome)}
        yield text.format(name=formatting.in_sentence(name), share=terms.share(one.share or 0), **ties)
    # Like the other odds ratios here, it is that of the true exposure: errors of measurement come later.
    if design.confounders and (crude := design.changed(errors=PERFECT).crude_odds_ratio):
        text = _("All these odds ratios are adjusted; without adjustment, the exposure’s would be {crude}.")
        if len(design.confounders) > 1:
            text = _(
                "The confounders are independent among controls, and all these odds ratios are adjusted; "
                "without adjustment, the exposure’s would be {crude}."
            )
        yield text.format(crude=formatting.odds_ratio(crude))


def _method(answer: Answer) -> str:
    words, design, method = text_of(answer), answer.study.design, answer.method
    if answer.ci_chance and (chance := answer.inputs.optional_number("ci_chance")):
        text = _(
            "The size is the smallest with a chance of {chance} that Woolf’s interval is narrow enough "
            "({citation}); the test will be {test}."
        )
        return text.format(
            chance=exact_percent(chance), citation=REFERENCES["woolf"].short, test=words.test()[1]
        )
    if (
        method == TRUE_POWER
        and isinstance(answer.true_power, Chance)
        and answer.true_power.basis == "formula"
    ):
        method = design.formula
    is_direct = method == answer.method and design.searches_own_test
    name, classical = METHODS[method].cited, ""
    if answer.inputs.find == "precision":
        text = _("The calculation is by {method}; the test will be {test}.")
    elif is_direct and answer.study.is_discounted and design.confounders:
        text = _(
            "We started from the power of the test that we will use, {test}, in that model, with no further "
            "covariates and no clusters."
        )
    elif is_direct and answer.study.is_discounted:
        text = _(
            "We started from the power of the test that we will use, {test}, in a study with no covariates "
            "or clusters."
        )
    elif is_direct:
        text = _("We calculated the power directly for the test that we will use, {test}.")
    elif method in words.methods and design.analysis != "score":
        text = _("The calculation is by {method}, which is meant for {classical}; we will use {test}.")
        classical = text_of(replace(answer, study=answer.study.analysed_by("score"))).test()[1]
    else:
        text = _("The calculation is by {method}, for the test that we will use, {test}.")
    if design.confounders and method != TRUE_POWER:
        name = _("the normal approximation to the log odds ratio, with its variance in that model")
    return text.format(method=name, classical=classical, test=words.test()[1])


def _misclassification(answer: Answer) -> Iterator[str]:
    design = answer.study.design
    if answer.design.drops_misclassification(answer.inputs):
        yield _("It does not allow for misclassified exposure.")
    if design.errors == PERFECT:
        return
    if design.errors.differs_by_group:
        text = _(
            "It allows for misclassified exposure ({citation}), with a sensitivity of {case_sensitivity} and "
            "a specificity of {case_specificity} in cases and of {sensitivity} and {specificity} in "
            "controls, which makes the observed odds ratio {observed}."
        )
    else:
        text = _(
            "It allows for misclassified exposure ({citation}), with a sensitivity of {sensitivity} and a "
            "specificity of {specificity} in both groups, which makes the observed odds ratio {observed}."
        )
    yield text.format(
        citation=REFERENCES["bross"].short,
        observed=formatting.odds_ratio(design.observed_odds_ratio),
        **{name: exact_percent(value) for name, value in vars(design.errors).items()},
    )


def _discounts(answer: Answer) -> Iterator[str]:
    study, inputs = answer.study, answer.inputs
    if study.r2:
        if answer.size:
            text = _(
                "To allow for covariates, we divided the number of cases by 1 − R² and rounded up, with R² = "
                "{r2} between them and the exposure ({citation}); this ignores their association with the "
                "outcome."
            )
        else:
            text = _(
                "To allow for covariates, we multiplied the size of both groups by 1 − R², with R² = {r2} "
                "between the covariates and the exposure ({citation}); this ignores their association with "
                "the outcome."
            )
        yield text.format(r2=exact(study.r2), citation=REFERENCES["hsieh"].short)
    if "icc" in inputs.clusters.in_use:
        text = _("Sampling is in clusters of {people} people, with an intracluster correlation of {icc}.")
        yield text.format(people=exact(inputs.number("cluster_size")), icc=exact(inputs.number("icc")))
    if study.design_effect != 1:
        text = (
            _("We multiplied the number of cases by a design effect of {effect}.")
            if answer.size
            else _("We divided the size of both groups by a design effect of {effect}.")
        )
        yield text.format(effect=formatting.number(study.design_effect, 6))


def _true_power(answer: Answer) -> str:
    chance = answer.true_power
    if not isinstance(chance, Chance):
        return _("The true power was not computed. {reason}").format(reason=chance.reason)
    if answer.inputs.find == "detect" and not any(answer.detectable):
        return ""
    text = {
        "enumerated": _("Summing over all possible results gives that test a power of {power}."),
        "simulated": _(
            "Simulation gives that test a power of {power} (standard error 0.2 percentage points or less)."
        ),
        "formula": _("A simulation would take too long, so the power of {power} is by formula alone."),
        "noncentral-t": _("The noncentral t distribution gives that test a power of {power}."),
    }[chance.basis]
    said = text.format(power=terms.true_power(answer))
    if not answer.study.is_discounted:
        return said
    study, groups = answer.tested
    plain = study.discounted(groups)
    text = _(
        "That figure is for {cases} and {controls} with no such allowance, and is only approximate for the "
        "planned study."
    )
    return terms.sentences(said, text.format(**terms.people(plain)))


def _other_figures(answer: Answer) -> Iterator[str]:
    if answer.excess_alpha:
        text = _("Its chance of a false finding in this study is {alpha}, above the stated level.")
        yield text.format(alpha=terms.significance(answer.true_alpha))
    yield text_of(answer).by_wald()
    yield text_of(answer).beside()
