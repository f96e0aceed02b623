"""What a design says for itself: its sentences, its working, its table and its R."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.designs.unmatched import LOG_ODDS
from ccplan.core.rounding import Groups
from ccplan.formatting import percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.checklist.findings.power import for_which
from ccplan.plan.finding import NOTABLE_SHORTFALL
from ccplan.report import terms
from ccplan.report.designs.r_analysis import Logistic
from ccplan.report.designs.r_code import Assumption, Lines
from ccplan.report.document import Table
from ccplan.report.references import REFERENCES

Step = tuple[str, str]  # of the working


@dataclass(frozen=True)
class Method:
    label: str
    name: str  # in a sentence, with any {citation}
    reference: str = ""

    @property
    def cited(self) -> str:
        return _(self.name).format(citation=REFERENCES[self.reference].short if self.reference else "")

    @property
    def uncited(self) -> str:
        return _(self.name).replace(" ({citation})", "")


METHODS = {
    TRUE_POWER: Method(N_("True power"), N_("a search of the true power")),
    LOG_ODDS: Method(
        N_("Log odds ratio"), N_("the normal approximation to the log odds ratio ({citation})"), "woolf"
    ),
}
_REGRESSION_LABELS = {"wald": N_("Wald"), "lr": N_("Likelihood ratio")}


class DesignText(ABC):
    """The words for one answer. Class attributes are marked for translation."""

    methods: Mapping[str, Method] = {}  # its own formulas
    unit = "{odds_ratio}"
    detectable = N_("With {target} power, {cases} and {controls}, {test}.")
    odds_ratio_axis = N_("Odds ratio")
    exposure_axis = exposure_heading = N_("Exposed controls")
    exposure_curve = N_("Power against exposed controls")
    without_exposure = N_("Per standard deviation")  # the row of a design that has no share to vary
    variation_note = ""  # how the table of other assumptions varies them
    table_pointer = ""
    replacement_note = ""
    invitations = N_("To allow for losing {losses}, we will invite {cases} and {controls} ({total} people).")
    invite_briefly = N_("Invite {cases} and {controls}.")
    invite_on_tab = N_("Invite {cases} and {controls}, {total} people, to allow for losing {losses}.")
    in_model = ""  # how the exposure enters the analysis, where it is not plainly yes or no
    in_analysis = ""  # how the analysis keeps the matching
    regressions = (
        N_("the Wald test of logistic regression"),
        N_("the likelihood-ratio test of logistic regression"),
    )
    one_sided = (
        N_("The test looks only for an odds ratio below 1."),
        N_("The test looks only for an odds ratio above 1."),
    )
    if_exposure = N_("Power would fall to about {power} if {share} of controls were exposed.")
    if_effect = N_("An odds ratio of {odds_ratio} would leave about {power} power.")
    r_effect = N_("The odds ratio.")  # these three explain variables of the R script
    r_p0 = N_("The share of controls who are exposed.")
    r_p1 = N_("The share of cases who are exposed.")

    def __init__(self, answer: Answer) -> None:
        self.answer = answer
        self.design: Any = answer.study.design

    @classmethod
    def of(cls, answer: Answer) -> "DesignText":
        return cls(answer)

    def with_unit(self, odds_ratio: str = "") -> str:
        """The plan's own odds ratio, unless another is given."""
        return _(self.unit).format(odds_ratio=odds_ratio or terms.odds_ratio(self.answer))

    def test(self) -> tuple[str, str]:
        """The one that will be run: its label in a table, and its name in a sentence."""
        if self.design.analysis == "score":
            return self.classical_test()
        return _(_REGRESSION_LABELS[self.design.analysis]), _(self.regressions[self.design.analysis == "lr"])

    def classical_test(self) -> tuple[str, str]:
        """For a design that has one."""
        raise NotImplementedError

    def decision(self) -> str:
        """The first sentence of the protocol's study size."""
        return _("We will analyse {cases} and {controls} ({total} people).").format(
            **terms.people(self.answer.groups)
        )

    def claim(self) -> str:
        """The second, where the usual one would mislead. It may hold a {power} and a {level}."""
        return ""

    def caveat(self) -> str:
        """Follows the claim where the test itself has notably less power."""
        if self.answer.shortfall <= NOTABLE_SHORTFALL:
            return ""
        return _("That is by formula; the power of the test itself, given below, is lower.")

    def direction(self) -> str:
        """Of a one-sided test."""
        return _(self.one_sided[self.design.upward])

    def by_wald(self) -> str:
        """A reader must not take the power of one test for that of another."""
        if (wald := self.answer.notable_wald_power) is None:
            return ""
        text = _("The Wald test of regression would have {power} power.").format(power=percent(wald))
        return terms.sentences(text, for_which(self.answer, "wald"))

    def subject(self) -> str:
        """For a table or a curve, where the plan has several parts and it shows only one."""
        return ""

    def on_methods(self) -> str:
        """The note under the methods side by side."""
        return ""

    def losses(self) -> str:
        """Where they are not simply made up by inviting more."""
        return ""

    def beside(self) -> str:
        """Another figure that a committee may look for."""
        return ""

    def assumptions(self) -> Iterator[str]:
        """What the size paragraph says of the exposure and the effect."""
        yield from ()

    @abstractmethod
    def exposure_steps(self) -> Iterator[Step]: ...

    @abstractmethod
    def formulas(self) -> tuple[str, str, str]:
        """Of the effect, its variance if there is none, and its variance."""

    def own_size_steps(self) -> list[Step]:
        """Where the size is not worked from those three."""
        return []

    def table(self) -> Table | None:
        return None

    def level_names(self) -> dict[int, str]:
        """The rows of the expected counts, in the order shown."""
        return {1: _("Exposed"), 0: _("Unexposed")}

    def aim(self) -> str:
        """The sentence under the answer, where the usual one would mislead."""
        return ""

    def premises(self) -> Iterator[str]:
        """What follows that sentence: the assumptions that the answer most depends on."""
        yield from ()

    def at_detectable(self) -> str:
        return ""

    # The rest is its part of the R script, which report/r_script.py puts together.

    @property
    def r_groups(self) -> Groups:
        """Those whose true power ccplan gives: fewer than planned, with an R² or a design effect."""
        study, groups = self.answer.tested
        return study.discounted(groups)

    def r_assumptions(self) -> Iterator[Assumption]:
        """All but the sizes and the level of the test."""
        yield from self.r_exposure()

    def r_exposure(self) -> Iterator[Assumption]:
        """The exposure and the effect as the researcher gave them, and no share that ccplan worked out."""
        yield self.r_odds_ratio()

    def r_odds_ratio(self) -> Assumption:
        return Assumption("odds_ratio", self.design.odds_ratio, _(self.r_effect))

    def r_margin(self) -> Assumption:
        return Assumption(
            "margin", self.design.null_odds_ratio, _("The confidence limit must pass this odds ratio.")
        )

    def r_label(self) -> str:
        """Tells one detectable effect from the other."""
        return _("At an odds ratio of {odds_ratio}").format(odds_ratio=self.with_unit())

    def r_sizes(self) -> Iterator[Assumption]:
        yield Assumption("cases", self.r_groups.cases_by_stratum, _("The cases analysed."))
        yield Assumption("controls", self.r_groups.controls_by_stratum, _("The controls analysed."))

    def r_setup(self) -> Lines:
        """What `r_draw` needs, run once."""
        return []

    @abstractmethod
    def r_draw(self) -> Lines:
        """The body of a function that gives one study, as a data frame."""

    def r_model(self) -> Logistic:
        return Logistic()

    def r_test(self) -> Lines:
        """The body of a function that says whether `study` rejects. Most classical tests override it."""
        return self.r_model().test(self.design.analysis, self.answer.study.criterion)

    def r_rows(self) -> float:
        """The people drawn one by one for a study, which is what makes the script slow."""
        return 0
