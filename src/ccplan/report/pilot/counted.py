"""Evidence that is typed in: a table, strata, matched pairs or a published odds ratio."""

from ccplan import formatting
from ccplan.core.analysis.counts import Counts
from ccplan.core.analysis.pairs import PairsAnalysis
from ccplan.core.analysis.published import Published
from ccplan.core.analysis.strata import StrataAnalysis
from ccplan.core.analysis.two_by_two import TableAnalysis
from ccplan.formatting import count, percent
from ccplan.i18n import _, ngettext
from ccplan.report.document import Table
from ccplan.report.pilot import wording
from ccplan.report.pilot.description import Description

_MOST_STRATA_SHOWN = 30
_SIGNIFICANT = 0.05


def describe_table(table: TableAnalysis) -> Description:
    counts, absent = table.counts, _absent_from_table(table)
    cautions = wording.disagreement(table.woolf, table.exact)
    if table.woolf is None:
        cautions.append(absent["odds_ratio"])
    elif table.relies_on_exact:
        cautions.append(_("An expected count is below 5, so the exact interval and Fisher's test are used."))
    rows = [
        wording.estimate_row(_("Odds ratio, Woolf's interval"), table.woolf),
        wording.estimate_row(_("Conditional odds ratio, exact interval"), table.exact),
    ]
    notes = []
    if table.cohort:
        rows.append(wording.estimate_row(_("Risk ratio"), table.risk_ratio))
        notes.append(absent.get("risk_ratio") or _risk_ratio_note(counts))
    else:
        notes.append(absent["risk_ratio"])
    if table.attributable:
        rows += [
            (_("Attributable fraction among the exposed"), percent(table.attributable.among_exposed), ""),
            (_("Attributable fraction in the population"), percent(table.attributable.in_population), ""),
        ]
        notes.append(
            _(
                "The attributable fractions hold only if the exposure is a cause and the cohort is typical "
                "of the population."
            )
            if table.cohort
            else _(
                "The attributable fractions hold only if the exposure is a cause, the disease is rare and "
                "the controls are typical of the population."
            )
        )
    tests = [
        wording.chi_square_row(_("Pearson"), table.pearson),
        wording.chi_square_row(_("Pearson with Yates's correction"), table.yates),
        wording.exact_test_row(_("Fisher's exact, two-sided"), table.exact),
    ]
    if table.cohort:
        origin = _(
            "That evidence comes from a cohort in which {a} of {cases} cases and {b} of {controls} "
            "others were exposed."
        )
    else:
        origin = _(
            "That evidence comes from a table in which {a} of {cases} cases and {b} of {controls} "
            "controls were exposed."
        )
    headline = [wording.headline(table.estimate)]
    if table.risk_ratio:
        headline.append(
            wording.headline(table.risk_ratio, _("Risk ratio {ratio} (95% interval {interval})."))
        )
    return Description(
        "\n".join(headline),
        wording.reading(table.estimate),
        tuple(cautions),
        tuple(notes),
        (counts_table(table), wording.estimates_table(rows), wording.tests_table(tests)),
        wording.forest_row(_("Odds ratio"), table.estimate, is_main=True),
        origin.format(
            a=count(counts.exposed_cases),
            cases=count(counts.cases),
            b=count(counts.exposed_controls),
            controls=count(counts.controls),
        ),
        table.summary,
        absent,
    )


def counts_table(table: TableAnalysis) -> Table:
    counts = table.counts
    return Table(
        _("Counts"),
        ("", _("Cases"), _("Non-cases") if table.cohort else _("Controls"), _("Total")),
        (
            (_("Exposed"), *map(count, (counts.exposed_cases, counts.exposed_controls, counts.exposed))),
            (
                _("Unexposed"),
                *map(count, (counts.unexposed_cases, counts.unexposed_controls, counts.unexposed)),
            ),
            (_("Total"), *map(count, (counts.cases, counts.controls, counts.total))),
            (_("Share exposed"), _share(table.p1), _share(table.p0), ""),
        ),
    )


