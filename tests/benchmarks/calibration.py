"""Sizes by true power, each tried in a person-by-person simulation that shares no code with ccplan."""

import math
import statistics
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.stats import norm

import ccplan

sys.path.insert(0, str(Path(__file__).parents[1]))
from independent import simulated_power

SEED = 1
PLANS_EACH = 24
TOLERANCE = 0.01
STANDARD_ERROR = 0.002
NOISE = 2 * math.hypot(STANDARD_ERROR, 0.002)  # two standard errors, of this simulation and ccplan's
# A design's fixed keywords, and the keywords to be drawn beyond the usual ones.
DESIGNS = {
    "Unmatched, yes/no": ({}, ()),
    "Unmatched, yes/no, misclassified": ({}, ("sensitivity",)),
    "Unmatched, yes/no, confounders": ({}, ("confounder",)),
    "Unmatched, levels": ({"exposure": "levels"}, ()),
    "Unmatched, amount": ({"exposure": "continuous"}, ()),
    "Frequency-matched": ({"design": "stratified"}, ()),
    "Frequency-matched, confounders": ({"design": "stratified"}, ("confounder",)),
    "Matched, yes/no, Dupont": ({"design": "matched", "set_model": "dupont"}, ()),
    "Matched, yes/no, shared": ({"design": "matched", "set_model": "shared"}, ()),
    "Matched, levels": ({"design": "matched", "exposure": "levels"}, ()),
    "Matched, amount": ({"design": "matched", "exposure": "continuous"}, ()),
    "Matched, yes/no, losses": ({"design": "matched", "unreplaced": True}, ("set_model",)),
    "Matched, levels, losses": ({"design": "matched", "exposure": "levels", "unreplaced": True}, ()),
    "Matched, amount, losses": ({"design": "matched", "exposure": "continuous", "unreplaced": True}, ()),
}
LEVELS = (
    (0.5, 0.3, 0.2),
    (0.85, 0.1, 0.05),
    (0.1, 0.3, 0.6),
    (0.25, 0.25, 0.25, 0.25),
    (0.6, 0.2, 0.15, 0.05),
    (0.2, 0.2, 0.2, 0.2, 0.2),
)
STRATA = ((0.5, 0.5), (0.8, 0.2), (0.2, 0.3, 0.5), (0.1, 0.2, 0.3, 0.4), (0.2, 0.2, 0.2, 0.2, 0.2))
# Mostly few, as each one slows every fit.
CONFOUNDER_COUNTS = (1, 2, 1, 3, 2, 1, 4, 2, 1, 3, 5, 10, 1, 2, 1, 3, 2, 1, 4, 2, 1, 2, 6, 8)


class Trial(NamedTuple):
    design: str
    options: dict
    cases: int
    basis: str
    claimed: float
    power: float
    with_one_fewer: float | None

    @property
    def difference(self):
        return self.power - self.options["power"]

    @property
    def failed(self):
        too_large = self.with_one_fewer is not None and self.with_one_fewer >= self.options["power"] + NOISE
        return too_large or self.difference < -TOLERANCE


def rough_cases(options):
    """A textbook size, only for choosing an effect, so that the plans do not depend on ccplan."""
    z = norm.isf(options["alpha"] / options["sides"]) + norm.ppf(options["power"])
    ratio, odds_ratio = options["ratio"], options["odds_ratio"]
    scale = z**2 * (1 + 1 / ratio) / (1 - options.get("phi", 0))
    if options.get("exposure") == "continuous":
        return scale / math.log(odds_ratio) ** 2
    if options.get("exposure") == "levels":
        controls = np.array(options["p0"])
    else:
        p0 = np.average(options["p0"], weights=options.get("share"))
        controls, odds_ratio = np.array([1 - p0, p0]), (1, odds_ratio)
    cases, scores = controls * odds_ratio / (controls @ odds_ratio), np.arange(len(controls))
    pooled = (cases + ratio * controls) / (1 + ratio)
    return scale * (pooled @ scores**2 - (pooled @ scores) ** 2) / ((cases - controls) @ scores) ** 2


