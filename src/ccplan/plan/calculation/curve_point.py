"""One study on a curve, with any one of its inputs changed."""

from dataclasses import dataclass, replace

from ccplan.core.rounding import Groups, round_up
from ccplan.core.study import Study
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.inputs.effect import Scale


@dataclass(frozen=True)
class Point:
    study: Study
    cases: int
    ratio: float
    controls: int
    target: float | None
    scale: Scale

    def value_of(self, name: str) -> float:
        design = self.study.design
        if name == "odds_ratio":
            return self.scale.value(design.odds_ratio)
        return {
            "cases": self.cases,
            "ratio": self.ratio,
            "power": self.target or 0.8,
            "alpha": self.study.alpha,
            "p0": design.exposure,
        }.get(name) or getattr(design, name)

    def with_value(self, name: str, value: float) -> "Point":
        design = self.study.design
        match name:
            case "cases":
                return Point(
                    self.study, int(value), self.ratio, round_up(value * self.ratio), self.target, self.scale
                )
            case "ratio":
                design.check_ratio("ratio", value)
                return replace(self, ratio=value, controls=round_up(value * self.cases))
            case "power":
                return replace(self, target=value)
            case "alpha":
                return replace(self, study=replace(self.study, alpha=value))
            case "p0":
                return replace(self, study=self.study.using(design.with_exposure(value)))
            case "odds_ratio":
                study = self.study.with_odds_ratio(self.scale.odds_ratio(value))
                return Point(study, self.cases, self.ratio, self.controls, self.target, self.scale)
        return replace(self, study=self.study.using(design.changed(**{name: value})))

    @property
    def groups(self) -> Groups:
        return self.study.design.allocated(self.cases, self.controls)


def planned_point(answer: Answer) -> Point:
    target = answer.target
    if target is None and not answer.inputs.faults(("power",)) and answer.inputs.find != "precision":
        target = answer.inputs.number("power")
    return Point(
        answer.study, answer.groups.cases, answer.ratio, answer.groups.controls, target, answer.design.scale
    )