def describe_strata(analysis: StrataAnalysis) -> Description:
    estimate, homogeneity = analysis.estimate, analysis.homogeneity
    absent = {}
    if estimate is None:
        absent["odds_ratio"] = _(
            "Zero counts in every stratum make the Mantel-Haenszel odds ratio zero or infinite; nothing "
            "has been added to the counts to hide this."
        )
    if homogeneity is None:
        absent["breslow_day_chi2"] = _(
            "The test of homogeneity needs a common odds ratio and two strata that can be compared."
        )
    cautions = []
    if homogeneity and homogeneity.p < _SIGNIFICANT:
        cautions.append(_("The odds ratio seems to differ between strata, so one common figure may mislead."))
    notes = wording.confounding_notes(analysis.crude.estimate, estimate)
    if homogeneity and analysis.is_sparse:
        notes.append(_("Some expected counts are below 5, so the test of homogeneity is only a rough guide."))
    if analysis.uninformative:
        sentence = ngettext(
            "{count} stratum has an empty row or column, and adds nothing to the estimate.",
            "{count} strata have an empty row or column, and add nothing to the estimate.",
            analysis.uninformative,
        )
        notes.append(sentence.format(count=count(analysis.uninformative)))
    estimates = [
        wording.estimate_row(_("Crude odds ratio"), analysis.crude.estimate),
        wording.estimate_row(_("Mantel-Haenszel odds ratio"), estimate),
    ]
    tests = [
        wording.chi_square_row(_("Mantel-Haenszel"), analysis.test),
        wording.chi_square_row(_("Homogeneity (Breslow-Day)"), homogeneity),
    ]
    shown = analysis.strata if len(analysis.strata) <= _MOST_STRATA_SHOWN else ()
    origin = _(
        "That evidence comes from {cases} cases and {controls} controls in {strata} strata, combined by "
        "the Mantel-Haenszel method."
    )
    totals = analysis.crude.counts
    return Description(
        wording.headline(estimate, _("Mantel-Haenszel odds ratio {ratio} (95% interval {interval}).")),
        wording.reading(estimate) if estimate else absent["odds_ratio"],
        tuple(cautions),
        tuple(notes),
        (
            _strata_table(analysis) if shown else counts_table(analysis.crude),
            wording.estimates_table(estimates),
            wording.tests_table(tests, absent.get("breslow_day_chi2", "")),
        ),
        (
            *(row for stratum in shown for row in wording.forest_row(stratum.name, stratum.odds_ratio)),
            *wording.forest_row(_("Crude"), analysis.crude.estimate),
            *wording.forest_row(_("Mantel-Haenszel"), estimate, is_main=True),
        ),
        origin.format(
            cases=count(totals.cases), controls=count(totals.controls), strata=count(len(analysis.strata))
        ),
        analysis.summary,
        absent,
    )


def describe_pairs(pairs: PairsAnalysis) -> Description:
    absent = {}
    cautions = wording.disagreement(pairs.wald, pairs.exact)
    if pairs.wald is None:
        absent["odds_ratio"] = _(
            "The pairs that differ in exposure all differ in the same way, so the odds ratio would be zero "
            "or infinite; rely on the exact interval."
        )
        cautions.append(absent["odds_ratio"])
    elif pairs.relies_on_exact:
        cautions.append(_("Fewer than 10 pairs differ in exposure, so the exact interval and test are used."))
    notes = [_("Only the pairs that differ in exposure say anything about the odds ratio.")]
    if pairs.phi is None:
        absent["phi"] = _("Phi does not exist, because the cases or the controls are all alike in exposure.")
        notes.append(absent["phi"])
    estimates = [
        wording.estimate_row(_("Conditional odds ratio, Wald interval"), pairs.wald),
        wording.estimate_row(_("Conditional odds ratio, exact interval"), pairs.exact),
    ]
    origin = ngettext(
        "That evidence comes from {count} matched pair.",
        "That evidence comes from {count} matched pairs.",
        pairs.counts.total,
    )
    return Description(
        wording.headline(pairs.estimate, _("Matched odds ratio {ratio} (95% interval {interval}).")),
        wording.reading(pairs.estimate),
        tuple(cautions),
        tuple(notes),
        (pairs_table(pairs), wording.estimates_table(estimates), pair_tests_table(pairs)),
        wording.forest_row(_("Matched odds ratio"), pairs.estimate, is_main=True),
        origin.format(count=count(pairs.counts.total)),
        pairs.summary,
        absent,
    )


