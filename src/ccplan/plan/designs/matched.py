"""Matched sets and a yes/no exposure."""

from collections.abc import Iterator, Mapping
from typing import Any

from ccplan import formatting
from ccplan.core import limits
from ccplan.core.designs.matched import Matched, within_set_odds_ratio
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.designs.base import Controls
from ccplan.plan.designs.yes_no import OneShareInputs
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Number, Record, Value, given_number
from ccplan.plan.inputs.records import Find

MATCHED = Controls("matched", N_("Matched sets"), "individual", N_("Switch to matched sets"))
_LEAST_PHI_OF_ACQUAINTANCES = 0.3


class Sets(Record, frozen=True):
    phi: Value = Number(
        N_("Correlation (phi)"),
        N_(
            "How alike a case and its control are in exposure. Keep 0.2 if unknown; use near 0 for loose "
            "matching and 0.4 or more for siblings or spouses. Pilot pairs give an estimate."
        ),
        Kind.NUMBER,
        limits.check_finite,
    ).default(0.2)


class MatchedInputs(OneShareInputs):
    name = "matched"
    label = N_("Matched sets")
    controls = MATCHED
    manual = "designs.md#matched-sets"
    assumed = varied = ("p0", "phi")
    count_of_controls = "ratio"

    def core(self, inputs: CommonInputs) -> Matched:
        odds_ratio = self.odds_ratio(inputs)
        return Matched(inputs.number("p0"), odds_ratio, inputs.number("phi"))

    def odds_ratio_for(self, inputs: CommonInputs, p1: float) -> float:
        return within_set_odds_ratio(p1, inputs.number("p0"), inputs.number("phi"))

    def p1_for(self, inputs: CommonInputs, odds_ratio: float) -> float:
        return Matched(inputs.number("p0"), odds_ratio, inputs.number("phi")).p1

    def take_options(self, find: Find, given: dict[str, Any]) -> Changes:
        """A matched plan holds the controls in each set, where other designs hold their total."""
        settings = super().take_options(find, given)
        if find in ("power", "detect") and not {"controls", "ratio"} & given.keys():
            raise InputError("controls", _("This is needed, and was not given."))
        if find in ("power", "detect") and {"cases", "controls"} <= given.keys():
            cases = given_number("cases", given["cases"], Kind.COUNT)
            controls = given_number("controls", given.pop("controls"), Kind.COUNT)
            limits.check_cases("cases", cases)
            Matched(0.5, 1).check_ratio("controls", ratio := controls / cases)
            if given_number("ratio", given.setdefault("ratio", ratio), Kind.NUMBER) != ratio:
                message = _("This disagrees with the numbers of cases and controls: leave it out.")
                raise InputError("ratio", message)
        return settings

    def findings(self, design: Matched, answers: Mapping[str, str]) -> Iterator[Finding]:
        if answers.get("control_source") == "acquaintances" and design.phi < _LEAST_PHI_OF_ACQUAINTANCES:
            yield Finding(
                "phi_too_low",
                "caution",
                "phi",
                _("The correlation may be too low"),
                _(
                    "Friends, relatives and neighbours are often more alike in exposure than a phi of {phi} "
                    "assumes, and the study would then be too small."
                ).format(phi=formatting.exact(design.phi)),
                _("Use 0.3 or more, unless pilot pairs show otherwise."),
                is_limitation=False,
            )
