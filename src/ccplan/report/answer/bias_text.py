"""The what-ifs in words, the same beside the checklist and in the protocol."""

from ccplan.core.significance import Chance
from ccplan.formatting import exact_percent, odds_ratio, percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer, Missing
from ccplan.plan.calculation.bias_picture import Seen
from ccplan.plan.calculation.what_if import WhatIfs, share_of_cases
from ccplan.report import terms
from ccplan.report.designs import text_of
from ccplan.report.references import REFERENCES


def measurement(answer: Answer, what_ifs: WhatIfs) -> str:
    found = what_ifs.measurement
    if found is None:
        return ""
    text = _(
        "If exposure is measured with {sensitivity} sensitivity and {specificity} specificity in both "
        "groups, a true odds ratio of {true} will be seen as {observed}, and {cases} with {controls} will "
        "have {power} power instead of {perfect}."
    ).format(
        sensitivity=exact_percent(found.errors.sensitivity),
        specificity=exact_percent(found.errors.specificity),
        true=terms.odds_ratio(answer),
        observed=odds_ratio(found.observed_odds_ratio),
        power=percent(found.power),
        perfect=percent(found.power_if_perfect),
        **terms.people(answer.groups),
    )
    at_margin = _false_finding(answer, found.false_success) if found.false_success else ""
    return terms.sentences(text, _allowance(answer, found.cases_needed), at_margin)


def _allowance(answer: Answer, needed: int | None) -> str:
    if answer.study.design.errors.differs_by_group:
        return _("The plan’s numbers differ, as they give cases their own accuracy.")
    if answer.inputs.measurement.allow_for_misclassification:
        return _("The plan’s numbers allow for this.")
    if needed and answer.inputs.find == "precision":
        return _("The aim for precision would then take {cases}.").format(cases=terms.cases(needed))
    if needed and needed > answer.groups.cases:
        return _("Making up for it would take {cases}.").format(cases=terms.cases(needed))
    return ""


def _false_finding(answer: Answer, chance: Chance | Missing) -> str:
    text, side = _("The chance of a false finding will then be {chance} instead of {alpha}."), ""
    if answer.study.design.margin:
        text = _(
            "If the truth were at the margin of {margin}, the chance of passing it would be {chance} instead "
            "of {alpha}."
        )
    elif answer.study.sides == 1 and answer.inputs.find == "detect":  # whose direction is left open
        side = (
            _("That is for a test that looks for an odds ratio above 1.")
            if answer.study.design.upward
            else _("That is for a test that looks for an odds ratio below 1.")
        )
    level = terms.level(answer.study.criterion.level)
    return terms.sentences(
        text.format(chance=terms.chance(chance), alpha=level, margin=terms.margin(answer)), side
    )


def recall(answer: Answer, what_ifs: WhatIfs) -> str:
    found = what_ifs.recall
    if found is None:
        return ""
    errors = found.errors
    text = _(
        "If sensitivity and specificity are {case_sensitivity} and {case_specificity} in cases but "
        "{sensitivity} and {specificity} in controls, an exposure with no effect will show an odds ratio of "
        "{spurious}."
    ).format(
        case_sensitivity=exact_percent(errors.case_sensitivity),
        case_specificity=exact_percent(errors.case_specificity),
        sensitivity=exact_percent(errors.sensitivity),
        specificity=exact_percent(errors.specificity),
        spurious=odds_ratio(found.spurious_odds_ratio),
    )
    return terms.sentences(
        text, _false_finding(answer, found.false_finding), _seen_as(answer, found.observed_odds_ratio)
    )


def _seen_as(answer: Answer, observed: float) -> str:
    if answer.study.design.odds_ratio == 1:
        return ""
    text = _("A true odds ratio of {true} will be seen as {observed}.")
    return text.format(true=text_of(answer).with_unit(), observed=odds_ratio(observed))


def selection(answer: Answer, what_ifs: WhatIfs) -> str:
    found = what_ifs.selection
    if found is None:
        return ""
    names = ("exposed_cases", "unexposed_cases", "exposed_controls", "unexposed_controls")
    text = _(
        "If {exposed_cases} of exposed and {unexposed_cases} of unexposed cases take part, and "
        "{exposed_controls} of exposed and {unexposed_controls} of unexposed controls, an exposure with no "
        "effect will show an odds ratio of {spurious}."
    ).format(
        spurious=odds_ratio(found.spurious_odds_ratio),
        **dict(zip(names, map(exact_percent, found.responses), strict=True)),
    )
    return terms.sentences(text, _seen_as(answer, found.observed_odds_ratio))


