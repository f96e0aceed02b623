"""Recomputes the shipped cases through the real code, and reports it for a study's file."""

import platform
from dataclasses import dataclass
from datetime import datetime
from operator import attrgetter
from pathlib import Path
from typing import Any

import msgspec
import numpy
import scipy

from ccplan.core.analysis.counts import Counts
from ccplan.core.analysis.two_by_two import analyse_table
from ccplan.core.work import Cancelled, step
from ccplan.errors import InputError
from ccplan.formatting import plain
from ccplan.i18n import _
from ccplan.plan.calculation.result import result_of
from ccplan.plan.calculation.solving import solve
from ccplan.plan.options import flag_of, inputs_from
from ccplan.shipped import PUBLISHED_CASES
from ccplan.version import __version__


class Case(msgspec.Struct, frozen=True):
    find: str
    options: dict[str, Any]
    expect: dict[str, float]
    absolute: float
    relative: float
    source: str

    @property
    def command(self) -> str:
        words = self.options.get("counts") or [
            flag_of(name) if value is True else f"{flag_of(name)} {value}"
            for name, given in self.options.items()
            for value in (given if isinstance(given, list) else [given])  # a list is a repeated flag
        ]
        return " ".join(map(str, ["ccplan", self.find, *words]))


@dataclass(frozen=True)
class Outcome:
    case: Case
    found: dict[str, float | None]
    error: str = ""

    def is_right(self, key: str) -> bool:
        found, wanted = self.found.get(key), self.case.expect[key]
        slack = self.case.absolute + self.case.relative * abs(wanted)
        return found is not None and abs(found - wanted) <= slack

    @property
    def passed(self) -> bool:
        return all(map(self.is_right, self.case.expect))


@dataclass(frozen=True)
class SelfTest:
    when: datetime
    outcomes: tuple[Outcome, ...]

    @property
    def failures(self) -> int:
        return sum(not outcome.passed for outcome in self.outcomes)

    @property
    def verdict(self) -> str:
        if self.failures:
            text = _(
                "FAILED: {failures} of {cases} cases are wrong. Do not rely on this installation: install "
                "it again."
            )
        else:
            text = _("Passed: all {cases} cases are right.")
        return text.format(failures=self.failures, cases=len(self.outcomes))

    @property
    def file_name(self) -> str:
        return f"ccplan-self-test-{self.when:%Y-%m-%d-%H%M%S}.txt"

    def report(self) -> str:
        lines = [
            _("Self-test of ccplan {version}").format(version=__version__),
            self.when.isoformat(sep=" ", timespec="seconds"),
            f"{platform.platform()}; Python {platform.python_version()}",
            f"NumPy {numpy.__version__}; SciPy {scipy.__version__}",
            "",
            self.verdict,
        ]
        for outcome in sorted(self.outcomes, key=lambda outcome: outcome.passed):
            lines += [
                "",
                outcome.case.command,
                "  " + _("Source: {source}").format(source=outcome.case.source),
            ]
            for key, wanted in outcome.case.expect.items():
                found = outcome.found.get(key)
                text = (
                    _("right: {key} is {found}; expected {wanted}")
                    if outcome.is_right(key)
                    else _("WRONG: {key} is {found}; expected {wanted}")
                )
                shown = "–" if found is None else f"{found:.8g}"
                lines.append("  " + text.format(key=key, found=shown, wanted=plain(wanted)))
            lines += [f"  {outcome.error}"] if outcome.error else []
        return "\n".join(lines) + "\n"


def _recomputed(case: Case) -> dict[str, Any]:
    if case.find != "table":
        result = result_of(solve(inputs_from(case.find, case.options)))  # type: ignore[arg-type]
        return {key: attrgetter(key)(result) for key in case.expect}
    table = analyse_table(Counts(*case.options["counts"]))
    woolf = (
        {"odds_ratio": table.woolf.value, "ci_low": table.woolf.low, "ci_high": table.woolf.high}
        if table.woolf
        else {}
    )
    return woolf | {"chi2": table.pearson.statistic, "p": table.pearson.p, "fisher_p": table.exact.p}


def run_self_test(cases_file: Path = PUBLISHED_CASES) -> SelfTest:
    try:
        cases = msgspec.json.decode(cases_file.read_bytes(), type=list[Case])
    except (OSError, msgspec.DecodeError):
        cases = []
    if not cases:
        raise InputError("", _("The self-test’s cases are missing or damaged: install ccplan again."))
    outcomes = []
    for index, case in enumerate(cases):
        try:
            with step(index, len(cases)):
                outcomes.append(Outcome(case, _recomputed(case)))
        except Cancelled:
            raise
        except Exception as error:  # a broken installation can fail in any way, and the report must say how
            outcomes.append(Outcome(case, {}, f"{type(error).__name__}: {error}"))
    return SelfTest(datetime.now().astimezone(), tuple(outcomes))
