"""The sample-size paragraph: prose from which a statistician could redo the calculation."""

from collections.abc import Iterator

from ccplan import formatting
from ccplan.core.bias import PERFECT
from ccplan.core.designs.base import Chance
from ccplan.core.designs.matched import Matched
from ccplan.core.designs.stratified import Stratified
from ccplan.core.designs.trend import Trend
from ccplan.core.designs.unmatched import Unmatched
from ccplan.formatting import exact, exact_percent, listed, percent
from ccplan.i18n import N_, _
from ccplan.plan.answer import Answer
from ccplan.plan.fields import in_use, is_misclassification_dropped, number
from ccplan.plan.findings.matching import intended_matching
from ccplan.plan.model import StudyPlan
from ccplan.plan.questions import ITEMS
from ccplan.report import terms
from ccplan.report.references import REFERENCES
from ccplan.version import __version__

# The inputs whose source each question asks for.
SOURCED_BY = {
    "exposure_source": ("p0", "strata"),
    "effect_source": ("odds_ratio", "odds_ratio_per_sd", "odds_ratio_per_unit"),
}
_METHODS = {
    "unpooled": (
        N_(
            "We used the normal approximation with unpooled variance ({citation}), multiplying the cases "
            "needed with equal groups by (1 + r)/2r for r controls per case."
        ),
        "chow",
    ),
    "kelsey": (N_("We used Kelsey’s formula, with pooled variance ({citation})."), "kelsey"),
    "fleiss": (N_("We used Fleiss’s formula without continuity correction ({citation})."), "fleiss"),
    "fleiss-cc": (
        N_("We used Fleiss’s formula with continuity correction ({citation})."),
        "fleiss_tytun_ury",
    ),
    **dict.fromkeys(
        ("exact-chi2", "exact-fisher"),
        (
            N_(
                "We computed power exactly, by enumerating every possible table; it is saw-toothed in the "
                "sample size ({citation})."
            ),
            "chernick_liu",
        ),
    ),
    "dupont": (N_("We used Dupont’s method for matched sets ({citation})."), "dupont"),
    "woolson": (N_("We used Woolson’s formula for stratified studies ({citation})."), "woolson"),
    "cochran-armitage": (
        N_("We used the normal approximation to that test, without continuity correction ({citation})."),
        "armitage",
    ),
    "hsieh": (N_("We used Hsieh’s formula for a normally distributed exposure ({citation})."), "hsieh"),
    "woolf": (N_("We used Woolf’s variance of the log odds ratio ({citation})."), "woolf"),
}


def size_paragraph(plan: StudyPlan, answer: Answer) -> str:
    return terms.sentences(
        _design(answer),
        *_assumptions(answer),
        *_sources(plan),
        *_test(answer),
        _(_METHODS[answer.method][0]).format(citation=REFERENCES[_METHODS[answer.method][1]].short),
        *_adjustments(plan, answer),
        *_outcome(answer),
        _true_power(answer),
        _invitations(answer),
        _("The calculations were made with ccplan {version}.").format(version=__version__),
    )


def _design(answer: Answer) -> str:
    design = answer.inputs.design
    if design == "matched":
        text = _("Each case will be individually matched to {controls}.")
    elif not answer.size:
        text = {
            "unmatched": _("The calculation is for an unmatched case-control study."),
            "stratified": _(
                "Controls will be frequency-matched to cases, at the same ratio in every stratum."
            ),
            "trend": _("The calculation is for a case-control study of dose-response."),
            "continuous": _("The calculation is for a case-control study of a continuous exposure."),
        }[design]
    else:
        text = {
            "unmatched": _("The study is sized as an unmatched case-control study with {controls} per case."),
            "stratified": _(
                "Controls will be frequency-matched to cases, with {controls} per case in every stratum."
            ),
            "trend": _(
                "The study is sized as a case-control study of dose-response with {controls} per case."
            ),
            "continuous": _(
                "The study is sized as a case-control study of a continuous exposure with {controls} per "
                "case."
            ),
        }[design]
    return text.format(controls=terms.controls(answer.ratio))


