"""What ccplan makes of someone else's sample size."""

from collections.abc import Iterator

from ccplan.core.significance import Chance
from ccplan.formatting import count, exact_percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.quoted import Explanation, QuotedSize, Slip
from ccplan.report import terms
from ccplan.report.designs import METHODS

_NOTABLE_COINCIDENCE = 0.1
_SLIPS: dict[Slip, str] = {
    "": N_("{size} is given by {methods}."),
    "total_for_group": N_(
        "{size} is the total of cases and controls, taken for the cases alone, by {methods}."
    ),
    "group_for_total": N_("{size} is the number of cases alone, taken for the total, by {methods}."),
    "swapped": N_("{size} comes out if cases and controls are swapped, by {methods}."),
    "equal_groups": N_(
        "{size} is the size for one control per case, not for the plan’s ratio, by {methods}."
    ),
    "losses_multiplied": N_(
        "{size} comes out if the losses are added on by multiplying, by {methods}. Dividing by the share who "
        "remain is right, and gives more."
    ),
    "unadjusted": N_(
        "{size} is the size without the plan’s allowances for confounders, clusters, errors or several "
        "tests, by {methods}."
    ),
    "one_factor": N_("{size} is the size for {name} alone, by {methods}. Another risk factor needs more."),
    "survey": N_(
        "{size} is the size of a survey that estimates one percentage to within 5 points. That formula says "
        "nothing about an odds ratio."
    ),
}
_OTHER_SIDES = {
    2: N_("{size} is the size for a one-sided test, by {methods}."),
    1: N_("{size} is the size for a two-sided test, by {methods}."),
}


def _sources(quoted: QuotedSize) -> Iterator[str]:
    kinds: dict[tuple[Slip, str, bool, bool], list[Explanation]] = {}
    for one in quoted.explanations:
        kinds.setdefault((one.slip, one.part, one.has_losses, quoted.is_exact(one)), []).append(one)
    for (slip, part, has_losses, is_exact), found in kinds.items():
        names = [METHODS[method].uncited for method in dict.fromkeys(one.method for one in found) if method]
        methods = (
            _("{first_items}, or by {last_item}").format(
                first_items=", ".join(names[:-1]), last_item=names[-1]
            )
            if names[1:]
            else "".join(names)
        )
        known = _OTHER_SIDES[quoted.as_run.study.sides] if slip == "other_sides" else _SLIPS[slip]
        text = _(known)
        yield terms.sentences(
            text.format(size=count(quoted.size), methods=methods, name=part),
            _("It includes those invited to make up for losses.")
            if has_losses and slip != "losses_multiplied"
            else "",
            "" if is_exact else _("The match allows for rounding."),
        )
    is_plain = all(not slip and is_exact for slip, _part, _has_losses, is_exact in kinds)
    if not is_plain and quoted.coincidence >= _NOTABLE_COINCIDENCE:
        text = _("This may be chance: about {share} of nearby numbers fit some formula or slip as well.")
        yield text.format(share=exact_percent(round(quoted.coincidence, 2)))


def _power(quoted: QuotedSize) -> str:
    answer = quoted.as_run
    is_after_losses = bool(quoted.explanations) and quoted.explanations[0].has_losses
    if is_after_losses:
        text = _("After losses it leaves {cases} and {controls}, whose true power is {power}.")
    else:
        text = _("With {cases} and {controls}, the true power is {power}.")
    if isinstance(answer.true_power, Chance) and answer.true_power.basis == "formula":
        text = _("With {cases} and {controls}, the power by formula is {power}.")
    power = terms.chance(answer.true_power, answer.target)
    if answer.study.is_discounted:
        power = _("about {power}").format(power=power)
    name, target = answer.design.name_of_part(answer.inputs), exact_percent(answer.target or 0)
    return terms.sentences(
        text.format(power=power, **terms.people(answer.groups)),
        _("That is for the weakest risk factor, {name}.").format(name=name) if name else "",
        _("That is short of {target}.").format(target=target) if answer.shortfall else "",
        _("The plan’s losses would lower it.") if answer.has_losses and not is_after_losses else "",
    )


def explained(quoted: QuotedSize) -> list[str]:
    """Where the number may come from, a line for each way; then its power."""
    unmatched = _(
        "No formula or common slip that ccplan knows gives {size}. It may rest on other assumptions, or on "
        "losses that this plan does not have."
    )
    return [
        *(_sources(quoted) if quoted.explanations else [unmatched.format(size=count(quoted.size))]),
        _power(quoted),
    ]


def in_protocol(quoted: QuotedSize) -> str:
    text = (
        _("A total of {size} people has also been proposed.")
        if quoted.is_total
        else _("A size of {size} cases has also been proposed.")
    )
    return terms.sentences(text.format(size=count(quoted.size)), *_sources(quoted), _power(quoted))
