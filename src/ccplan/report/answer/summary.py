"""The answer in a few words, for the top of the window and for the terminal."""

from ccplan import formatting
from ccplan.core.significance import Chance
from ccplan.formatting import exact_percent, percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer, Missing
from ccplan.plan.calculation.result import Difference
from ccplan.plan.designs import Inputs, design_of
from ccplan.plan.edits import coherent
from ccplan.plan.evaluation import Evaluation
from ccplan.plan.finding import Finding
from ccplan.report import terms
from ccplan.report.answer.command_line import command_for
from ccplan.report.designs import text_of

_PAST_MARGIN = {
    "size": (
        N_(
            "{target} power for an upper {confidence} limit below {margin}, if the odds ratio is "
            "{odds_ratio}."
        ),
        N_(
            "{target} power for a lower {confidence} limit above {margin}, if the odds ratio is {odds_ratio}."
        ),
    ),
    "power": (
        N_(
            "For an upper {confidence} limit below {margin}, with {cases} and {controls}, if the odds ratio "
            "is {odds_ratio}."
        ),
        N_(
            "For a lower {confidence} limit above {margin}, with {cases} and {controls}, if the odds ratio "
            "is {odds_ratio}."
        ),
    ),
    "detect": (
        N_("With {target} power for an upper {confidence} limit below {margin}, {cases} and {controls}."),
        N_("With {target} power for a lower {confidence} limit above {margin}, {cases} and {controls}."),
    ),
}


def headline(answer: Answer) -> str:
    if answer.inputs.find == "power":
        if not answer.study.design.has_effect:
            return _("{power} chance of a false finding").format(power=percent(answer.power))
        return _("{power} power").format(power=percent(answer.power))
    if answer.inputs.find == "detect":
        below, above = (value and terms.detectable(answer, value) for value in answer.detectable)
        if answer.study.design.margin and (below or above):
            text = _("Odds ratios of {above} or more") if above else _("Odds ratios of {below} or less")
            return text.format(below=below, above=above)
        if below and above:
            text = _("Odds ratios of {above} or more, or {below} or less")
        elif below or above:
            text = (
                _("Odds ratios of {above} or more; none below 1")
                if above
                else _("Odds ratios of {below} or less; none above 1")
            )
        else:
            text = _("No odds ratio can be detected with this power")
        return text.format(below=below, above=above)
    return _("{cases} + {controls} = {total} people").format(**terms.people(answer.groups))


def assumptions(answer: Answer) -> str:
    study, inputs = answer.study, answer.inputs
    low, high = map(formatting.odds_ratio, answer.interval)
    sides = _("two-sided {alpha}") if study.sides == 2 else _("one-sided {alpha}")
    if study.sides == 1 and inputs.find == "power" and not study.design.has_effect:
        sides = _("one-sided {alpha}, above 1") if study.design.upward else _("one-sided {alpha}, below 1")
    aim = _("{target} power to detect an odds ratio of {odds_ratio}, {test}.")
    words = text_of(answer)
    if words.aim():
        aim = words.aim()
    elif study.design.margin:
        aim = _(_PAST_MARGIN[inputs.find if inputs.find in _PAST_MARGIN else "size"][study.design.upward])
    elif inputs.find == "power":
        aim = _("For an odds ratio of {odds_ratio}, with {cases} and {controls}, {test}.")
    elif inputs.find == "detect":
        aim = _(words.detectable)
    elif inputs.find == "precision":
        aim = _(
            "For an odds ratio of {odds_ratio}, expect a {confidence} confidence interval from about {low} "
            "to {high}."
        )
    text = aim.format(
        target=exact_percent(answer.target or 0),
        odds_ratio=text_of(answer).with_unit(),
        test=sides.format(alpha=terms.level(study.criterion.alpha)),
        confidence=terms.confidence(answer),
        margin=terms.margin(answer),
        low=low,
        high=high,
        **terms.people(answer.groups),
    )
    return terms.sentences(text, *words.premises(), width_chance(answer))


def width_chance(answer: Answer) -> str:
    if not isinstance(answer.ci_chance, Chance):
        return ""
    text = {
        "ci_ratio": _("The chance that its upper limit is at most {width} times its lower is {chance}."),
        "relative_precision": _(
            "The chance that its lower limit is within {width} of the odds ratio is {chance}."
        ),
        "ve_width": _("The chance that it is at most {width} wide is {chance}."),
    }[answer.design.width_input(answer.inputs)]
    chance = terms.chance(answer.ci_chance, answer.inputs.optional_number("ci_chance"))
    return text.format(
        width=terms.typed(answer.inputs, answer.design.width_input(answer.inputs)), chance=chance
    )


def _is_approximate(answer: Answer) -> bool:
    """A figure shown as a bound, such as >99.9%, takes no “about”."""
    is_simulated = isinstance(answer.true_power, Chance) and answer.true_power.basis == "simulated"
    return (is_simulated or answer.study.is_discounted) and terms.true_power(answer)[0] not in "<>"