def _assumptions(answer: Answer) -> Iterator[str]:
    design, inputs = answer.study.design, answer.inputs
    is_stated, odds_ratio = inputs.find != "detect", terms.odds_ratio(answer)
    if isinstance(design, Unmatched | Matched):
        p1 = percent(design.p1)
        if not is_stated:
            text = _("We assume that {p0} of controls are exposed.")
        elif inputs.effect_as == "p1":
            text = _(
                "We assume that {p0} of controls and {p1} of cases are exposed, an odds ratio of "
                "{odds_ratio}."
            )
            p1 = terms.share(number(inputs, "p1"))
        else:
            text = _(
                "We assume that {p0} of controls are exposed and that the odds ratio is {odds_ratio}, so "
                "that {p1} of cases are exposed."
            )
        yield text.format(p0=terms.share(design.p0), p1=p1, odds_ratio=odds_ratio)
        if isinstance(design, Matched):
            yield _(
                "The correlation of exposure between a case and its matched control (phi) is taken to be "
                "{phi}."
            ).format(phi=exact(design.phi))
    elif isinstance(design, Stratified):
        yield _(
            "We assume that the strata ({names}) hold {shares} of the cases, and that {p0} of their "
            "controls, respectively, are exposed."
        ).format(
            names="; ".join(terms.row_name(answer, index) for index in range(len(design.p0))),
            shares=listed([*map(terms.share, design.shares)]),
            p0=listed([*map(terms.share, design.p0)]),
        )
        if is_stated:
            yield _(
                "The odds ratio is taken to be {odds_ratio} in every stratum, so that {p1} of cases are "
                "exposed."
            ).format(odds_ratio=odds_ratio, p1=listed([*map(percent, design.p1)]))
    elif isinstance(design, Trend):
        yield _(
            "We assume that the levels of exposure ({names}), scored {scores}, hold {p0} of the controls."
        ).format(
            names="; ".join(terms.row_name(answer, index) for index in range(len(design.p0))),
            scores=listed([str(score) for score in range(len(design.p0))]),
            p0=listed([*map(terms.share, design.p0)]),
        )
        if design.has_effect or is_stated:
            text = (
                _(
                    "Their odds ratios against the first level are taken to be {odds_ratios}, so that they "
                    "hold {p1} of the cases."
                )
                if is_stated
                else _(
                    "Their log odds ratios against the first level are taken to be proportional to those of "
                    "{odds_ratios}."
                )
            )
            shown = exact if is_stated else formatting.odds_ratio
            yield text.format(
                odds_ratios=listed([*map(shown, design.odds_ratios)]), p1=listed([*map(percent, design.p1)])
            )
    else:
        yield _continuous(answer) if is_stated else _("We assume that the exposure is normally distributed.")


def _continuous(answer: Answer) -> str:
    inputs = answer.inputs
    text = {
        "per_sd": _(
            "We assume a normally distributed exposure with an odds ratio of {odds_ratio} per standard "
            "deviation."
        ),
        "means": _(
            "We assume a normally distributed exposure with a mean of {mean_cases} in cases and "
            "{mean_controls} in controls and a standard deviation of {sd}, an odds ratio of {odds_ratio} "
            "per standard deviation."
        ),
        "per_unit": _(
            "We assume a normally distributed exposure with a standard deviation of {sd} and an odds ratio "
            "of {odds_ratio_per_unit} per unit, which is {odds_ratio} per standard deviation."
        ),
    }[inputs.continuous_as]
    names = {"mean_cases", "mean_controls", "sd", "odds_ratio_per_unit"}.intersection(in_use(inputs))
    return text.format(
        odds_ratio=terms.odds_ratio(answer), **{name: exact(number(inputs, name)) for name in names}
    )


