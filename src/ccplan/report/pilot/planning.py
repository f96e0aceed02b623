"""What evidence would change in a plan, and the sizes across its interval, in words."""

from typing import Any

from ccplan import formatting
from ccplan.core.analysis.estimate import Estimate
from ccplan.core.analysis.summary import Summary
from ccplan.core.rounding import Groups
from ccplan.formatting import count, exact
from ccplan.i18n import N_, _
from ccplan.parsing import written
from ccplan.plan import evidence
from ccplan.plan.calculation.answer import Missing
from ccplan.plan.designs import Inputs, design_of, in_its_words, in_use, offered
from ccplan.plan.evidence import Basis, Remark, SizeRange, Transfer
from ccplan.plan.inputs.covariates import Variable
from ccplan.plan.inputs.fields import Number
from ccplan.report import terms
from ccplan.report.document import Table, whole_row
from ccplan.report.pilot import wording
from ccplan.report.pilot.description import Description

_REMARKS = {
    Remark.COHORT: N_("A case-control study is planned on the odds ratio, not the risk ratio."),
    Remark.COHORT_SHARE_WITHHELD: N_(
        "Cohorts are often chosen by exposure, so the share exposed is carried only if you tick the box."
    ),
    Remark.MATCHED_CONTROLS: N_(
        "These controls were matched, so their share exposed holds only for a study matched in the same "
        "way, not for the population."
    ),
    Remark.UNMATCHED_CONTROLS: N_(
        "Your plan stays matched. If these controls were not, expect the share exposed among yours to lie "
        "somewhat nearer that of the cases."
    ),
    Remark.NEGATIVE_PHI: N_(
        "Phi is {phi} here and is not carried: a value below 0 is usually chance, and would make the study "
        "too small."
    ),
    Remark.STRATA_UNUSABLE: N_(
        "The strata are not carried: a plan takes up to 20, each with exposed and unexposed controls, from "
        "an analysis that has an answer. Merge the small ones, or type the controls’ exposure yourself."
    ),
    Remark.STRATA_NEEDED: N_(
        "Your plan needs the controls’ exposure in each stratum, so the overall {p0} is not carried."
    ),
    Remark.SHARES_EVENED: N_("The largest share takes up the rounding, so that the shares add up to 100%."),
    Remark.R2_OF_OTHER_DESIGN: N_(
        "R² is {r2} here and is not carried, as it was found with other matching than your plan’s."
    ),
    Remark.CONFOUNDERS: N_(
        "The confounders join the checklist’s variables, and size the study by regression in place of R². "
        "They are taken to be independent of each other."
    ),
    Remark.CONFOUNDERS_UNUSABLE: N_(
        "R² stands in for the confounders, as one has over two categories, a figure is out of range, there "
        "would be over ten, or your plan handles one of them in another way."
    ),
    Remark.LEVELS: N_(
        "The estimate and its limits are the highest level’s, and the other levels follow in proportion. The "
        "shares of controls go into the plan only with these odds ratios."
    ),
    Remark.PER_SD: N_("The odds ratio is per standard deviation (SD) among controls, which is {sd}."),
    Remark.PER_SD_WITHIN_SETS: N_(
        "The odds ratio is per standard deviation (SD) within sets, which is {sd}, so phi is 0 and it holds "
        "only for a study matched in the same way."
    ),
}
_POINTS = {
    "limit": N_("Limit nearer 1"),
    "none": N_("No effect"),
    "estimate": N_("Estimate"),
    "far_limit": N_("Limit further from 1"),
}


def changes_table(inputs: Inputs, transfer: Transfer) -> Table | None:
    if not transfer.carried:
        return None
    rows = []
    design, after = design_of(inputs), evidence.inputs_after(inputs, transfer)
    if transfer.design.controls != design.controls:
        rows.append((_("Controls"), _(design.controls.label), _(transfer.design.controls.label)))
    if transfer.design.exposure != design.exposure:
        rows.append((_("Exposure"), _(design.exposure.label), _(transfer.design.exposure.label)))
    # An odds ratio is on show even when it follows from the exposed cases.
    used = {
        *in_use(inputs),
        *([design.odds_ratio_input] if design.with_follower(inputs) else []),
        *design.extras(inputs),
    }
    for name, value in transfer.carried.items():
        if isinstance(value, tuple) and name == "levels":
            rows += [(level.name, "", _level(level)) for level in value]
        elif isinstance(value, tuple):
            rows += _strata_rows(value, inputs[name] if name in used else ())
        else:
            now = _value(inputs, name) if name in used else wording.DASH
            rows.append((_label(after, name), now, _value(after, name)))
    rows += [(one.name, "", _confounder(one)) for one in transfer.confounders]
    if after.test.analysis != inputs.test.analysis:
        labels = offered(inputs, "analysis")
        rows.append((_("Analysis"), _(labels[inputs.test.analysis]), _(labels[after.test.analysis])))
    return Table(
        _("What goes into the plan, to four significant figures"),
        (_("Input"), _("Now"), _("Will be")),
        tuple(rows),
        marked=tuple((index, 2) for index in range(len(rows))),
    )


def remarks(summary: Summary, inputs: Inputs, transfer: Transfer) -> str:
    figures = {
        "phi": formatting.number(summary.phi or 0),
        "r2": formatting.number(summary.r2 or 0),
        "p0": formatting.percent(summary.p0 or 0),
        "sd": exact(evidence.cut(summary.sd or 0)),
    }
    said = [_(_REMARKS[remark]).format(**figures) for remark in transfer.remarks]
    if not transfer.carried:
        said.insert(0, _("There is nothing to carry into the plan."))
    elif inputs.find == "detect" and {"odds_ratio", "odds_ratio_per_sd", "ve"} & transfer.carried.keys():
        said.append(_("The plan uses this odds ratio once Find is no longer the detectable odds ratio."))
    return terms.sentences(*said)


