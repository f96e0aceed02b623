"""The other variables: the checklist's table of them, and the figures that make some part of the size."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

from ccplan.core import limits
from ccplan.core.confounding import MOST_CONFOUNDERS, Confounder
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.inputs.fields import (
    Listed,
    Number,
    Record,
    Switch,
    Value,
    described,
    given_list,
    given_number,
)
from ccplan.plan.inputs.records import CONFOUNDERS

Role = Literal["undecided", "confounder", "exposure_only", "causal_path", "under_study"]
Handling = Literal["undecided", "matched", "restricted", "stratified", "adjusted", "not_measured"]
MODELLED = ("adjusted", "stratified")
MOST_VARIABLES = 100
_NORMAL = "normal"


class Variable(Record, frozen=True):
    name: str = ""
    role: Role = "undecided"
    handling: Handling = "undecided"
    detail: str = ""  # the matching tolerance, the restriction or the categories
    parameters: Value = 1
    is_amount: bool = Switch(
        N_("Kind"),
        N_(
            "An amount, such as age, is taken to be normal, and its odds ratios are per standard deviation "
            "(SD)."
        ),
        {False: N_("Yes or no"), True: N_("An amount")},
    ).optional(False)
    share: Value = Number(
        N_("Controls who have it"),
        N_("How common it is among controls, from a survey or a pilot."),
        Kind.SHARE,
        limits.check_share,
    ).optional("")
    with_exposure: Value = Number(
        N_("Odds ratio with exposure"),
        N_("How strongly it is tied to the exposure among controls, other things equal; 1 is no tie."),
        Kind.NUMBER,
        limits.check_tie,
    ).optional("")
    with_outcome: Value = Number(
        N_("Odds ratio with outcome"),
        N_(
            "How strongly it is tied to the outcome, other things equal. This costs power even with no tie "
            "to the exposure."
        ),
        Kind.NUMBER,
        limits.check_tie,
    ).optional("")

    @property
    def figures(self) -> tuple[str, ...]:
        return ("share", "with_exposure", "with_outcome")[self.is_amount :]

    @property
    def figures_by_name(self) -> tuple[Value, ...]:
        return self.name.strip().casefold(), *(getattr(self, name) for name in self.figures)

    @property
    def is_sized_for(self) -> bool:
        """Whether it is in the model, and any of its figures has been typed."""
        return self.handling in MODELLED and any(getattr(self, name) != "" for name in self.figures)

    @property
    def could_be_sized_for(self) -> bool:
        return self.handling in MODELLED or (
            self.handling == "undecided" and self.role in ("undecided", "confounder")
        )


@dataclass(frozen=True)
class Confounders(Listed):
    def cells(self, name: str, value: Any) -> Iterator[tuple[Number, str, Value]]:
        for index, variable in enumerate(value):
            for heading in variable.figures if variable.is_sized_for else ():
                column = self.columns[heading]
                if variable.is_amount:
                    column = replace(column, check=limits.check_tie_per_sd)
                yield column, f"{name}.{heading}.{index}", getattr(variable, heading)


def _age_and_sex() -> tuple[Variable, ...]:
    return Variable(_("Age"), "confounder", is_amount=True), Variable(_("Sex"), "confounder")


class Covariates(Record, frozen=True):
    variables: tuple[Variable, ...] = Confounders(
        N_("Confounders"),
        N_(
            "A confounder to adjust for: the share of controls who have it (or normal, for an amount), its "
            "odds ratio with exposure, and that with the outcome. Repeat for up to ten."
        ),
        Variable,
        option="confounder",
        fold=CONFOUNDERS,
    ).default(_age_and_sex)
    r2: Value = Number(
        N_("R² with covariates"),
        N_(
            "How much of the exposure the confounders explain, from 0 to 1; try 0.1 to 0.3. It leaves out "
            "their tie to the outcome, which costs power too."
        ),
        Kind.PROPORTION,
        limits.check_r2,
        fold=CONFOUNDERS,
    ).optional(0)

    @property
    def sized_for(self) -> list[Variable]:
        return [variable for variable in self.variables if variable.is_sized_for]

    @property
    def names(self) -> list[str]:
        """Of those sized for."""
        numbered = enumerate(self.sized_for, 1)
        return [
            one.name.strip() or _("Confounder {number}").format(number=number) for number, one in numbered
        ]

    def confounders(self) -> tuple[Confounder, ...]:
        if len(self.sized_for) > MOST_CONFOUNDERS:
            message = _("Up to ten confounders can have figures: keep the strongest, and clear the others.")
            raise InputError("variables.share", message)
        cells = described(Covariates)["variables"].cells("variables", self.variables)
        numbers = iter([column.read(name, value) for column, name, value in cells])
        return tuple(
            Confounder(None if one.is_amount else next(numbers), next(numbers), next(numbers))
            for one in self.sized_for
        )


def given_confounders(given: Any) -> tuple[Variable, ...]:
    """From the flags or the keyword: one SHARE,G,H or a list of them."""
    items = [given] if isinstance(given, str) else given_list(given)
    if (
        len(items) == 3
        and not any(isinstance(item, str) for item in items[1:])
        and len(given_list(items[1])) == 1
    ):
        items = [items]
    variables = []
    for number, parts in enumerate(map(given_list, items), 1):
        if len(parts) != 3:
            message = _(
                "This takes three values: the share of controls who have it (or normal), its odds ratio with "
                "exposure, and that with the outcome, as in 0.3,2,3."
            )
            raise InputError("confounder", message)
        is_amount = str(parts[0]).strip().lower() == _NORMAL
        share = "" if is_amount else given_number("confounder", parts[0], Kind.SHARE)
        ties = (given_number("confounder", part, Kind.NUMBER) for part in parts[1:])
        name = _("Confounder {number}").format(number=number)
        variables.append(Variable(name, "confounder", "adjusted", "", 1, is_amount, share, *ties))
    return tuple(variables)


def as_option(confounder: Confounder) -> tuple[float | str, ...]:
    return confounder.share or _NORMAL, confounder.with_exposure, confounder.with_outcome
