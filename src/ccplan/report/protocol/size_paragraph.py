"""The sample-size paragraph: prose from which a statistician could redo the calculation."""

from collections.abc import Iterator
from dataclasses import replace

from ccplan import formatting
from ccplan.core.bias import PERFECT
from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.significance import Chance
from ccplan.formatting import exact, exact_percent, listed, percent
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.checklist.questions import ITEMS
from ccplan.plan.designs import in_use
from ccplan.plan.finding import NOTABLE_LOSS
from ccplan.plan.model import StudyPlan
from ccplan.report import terms
from ccplan.report.designs import METHODS, text_of
from ccplan.report.designs.base import DesignText
from ccplan.report.references import REFERENCES
from ccplan.version import __version__

# The inputs whose source each question asks for.
SOURCED_BY = {
    "exposure_source": ("p0", "strata", "levels"),
    "effect_source": ("odds_ratio", "odds_ratio_per_sd", "odds_ratio_per_unit", "levels"),
}


def size_paragraph(plan: StudyPlan, answer: Answer) -> str:
    words = text_of(answer)
    return terms.sentences(
        _(words.openings[answer.size is None]).format(controls=terms.controls(answer.ratio)),
        *words.assumptions(),
        *_confounders(answer),
        *_sources(plan, answer),
        *_test(answer),
        _method(answer),
        *_for_other_test(answer),
        words.on_matching(plan.checklist.intended_matching),
        *_adjustments(plan, answer),
        *_outcome(answer),
        *_width_chance(answer),
        _true_power(answer),
        *_excess_significance(answer),
        *_regression(answer),
        words.beside(),
        _invitations(answer),
        _("The calculations were made with ccplan {version}.").format(version=__version__),
    )


def _confounders(answer: Answer) -> Iterator[str]:
    design = answer.study.design
    for name, one in zip(answer.inputs.covariates.names, design.confounders, strict=False):
        if one.share is None:
            text = _(
                "The model adjusts for {name}, taken to be normally distributed, with odds ratios per "
                "standard deviation of {with_exposure} with the exposure and {with_outcome} with the outcome."
            )
        else:
            text = _(
                "The model adjusts for {name}, present in {share} of controls, with odds ratios of "
                "{with_exposure} with the exposure and {with_outcome} with the outcome."
            )
        ties = {"with_exposure": exact(one.with_exposure), "with_outcome": exact(one.with_outcome)}
        yield text.format(name=name, share=terms.share(one.share or 0), **ties)
    if len(design.confounders) > 1:
        yield _("These confounders are taken to be independent of each other among controls.")
    if design.crude_odds_ratio:
        text = _(
            "All these odds ratios are taken as adjusted; without adjustment, the exposure’s would be "
            "{crude}."
        )
        yield text.format(crude=formatting.odds_ratio(design.crude_odds_ratio))


def _method(answer: Answer) -> str:
    if answer.ci_chance and (chance := answer.inputs.optional_number("ci_chance")):
        text = _(
            "We sized the study for a chance of {chance} that Woolf’s interval is narrow enough ({citation})."
        )
        return text.format(chance=exact_percent(chance), citation=REFERENCES["woolf"].short)
    if (
        answer.method == TRUE_POWER
        and isinstance(answer.true_power, Chance)
        and answer.true_power.basis == "formula"
    ):
        return METHODS[answer.study.design.formula].described
    if answer.study.design.confounders and not answer.study.design.is_exact:
        return _("We used the normal approximation to the log odds ratio, with its variance in that model.")
    return METHODS[answer.method].described


def _for_other_test(answer: Answer) -> Iterator[str]:
    is_classical = answer.method in text_of(answer).methods and answer.inputs.find != "precision"
    if is_classical and answer.study.design.analysis != "score":
        classical = text_of(replace(answer, study=answer.study.analysed_by("score"))).test()[1]
        text = _("That method is meant for {test}, so only the true power below is that of regression.")
        yield text.format(test=classical)


def _excess_significance(answer: Answer) -> Iterator[str]:
    if answer.excess_alpha:
        text = _("In this study, the test’s true significance is {alpha}, above its stated level.")
        yield text.format(alpha=percent(answer.excess_alpha))