def draw_plan(fixed, drawn, number, random):
    def pick(*values):
        return values[random.randint(len(values))]

    matched, exposure = fixed.get("design") == "matched", fixed.get("exposure")
    analyses = ("wald", "lr") if "confounder" in drawn else ("score", "wald", "lr")
    options = fixed | {
        "method": "true-power",
        "analysis": analyses[number % len(analyses)],
        "ratio": pick(1, 1, 2, 3, 4) if matched else pick(1, 1, 1.5, 2, 3, 4),
        "power": pick(0.8, 0.8, 0.9),
        "alpha": pick(0.05, 0.05, 0.05, 0.05, 0.01),
        "sides": pick(2, 2, 2, 2, 1),
    }
    if exposure == "levels":
        options["p0"] = pick(*LEVELS)
    elif exposure is None:
        options["p0"] = pick(0.03, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.85)
    if fixed.get("design") == "stratified":
        options["share"], odds = pick(*STRATA), options["p0"] / (1 - options["p0"])
        options["p0"] = [round(1 - 1 / (1 + odds * pick(0.4, 0.7, 1, 1.5, 2.5)), 3) for _ in options["share"]]
    if matched:
        options["phi"] = pick(0, 0.1, 0.2, 0.2, 0.3, 0.5)
    if fixed.get("unreplaced"):
        options |= {"case_loss": pick(0, 0.1, 0.2), "control_loss": pick(0.1, 0.2, 0.4)}
    if "set_model" in drawn:
        options["set_model"] = ("dupont", "shared")[number % 2]
    if "sensitivity" in drawn:
        options |= {"sensitivity": pick(0.7, 0.8, 0.9, 0.95), "specificity": pick(0.9, 0.95, 0.99, 1)}
    if "confounder" in drawn:
        count = CONFOUNDER_COUNTS[number % len(CONFOUNDER_COUNTS)]
        ties = (0.5, 1, 1.5, 2, 3) if count <= 3 else (0.7, 1, 1.3, 1.6)
        options["confounder"] = [
            (pick("normal", "normal", 0.1, 0.3, 0.5), pick(*ties), pick(*ties)) for _ in range(count)
        ]

    sign, bend = pick(1, 1, -1), pick(0.5, 1, 1, 2)
    effects = [round(float(size**sign), 2) for size in np.geomspace(1.15, 8, 60)]
    if exposure == "levels":
        steps = np.linspace(0, 1, len(options["p0"])) ** bend
        effects = [np.round(top**steps, 2).tolist() for top in effects]
    # Confounders, misclassification and losses add to the rough size.
    wanted = math.exp(random.uniform(math.log(25), math.log(100 if drawn else 200)))
    plans = (options | {"odds_ratio": effect} for effect in effects)
    return min(plans, key=lambda plan: abs(rough_cases(plan) - wanted))


def all_plans():
    random = np.random.RandomState(SEED)
    return [
        (design, draw_plan(fixed, drawn, number, random))
        for design, (fixed, drawn) in DESIGNS.items()
        for number in range(PLANS_EACH)
    ]


def one_case_fewer(options, size):
    """The case comes from the stratum that is furthest above its share, and takes its controls along."""
    cases, controls = list(size.cases_by_stratum), list(size.controls_by_stratum)
    k = np.argmax(np.array(cases) - size.cases * np.array(options.get("share", 1)))
    cases[k] -= 1
    controls[k] = math.ceil(options["ratio"] * cases[k])
    return cases, controls


def try_plan(design, options, seed):
    size = ccplan.sample_size(**options)
    # Enough studies even for a power somewhat short of the target, where the error is larger.
    low = options["power"] - 2 * TOLERANCE
    studies = math.ceil(low * (1 - low) / STANDARD_ERROR**2)
    power = simulated_power(options, size.cases_by_stratum, size.controls_by_stratum, studies, seed)
    fewer = None
    if power - options["power"] > TOLERANCE:
        fewer = simulated_power(options, *one_case_fewer(options, size), studies, seed + 1)
    return Trial(design, options, size.cases, size.true_power_basis, size.true_power, power, fewer)


def print_row(name, trials):
    points = [100 * trial.difference for trial in trials]
    within = sum(abs(trial.difference) <= TOLERANCE for trial in trials)
    print(
        f"| {name} | {len(trials)} | {within} | {min(points):+.2f} | {max(points):+.2f} "
        f"| {statistics.mean(points):+.2f} |",
        flush=True,
    )


def print_outlier(trial):
    fewer = "" if trial.with_one_fewer is None else f", and {trial.with_one_fewer:.2%} with one case fewer"
    print(
        f"- {'FAILS. ' if trial.failed else ''}{trial.design}: {trial.cases} cases have {trial.power:.2%}"
        f"{fewer}; ccplan says {trial.claimed:.2%} ({trial.basis}). `{trial.options}`"
    )


def main():
    start, plans, trials = time.perf_counter(), all_plans(), []
    print("Simulated power minus the target, in points.\n")
    print("| Design | Plans | Within one point | Lowest | Highest | Mean |\n|---|--:|--:|--:|--:|--:|")
    for number, (design, options) in enumerate(plans, 1):
        trials.append(try_plan(design, options, seed=2 * number))
        if number % PLANS_EACH == 0:
            print_row(design, trials[-PLANS_EACH:])
    print_row("Total", trials)

    outliers = [trial for trial in trials if abs(trial.difference) > TOLERANCE]
    print(f"\nOutside one point: {len(outliers)}\n")
    for trial in outliers:
        print_outlier(trial)
    cases, failures = [trial.cases for trial in trials], sum(trial.failed for trial in trials)
    print(f'\nPlans with the basis "formula": {sum(trial.basis == "formula" for trial in trials)}')
    print(f"Cases: {min(cases)} to {max(cases)}; {sum(25 <= n <= 300 for n in cases)} plans have 25 to 300")
    print(f"Failures: {failures}. Run time: {(time.perf_counter() - start) / 60:.1f} minutes")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
