"""Unmatched controls and ordered levels of exposure."""

from collections.abc import Iterator, Mapping
from typing import Any

from msgspec.structs import replace

from ccplan.core import limits
from ccplan.core.designs.trend import Trend
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.designs.base import DesignInputs, Exposure, Planned
from ccplan.plan.designs.unmatched import UNMATCHED
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Number, Record, Rows, Value, given_list, significant
from ccplan.plan.inputs.records import Find


class Level(Record, frozen=True):
    name: str = ""
    p0: Value = Number(
        N_("Share of controls"),
        N_("The share of all controls at this level of exposure, from a survey."),
        Kind.SHARE,
        limits.check_share,
    ).default("")
    odds_ratio: Value = Number(
        N_("Odds ratio"),
        N_("The odds ratio of this level against the first, which has 1."),
        Kind.NUMBER,
        limits.check_odds_ratio,
    ).default("")


def _example() -> tuple[Level, ...]:
    return Level(_("None"), 0.5, 1), Level(_("Low"), 0.3, 1.5), Level(_("High"), 0.2, 2.2)


class Levels(Record, frozen=True):
    levels: tuple[Level, ...] = Rows(
        N_("Levels"),
        "",
        Level,
        N_("Level"),
        N_("Add a level"),
        ("odds_ratio", N_("Give one odds ratio for each level, starting with 1.")),
    ).default(_example)


class TrendInputs(DesignInputs):
    name = "trend"
    label = N_("Dose-response")
    controls = UNMATCHED
    exposure = Exposure("levels", N_("Ordered levels"))
    classical_label = N_("Test for trend")
    manual = "designs.md#dose-response"
    assumed: tuple[str, ...] = ("levels",)
    odds_ratio_input = "levels"
    formula = "cochran-armitage"
    core_class: type[Trend] = Trend

    def core(self, inputs: CommonInputs) -> Trend:
        p0, odds_ratios = inputs.column("levels", "p0"), inputs.column("levels", "odds_ratio")
        return self.core_class(p0=p0, odds_ratios=odds_ratios, **self.shared_fields(inputs))

    def effect_changes(self, inputs: CommonInputs, design: Trend) -> Changes:
        pairs = zip(inputs["levels"], design.odds_ratios, strict=True)
        return {"levels": tuple(replace(row, odds_ratio=significant(ratio, 6)) for row, ratio in pairs)}

    def exposure_changes(self, inputs: CommonInputs, design: Trend) -> Changes:
        pairs = zip(inputs["levels"], design.p0, strict=True)
        return {"levels": tuple(replace(row, p0=significant(p0, 7)) for row, p0 in pairs)}

    def take_options(self, find: Find, given: dict[str, Any]) -> Changes:
        if find == "detect" and "p0" in given:
            given.setdefault("odds_ratio", [1] * len(given_list(given["p0"])))
        return {}

    def findings(self, planned: Planned, answers: Mapping[str, str]) -> Iterator[Finding]:
        yield from super().findings(planned, answers)
        if isinstance(design := planned.study.design, Trend) and not design.is_steady:
            yield Finding(
                "uneven_trend",
                "caution",
                "levels",
                _("The odds ratios do not form a trend"),
                _(
                    "They both rise and fall from level to level, and a test for trend can miss such a "
                    "pattern."
                ),
                _("Check the odds ratios, or merge the levels into exposed and unexposed."),
                is_limitation=False,
            )

    def ignored_matching(self) -> Finding | None:
        return Finding(
            "matching_not_in_size",
            "caution",
            "matching",
            _("Matching and the sample size"),
            _("The dose-response size takes no account of matching, which usually calls for more people."),
            _(
                "For individual matching, size the study as matched sets. For frequency matching, allow for "
                "the matched variables by R²."
            ),
        )
