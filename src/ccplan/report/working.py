"""The calculation, step by step, with the researcher's numbers put in."""

import math
from collections.abc import Iterator

from ccplan.core.designs.continuous import Continuous
from ccplan.core.designs.matched import Matched
from ccplan.core.designs.stratified import Stratified
from ccplan.core.designs.trend import Trend, score_moments
from ccplan.core.designs.unmatched import Unmatched
from ccplan.core.significance import normal_quantile
from ccplan.formatting import count, exact, percent
from ccplan.i18n import _
from ccplan.plan.answer import Answer
from ccplan.plan.fields import number
from ccplan.report import terms
from ccplan.report.document import Table

Step = tuple[str, str]


def _n(value: float) -> str:
    return (f"{value:.2f}" if abs(value) >= 1000 else exact(float(f"{value:.5g}"))).replace("-", "−")


def working(answer: Answer) -> Table:
    steps = [*_test(answer), *_exposure(answer)]
    if answer.inputs.find == "precision":
        steps += _precision(answer)
    elif answer.study.design.is_exact:
        steps += _exact(answer)
    else:
        steps += [*_variances(answer), *(_size(answer) if answer.size else _power(answer))]
    steps += _rounding(answer)
    note = _(
        "n is the number of cases, r the controls per case and q is 1 − p. Figures are rounded here only "
        "for show."
    )
    return Table(_("The working"), (_("Step"), _("With your numbers")), tuple(steps), note, text_columns=2)


def _test(answer: Answer) -> Iterator[Step]:
    study, criterion = answer.study, answer.study.criterion
    if study.tests > 1:
        yield (
            _("Significance for each test"),
            f"α = {_n(study.alpha)} / {study.tests} = {_n(criterion.alpha)}",
        )
    if not study.design.is_exact:
        yield (
            _("Normal deviate for significance"),
            f"zα = z(1 − {_n(criterion.alpha)} / {study.sides}) = {_n(criterion.z)}",
        )
        if answer.size and answer.target:
            yield (
                _("Normal deviate for power"),
                f"zβ = z({_n(answer.target)}) = {_n(normal_quantile(answer.target))}",
            )


def _exposure(answer: Answer) -> Iterator[Step]:
    design = answer.study.design
    ratio = _n(design.odds_ratio)
    match design:
        case Unmatched():
            p0 = _n(design.p0)
            yield (
                _("Exposed cases"),
                (
                    "p₁ = OR p₀ / (1 + p₀ (OR − 1)) = "
                    f"{ratio} × {p0} / (1 + {p0} × ({ratio} − 1)) = {_n(design.p1)}"
                ),
            )
            if design.recorded != (design.p1, design.p0):
                errors = design.errors
                for label, name, true, sensitivity, specificity, recorded in (
                    (
                        _("Cases recorded as exposed"),
                        "p₁",
                        design.p1,
                        errors.case_sensitivity,
                        errors.case_specificity,
                        design.recorded[0],
                    ),
                    (
                        _("Controls recorded as exposed"),
                        "p₀",
                        design.p0,
                        errors.sensitivity,
                        errors.specificity,
                        design.recorded[1],
                    ),
                ):
                    yield (
                        label,
                        (
                            f"{name} = {_n(true)} × {_n(sensitivity)} + {_n(1 - true)} × "
                            f"(1 − {_n(specificity)}) = {_n(recorded)}"
                        ),
                    )
        case Matched():
            yield (
                _("Exposed cases"),
                (
                    f"(p₁q₀ − c) / (p₀q₁ − c) = {ratio}, c = {_n(design.phi)} × √(p₁q₁p₀q₀), "
                    f"p₀ = {_n(design.p0)}  ⇒  p₁ = {_n(design.p1)}"
                ),
            )
            shares = design.discordant(int(answer.ratio))
            yield (
                _("Chance of m exposed in a set"),
                ", ".join(f"t({m}) = {_n(t)}" for m, t in enumerate(shares, 1)),
            )
            yield _("Chance that the case is one of them"), f"h(ψ) = mψ / (mψ + {int(answer.ratio) + 1} − m)"
        case Stratified():
            for index, stratum in enumerate(design.recorded):
                yield terms.row_name(answer, index), "w = {}, p₁ = {}, p₀ = {}".format(*map(_n, stratum))
        case Trend():
            for label, mark, levels in (
                (_("Score among cases"), "₁", design.p1),
                (_("Score among controls"), "₀", design.p0),
            ):
                mean, variance = score_moments(levels)
                yield (
                    label,
                    f"p = ({', '.join(map(_n, levels))}); μ{mark} = {_n(mean)}, V{mark} = {_n(variance)}",
                )
        case Continuous() if answer.inputs.find != "detect" and answer.inputs.continuous_as != "per_sd":

            def given(name: str) -> str:
                return _n(number(answer.inputs, name))

            if answer.inputs.continuous_as == "means":
                formula = f"exp(({given('mean_cases')} − {given('mean_controls')}) / {given('sd')})"
            else:
                formula = f"{given('odds_ratio_per_unit')} ^ {given('sd')}"
            yield _("Odds ratio per SD"), f"OR = {formula} = {ratio}"