def _sources(plan: StudyPlan) -> Iterator[str]:
    used = in_use(plan.inputs)
    names = {
        "p0": _("the exposure among controls"),
        "strata": _("the strata"),
        "phi": _("phi"),
        "r2": _("R²"),
        "odds_ratio": _("the odds ratio"),
        "odds_ratio_per_sd": _("the odds ratio"),
        "odds_ratio_per_unit": _("the odds ratio"),
        "sd": _("the standard deviation"),
    }
    carried = {name: source for name in used if name in names and (source := plan.source_of(name))}
    for source in plan.sources:
        if cited := [names[name] for name in carried if carried[name] is source]:
            yield _("We took {inputs} from earlier evidence. {source}").format(
                inputs=listed(cited), source=terms.as_sentence(source.description)
            )
    unstated = []
    for item, name, applies in (
        (ITEMS["exposure_source"], names["p0"], plan.inputs.design != "continuous"),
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
    study, design = answer.study, answer.study.design
    test = {
        "dupont": _("McNemar’s test without continuity correction")
        if answer.ratio == 1
        else _("the Mantel-Haenszel test without continuity correction ({mantel_haenszel})"),
        "woolson": _("the Cochran-Mantel-Haenszel test without continuity correction ({mantel_haenszel})"),
        "cochran-armitage": _("the Cochran-Armitage test for trend"),
        "hsieh": _("the score test of logistic regression"),
        "fleiss-cc": _("Fisher’s exact test ({fisher})"),
        "exact-fisher": _("Fisher’s exact test ({fisher})"),
    }.get(answer.method, _("Pearson’s chi-square test without continuity correction"))
    if study.sides == 2:
        text = _("Power refers to {test}, two-sided at the {alpha} significance level.")
    elif answer.inputs.find == "detect":
        text = _(
            "Power refers to {test}, one-sided in the direction of the effect, at the {alpha} significance "
            "level."
        )
    elif isinstance(design, Trend) and design.upward:
        text = _("Power refers to {test}, one-sided for a rising trend, at the {alpha} significance level.")
    elif isinstance(design, Trend):
        text = _("Power refers to {test}, one-sided for a falling trend, at the {alpha} significance level.")
    elif design.upward:
        text = _(
            "Power refers to {test}, one-sided for an odds ratio above 1, at the {alpha} significance level."
        )
    else:
        text = _(
            "Power refers to {test}, one-sided for an odds ratio below 1, at the {alpha} significance level."
        )
    cited = {key: REFERENCES[key].short for key in ("fisher", "mantel_haenszel")}
    yield text.format(test=test.format(**cited), alpha=exact_percent(study.alpha))
    if study.tests > 1:
        yield _("That level is divided among {tests} tests (Bonferroni), leaving {alpha} for each.").format(
            tests=formatting.count(study.tests), alpha=terms.level(study.criterion.alpha)
        )


def _adjustments(plan: StudyPlan, answer: Answer) -> Iterator[str]:
    design = answer.study.design
    if plan.inputs.design == "continuous" and intended_matching(plan) == "individual":
        text = _(
            "The formula holds for matched sets, with the standard deviation taken within sets ({citation})."
        )
        yield text.format(citation=REFERENCES["lachin"].short)
    if is_misclassification_dropped(plan.inputs):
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
                "We allowed for misclassified exposure ({citation}), with a sensitivity of {sensitivity} "
                "and a specificity of {specificity} in both groups, which makes the observed odds ratio "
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


def _outcome(answer: Answer) -> Iterator[str]:
    inputs, design = answer.inputs, answer.study.design
    below, above = (value and formatting.odds_ratio(value) for value in answer.detectable)
    if inputs.find == "size" and design.is_exact:
        text = _(
            "The smallest study with {target} power has {cases} and {controls} to analyse, {total} people "
            "in all."
        )
    elif inputs.find == "size" and isinstance(design, Stratified):
        text = _(
            "For {target} power, and rounding up in each stratum, the study must analyse {cases} and "
            "{controls}, {total} people in all."
        )
    elif inputs.find == "size":
        text = _("For {target} power, the study must analyse {cases} and {controls}, {total} people in all.")
    elif inputs.find == "precision":
        text = _(
            "For a {confidence} confidence interval whose upper limit is no more than {ci_ratio} times its "
            "lower (expected: {low} to {high}), the study must analyse {cases} and {controls}, {total} "
            "people in all."
        )
    elif inputs.find == "controls":
        text = _("With {cases} to analyse, {target} power takes {controls}, {total} people in all.")
    elif inputs.find == "power" and design.has_effect:
        text = _(
            "With {cases} and {controls} to analyse, {total} people in all, the study has {power} power."
        )
    elif inputs.find == "power":
        text = _("With {cases} and {controls} to analyse, the chance of a significant result is {power}.")
    elif below and above:
        text = _(
            "With {cases} and {controls} to analyse, the study has {target} power to detect an odds ratio "
            "of at least {above}, or of at most {below}."
        )
    elif above:
        text = _(
            "With {cases} and {controls} to analyse, the study has {target} power to detect an odds ratio "
            "of at least {above}; no odds ratio below 1 reaches that power."
        )
    elif below:
        text = _(
            "With {cases} and {controls} to analyse, the study has {target} power to detect an odds ratio "
            "of at most {below}; no odds ratio above 1 reaches that power."
        )
    else:
        text = _("With {cases} and {controls} to analyse, no odds ratio can be detected with {target} power.")
    low, high = map(formatting.odds_ratio, answer.interval)
    yield text.format(
        target=exact_percent(answer.target or 0),
        power=percent(answer.power),
        confidence=terms.confidence(answer),
        ci_ratio=exact(number(inputs, "ci_ratio")) if inputs.find == "precision" else "",
        low=low,
        high=high,
        above=terms.with_unit(answer, str(above)),
        below=below if above else terms.with_unit(answer, str(below)),
        **terms.people(answer.groups),
    )
    if inputs.find == "detect" and design.has_effect and isinstance(design, Unmatched | Matched):
        yield _("At an odds ratio of {odds_ratio}, {p1} of cases would be exposed.").format(
            odds_ratio=terms.odds_ratio(answer), p1=percent(design.p1)
        )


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
        "noncentral-t": _("From the noncentral t distribution, the true power of the test is {power}."),
    }[chance.basis]
    power = terms.true_power(answer)
    return text.format(power=_("about {power}").format(power=power) if answer.study.r2 else power)


def _invitations(answer: Answer) -> str:
    if not answer.has_losses:
        return _("No allowance is made for losses, so the numbers to invite are the same.")
    text = _("Expecting to lose {losses}, we will invite {cases} and {controls}, {total} people in all.")
    sets = _("This assumes that controls are sought only for cases who take part, and are replaced if lost.")
    return terms.sentences(
        text.format(losses=terms.losses(answer), **terms.people(answer.invited)),
        sets if answer.inputs.design == "matched" else "",
    )