def pairs_table(pairs: PairsAnalysis) -> Table:
    counts = pairs.counts
    note = _("Exposed: {p1} of the cases and {p0} of the controls.")
    return Table(
        _("Pairs"),
        ("", _("Control exposed"), _("Control unexposed")),
        (
            (_("Case exposed"), count(counts.both), count(counts.case_only)),
            (_("Case unexposed"), count(counts.control_only), count(counts.neither)),
        ),
        note.format(p1=_share(pairs.p1), p0=_share(pairs.p0)),
    )


def pair_tests_table(pairs: PairsAnalysis) -> Table:
    return wording.tests_table(
        [
            wording.chi_square_row(_("McNemar"), pairs.mcnemar),
            wording.exact_test_row(_("Exact binomial, two-sided"), pairs.exact),
        ]
    )


def describe_published(published: Published) -> Description:
    estimate = published.estimate
    typed = {
        "ratio": formatting.exact(estimate.value or 0),
        "low": formatting.exact(estimate.low),
        "high": formatting.exact(estimate.high),
    }
    lopsided = _("The odds ratio is not where such an interval would put it: check the three numbers.")
    if estimate.limit_nearer_one is None:
        advice = _(
            "The interval includes 1, so plan on the smallest odds ratio that would matter clinically."
        )
    else:
        advice = _(
            "Published effects tend to be too large: planning on the limit nearer 1, {limit}, is safer."
        )
        advice = advice.format(limit=formatting.exact(estimate.limit_nearer_one))
    origin = _("That evidence comes from a published odds ratio of {ratio} (95% interval {low} to {high}).")
    return Description(
        _("Odds ratio {ratio} (95% interval {low} to {high}).").format(**typed),
        wording.reading(estimate),
        (lopsided,) if published.is_lopsided else (),
        (advice,),
        (),
        wording.forest_row(_("Published odds ratio"), estimate, is_main=True),
        origin.format(**typed),
        published.summary,
        {},
        origin_gives_odds_ratio=True,
    )


def _share(share: float) -> str:
    return "100%" if share == 1 else percent(share)


def _absent_from_table(table: TableAnalysis) -> dict[str, str]:
    absent = {}
    if table.woolf is None:
        absent["odds_ratio"] = _(
            "A count is zero, so the odds ratio would be zero or infinite; nothing has been added to the "
            "counts, so rely on the exact interval and Fisher's test."
        )
    if not table.cohort:
        absent["risk_ratio"] = _(
            "No risk ratio is given: in a case-control study the researchers choose how many cases there "
            "are, so the table does not show anybody's risk."
        )
    elif table.risk_ratio is None:
        absent["risk_ratio"] = _("One group has no cases, so the risk ratio would be zero or infinite.")
    if table.attributable is None:
        absent["attributable_fraction"] = _("An attributable fraction needs an estimated ratio above 1.")
    return absent


def _risk_ratio_note(counts: Counts) -> str:
    sentence = _(
        "A cohort shows risks, so it gives a risk ratio: {a} of {exposed} exposed people became cases, "
        "against {c} of {unexposed} unexposed."
    )
    return sentence.format(
        a=count(counts.exposed_cases),
        exposed=count(counts.exposed),
        c=count(counts.unexposed_cases),
        unexposed=count(counts.unexposed),
    )


def _strata_table(analysis: StrataAnalysis) -> Table:
    def part(exposed: int, people: int) -> str:
        return _("{part} of {whole}").format(part=count(exposed), whole=count(people))

    rows = tuple(
        (
            stratum.name,
            part(stratum.counts.exposed_cases, stratum.counts.cases),
            part(stratum.counts.exposed_controls, stratum.counts.controls),
            wording.ratio_with_interval(stratum.odds_ratio),
        )
        for stratum in analysis.strata
    )
    has_zero = any(stratum.odds_ratio is None for stratum in analysis.strata)
    return Table(
        _("Strata"),
        (_("Stratum"), _("Cases exposed"), _("Controls exposed"), _("Odds ratio (95% interval)")),
        rows,
        _("A stratum with a zero count has no odds ratio of its own.") if has_zero else "",
    )
