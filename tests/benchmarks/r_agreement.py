"""Runs the R script of every design and option under Rscript, and compares it with ccplan's true power.

Any arguments choose the plans whose names hold one of them.
"""

import math
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs.factors import Factor
from ccplan.plan.designs.stratified import Stratum
from ccplan.report.r_script import r_script

sys.path.insert(0, str(Path(__file__).parents[1]))
from plans import CONFOUNDERS, DESIGNS, UNEVEN, plan_with

STUDIES = 2_000
MOST_ERRORS = 3.5  # by luck, one of 50 figures is further out in about one run of 40
OWN_ERROR = 0.002  # the most that ccplan's simulations have
PRINTED = re.compile(r"in R: ([\d.]+)% \(standard error [\d.]+\)\. In ccplan: ([\d.]+)%")
ERRORS = {"allow_for_misclassification": True, "sensitivity": 0.8, "specificity": 0.9}
RECALL = ERRORS | {"allow_for_recall": True, "case_sensitivity": 0.95}
LOSSES = {"unreplaced": True, "case_loss": 0.2, "control_loss": 0.3}
FACTORS = Factor("Smoking", 0.2, 2.5), Factor("Exercise", 0.5, 0.4)
MEANS = {"continuous_as": "means", "mean_cases": 128, "mean_controls": 120, "sd": 20}


def small(design, cases=60, **inputs):
    """Its power is far from 100%, so that a wrong model would show."""
    fixed = {"find": "power", "cases": cases, "controls": 2 * cases, "ratio": 2}
    return plan_with(design, **fixed | inputs)


PLANS = {
    "Chi-square, size": small("unmatched", find="size"),
    "Chi-square, one-sided, Bonferroni": small("unmatched", odds_ratio=0.3, sides=1, tests=3),
    "Chi-square, detectable, one-sided": small("unmatched", find="detect", sides=1),
    "Chi-square, recall bias": small("unmatched", **RECALL),
    "Chi-square, R² and design effect": small("unmatched", find="size", r2=0.2, design_effect=1.5),
    "Fisher, controls needed": small("unmatched", find="controls", odds_ratio=3, method="exact-fisher"),
    "Fisher, one-sided, p1 typed": small("unmatched", 25, p1=0.05, sides=1, method="fleiss-cc"),
    "Wald, often infinite": small("unmatched", 73, controls=292, p0=0.1, odds_ratio=0.1, analysis="wald"),
    "Likelihood ratio, often infinite": small("unmatched", p0=0.1, odds_ratio=0.1, analysis="lr"),
    "Margin": small("unmatched", odds_ratio=3, null_or=1.5, analysis="wald"),
    "Precision": small("unmatched", find="precision", ci_ratio=4),
    "Confounders, Wald, misclassified": small("unmatched", variables=CONFOUNDERS, odds_ratio=3, **ERRORS),
    "Strata, Mantel-Haenszel, recall bias": small("stratified", sides=1, **RECALL),
    "Strata, Wald": small("stratified", analysis="wald", odds_ratio=0.3),
    "Strata, confounders, likelihood ratio": small(
        "stratified",
        variables=CONFOUNDERS,
        analysis="lr",
        strata=(Stratum("", 0.7, 0.05), Stratum("", 0.3, 0.6)),
        odds_ratio=3,
    ),
    "Levels, uneven, trend, one-sided": small("trend", levels=UNEVEN, sides=1),
    "Levels, Wald": small("trend", analysis="wald"),
    "Amount, score, two means": small("continuous", 30, **MEANS),
    "Amount, Wald, 15 people": small("continuous", 5, odds_ratio_per_sd=8, analysis="wald"),
    "Pairs, McNemar, negative phi": small("matched", ratio=1, phi=-0.1, odds_ratio=2.5),
    "Sets, Dupont, Wald, often infinite": small("matched", 25, odds_ratio=6, phi=0.3, analysis="wald"),
    "Sets, shared, likelihood ratio, losses": small(
        "matched", 40, ratio=3, set_model="shared", phi=0.4, odds_ratio=4, analysis="lr", **LOSSES
    ),
    "Sets, shared, Mantel-Haenszel, p1 typed": small("matched", 40, set_model="shared", p1=0.38, sides=1),
    "Levels in sets, score": small("matched-levels", phi=0.4, sides=1),
    "Amount in sets, Wald, losses": small("matched-continuous", phi=0.4, analysis="wald", **MEANS, **LOSSES),
    "Risk factors, size": small("unmatched-factors", find="size", factors=FACTORS, tests=2),
    "Risk factors in sets, one-sided": small("matched-factors", 40, factors=FACTORS, sides=1),
    "Vaccine, random split, margin": small(
        "unmatched-vaccine", 20, p0=0.6, ve=0.85, null_ve=0.3, random_split=True, analysis="wald"
    ),
    "Vaccine, random split, 12 people": small(
        "unmatched-vaccine", 2, controls=10, p0=0.85, ve=0.98, random_split=True
    ),
    "Vaccine, precision": small("unmatched-vaccine", find="precision", precision_as="ve_width", ve_width=0.6),
    "Vaccine in sets, margin": small("matched-vaccine", 40, p0=0.6, ve=0.8, null_ve=0.3, analysis="wald"),
    "Vaccine in strata": small("stratified-vaccine"),
    "Genotype, per allele, trend": small("unmatched-genotype", odds_ratio=1.7),
    "Genotype, dominant": small("unmatched-genotype", inheritance="dominant"),
    "Genotype, recessive, Fisher": small("unmatched-genotype", inheritance="recessive", method="fleiss-cc"),
    "Interaction, Wald": small("unmatched-interaction", interaction_or=5, analysis="wald"),
    "Interaction, likelihood ratio, one-sided": small(
        "unmatched-interaction", interaction_or=0.2, analysis="lr", sides=1
    ),
}


