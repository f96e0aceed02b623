"""Unmatched controls and a genotype."""

from typing import Any, Literal

from ccplan.core.designs.genotype import Carriers, PerAllele, check_allele_frequency
from ccplan.i18n import N_
from ccplan.parsing import Kind
from ccplan.plan.designs.base import DesignInputs, Exposure
from ccplan.plan.designs.trend import TrendInputs
from ccplan.plan.designs.unmatched import TwoByTwoInputs
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Choice, Number, Record, Value

_COPIES = {"dominant": 1, "recessive": 2}


class Gene(Record, frozen=True):
    allele_frequency: Value = Number(
        N_("Allele frequency"),
        N_(
            "The share of the controls’ alleles that are the one under study, from a reference panel of like "
            "ancestry."
        ),
        Kind.SHARE,
        check_allele_frequency,
    ).example(0.3)
    inheritance: Literal["per-allele", "dominant", "recessive"] = Choice(
        N_("Inheritance"),
        N_(
            "What the odds ratio is for: each copy of the allele, one copy or more (dominant), or two copies "
            "(recessive)."
        ),
        {"per-allele": N_("Per allele"), "dominant": N_("Dominant"), "recessive": N_("Recessive")},
    ).example("per-allele")


class GenotypeInputs(TwoByTwoInputs):
    """With a dominant or a recessive effect, it is a yes/no exposure, and has all its methods."""

    label = N_("Genotype")
    exposure = Exposure("genotype", N_("A genotype"))
    classical_label = N_("Chi-square or trend")
    manual = "designs.md#a-genotype"
    share_input = "allele_frequency"
    assumed = ("allele_frequency", "inheritance")
    takes_evidence = False

    def core(self, inputs: CommonInputs) -> Carriers | PerAllele:
        given: dict[str, Any] = self.shared_fields(inputs) | {
            "allele_frequency": inputs.number("allele_frequency"),
            "odds_ratio": self.odds_ratio(inputs),
        }
        copies = _COPIES.get(inputs["inheritance"])
        return Carriers(copies=copies, **given) if copies else PerAllele(**given)

    def formulas(self, inputs: CommonInputs) -> tuple[str, ...]:
        return super().formulas(inputs) if inputs["inheritance"] in _COPIES else (TrendInputs.formula,)

    def compared(self, inputs: CommonInputs) -> dict[str, Changes]:
        return (
            super().compared(inputs)
            if inputs["inheritance"] in _COPIES
            else DesignInputs.compared(self, inputs)
        )

    def takes_selection(self, inputs: CommonInputs) -> bool:
        return inputs["inheritance"] in _COPIES

    def unasked(self, inputs: CommonInputs) -> tuple[str, ...]:
        return (*super().unasked(inputs), "temporality")

    def further(self, inputs: CommonInputs) -> dict[str, Changes]:
        return super().further(inputs) if inputs["inheritance"] in _COPIES else {}