def _variances(answer: Answer) -> Iterator[Step]:
    design, r = answer.study.design, _n(answer.ratio)
    parts = design.terms(answer.ratio)
    if isinstance(design, Unmatched):
        p1, p0 = design.recorded
        pooled = (p1 + answer.ratio * p0) / (1 + answer.ratio)
        effect = f"p₁ − p₀ = {_n(p1)} − {_n(p0)}"
        null = f"p̄q̄ (1 + 1/r) = {_n(pooled)} × {_n(1 - pooled)} × (1 + 1/{r})"
        true = f"p₁q₁ + p₀q₀ / r = {_n(p1)} × {_n(1 - p1)} + {_n(p0)} × {_n(1 - p0)} / {r}"
        if design.method == "unpooled":
            null, true = f"(p₁q₁ + p₀q₀)(1 + r) / 2r, r = {r}  ⇒  A", "A"
        else:
            yield (
                _("Exposure in both groups together"),
                (f"p̄ = (p₁ + r p₀) / (1 + r) = ({_n(p1)} + {r} × {_n(p0)}) / (1 + {r}) = {_n(pooled)}"),
            )
            true = "A" if design.method == "kelsey" else true
    else:
        effect, null, true = {
            "matched": ("Σ t h(OR) − Σ t h(1)", "Σ t h(1) (1 − h(1))", "Σ t h(OR) (1 − h(OR))"),
            "stratified": ("Σ w (p₁ − p₀)", f"Σ w p̄q̄ (1 + 1/{r})", f"Σ w (p₁q₁ + p₀q₀ / {r})"),
            "trend": ("μ₁ − μ₀", f"V̄ (1 + 1/{r})", f"V₁ + V₀ / {r}"),
            "continuous": (f"ln {_n(design.odds_ratio)}", f"1 + 1/{r}", "A"),
        }[answer.inputs.design]
    yield _("Effect"), f"d = {effect} = {_n(parts.effect)}"
    if not (answer.size and design.method == "unpooled"):
        yield _("Variance with no effect"), f"A = {null} = {_n(parts.null_variance)}"
        yield _("Variance with the effect"), f"B = {true} = {_n(parts.variance)}"


