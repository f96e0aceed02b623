"""Evidence as plain values for JSON. What does not exist is None, never NaN or infinity."""

import math
from dataclasses import asdict
from typing import Any

from ccplan.core.analysis.estimate import ChiSquare, Estimate
from ccplan.core.analysis.pairs import PairsAnalysis
from ccplan.core.analysis.published import Published
from ccplan.core.analysis.strata import StrataAnalysis
from ccplan.core.analysis.two_by_two import TableAnalysis
from ccplan.i18n import _
from ccplan.pilot.results import DataAnalysis, Method
from ccplan.report.pilot.evidence import Evidence, describe

Record = dict[str, Any]


def as_record(evidence: Evidence) -> Record:
    match evidence:
        case TableAnalysis():
            values = _table(evidence)
        case StrataAnalysis():
            values = _strata(evidence)
        case PairsAnalysis():
            values = _pairs(evidence)
        case Published():
            values = _estimate(evidence.estimate)
        case DataAnalysis():
            values = _data(evidence)
    description = describe(evidence)
    reasons = dict(description.absent)
    if "odds_ratio" in reasons:
        reasons |= {key: reasons["odds_ratio"] for key in ("ci_low", "ci_high", "p") if values[key] is None}
    if values.get("exact_ci_low") is not None and values["exact_ci_high"] is None:
        reasons["exact_ci_high"] = _("The interval has no upper limit.")
    return values | {
        "headline": description.headline,
        "reading": description.reading,
        "cautions": description.cautions,
        "notes": description.notes,
        "not_available": reasons,
        "origin": description.origin,
        "for_plan": asdict(description.summary),
    }


def _estimate(estimate: Estimate | None, prefix: str = "", name: str = "odds_ratio") -> Record:
    values = (estimate.value, estimate.low, estimate.high) if estimate else (None, None, None)
    keys = (name if name != "odds_ratio" else prefix + name, f"{prefix}ci_low", f"{prefix}ci_high")
    return {key: None if value == math.inf else value for key, value in zip(keys, values, strict=True)}


def _test(test: ChiSquare | None, prefix: str = "") -> Record:
    values = (test.statistic, test.degrees_of_freedom, test.p) if test else (None, None, None)
    return dict(zip((f"{prefix}chi2", f"{prefix}df", f"{prefix}p"), values, strict=True))


def _table(table: TableAnalysis) -> Record:
    fraction = table.attributable
    return {
        **_estimate(table.woolf),
        **_test(table.pearson),
        **_test(table.yates, "yates_"),
        "fisher_p": table.exact.p,
        **_estimate(table.exact, "exact_"),
        **_estimate(table.risk_ratio, "risk_ratio_", "risk_ratio"),
        "attributable_fraction": fraction.among_exposed if fraction else None,
        "population_attributable_fraction": fraction.in_population if fraction else None,
        "p1": table.p1,
        "p0": table.p0,
        "counts": asdict(table.counts),
    }


def _strata(analysis: StrataAnalysis) -> Record:
    return {
        **_estimate(analysis.estimate),
        **_test(analysis.test),
        **_estimate(analysis.crude.woolf, "crude_"),
        **_test(analysis.homogeneity, "breslow_day_"),
        "strata": [
            {"name": stratum.name, **asdict(stratum.counts), **_estimate(stratum.odds_ratio)}
            for stratum in analysis.strata
        ],
    }


def _pairs(pairs: PairsAnalysis) -> Record:
    return {
        **_estimate(pairs.wald),
        **_test(pairs.mcnemar),
        **_estimate(pairs.exact, "exact_"),
        "exact_p": pairs.exact.p,
        "phi": pairs.phi,
        "p1": pairs.p1,
        "p0": pairs.p0,
        "counts": asdict(pairs.counts),
    }


def _data(analysis: DataAnalysis) -> Record:
    source, failure = analysis.source, analysis.failure
    if analysis.strata:
        main = _strata(analysis.strata)
    elif analysis.table and analysis.method is Method.TABLE:
        main = _table(analysis.table)
    else:
        main = _regression(analysis)
    return main | {
        **_estimate(analysis.table.woolf if analysis.table else analysis.crude, "crude_"),
        **_test(analysis.hosmer_lemeshow, "hosmer_lemeshow_"),
        "method": analysis.method.value,
        "problem": {"kind": failure.obstacle.value, "columns": failure.variables} if failure else None,
        "rows_used": analysis.rows_used,
        "rows_left_out": analysis.rows_left_out,
        "missing": {gap.column: gap.rows for gap in analysis.gaps},
        "cases": analysis.cases,
        "controls": analysis.controls,
        "case_values": analysis.outcome.positive if analysis.outcome else None,
        "exposed_values": analysis.exposure.positive if analysis.exposure else None,
        "sheet": source.sheet,
        "encoding": source.encoding.name if source.encoding else None,
        "separator": source.separator,
        "header_row": source.header_row,
    }


def _regression(analysis: DataAnalysis) -> Record:
    values = _estimate(analysis.estimate) | {"p": analysis.estimate.p if analysis.estimate else None}
    if analysis.amount:
        values |= {
            "sd": analysis.amount.sd,
            **_estimate(analysis.amount.per_sd, "per_sd_", "odds_ratio_per_sd"),
        }
    if analysis.levels:
        trend = analysis.levels.trend
        values |= {**_estimate(trend, "trend_"), "trend_p": trend.p if trend else None}
    if matching := analysis.matching:
        values |= {"sets_used": matching.sets, "sets_left_out": matching.sets_left_out, "phi": matching.phi}
    values["terms"] = [
        {
            "column": term.column,
            "level": term.level,
            "reference": term.reference,
            **_estimate(term.adjusted),
            "p": term.adjusted.p if term.adjusted else None,
            **_estimate(term.crude, "crude_"),
        }
        for term in analysis.terms
    ]
    return values
