"""Frequency-matched controls and a yes/no exposure."""

from msgspec.structs import replace

from ccplan.core import limits
from ccplan.core.designs.stratified import Stratified
from ccplan.core.designs.unmatched import LOG_ODDS
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.designs.base import Controls, DesignInputs
from ccplan.plan.designs.yes_no import YES_NO, YesNo
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Number, Record, Rows, Value, described, significant

STRATIFIED = Controls(
    "stratified", N_("Frequency-matched"), "frequency", "logistic", N_("Switch to frequency-matched strata")
)


class Stratum(Record, frozen=True):
    name: str = ""
    share: Value = Number(
        N_("Share of cases"),
        N_("The share of all cases who fall in this stratum, from a registry or clinic records."),
        Kind.SHARE,
        limits.check_chance,
        option_help=N_("For strata: each one’s share of the cases, separated by commas."),
    ).default("")
    p0: Value = described(YesNo)["p0"].default("")


class Strata(Record, frozen=True):
    strata: tuple[Stratum, ...] = Rows(
        N_("Strata"),
        "",
        Stratum,
        N_("Stratum"),
        N_("Add a stratum"),
        ("share", N_("Give one share of the cases for each stratum’s exposure.")),
    ).default(lambda: (Stratum(_("Younger"), 0.4, 0.15), Stratum(_("Older"), 0.6, 0.25)))


class StratifiedInputs(DesignInputs):
    name = "stratified"
    label = N_("Frequency-matched")
    controls = STRATIFIED
    exposure = YES_NO
    classical_label = N_("Mantel-Haenszel")
    manual = "designs.md#frequency-matched-strata"
    assumed = ("strata",)
    formula = "woolson"
    classical_answer = "mantel_haenszel"
    is_yes_no = takes_biases = takes_margin = True

    def core(self, inputs: CommonInputs) -> Stratified:
        p0, shares = inputs.column("strata", "p0"), inputs.column("strata", "share")
        return Stratified(
            p0=p0, shares=shares, odds_ratio=self.odds_ratio(inputs), **self.shared_fields(inputs)
        )

    def formulas(self, inputs: CommonInputs) -> tuple[str, ...]:
        return (*super().formulas(inputs), LOG_ODDS)

    def exposure_changes(self, inputs: CommonInputs, design: Stratified) -> Changes:
        strata = zip(inputs["strata"], design.p0, strict=True)
        return {"strata": tuple(replace(row, p0=significant(p0, 6)) for row, p0 in strata)}