def _size(answer: Answer) -> Iterator[Step]:
    assert answer.size and answer.target
    design, criterion, r = answer.study.design, answer.study.criterion, _n(answer.ratio)
    parts, cases = design.terms(answer.ratio), _n(answer.size.unadjusted)
    za, zb, d = _n(criterion.z), _n(normal_quantile(answer.target)), _n(abs(parts.effect))
    if isinstance(design, Unmatched) and design.method == "unpooled":
        p1, p0 = design.recorded
        equal = _n(design.terms(1).cases(criterion, answer.target))
        yield (
            _("Cases with equal groups"),
            (
                f"n_c = (p₁q₁ + p₀q₀)(zα + zβ)² / d² = ({_n(p1)} × {_n(1 - p1)} + {_n(p0)} × {_n(1 - p0)}) × "
                f"({za} + {zb})² / {d}² = {equal}"
            ),
        )
        yield (
            _("Cases, adjusted for the ratio"),
            f"n = n_c (1 + r) / 2r = {equal} × (1 + {r}) / (2 × {r}) = {cases}",
        )
        return
    plain = _n(parts.uncorrected_cases(criterion, answer.target))
    yield (
        _("Cases"),
        (
            f"{'m' if parts.continuity else 'n'} = (zα √A + zβ √B)² / d² = "
            f"({za} × √{_n(parts.null_variance)} + {zb} × √{_n(parts.variance)})² / {d}² = {plain}"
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
    if study.r2:
        yield _("Allowing for covariates"), f"n = {answer.groups.cases} × (1 − {_n(study.r2)}) = {_n(cases)}"
    correction = " − (1 + 1/r) / (2√n)" if parts.continuity else ""
    looks = [sign for sign, on in (("", study.criterion.looks_up), ("−", study.criterion.looks_down)) if on]
    formula = " + ".join(f"Φ(({sign}d √n{correction} − zα √A) / √B)" for sign in looks)
    yield _("Power"), f"n = {_n(cases)}:  {formula} = {percent(answer.power, 2)}"
    yield from _solved_for(answer)


def _exact(answer: Answer) -> Iterator[Step]:
    yield (
        _("True power"),
        _("The chances of all the 2×2 tables that the test rejects add up to {power}.").format(
            power=percent(answer.power, 2)
        ),
    )
    if answer.size:
        yield (
            _("Search"),
            _("No study of under {cases} reaches the target.").format(
                cases=terms.cases(math.ceil(answer.size.unadjusted))
            ),
        )
    yield from _solved_for(answer)


def _precision(answer: Answer) -> Iterator[Step]:
    assert answer.size and isinstance(answer.study.design, Unmatched)
    p1, p0 = answer.study.design.recorded
    yield (
        _("Cases"),
        (
            f"n = (2 zα / ln F)² [1/(p₁q₁) + 1/(r p₀q₀)] = (2 × {_n(answer.study.criterion.z)} / "
            f"ln {_n(number(answer.inputs, 'ci_ratio'))})² × [1/({_n(p1)} × {_n(1 - p1)}) + "
            f"1/({_n(answer.ratio)} × {_n(p0)} × {_n(1 - p0)})] = {_n(answer.size.unadjusted)}"
        ),
    )


def _rounding(answer: Answer) -> Iterator[Step]:
    size, groups, invited = answer.size, answer.groups, answer.invited
    if size and answer.study.r2:
        yield (
            _("Allowing for covariates"),
            f"{_n(size.unadjusted)} / (1 − {_n(answer.study.r2)}) = {_n(size.unrounded)}",
        )
    if size and len(groups.cases_by_stratum) > 1:
        yield (
            _("Cases, rounded up in each stratum"),
            f"{' + '.join(map(count, groups.cases_by_stratum))} = {count(groups.cases)}",
        )
        yield (
            _("Controls, rounded up in each stratum"),
            (f"{' + '.join(map(count, groups.controls_by_stratum))} = {count(groups.controls)}"),
        )
    elif size:
        yield _("Cases, rounded up"), f"{_n(size.unrounded)} → {count(groups.cases)}"
        yield (
            _("Controls, rounded up"),
            f"{_n(answer.ratio)} × {count(groups.cases)} → {count(groups.controls)}",
        )
    for label, loss, analysed, asked in (
        (_("Cases to invite"), "case_loss", groups.cases, invited.cases),
        (_("Controls to invite"), "control_loss", groups.controls, invited.controls),
    ):
        if asked != analysed:
            yield label, f"{count(analysed)} / (1 − {_n(number(answer.inputs, loss))}) → {count(asked)}"
