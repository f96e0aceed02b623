"""The table of what each design says."""

from ccplan.plan.calculation.answer import Answer
from ccplan.report.designs import continuous, matched, stratified, trend, unmatched
from ccplan.report.designs.base import DesignText

TEXTS: dict[tuple[str, str], type[DesignText]] = {
    ("unmatched", "yes-no"): unmatched.UnmatchedText,
    ("matched", "yes-no"): matched.MatchedText,
    ("stratified", "yes-no"): stratified.StratifiedText,
    ("unmatched", "levels"): trend.TrendText,
    ("unmatched", "continuous"): continuous.ContinuousText,
}
METHODS = unmatched.METHODS | matched.METHODS | stratified.METHODS | trend.METHODS | continuous.METHODS


def text_of(answer: Answer) -> DesignText:
    return TEXTS[answer.inputs.design, answer.inputs.exposure](answer)
