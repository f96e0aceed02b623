"""The records together, with every input reached by its name alone."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import Any, Self

from msgspec import field, structs

from ccplan.core.bias import Misclassification
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.inputs.biases import Measurement, Participation, Population
from ccplan.plan.inputs.covariates import Covariates
from ccplan.plan.inputs.effect import Effect
from ccplan.plan.inputs.fields import Field, Listed, Number, Record, Value, described
from ccplan.plan.inputs.records import Clusters, Costs, Find, Goal, Losses, Quoted, Test


class CommonInputs(Record, frozen=True, kw_only=True):
    """`plan.designs.Inputs` adds the designs' own records. No two inputs have the same name."""

    goal: Goal = Goal()
    losses: Losses = Losses()
    covariates: Covariates = field(default_factory=Covariates)
    test: Test = Test()
    clusters: Clusters = Clusters()
    effect: Effect = Effect()
    quoted: Quoted = Quoted()
    costs: Costs = Costs()
    measurement: Measurement = Measurement()
    participation: Participation = Participation()
    population: Population = Population()

    @classmethod
    @cache
    def homes(cls) -> dict[str, str]:
        """The record that holds each input; empty for one that stands alone."""
        parts = structs.asdict(cls())
        inside = {key: getattr(part, "__struct_fields__", None) for key, part in parts.items()}
        return {name: key if names else "" for key, names in inside.items() for name in names or [key]}

    @classmethod
    @cache
    def fields(cls) -> dict[str, Field]:
        """In the order of the form."""
        records = [type(part) for part in structs.astuple(cls()) if isinstance(part, Record)]
        return {name: about for record in (cls, *records) for name, about in described(record).items()}

    @classmethod
    def number_field(cls, name: str) -> Number:
        about = cls.fields()[name]
        assert isinstance(about, Number)
        return about

    @classmethod
    @cache
    def _getters(cls) -> dict[str, Callable[[Any], Any]]:
        return {name: attrgetter(f"{home}.{name}" if home else name) for name, home in cls.homes().items()}

    def _holder(self, name: str) -> Any:
        home = self.homes()[name]
        return getattr(self, home) if home else self

    def __getitem__(self, name: str) -> Any:
        return self._getters()[name](self)

    def changed(self, **changes: Any) -> Self:
        for name, value in changes.items():
            record, home = structs.replace(self._holder(name), **{name: value}), self.homes()[name]
            self = structs.replace(self, **{home: record}) if home else record
        return self

    @property
    def find(self) -> Find:
        return self.goal.find

    def cells(self, name: str) -> Iterator[tuple[Number, str, Value]]:
        return self.fields()[name].cells(name, self[name])

    def number(self, name: str) -> float:
        return self.number_field(name).read(name, self[name])

    def optional_number(self, name: str) -> float | None:
        return None if self[name] == "" else self.number(name)

    def column(self, table: str, heading: str) -> tuple[float, ...]:
        return tuple(
            one.read(name, value) for one, name, value in self.cells(table) if f".{heading}." in name
        )

    def faults(self, names: Iterable[str]) -> list[InputError]:
        """Every one of these inputs that is wrong by itself, so that all can be marked at once."""
        found = []
        for about, name, value in chain.from_iterable(map(self.cells, names)):
            try:
                about.read(name, value)
            except InputError as error:
                found.append(error)
        return found

    @classmethod
    def label_of(cls, name: str) -> str:
        """What the window calls the input, the table or the cell at fault."""
        table, heading, row = [*name.split("."), "", ""][:3]
        about = cls.fields().get(table)
        if isinstance(about, Listed) and heading:
            about = about.columns[heading]
        label = _(about.label) if about else ""
        return _("{column}, row {row}").format(column=label, row=int(row) + 1) if row else label

    def design_effect(self) -> float:
        if "icc" not in self.clusters.in_use:
            return self.optional_number("design_effect") or 1
        return 1 + (self.number("cluster_size") - 1) * self.number("icc")

    def misclassification(self, with_recall: bool) -> Misclassification:
        both = self.number("sensitivity"), self.number("specificity")
        if not with_recall:
            return Misclassification(*both, *both)
        cases = self.optional_number("case_sensitivity"), self.optional_number("case_specificity")
        return Misclassification(*both, cases[0] or both[0], cases[1] or both[1])
