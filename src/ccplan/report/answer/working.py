"""The calculation, step by step, with the researcher's numbers put in."""

import math
from collections.abc import Iterator

from ccplan.core.significance import Chance, normal_quantile
from ccplan.core.study import Study
from ccplan.formatting import count, percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.report import terms
from ccplan.report.designs import text_of
from ccplan.report.designs.base import Step
from ccplan.report.document import Table
from ccplan.report.terms import figure

_DISCOUNT = N_("Allowing for covariates or clusters")


def _kept(study: Study) -> str:
    unexplained = f"(1 − {figure(study.r2)})" if study.r2 else "1"
    return unexplained + (f" / {figure(study.design_effect)}" if study.design_effect != 1 else "")


def working(answer: Answer) -> Table:
    steps = [*_test(answer), *text_of(answer).exposure_steps()]
    if answer.size and (own := text_of(answer).own_size_steps()):
        steps += own
    elif answer.study.design.is_exact:
        steps += _exact(answer)
    else:
        steps += [*_variances(answer), *(_size(answer) if answer.size else _power(answer))]
    steps += _rounding(answer)
    note = _(
        "n is the number of cases, r the controls per case and q is 1 − p. Figures are rounded here only "
        "for show."
    )
    note = terms.sentences(note, text_of(answer).subject())
    return Table(_("The working"), (_("Step"), _("With your numbers")), tuple(steps), note, text_columns=2)


def _test(answer: Answer) -> Iterator[Step]:
    study, criterion = answer.study, answer.study.criterion
    if study.tests > 1:
        yield (
            _("Significance for each test"),
            f"α = {figure(study.alpha)} / {study.tests} = {figure(criterion.alpha)}",
        )
    if "icc" in answer.inputs.clusters.in_use:
        people, icc = (figure(answer.inputs.number(name)) for name in answer.inputs.clusters.in_use)
        yield _("Design effect"), f"D = 1 + ({people} − 1) × {icc} = {figure(study.design_effect)}"
    if not study.design.is_exact:
        yield (
            _("Normal deviate for significance"),
            f"zα = z(1 − {figure(criterion.alpha)} / {study.sides}) = {figure(criterion.z)}",
        )
        if answer.size and answer.target:
            yield (
                _("Normal deviate for power"),
                f"zβ = z({figure(answer.target)}) = {figure(normal_quantile(answer.target))}",
            )


def _variances(answer: Answer) -> Iterator[Step]:
    parts, (effect, null, true) = answer.study.design.terms(answer.ratio), text_of(answer).formulas()
    yield _("Effect"), f"d = {effect} = {figure(parts.effect)}"
    yield _("Variance with no effect"), f"A = {null} = {figure(parts.null_variance)}"
    yield _("Variance with the effect"), f"B = {true} = {figure(parts.variance)}"


def _size(answer: Answer) -> Iterator[Step]:
    assert answer.size and answer.target
    design, criterion, r = answer.study.design, answer.study.criterion, figure(answer.ratio)
    parts, cases = design.terms(answer.ratio), figure(answer.size.unadjusted)
    za, zb, d = figure(criterion.z), figure(normal_quantile(answer.target)), figure(abs(parts.effect))
    plain = figure(parts.uncorrected_cases(criterion, answer.target))
    yield (
        _("Cases"),
        (
            f"{'m' if parts.continuity else 'n'} = (zα √A + zβ √B)² / d² = "
            f"({za} × √{figure(parts.null_variance)} + {zb} × √{figure(parts.variance)})² / {d}² = {plain}"
        ),
    )
    if parts.continuity:
        yield (
            _("Continuity correction"),
            (
                f"n = (m/4) [1 + √(1 + 2(r + 1) / (m r d))]² = ({plain}/4) × [1 + √(1 + 2 × ({r} + 1) / "
                f"({plain} × {r} × {d}))]² = {cases}"
            ),
        )


def _solved_for(answer: Answer) -> Iterator[Step]:
    if answer.inputs.find == "detect":
        yield _("Search"), _("The odds ratio was moved away from 1 until the power reached the target.")
    elif answer.inputs.find == "controls":
        yield _("Search"), _("Controls were added until the power reached the target.")


def _power(answer: Answer) -> Iterator[Step]:
    study = answer.study
    cases, parts = answer.groups.cases * study.worth, study.design.terms(answer.ratio)
    if study.is_discounted:
        yield _(_DISCOUNT), f"n = {answer.groups.cases} × {_kept(study)} = {figure(cases)}"
    correction = " − (1 + 1/r) / (2√n)" if parts.continuity else ""
    looks = [sign for sign, on in (("", study.criterion.looks_up), ("−", study.criterion.looks_down)) if on]
    formula = " + ".join(f"Φ(({sign}d √n{correction} − zα √A) / √B)" for sign in looks)
    yield _("Power"), f"n = {figure(cases)}:  {formula} = {percent(answer.power, 2)}"
    yield from _solved_for(answer)


def _exact(answer: Answer) -> Iterator[Step]:
    basis = answer.true_power.basis if isinstance(answer.true_power, Chance) else "enumerated"
    how = {
        "enumerated": _("The chances of all the results that the test rejects add up to {power}."),
        "simulated": _("The test rejected in {power} of the simulated studies."),
        "noncentral-t": _("The noncentral t distribution gives {power}."),
        "formula": _("A simulation would take too long; the formula gives {power}."),
    }
    step = _("True power") if answer.study.design.searches_own_test else _("Power of the classical test")
    yield step, how[basis].format(power=percent(answer.power, 2))
    if answer.size:
        text = _("No study of under {cases} reaches the target.")
        if basis != "enumerated":
            text = _("Power, smoothed over nearby sizes, first reaches the target at {cases}.")
        yield _("Search"), text.format(cases=terms.cases(math.ceil(answer.size.unadjusted)))
    yield from _solved_for(answer)


def _rounding(answer: Answer) -> Iterator[Step]:
    size, groups, invited = answer.size, answer.groups, answer.invited
    if size and answer.study.is_discounted:
        yield _(_DISCOUNT), f"{figure(size.unadjusted)} / [{_kept(answer.study)}] = {figure(size.unrounded)}"
    if size and len(groups.cases_by_stratum) > 1 and not answer.study.design.is_exact:
        yield (
            _("Cases, rounded up in each stratum"),
            f"{' + '.join(map(count, groups.cases_by_stratum))} = {count(groups.cases)}",
        )
        yield (
            _("Controls, rounded up in each stratum"),
            (f"{' + '.join(map(count, groups.controls_by_stratum))} = {count(groups.controls)}"),
        )
    elif size:
        yield _("Cases, rounded up"), f"{figure(size.unrounded)} → {count(groups.cases)}"
        yield (
            _("Controls, rounded up"),
            f"{figure(answer.ratio)} × {count(groups.cases)} → {count(groups.controls)}",
        )
    for label, loss, analysed, asked in (
        (_("Cases to invite"), "case_loss", groups.cases, invited.cases),
        (_("Controls to invite"), "control_loss", groups.controls, invited.controls),
    ):
        if asked != analysed:
            yield label, f"{count(analysed)} / (1 − {figure(answer.inputs.number(loss))}) → {count(asked)}"
