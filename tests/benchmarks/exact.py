"""Exact sizes and true power, beside a plain numpy scan that enumerates each size afresh."""

import itertools
import math
import statistics
from functools import partial

import numpy as np
from measure import megabytes, timed

import ccplan
from ccplan.core.designs.matched import Matched
from ccplan.core.designs.stratified import Stratified
from ccplan.core.designs.trend import Trend
from ccplan.core.exact import fisher
from ccplan.core.significance import Criterion
from ccplan.core.study import Study


def plain_fisher_power(cases, controls, p1, p0):
    log_factorial = np.concatenate([[0], np.log(np.arange(1, cases + controls + 1)).cumsum()])

    def log_choose(n, k):
        return log_factorial[n] - log_factorial[k] - log_factorial[n - k]

    def binomial(n, p):
        k = np.arange(n + 1)
        return np.exp(log_choose(n, k) + k * math.log(p) + (n - k) * math.log1p(-p))

    of_cases, of_controls, power = binomial(cases, p1), binomial(controls, p0), 0
    for exposed in range(cases + controls + 1):
        a = np.arange(max(0, exposed - controls), min(cases, exposed) + 1)
        null = np.exp(
            log_choose(cases, a) + log_choose(controls, exposed - a) - log_choose(cases + controls, exposed)
        )
        ordered = np.sort(null)
        p_values = ordered.cumsum()[np.searchsorted(ordered, null * (1 + 1e-7), "right") - 1]
        power += (of_cases[a] * of_controls[exposed - a])[p_values <= 0.05].sum()
    return power


def exact_size(p0, odds_ratio, ratio=1, method="exact-fisher"):
    try:
        return f"{ccplan.sample_size(p0=p0, odds_ratio=odds_ratio, ratio=ratio, method=method).cases:,} cases"
    except ccplan.InputError:
        return "refused"


def main():
    start = int(0.6 * ccplan.sample_size(p0=0.15, odds_ratio=1.6, ratio=2).cases)
    p1 = 1.6 * 0.15 / (1 + 0.15 * 0.6)
    ours, found = timed(lambda: exact_size(0.15, 1.6, 2))
    scan, scanned = timed(
        lambda: next(n for n in itertools.count(start) if plain_fisher_power(n, 2 * n, p1, 0.15) >= 0.8)
    )
    print(
        f"Fisher size, p0 15%, OR 1.6, 1:2: {found} in {ours * 1e3:.0f} ms; "
        f"baseline scan {scanned} in {scan:.2f} s; {scan / ours:.0f} times faster"
    )

    for name, power in (
        ("ccplan", lambda: fisher.power(137, 274, 1 / 3, 0.2, Criterion(0.05, 2))),
        ("baseline", lambda: plain_fisher_power(137, 274, 1 / 3, 0.2)),
    ):
        median = statistics.median(timed(power)[0] for _repeat in range(21))
        print(f"One Fisher power, 137 and 274, {name}: {power():.7f} in {median * 1e3:.2f} ms")

    for method, (p0, odds_ratio) in itertools.product(
        ("exact-fisher", "exact-chi2"), ((0.05, 1.3), (0.05, 1.09), (0.5, 1.06))
    ):
        seconds, found = timed(partial(exact_size, p0, odds_ratio, method=method))
        print(
            f"{method}, p0 {p0:.0%}, OR {odds_ratio}: {found} in {seconds:.3f} s, "
            f"peak {megabytes('VmHWM'):.0f} MB"
        )

    for name, design, ratio in (
        ("matched 1:3", Matched(p0=0.6, odds_ratio=3), 3),
        ("matched 1:20", Matched(p0=0.3, odds_ratio=1.5), 20),
        ("3 strata", Stratified(p0=(0.3, 0.6, 0.8), shares=(0.2, 0.3, 0.5), odds_ratio=3), 3),
        ("20 strata", Stratified(p0=(0.3,) * 20, shares=(0.05,) * 20, odds_ratio=1.5), 2),
        ("4 levels", Trend(p0=(0.25,) * 4, odds_ratios=(1, 1.26, 1.59, 2)), 1),
    ):
        study = Study(design)
        seconds, _chance = timed(partial(study.true_power, study.size(ratio, 0.8).groups))
        print(f"Simulated true power, {name}: {seconds * 1e3:.0f} ms")

    grid = list(itertools.product((0.01, 0.05, 0.1, 0.2, 0.4, 0.7), (0.25, 0.5, 1.5, 2, 3, 5), (1, 2, 3, 4)))
    for method in ("unpooled", "kelsey", "fleiss", "fleiss-cc"):
        powers = [
            ccplan.sample_size(p0=p0, odds_ratio=ratio, ratio=r, method=method).true_power
            for p0, ratio, r in grid
        ]
        short = sum(power < 0.79 for power in powers)
        print(
            f"{method}: under 79% in {short} of {len(grid)} designs that ask for 80%; worst {min(powers):.1%}"
        )


if __name__ == "__main__":
    main()