def run(plan, seed):
    """Each figure that the script prints: R's, ccplan's, and their difference in standard errors."""
    answer = solve(plan.inputs)
    script = re.sub(r"(?m)^studies <- \d+", f"studies <- {STUDIES}", r_script(plan, answer))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.R")
        # With one seed for all, like plans would be lucky or unlucky together.
        path.write_text(script.replace("set.seed(1)", f"set.seed({seed})"), encoding="utf-8")
        done = subprocess.run(["Rscript", "--vanilla", path], capture_output=True, text=True, check=False)
    figures = PRINTED.findall(done.stdout)
    if done.returncode or not figures:
        sys.exit(done.stdout + done.stderr)
    own = OWN_ERROR if answer.true_power.basis == "simulated" else 0
    for found, claimed in ((float(a) / 100, float(b) / 100) for a, b in figures):
        yield found, claimed, (found - claimed) / math.sqrt(claimed * (1 - claimed) / STUDIES + own**2)


def main():
    if not shutil.which("Rscript"):
        sys.exit("This needs R and its survival package: on Debian, r-base-core and r-cran-survival.")
    covered = {(plan.inputs.design, plan.inputs.exposure) for plan in PLANS.values()}
    assert len(covered) == len(DESIGNS), "A design has no plan here."
    subprocess.run(["Rscript", "-e", 'cat(R.version.string, "\\n")'], check=True)
    print(f"{STUDIES:,} studies each\n{'':42}{'R':>7}{'ccplan':>8}{'errors':>8}{'seconds':>9}")
    errors = []
    for seed, (name, plan) in enumerate(PLANS.items(), 1):
        if any(word in name for word in sys.argv[1:] or [""]):
            start = time.perf_counter()
            for found, claimed, error in run(plan, seed):
                errors.append(error)
                seconds = time.perf_counter() - start
                print(f"{name:42}{found:7.1%}{claimed:8.1%}{error:+8.1f}{seconds:9.0f}", flush=True)
    furthest = max(map(abs, errors))
    print(
        f"{len(errors)} figures: {sum(abs(error) <= 2 for error in errors)} within 2 standard errors, the "
        f"furthest at {furthest:.1f}; mean {statistics.fmean(errors):+.2f}, root mean square "
        f"{math.sqrt(statistics.fmean(error**2 for error in errors)):.2f}"
    )
    return furthest > MOST_ERRORS


if __name__ == "__main__":
    sys.exit(main())
