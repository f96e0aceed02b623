"""The table of what each design says."""

from ccplan.plan.calculation.answer import Answer
from ccplan.report.designs import (
    base,
    continuous,
    factors,
    genotype,
    interaction,
    matched,
    matched_amount,
    matched_levels,
    stratified,
    trend,
    unmatched,
    vaccine,
)
from ccplan.report.designs.base import DesignText

TEXTS: dict[tuple[str, str], type[DesignText]] = {
    ("unmatched", "yes-no"): unmatched.UnmatchedText,
    ("matched", "yes-no"): matched.MatchedText,
    ("stratified", "yes-no"): stratified.StratifiedText,
    ("unmatched", "levels"): trend.TrendText,
    ("unmatched", "continuous"): continuous.ContinuousText,
    ("matched", "levels"): matched_levels.MatchedLevelsText,
    ("matched", "continuous"): matched_amount.MatchedAmountText,
    ("unmatched", "factors"): factors.FactorsText,
    ("matched", "factors"): factors.MatchedFactorsText,
    ("unmatched", "vaccine"): vaccine.VaccineText,
    ("matched", "vaccine"): vaccine.MatchedVaccineText,
    ("stratified", "vaccine"): vaccine.StratifiedVaccineText,
    ("unmatched", "genotype"): genotype.GenotypeText,
    ("unmatched", "interaction"): interaction.InteractionText,
}
METHODS = base.METHODS | {name: method for text in TEXTS.values() for name, method in text.methods.items()}


def text_of(answer: Answer) -> DesignText:
    return TEXTS[answer.inputs.design, answer.inputs.exposure].of(answer)
