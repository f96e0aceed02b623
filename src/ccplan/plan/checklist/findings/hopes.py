"""Findings that the planned study may fall short for an uncertain effect, or for one of its risk factors."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from ccplan import formatting
from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.work import Deferred
from ccplan.errors import InputError
from ccplan.formatting import count, listed, percent
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer, Part
from ccplan.plan.calculation.uncertainty import Expected, size_for_expected
from ccplan.plan.finding import NOTABLE_LOSS, NOTABLE_SHORTFALL, Finding
from ccplan.plan.inputs.fields import Changes

_NOTABLE_DOUBT = 0.05  # of power


def findings(answer: Answer, expected: Expected | None) -> Iterator[Finding]:
    if expected:
        yield from _outside_interval(answer, expected)
        yield from _uncertain_effect(answer, expected)
    yield from _other_parts(answer)


def _outside_interval(answer: Answer, expected: Expected) -> Iterator[Finding]:
    low, high, assumed = expected.belief.low, expected.belief.high, answer.study.design.odds_ratio
    if not math.isclose(assumed, min(max(assumed, low), high)):
        yield Finding(
            "effect_outside_interval",
            "caution" if expected.power < answer.power else "note",
            answer.design.scale.interval[0],
            _("The assumed effect is outside its interval"),
            _(
                "The power is for the assumed effect, but the expected power is for an interval that "
                "excludes it."
            ),
            _("Check both, and that they compare the same groups in the same order."),
            is_limitation=False,
        )


def _doubt(answer: Answer, ceiling: float | None) -> tuple[str, str]:
    """Its title and remedy. `ceiling` is given if no size can expect the target."""
    if answer.study.design.margin:
        title, remedy = (
            _("The effect may be nearer the margin than assumed"),
            _("Plan on the limit nearer the margin."),
        )
        capped = _(
            "No study of any size can expect more than {ceiling}, as the truth may be on the wrong side "
            "of the margin."
        )
        return title, remedy if ceiling is None else capped.format(ceiling=percent(ceiling))
    title = _("The effect may be smaller than assumed")
    if ceiling is None:
        return title, _("Plan on the smallest odds ratio that would matter, or on the limit nearer 1.")
    capped = _(
        "No study of any size can expect more than {ceiling}, as the effect may not go this way at all."
    )
    return title, " ".join(
        [capped.format(ceiling=percent(ceiling)), _("Plan on the smallest odds ratio that would matter.")]
    )


def _uncertain_effect(answer: Answer, expected: Expected) -> Iterator[Finding]:
    if expected.power >= answer.power - _NOTABLE_DOUBT or expected.power >= (answer.target or 1):
        return
    target, action = answer.target or 0.8, ""
    changes: Changes = {}
    title, remedy = _doubt(answer, expected.ceiling if expected.ceiling <= target else None)
    with suppress(Deferred, InputError):
        if expected.power < target and (groups := size_for_expected(answer, expected, target)):
            action = _("Expect {target}: {cases} cases, {controls} controls").format(
                target=formatting.exact_percent(target),
                cases=count(groups.cases),
                controls=count(groups.controls),
            )
            changes = {"find": "power", "cases": groups.cases, "controls": groups.controls}
    yield Finding(
        "expected_power_low",
        "caution",
        answer.design.scale.interval[0],
        title,
        _("Over the interval of the odds ratio, the power to expect is only {power}.").format(
            power=percent(expected.power)
        ),
        remedy,
        action=action,
        changes=changes,
        is_beside_answer=True,
    )


def named_below(parts: Iterable[Part], floor: float, power_of: Callable[[Answer], float | None]) -> str:
    """Those with less power than `floor` in the planned study, each with its power."""
    powers = ((formatting.in_sentence(part.name), power_of(part.as_planned)) for part in parts)
    named = _("{name} ({power})")
    return listed(
        [named.format(name=name, power=percent(p)) for name, p in powers if p is not None and p < floor]
    )


def _other_parts(answer: Answer) -> Iterator[Finding]:
    """One that needs fewer people by the plan's method may still fail by its true power, or by Wald's."""
    others = [part for part in answer.parts if part.alone.design is not answer.design]
    wanted = answer.target or answer.power

    def short(power_of: Callable[[Answer], float | None], slack: float) -> str:
        return named_below(others, wanted - slack, power_of)

    changes: Changes = {"method": answer.study.design.as_exact().method}
    text = _("The test that will be run has too little power for {names}.")
    # An exact size promises the target itself, and another part may be in a dip of its sawtooth there.
    design = answer.study.design
    is_promised = design.searches_own_test and not (
        design.is_simulated(answer.ratio) or answer.study.is_discounted
    )
    if not (names := short(lambda one: one.lowest_true_power, 0 if is_promised else NOTABLE_SHORTFALL)):
        text = _(
            "Analysed by regression with the usual Wald test, the study has too little power for {names}."
        )
        names, changes = (
            short(lambda one: one.lowest_power_by("wald"), NOTABLE_LOSS),
            {"analysis": "wald", "method": TRUE_POWER},
        )
    if names:
        is_new = answer.inputs.changed(**changes) != answer.inputs
        yield Finding(
            "factor_power_short",
            "caution",
            "method",
            _("Another risk factor has less power"),
            text.format(names=names),
            _("Size the study by the true power of the test that you will report, or add a few people."),
            is_limitation=False,
            action=_("Size for that test") if is_new and answer.target else "",
            changes=changes,
            is_beside_answer=True,
        )
