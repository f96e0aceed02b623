"""Between shares and odds ratios."""


def shifted(share: float, odds_ratio: float) -> float:
    """The share whose odds are `odds_ratio` times those of `share`."""
    return odds_ratio * share / (1 + share * (odds_ratio - 1))


def odds_ratio_of(p1: float, p0: float) -> float:
    return p1 * (1 - p0) / (p0 * (1 - p1))
