import math

import numpy as np
import pytest
from scipy import stats

from ccplan.core.simulation.running import steadied
from ccplan.core.simulation.search import smallest_reaching


@pytest.mark.parametrize("right, target", [(120, 0.8), (900, 0.9), (25_000, 0.8), (300, 0.95)])
def test_a_noisy_search_lands_within_two_per_cent_from_any_guess(right, target):
    for seed in range(60):

        def power_at(size, is_rough, seed=seed):
            power = stats.norm.cdf((1.96 + stats.norm.ppf(target)) * math.sqrt(size / right) - 1.96)
            studies = 4_000 if is_rough else max(30_000, round(power * (1 - power) / 0.002**2))
            return np.random.RandomState([seed, size]).binomial(studies, power) / studies

        found = smallest_reaching(power_at, right * (0.3, 0.9, 1.05, 4)[seed % 4], 10**7, target)
        assert abs(found - right) <= 0.02 * right + 1 and power_at(found, False) >= target


def test_a_target_out_of_reach_and_one_reached_at_once():
    assert smallest_reaching(lambda size, _rough: 0.79 - 1 / (size + 2), 100, 50_000, 0.8) is None
    assert smallest_reaching(lambda _size, _rough: 0.9, 100, 50_000, 0.8) == 1


def test_shares_that_differ_in_the_last_digit_are_drawn_alike():
    shares = np.array([0.25, 0.25, 0.3, 0.2])
    assert (steadied(shares) == steadied(np.nextafter(shares, [0, 1, 0, 1]))).all()
