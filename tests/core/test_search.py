import math

import pytest
from scipy import optimize

from ccplan.core.search import crossing


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "rising",
    [
        lambda x: math.erf(x) - 0.8,
        lambda x: x**25 - 1e-9,
        lambda x: x - 1.5,
        lambda x: 1e-6 if x > 0.7 else -0.8,
    ],
)
def test_a_crossing_is_brents_root_on_the_side_that_holds(rising, sign):
    found = sign * crossing(lambda x: rising(sign * x), 0, sign * 3)
    assert rising(found) >= 0
    assert found == pytest.approx(optimize.brentq(rising, 0, 3, xtol=1e-13, maxiter=500), abs=2e-11)
