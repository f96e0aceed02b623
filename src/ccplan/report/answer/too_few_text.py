"""Too few cases, in words: what they can do, and what is lacking."""

from ccplan.formatting import count, exact_percent, percent
from ccplan.i18n import _
from ccplan.plan.calculation.too_few import Option, TooFew
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.fields import Changes
from ccplan.report import terms
from ccplan.report.designs import text_of
from ccplan.report.document import Table, whole_row


def headline(inputs: Inputs) -> str:
    text = _("{cases} cannot reach {target} power")
    return text.format(
        cases=terms.cases(int(inputs.number("cases"))), target=exact_percent(inputs.number("power"))
    )


def what_they_can_do(few: TooFew) -> str:
    answer, usual, words = few.answer, few.usual, text_of(few.answer)
    power = _("With {controls} each, they have {power} power for an odds ratio of {odds_ratio}.").format(
        controls=terms.controls(usual.ratio), power=percent(usual.power), odds_ratio=words.with_unit()
    )
    text = (
        _("They would have {target} for one of {odds_ratio}.")
        if usual.detectable
        else _("No odds ratio in that direction would have {target}.")
    )
    found = words.with_unit(terms.detectable(answer, usual.detectable or 1))
    return terms.sentences(
        power, text.format(target=exact_percent(few.target), odds_ratio=found), words.subject()
    )


def what_is_lacking(few: TooFew) -> tuple[str, list[tuple[str, Changes]]]:
    """A sentence, and the ways forward."""
    answer, needed = few.answer, few.usual.needed
    held: Changes = {"controls": answer.groups.controls, "ratio": few.usual.ratio}
    # A detectable effect is tabulated on one side of 1 or of the margin, which must be the researcher's.
    design, scale = answer.study.design, answer.design.scale
    null = design.null_odds_ratio
    is_on_side = design.upward == (
        scale.is_upward(null, null) if design.margin else not scale.expects_protection
    )
    find = "detect" if "detect" in answer.design.finds and is_on_side else "power"
    keep = _("Keep my cases"), held | {"find": find}
    if needed is None:
        return "", [keep]
    text = _("At that ratio the target takes {cases}: {lacking} more than you have.")
    return text.format(cases=terms.cases(needed.cases), lacking=count(needed.cases - answer.groups.cases)), [
        (
            _("Plan for {cases}").format(cases=terms.cases(needed.cases)),
            {"find": "size", "ratio": few.usual.ratio},
        ),
        keep,
    ]


def options_table(few: TooFew, ceiling: str) -> Table:
    answer, cases = few.answer, few.answer.groups.cases

    def cells(option: Option) -> tuple[str, ...]:
        effect = (
            answer.design.scale.shown(terms.detectable(answer, option.detectable))
            if option.detectable
            else _("none")
        )
        needed = (
            (count(option.needed.cases), count(option.needed.cases - cases)) if option.needed else ("–", "–")
        )
        return str(option.ratio), count(cases * option.ratio), percent(option.power), effect, *needed

    header = (
        _("Controls per case"),
        _("Controls"),
        _("Power"),
        _("Detectable odds ratio"),
        _("Cases needed"),
        _("Cases lacking"),
    )
    marked = whole_row(few.options.index(few.usual), len(header))
    return Table(_("What your cases can do"), header, tuple(map(cells, few.options)), ceiling, 0, marked)
