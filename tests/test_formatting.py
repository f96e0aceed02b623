import pytest
from hypothesis import given
from hypothesis import strategies as st

from ccplan import formatting


@pytest.mark.parametrize(
    "value, shown",
    [
        (1.7649, "1.77"),
        (1.76, "1.76"),
        (0.4567, "0.45"),
        (1.0341, "1.035"),
        (0.0348, "0.034"),
        (1234.2, "1,235"),
    ],
)
def test_a_detectable_odds_ratio_is_rounded_away_from_one(value, shown):
    assert formatting.detectable(value) == shown


@given(st.floats(1e-6, 0.9999) | st.floats(1.0001, 1e6))
def test_a_detectable_odds_ratio_is_never_shown_nearer_to_one_nor_far_off(value):
    shown = float(formatting.detectable(value).replace(",", ""))
    assert abs(shown - 1) >= abs(value - 1) - 1e-8 * value and shown == pytest.approx(value, rel=0.1)