def left_standing(inputs: Inputs, transfer: Transfer) -> str:
    after = evidence.inputs_after(inputs, transfer)
    kept = [
        _("{input} at {value}").format(input=_label(after, name), value=_value(inputs, name))
        if isinstance(inputs.fields()[name], Number)
        else Inputs.label_of(name)
        for name in evidence.left_standing(inputs, transfer)
    ]
    texts = (
        _("Not from this evidence, and left as it is in the plan: {names}."),
        _(
            "The plan’s own figures for {names} stay, in place of any R², so the odds ratio will be taken as "
            "adjusted for them. If it is not, clear them under Confounders."
        ),
    )
    both = zip(texts, (kept, evidence.confounders_left_standing(inputs, transfer)), strict=True)
    said = (text.format(names=formatting.listed(names)) for text, names in both if names)
    reversal = _("This odds ratio is on the other side of the plan’s margin, so using it reverses the aim.")
    is_reversed = evidence.reverses_aim(inputs, after)
    return terms.sentences(reversal if is_reversed else "", *said) if transfer.carried else ""


def origin(description: Description, basis: Basis, own_words: str) -> str:
    """For the protocol."""
    summary, said = description.summary, [description.origin]
    if summary.odds_ratio and summary.ci_low and summary.ci_high and not description.origin_gives_odds_ratio:
        if summary.levels:
            sentence = _("The highest level’s odds ratio was {ratio} (95% interval {interval}).")
        elif summary.sd is None:
            sentence = _("The odds ratio was {ratio} (95% interval {interval}).")
        else:
            sentence = _(
                "The odds ratio was {ratio} (95% interval {interval}) per standard deviation of {sd}."
            )
        estimate, sd = (
            Estimate(summary.odds_ratio, summary.ci_low, summary.ci_high),
            evidence.cut(summary.sd or 0),
        )
        said.append(
            sentence.format(ratio=wording.ratio(estimate), interval=wording.interval(estimate), sd=exact(sd))
        )
    if own_words.strip():
        said.append(_("Source: {words}").format(words=terms.as_sentence(own_words)))
    if basis == "limit":
        # Worded to stay true if the plan's odds ratio is changed while other figures are still cited.
        sentence = _("Its confidence limit nearer 1 is {limit}.")
        said.append(sentence.format(limit=exact(evidence.odds_ratios_on_offer(summary)["limit"])))
    return terms.sentences(*said)


def range_table(sizes: SizeRange, basis: Basis) -> Table:
    rows, reasons = [], []
    for row in sizes.rows:
        cells = (wording.DASH,) * 3
        if isinstance(row.groups, Groups):
            cells = count(row.groups.cases), count(row.groups.controls), count(row.groups.total)
        elif row.groups != Missing():
            sentence = _("No size at {ratio}: {reason}")
            reasons.append(sentence.format(ratio=exact(row.odds_ratio), reason=row.groups.reason))
        rows.append((_(_POINTS[row.point]), exact(row.odds_ratio), *cells))
    return Table(
        _("The size across the 95% interval"),
        ("", _("Odds ratio"), _("Cases"), _("Controls"), _("Total")),
        tuple(rows),
        terms.sentences(_aim(sizes.inputs), *reasons[:1]),
        marked=next((whole_row(index, 5) for index, row in enumerate(sizes.rows) if row.point == basis), ()),
    )


def range_warning(summary: Summary) -> str:
    if summary.odds_ratio is None or summary.limit_nearer_one is not None:
        return ""
    return _(
        "The interval includes 1, so no study is large enough for every odds ratio in it. Plan on the "
        "smallest odds ratio that would matter clinically, rather than on this estimate."
    )


def _aim(inputs: Inputs) -> str:
    if inputs.find == "precision":
        sentence = _("For 1:{ratio} cases to controls, with your plan’s precision and other inputs.")
    else:
        sentence = _("For {power} power and 1:{ratio} cases to controls, with your plan’s other inputs.")
    return sentence.format(power=_value(inputs, "power"), ratio=_value(inputs, "ratio"))


def _label(inputs: Inputs, name: str) -> str:
    """As on the plan's form, though the evidence keeps to odds ratios."""
    with in_its_words(inputs):
        return Inputs.label_of(name)


def _value(inputs: Inputs, name: str) -> str:
    value = inputs[name]
    return (
        (value or wording.DASH) if isinstance(value, str) else written(value, Inputs.number_field(name).kind)
    )


def _confounder(variable: Variable) -> str:
    if variable.is_amount:
        text = _("Per SD, odds ratio {with_exposure} with exposure and {with_outcome} with outcome")
    else:
        text = _(
            "{share} of controls; odds ratio {with_exposure} with exposure and {with_outcome} with outcome"
        )
    ties = {name: exact(getattr(variable, name)) for name in ("with_exposure", "with_outcome")}
    return text.format(share=formatting.exact_percent(float(variable.share or 0)), **ties)


def _level(level: Any) -> str:
    return _("{share} of controls; odds ratio {ratio}").format(
        share=formatting.exact_percent(level.p0), ratio=exact(level.odds_ratio)
    )


def _strata_rows(strata: tuple[Any, ...], now: tuple[Any, ...]) -> list[tuple[str, str, str]]:
    def figures(stratum: Any) -> str:
        return _("{share} of cases; {p0} of controls exposed").format(
            share=formatting.exact_percent(float(stratum.share)),
            p0=formatting.exact_percent(float(stratum.p0)),
        )

    return [
        (_("Strata"), count(len(now)) if now else wording.DASH, count(len(strata))),
        *((stratum.name, "", figures(stratum)) for stratum in strata),
    ]
