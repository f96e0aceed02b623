"""The scale on which the effect is stated, and what may be said of it beyond its value."""

from ccplan.core import limits
from ccplan.i18n import N_, Wording
from ccplan.parsing import Kind
from ccplan.plan.inputs.fields import Number, Record, Value
from ccplan.plan.inputs.records import EFFECT


class Effect(Record, frozen=True):
    or_low: Value = Number(
        N_("Lower 95% limit"),
        N_(
            "If the odds ratio is an estimate, give its 95% interval, to see the power to expect over that "
            "range."
        ),
        Kind.NUMBER,
        limits.check_odds_ratio,
        option="or_interval",
        option_help=N_("The 95% interval of an uncertain odds ratio, as L,U. It adds the expected power."),
        fold=EFFECT,
    ).optional("")
    or_high: Value = Number(
        N_("Upper 95% limit"),
        N_("The other end of that interval. Pilot data or a published figure can fill in both."),
        Kind.NUMBER,
        limits.check_odds_ratio,
        option="or_interval",
        fold=EFFECT,
    ).optional("")
    null_or: Value = Number(
        N_("Odds ratio to exclude"),
        N_(
            "A margin: the study succeeds only if its confidence limit passes this value. If blank, it tests "
            "for any effect."
        ),
        Kind.NUMBER,
        limits.check_odds_ratio,
        fold=EFFECT,
    ).optional("")


class Scale:
    """That of odds ratios. The attributes name the inputs that are on it."""

    effect = "odds_ratio"
    margin = "null_or"
    interval = "or_low", "or_high"
    widths: tuple[str, ...] = "ci_ratio", "relative_precision"
    wording: Wording | None = None
    is_logarithmic = True  # on a curve
    expects_protection = False  # of two detectable odds ratios, tables and curves then take the lower

    def odds_ratio(self, value: float) -> float:
        return value

    def value(self, odds_ratio: float) -> float:
        return odds_ratio

    def shown(self, odds_ratio: str) -> str:
        """For a cell of a table."""
        return odds_ratio

    def is_upward(self, odds_ratio: float, margin: float) -> bool:
        """The side of the margin on which a study succeeds."""
        return odds_ratio > margin if odds_ratio != margin else margin >= 1

    def axis(self, now: float) -> list[float] | None:
        """The points of a curve, where they are not spread around the plan's own."""
        return None
