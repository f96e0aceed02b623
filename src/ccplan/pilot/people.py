"""The people who are analysed, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np

from ccplan import formatting
from ccplan.core.analysis.model import Codes, Design, Flags, Floats
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits
from ccplan.pilot.coding import Coding

Some: TypeAlias = Flags | Codes | slice


@dataclass(frozen=True, eq=False)
class Variable:
    """Amounts, or else places in `labels`, whose first is the reference. NaN is a missing value."""

    name: str
    values: Floats
    labels: tuple[str, ...] = ()

    @property
    def codes(self) -> Codes:
        return self.values.astype(np.intp)

    def of(self, people: Some) -> Self:
        """For some of the people, without the categories that none of them is in."""
        values = self.values[people]
        if not self.labels:
            return replace(self, values=values)
        codes = values.astype(np.intp)
        present = np.bincount(codes, minlength=len(self.labels)) > 0
        labels = tuple(label for label, wanted in zip(self.labels, present, strict=True) if wanted)
        return replace(self, values=(np.cumsum(present, dtype=np.float64) - 1)[codes], labels=labels)

    @property
    def terms(self) -> int:
        return max(1, len(self.labels) - 1)


@dataclass(frozen=True)
class Gap:
    column: str
    rows: int
    first_rows: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class People:
    is_case: Flags
    exposure: Variable  # two labels if it is yes or no, more for categories, none for an amount
    confounders: tuple[Variable, ...]
    strata: Variable | None
    sets: Variable | None
    outcome_coding: Coding | None  # None where a row is a group or a pair
    exposure_coding: Coding | None
    gaps: tuple[Gap, ...]
    rows_used: int

    def of(self, people: Some) -> Self:
        if isinstance(people, np.ndarray) and people.dtype == bool and people.all():
            return self
        return replace(
            self,
            is_case=self.is_case[people],
            exposure=replace(self.exposure, values=self.exposure.values[people]),
            confounders=tuple(variable.of(people) for variable in self.confounders),
            strata=self.strata and self.strata.of(people),
            sets=self.sets and self.sets.of(people),
        )


def design_of(variables: Sequence[Variable]) -> Design:
    """Amounts enter as they are; each category after the first gets a column of 0 and 1."""
    rows, terms = len(variables[0].values), sum(variable.terms for variable in variables)
    most = min(limits.TERMS, limits.MODEL_CELLS // rows)
    if terms > most:
        message = _("The model has {terms} terms, and with {rows} rows the most is {most}: adjust for less.")
        raise InputError("adjust", message.format(terms=terms, rows=formatting.count(rows), most=most))
    matrix = np.empty((rows, terms), order="F")
    names: list[str] = []
    for variable in variables:
        for term in range(variable.terms):
            matrix[:, len(names)] = variable.values == term + 1 if variable.labels else variable.values
            names.append(variable.name)
    return Design(matrix, tuple(names))