def _width_chance(answer: Answer) -> Iterator[str]:
    if isinstance(answer.ci_chance, Chance):
        text = _(
            "Summed over every possible table, the chance of an interval at least that narrow is {chance}."
        )
        yield text.format(chance=terms.chance(answer.ci_chance))


def _regression(answer: Answer) -> Iterator[str]:
    """A reader must not take the power of one test for that of another."""
    own, wald = answer.lowest_true_power, answer.lowest_power_by("wald")
    if own is not None and wald is not None and answer.study.design.has_effect and wald < own - NOTABLE_LOSS:
        yield _("The Wald test of regression would have {power} power.").format(power=percent(wald))


def _sources(plan: StudyPlan, answer: Answer) -> Iterator[str]:
    used = in_use(plan.inputs)
    names = {
        "p0": _("the exposure among controls"),
        "strata": _("the strata"),
        "levels": _("the levels’ shares and odds ratios"),
        "phi": _("phi"),
        "r2": _("R²"),
        "odds_ratio": _("the odds ratio"),
        "odds_ratio_per_sd": _("the odds ratio"),
        "odds_ratio_per_unit": _("the odds ratio"),
        "sd": _("the standard deviation"),
    }
    carried = {name: source for name in used if name in names and (source := plan.source_of(name))}
    for source in plan.sources:
        cited = [names[name] for name in carried if carried[name] is source]
        if "variables" in used and (confounders := plan.confounders_from(source)):
            cited.append(_("the figures for {names}").format(names=listed(confounders)))
        if cited:
            yield _("We took {inputs} from earlier evidence. {source}").format(
                inputs=listed(cited), source=terms.as_sentence(source.description)
            )
    unstated = []
    for item, name, applies in (
        (ITEMS["exposure_source"], names["p0"], answer.study.design.exposure is not None),
        (ITEMS["effect_source"], names["odds_ratio"], plan.inputs.find != "detect"),
    ):
        if not applies:
            continue
        option, note = item.chosen(plan.checklist), item.note(plan.checklist)
        is_carried = any(field in carried for field in SOURCED_BY[item.id])
        if option and not is_carried:
            statement = _(option.statement)
            yield f"{statement.removesuffix('.')} ({note.removesuffix('.')})." if note else statement
        elif note:
            yield _("Source for {input}: {note}").format(input=name, note=terms.as_sentence(note))
        elif not is_carried:
            unstated.append(name)
    if unstated:
        yield _("A source has yet to be stated for {inputs}.").format(inputs=listed(unstated))


def _test(answer: Answer) -> Iterator[str]:
    study, words = answer.study, text_of(answer)
    if study.sides == 2:
        text = _("Power refers to {test}, two-sided at the {alpha} significance level.")
    elif answer.inputs.find == "detect":
        text = _(
            "Power refers to {test}, one-sided in the direction of the effect, at the {alpha} significance "
            "level."
        )
    else:
        text = _(words.one_sided[study.design.upward])
    yield text.format(test=words.test()[1], alpha=exact_percent(study.alpha))
    if study.tests > 1:
        yield _("That level is divided among {tests} tests (Bonferroni), leaving {alpha} for each.").format(
            tests=formatting.count(study.tests), alpha=terms.level(study.criterion.alpha)
        )


def _adjustments(plan: StudyPlan, answer: Answer) -> Iterator[str]:
    design = answer.study.design
    if answer.design.drops_misclassification(plan.inputs):
        yield _("No allowance is made for misclassified exposure.")
    if design.errors != PERFECT:
        if design.errors.differs_by_group:
            text = _(
                "We allowed for misclassified exposure ({citation}), with a sensitivity of "
                "{case_sensitivity} and a specificity of {case_specificity} in cases and of {sensitivity} "
                "and {specificity} in controls, which makes the observed odds ratio {observed}."
            )
        else:
            text = _(
                "We allowed for misclassified exposure ({citation}), with a sensitivity of {sensitivity} and "
                "a specificity of {specificity} in both groups, which makes the observed odds ratio "
                "{observed}."
            )
        yield text.format(
            citation=REFERENCES["bross"].short,
            observed=formatting.odds_ratio(design.observed_odds_ratio),
            **{name: exact_percent(value) for name, value in vars(design.errors).items()},
        )
    if answer.study.r2:
        if answer.size:
            text = _(
                "To allow for adjustment, the number of cases was divided by 1 − R², with R² = {r2} between "
                "the exposure and the other covariates ({citation})."
            )
        else:
            text = _(
                "To allow for adjustment, the group sizes were multiplied by 1 − R², with R² = {r2} between "
                "the exposure and the other covariates ({citation})."
            )
        yield text.format(r2=exact(answer.study.r2), citation=REFERENCES["hsieh"].short)
        yield _("That allows for their tie to the exposure, but not for their tie to the outcome.")