def confounding(answer: Answer, what_ifs: WhatIfs) -> str:
    found = what_ifs.confounding
    if found is None:
        return ""
    estimate = _(
        "To explain away an observed odds ratio of {odds_ratio}, an unmeasured confounder would need a risk "
        "ratio of at least {e_value} with both exposure and outcome (the E-value; {citation})."
    ).format(
        odds_ratio=text_of(answer).with_unit(
            "" if found.odds_ratio == answer.study.design.odds_ratio else odds_ratio(found.odds_ratio)
        ),
        e_value=odds_ratio(found.e_value),
        citation=REFERENCES["vanderweele_ding"].short,
    )
    limit = _("The expected {confidence} confidence interval includes 1, so its E-value is 1.")
    if found.limit:
        limit = _("For the expected {confidence} confidence limit of {limit}, the E-value is {e_value}.")
    limit = limit.format(
        confidence=terms.confidence(answer),
        limit=odds_ratio(found.limit or 1),
        e_value=odds_ratio(found.e_value_of_limit),
    )
    if found.is_test_negative:
        basis = _(
            "These values treat the result as a risk ratio, which rests on the assumptions of the "
            "test-negative design."
        )
    elif found.is_rate_ratio and found.common_outcome:
        basis = _(
            "With risk-set sampling the odds ratio is a hazard ratio; as the outcome is common, it was first "
            "converted to a risk ratio."
        )
    elif found.is_rate_ratio:
        basis = _("With risk-set sampling the odds ratio is a rate ratio, and is used as it stands.")
    elif found.common_outcome:
        basis = _("As the outcome is common, the square root of the odds ratio stands for the risk ratio.")
    else:
        basis = _(
            "These values treat the odds ratio as a risk ratio, which is reasonable when the outcome affects "
            "15% of people or fewer."
        )
    of_margin = _("They concern no effect at all; less confounding would move the result to the margin.")
    is_beyond = (
        answer.study.design.margin
        and (answer.study.design.null_odds_ratio - 1)
        * (found.odds_ratio - answer.study.design.null_odds_ratio)
        > 0
    )
    return terms.sentences(estimate, limit, basis, of_margin if is_beyond else "")


def risk(answer: Answer, what_ifs: WhatIfs, only_if_wanted: bool = False) -> str:
    parts = []
    if what_ifs.risk:
        text = _(
            "With a risk of {risk} among the unexposed, an odds ratio of {odds_ratio} is a risk ratio of "
            "{risk_ratio} ({citation})."
        )
        parts.append(
            text.format(
                risk=exact_percent(what_ifs.risk.unexposed_risk),
                odds_ratio=text_of(answer).with_unit(),
                risk_ratio=odds_ratio(what_ifs.risk.risk_ratio),
                citation=REFERENCES["zhang_yu"].short,
            )
        )
    if (found := what_ifs.attributable) and (found.is_wanted or not only_if_wanted):
        if found.is_adjusted and found.fraction > 0:
            text = _(
                "If the association is causal and {exposure} of cases are exposed, the exposure accounts for "
                "{fraction} of cases (the population attributable fraction for an adjusted odds ratio; "
                "{citation})."
            )
        elif found.is_adjusted:
            text = _(
                "If the association is causal and {exposure} of cases are exposed, the exposure prevents "
                "{prevented} of the cases there would be without it (an attributable fraction of "
                "−{fraction}, for an adjusted odds ratio; {citation})."
            )
        elif found.fraction > 0:
            text = _(
                "If the association is causal and {exposure} of the population are exposed, the exposure "
                "accounts for {fraction} of cases (the population attributable fraction; {citation})."
            )
        else:
            text = _(
                "If the association is causal and {exposure} of the population are exposed, the exposure "
                "prevents {prevented} of the cases there would be without it (an attributable fraction of "
                "−{fraction}; {citation})."
            )
        parts.append(
            text.format(
                exposure=percent(found.exposure) if found.is_adjusted else terms.share(found.exposure),
                fraction=percent(abs(found.fraction), 0),
                prevented=percent(share_of_cases(found.fraction), 0),
                citation=REFERENCES["miettinen" if found.is_adjusted else "levin"].short,
            )
        )
        if found.is_overstated and found.by_risk_ratio is not None:
            text = _("As the outcome is not rare, that overstates it: the risk ratio gives {share}.")
            parts.append(text.format(share=percent(share_of_cases(found.by_risk_ratio), 0)))
        elif found.is_overstated:
            parts.append(_("As the outcome is not rare, the odds ratio overstates that share."))
    return terms.sentences(*parts)


_BIASES = {
    "none": N_("No bias"),
    "measurement": N_("Imperfect measurement"),
    "recall": N_("Recall bias"),
    "selection": N_("Unequal participation"),
    "confounders": N_("Confounders ignored"),
}


def picture_caption(answer: Answer) -> str:
    power = _("Power is the chance of a significant result in the true direction.")
    if answer.study.design.margin:
        power = _("Power is the chance that the confidence limit passes {margin}.")
    return terms.sentences(_("Each bias acts alone."), power.format(margin=terms.margin(answer)))


def picture_row(answer: Answer, seen: Seen) -> tuple[str, str, str]:
    """Its name, what the study would see, and the power that is left."""
    is_found = answer.inputs.find == "detect" and seen.odds_ratio == answer.study.design.odds_ratio
    effect = answer.design.scale.shown(terms.odds_ratio(answer) if is_found else odds_ratio(seen.odds_ratio))
    return _(_BIASES[seen.bias]), effect, "–" if seen.power is None else percent(seen.power, 0)
