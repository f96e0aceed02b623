"""The counts that the planned study would have if it came out just as assumed."""

from ccplan.core.designs.matched import Matched
from ccplan.core.designs.stratified import Stratified
from ccplan.core.designs.trend import Trend
from ccplan.core.designs.unmatched import Unmatched
from ccplan.core.rounding import nearest
from ccplan.plan.answer import Answer


def by_exposure(answer: Answer) -> list[tuple[float, float]]:
    """Cases and controls at each level of recorded exposure, lowest first; none if it is continuous."""
    design, groups = answer.study.design, answer.groups
    match design:
        case Trend():
            return [
                (groups.cases * p1, groups.controls * p0) for p1, p0 in zip(design.p1, design.p0, strict=True)
            ]
        case Unmatched():
            shares = [design.recorded]
        case Matched():
            shares = [(design.p1, design.p0)]
        case Stratified():
            shares = [(p1, p0) for _share, p1, p0 in design.recorded]
        case _:
            return []
    cases = sum(n * p1 for n, (p1, _p0) in zip(groups.cases_by_stratum, shares, strict=True))
    controls = sum(n * p0 for n, (_p1, p0) in zip(groups.controls_by_stratum, shares, strict=True))
    return [(groups.cases - cases, groups.controls - controls), (cases, controls)]


def discordant_sets(answer: Answer, design: Matched) -> tuple[float, float]:
    """The informative sets whose case is exposed, and those whose case is not."""
    sets, count = design.set_probabilities(nearest(answer.ratio)), answer.groups.cases
    return count * sum(kind[0] for kind in sets[:-1]), count * sum(kind[1] for kind in sets[1:])