def _outcome(answer: Answer) -> Iterator[str]:
    inputs, design = answer.inputs, answer.study.design
    below, above = (value and formatting.detectable(value) for value in answer.detectable)
    if inputs.find == "size" and design.is_exact and design.is_simulated(answer.ratio):
        text = _(DesignText.size_sentence)
    elif inputs.find == "size" and design.searches_own_test:
        text = _("The smallest study with {target} power has {cases} and {controls}, {total} people in all.")
    elif inputs.find == "size":
        text = _(text_of(answer).size_sentence)
    elif inputs.find == "precision":
        text = _(
            "Aiming at a {confidence} confidence interval whose upper limit is {ci_ratio} times its lower, "
            "the study needs {cases} and {controls}, {total} people in all; with the expected counts, the "
            "interval runs from {low} to {high}."
        )
    elif inputs.find == "controls":
        text = _("With {cases}, {target} power takes {controls}, {total} people in all.")
    elif inputs.find == "power" and design.has_effect:
        text = _("With {cases} and {controls}, {total} people in all, the study has {power} power.")
    elif inputs.find == "power":
        text = _("With {cases} and {controls}, the chance of a significant result is {power}.")
    elif below and above:
        text = _(
            "With {cases} and {controls}, the study has {target} power to detect an odds ratio of at least "
            "{above}, or of at most {below}."
        )
    elif above:
        text = _(
            "With {cases} and {controls}, the study has {target} power to detect an odds ratio of at least "
            "{above}; no odds ratio below 1 reaches that power."
        )
    elif below:
        text = _(
            "With {cases} and {controls}, the study has {target} power to detect an odds ratio of at most "
            "{below}; no odds ratio above 1 reaches that power."
        )
    else:
        text = _("With {cases} and {controls}, no odds ratio can be detected with {target} power.")
    low, high = map(formatting.odds_ratio, answer.interval)
    yield text.format(
        target=exact_percent(answer.target or 0),
        power=percent(answer.power),
        confidence=terms.confidence(answer),
        ci_ratio=exact(inputs.number("ci_ratio")) if inputs.find == "precision" else "",
        low=low,
        high=high,
        above=text_of(answer).with_unit(str(above)),
        below=below if above else text_of(answer).with_unit(str(below)),
        **terms.people(answer.groups),
    )
    if below and above and answer.study.sides == 1:
        yield _("A one-sided test has only one of these, so its direction must be fixed in advance.")
    if inputs.find == "detect" and design.has_effect:
        yield text_of(answer).at_detectable()


def _true_power(answer: Answer) -> str:
    chance = answer.true_power
    if not isinstance(chance, Chance):
        return _("The true power was not computed. {reason}").format(reason=chance.reason)
    if answer.inputs.find == "detect" and not any(answer.detectable):
        return ""
    text = {
        "enumerated": _("Summed over every possible result, the true power of the test is {power}."),
        "simulated": _(
            "By simulation (standard error 0.2 percentage points or less), the true power of the test is "
            "{power}."
        ),
        "formula": _("A simulation would take too long, so the power of {power} is by formula alone."),
        "noncentral-t": _("From the noncentral t distribution, the true power of the test is {power}."),
    }[chance.basis]
    power = terms.true_power(answer)
    return text.format(power=_("about {power}").format(power=power) if answer.study.r2 else power)


def _invitations(answer: Answer) -> str:
    if not answer.has_losses:
        return text_of(answer).losses() or _(
            "No allowance is made for losses, so the numbers to invite are the same."
        )
    text = _(
        "Those are the numbers to analyse. Expecting to lose {losses}, we will invite {cases} and "
        "{controls}, {total} people in all."
    )
    return terms.sentences(
        text.format(losses=terms.losses(answer), **terms.people(answer.invited)),
        _(text_of(answer).replacement_note),
    )
