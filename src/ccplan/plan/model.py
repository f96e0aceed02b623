"""The study plan: everything the researcher has typed or chosen. An edit makes a new one."""

from typing import Literal

from msgspec import field
from msgspec.structs import replace

from ccplan.plan.designs import Inputs, design_of, opening_inputs
from ccplan.plan.designs.stratified import Stratum
from ccplan.plan.designs.trend import Level
from ccplan.plan.inputs.covariates import Variable
from ccplan.plan.inputs.fields import Field, Record, Value
from ccplan.plan.pilot_work import PilotWork

CurveKind = Literal["cases", "odds_ratio", "ratio", "p0", "phi", "cases_needed"]
Compared = Literal["none", "odds_ratio", "p0", "ratio", "cases", "alpha", "power", "phi"]


class Checklist(Record, frozen=True):
    """An item missing from `answers` is not decided. The table of variables is among the inputs."""

    answers: dict[str, str] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)

    @property
    def has_sets_by_source(self) -> bool:
        return self.answers.get("control_source") in ("acquaintances", "nested")

    @property
    def intended_matching(self) -> str | None:
        return "individual" if self.has_sets_by_source else self.answers.get("matching")


class CurveSettings(Record, frozen=True):
    kind: CurveKind = "cases"
    compare: Compared = "none"
    values: tuple[Value, ...] = ()
    show_true_power: bool = False


class GridSettings(Record, frozen=True):
    """The table of sizes. An input with no values here keeps the plan's own."""

    values: dict[str, tuple[Value, ...]] = field(default_factory=dict)
    in_protocol: bool = False


class ProtocolSettings(Record, frozen=True):
    form: Literal["full", "short"] = "full"
    lists_undecided: bool = True
    language: str = Field("", "").optional("")  # if empty, that of the program


class Source(Record, frozen=True):
    """Where some inputs came from. It is cited for each one that still has the value carried in."""

    description: str
    carried: dict[str, float | tuple[Stratum, ...]]
    confounders: tuple[Variable, ...] = Field("", "").optional(())
    levels: tuple[Level, ...] = Field("", "").optional(())

    @property
    def values(self) -> dict[str, object]:
        return {**self.carried, **({"levels": self.levels} if self.levels else {})}


class StudyPlan(Record, frozen=True):
    title: str = ""
    investigators: str = ""
    inputs: Inputs = field(default_factory=opening_inputs)
    checklist: Checklist = field(default_factory=Checklist)
    curves: CurveSettings = field(default_factory=CurveSettings)
    sources: tuple[Source, ...] = ()
    grid: GridSettings = Field("", "").optional(GridSettings)
    protocol: ProtocolSettings = Field("", "").optional(ProtocolSettings)
    pilot: PilotWork | None = Field("", "").optional(None)  # None while that tab is untouched

    @property
    def pilot_work(self) -> PilotWork:
        return self.pilot or PilotWork()

    def with_pilot_work(self, work: PilotWork) -> "StudyPlan":
        return replace(self, pilot=None if work == PilotWork() else work)

    def as_entered(self) -> "StudyPlan":
        """Without what was worked out rather than typed or chosen."""
        return self.with_pilot_work(self.pilot_work.without_summary())

    def source_of(self, name: str) -> Source | None:
        current, sources = self.inputs[name], self.sources if design_of(self.inputs).takes_evidence else ()
        return next((s for s in reversed(sources) if s.values.get(name) == current), None)

    def confounders_from(self, source: Source) -> list[str]:
        """The names of those that still have the figures it gave them."""
        latest = {one.figures_by_name: s for s in self.sources for one in s.confounders}
        held = self.inputs.covariates.sized_for
        return [one.name.strip() for one in held if latest.get(one.figures_by_name) == source]

    @property
    def variables(self) -> list[Variable]:
        """Those that have been given a name."""
        return [variable for variable in self.inputs.covariates.variables if variable.name.strip()]