def true_power(answer: Answer) -> str:
    if answer.is_provisional:
        return _("Provisional: this is a formula’s answer, until the search for the true one ends.")
    if isinstance(answer.true_power, Missing):
        reason = answer.true_power.reason
        return (
            _("True power is left out. {reason}").format(reason=reason)
            if reason
            else _("Working out the true power…")
        )
    if answer.inputs.find == "detect" and not any(answer.detectable):
        return ""
    if answer.true_power.basis == "formula":
        text = _("A simulation would take too long, so this rests on a formula, which gives {power}.")
    elif not answer.study.design.has_effect:
        text = _("The test’s true chance of a false finding is {power}.")
    elif _is_approximate(answer):
        text = _("True power is about {power}.")
    else:
        text = _("True power is {power}.")
    return text.format(power=terms.true_power(answer))


def adjustments(answer: Answer) -> str:
    parts = []
    if answer.study.design.observed_odds_ratio != answer.study.design.odds_ratio:
        observed = formatting.odds_ratio(answer.study.design.observed_odds_ratio)
        parts.append(
            _("Allows for measurement error, which makes the odds ratio {observed}.").format(
                observed=observed
            )
        )
    if design_of(answer.inputs).drops_misclassification(answer.inputs):
        parts.append(_("This design does not allow for measurement error."))
    if answer.inputs[answer.design.scale.margin] != "" and not answer.study.design.margin:
        parts.append(_("The margin is not used here."))
    if crude := answer.study.design.crude_odds_ratio:
        text = _("Adjusted for {names}; ignoring them, the odds ratio would be {crude}.")
        if len(answer.study.design.confounders) == 1:
            text = _("Adjusted for {names}; ignoring it, the odds ratio would be {crude}.")
        parts.append(
            text.format(
                names=terms.names_in_sentence(answer.inputs.covariates.names),
                crude=formatting.odds_ratio(crude),
            )
        )
    elif answer.inputs.covariates.sized_for:
        parts.append(_("The confounders’ figures are not used here; only R² allows for them."))
    if answer.study.design_effect != 1:
        parts.append(
            _("Allows for a design effect of {effect}.").format(
                effect=formatting.number(answer.study.design_effect, 6)
            )
        )
    parts.append(text_of(answer).losses())
    if answer.has_losses:
        parts.append(_(text_of(answer).invite_briefly).format(**terms.people(answer.invited)))
    if months := answer.months_for(answer.groups):
        parts.append(_("Recruiting takes about {months}.").format(months=terms.months(months)))
    return terms.sentences(*parts)


def expected_power(evaluation: Evaluation) -> str:
    if evaluation.expected is None:
        return ""
    belief = evaluation.expected.belief
    text = _("Over odds ratios from {low} to {high}, expect {power} power.")
    return text.format(
        low=formatting.exact(belief.low),
        high=formatting.exact(belief.high),
        power=percent(evaluation.expected.power),
    )


def shortfall(answer: Answer) -> str:
    if _is_approximate(answer):
        text = _("True power is about {power}, short of the {target} you asked for.")
    else:
        text = _("True power is {power}, short of the {target} you asked for.")
    return text.format(power=terms.true_power(answer), target=exact_percent(answer.target or 0))


def caution(found: Finding, inputs: Inputs) -> str:
    """For where there are no buttons: each way out comes with its command."""
    ways = [
        _("{action}, by “{command}”.").format(action=action, command=command_for(coherent(inputs, **changes)))
        for action, changes in found.offers
    ]
    return terms.sentences(found.text, *ways or [found.remedy])


def finding(found: Finding) -> str:
    return terms.sentences(
        found.text, _((terms.RAISED if found.raises_odds_ratio else terms.DIRECTIONS)[found.direction])
    )


def differences(changed: list[Difference], saved_by: str) -> str:
    def shown(value: object) -> str:
        if isinstance(value, float):
            return formatting.number(value, 8)
        return _("nothing") if value is None else str(value)

    names = {
        "cases": _("cases"),
        "controls": _("controls"),
        "total": _("people in all"),
        "power": _("power"),
        "true_power": _("true power"),
        "true_alpha": _("true significance"),
        "wald_power": _("power of the Wald test"),
        "invite_cases": _("cases to invite"),
        "invite_controls": _("controls to invite"),
        "odds_ratio_below": _("detectable odds ratio below 1"),
        "odds_ratio_above": _("detectable odds ratio above 1"),
    }
    main = [change for change in changed if change[0] in names] or changed
    parts = [
        _("{name} {now} (stored: {stored})").format(
            name=names.get(key, key), stored=shown(old), now=shown(new)
        )
        for key, old, new in main
    ]
    text = _("The results differ from those stored by ccplan {version}. Recomputed: {changes}.")
    return text.format(version=saved_by, changes="; ".join(parts))
