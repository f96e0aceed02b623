"""The names of things, and the quantities that many sentences mention."""

from collections.abc import Iterable

from ccplan import formatting
from ccplan.core.rounding import Groups, round_up
from ccplan.core.significance import Chance
from ccplan.i18n import N_, _, ngettext
from ccplan.parsing import written
from ccplan.plan.calculation.answer import Answer, Missing
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.fields import significant

SEVERITIES = {"serious": N_("Serious"), "caution": N_("Caution"), "note": N_("Note")}
DIRECTIONS = {
    "away": N_("This is likely to push the odds ratio away from 1, and so exaggerate the effect."),
    "toward": N_("This is likely to pull the odds ratio toward 1."),
    "either": N_("The bias could go either way."),
    "none": "",
}
RAISED = {
    "away": N_("This is likely to raise the odds ratio, and so exaggerate the effect."),
    "toward": N_(
        "This is likely to raise the odds ratio toward 1 or past it, and so hide the protective effect."
    ),
    "either": N_(
        "This is likely to raise the odds ratio, which would exaggerate a harmful effect and hide a "
        "protective one."
    ),
}


def cases(count: int) -> str:
    return ngettext("{count} case", "{count} cases", count).format(count=formatting.count(count))


def controls(count: float) -> str:
    shown = formatting.count(int(count)) if count == int(count) else formatting.exact(count)
    return ngettext("{count} control", "{count} controls", 1 if count == 1 else 2).format(count=shown)


def months(duration: float) -> str:
    whole = round_up(duration)
    return ngettext("{count} month", "{count} months", whole).format(count=formatting.count(whole))


def names_in_sentence(names: Iterable[str]) -> str:
    return formatting.listed([formatting.in_sentence(name.strip()) for name in names])


def people(groups: Groups) -> dict[str, str]:
    return {
        "cases": cases(groups.cases),
        "controls": controls(groups.controls),
        "total": formatting.count(groups.total),
    }


def odds_ratio(answer: Answer) -> str:
    """In full if it was typed, rounded if it was worked out."""
    value, inputs = answer.study.design.odds_ratio, answer.inputs
    if inputs.find == "detect":
        return detectable(answer, value)
    return formatting.exact(value) if answer.design.is_typed(inputs) else formatting.odds_ratio(value)


def detectable(answer: Answer, value: float) -> str:
    return formatting.detectable(value, answer.study.design.null_odds_ratio)


def margin(answer: Answer) -> str:
    return formatting.exact(answer.study.design.null_odds_ratio)


def level(alpha: float) -> str:
    """A significance level that may have been divided."""
    return formatting.exact_percent(significant(alpha, 4))


def confidence(answer: Answer) -> str:
    """With a margin, that of the interval whose limit must pass it."""
    criterion = answer.study.criterion
    outside = criterion.alpha if criterion.margin is None else 2 * criterion.level
    return formatting.exact_percent(round(1 - significant(outside, 3), 15))


def power(value: float, target: float | None) -> str:
    """With the decimals needed to show that it falls short of its target, if it does."""
    decimals = 1
    while target and value < target and round(value * 100, decimals) >= target * 100 - 1e-9 and decimals < 4:
        decimals += 1
    return formatting.percent(value, decimals)


def chance(value: Chance | Missing, target: float | None = None) -> str:
    if isinstance(value, Chance):
        return power(value.value, target)
    return "–" if value.reason else "…"


def significance(value: Chance | Missing) -> str:
    """A genome-wide level needs its digits; below 1e-10, enumeration no longer has them."""
    if isinstance(value, Chance) and 1e-10 < value.value < 1e-5:
        return formatting.number(value.value, 2)
    return chance(value)


def true_power(answer: Answer) -> str:
    """With two detectable odds ratios, that at each."""
    (below, above), (at_below, at_above) = answer.detectable, answer.detectable_powers
    if not (below and above and at_below and at_above):
        return chance(answer.true_power, answer.target)
    return _("{power_above} at {above} and {power_below} at {below}").format(
        power_above=chance(at_above, answer.target),
        above=formatting.detectable(above),
        power_below=chance(at_below, answer.target),
        below=formatting.detectable(below),
    )


def as_sentence(text: str) -> str:
    """A researcher's own words, closed so that another sentence can follow."""
    text = text.strip()
    return text if not text or text[-1] in ".!?؟。…" else text + "."


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def losses(answer: Answer) -> str:
    case_loss, control_loss = (answer.inputs.number(name) for name in ("case_loss", "control_loss"))
    if not case_loss:
        text = _("{control_loss} of controls but no cases")
    elif not control_loss:
        text = _("{case_loss} of cases but no controls")
    else:
        text = _("{case_loss} of cases and {control_loss} of controls")
    return text.format(case_loss=share(case_loss), control_loss=share(control_loss))


def share(value: float) -> str:
    """A typed share; a fraction such as 1/3 is cut to eight figures."""
    return formatting.exact_percent(significant(value, 8))


def typed(inputs: Inputs, name: str) -> str:
    return written(inputs.number(name), inputs.number_field(name).kind)


def figure(value: float) -> str:
    """A number in the working."""
    return (
        formatting.local(f"{value:.2f}") if abs(value) >= 1000 else formatting.exact(significant(value, 5))
    ).replace("-", "−")


def expected_count(value: float) -> str:
    return formatting.fixed(value, 1) if value >= 0.1 else formatting.number(value, 2)
