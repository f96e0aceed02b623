import doctest
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ccplan
from ccplan import api


def test_the_examples_in_the_docstrings():
    outcome = doctest.testmod(api)
    assert outcome.attempted == 5 and not outcome.failed


def test_the_api_loads_no_qt():
    code = "import ccplan, sys; ccplan.sample_size(p0=.2, odds_ratio=2); sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_numpy_values_are_taken():
    assert ccplan.sample_size(p0=np.float64(0.2), odds_ratio=np.int64(2)).cases == 172


def test_a_misspelt_option_is_an_error():
    with pytest.raises(TypeError, match="powr"):
        ccplan.sample_size(p0=0.2, odds_ratio=2, powr=0.9)


extreme_share = st.sampled_from([1e-9, 1e-4, 0.3, 0.5, 0.9999, 1 - 1e-9])
extreme_ratio = st.sampled_from([1e-6, 0.01, 0.999, 1, 1.5, 400, 1e6])


@settings(max_examples=250)
@given(st.data())
def test_any_extreme_input_gets_a_sound_answer_or_a_refusal(data):
    def draw(*values):
        return data.draw(st.sampled_from(values))

    design, solve = draw("unmatched", "matched", "stratified", "trend", "continuous"), draw(*api.__all__[2:6])
    p0, odds_ratio = data.draw(extreme_share), data.draw(extreme_ratio)
    options = {
        "unmatched": {"p0": p0, "method": draw("unpooled", "kelsey", "fleiss", "fleiss-cc")},
        "matched": {"p0": p0, "phi": draw(-0.3, 0, 0.999999)},
        "stratified": {"p0": [p0, 0.5], "share": [0.999, 0.001]},
        "trend": {"p0": [p0 / 2, p0 / 2, 1 - p0]},
        "continuous": {},
    }[design] | {"alpha": draw(1e-20, 0.05, 0.49), "sides": draw(1, 2), "r2": draw(0, 0.999)}
    options["analysis"] = draw("score", "score", "wald", "lr")
    options.setdefault("method", "formula")
    if design == "matched" and options["phi"] >= 0:
        options |= {"set_model": draw("dupont", "shared"), "unreplaced": True, "control_loss": draw(0, 0.99)}
    if solve != "detectable_odds_ratios":
        options["odds_ratio"] = [1, draw(0.1, 1), odds_ratio] if design == "trend" else odds_ratio
    if solve != "power":
        options["power"] = draw(0.06, 0.8, 0.999999)
    if solve == "sample_size":
        options["ratio"] = draw(0.001, 1, 1000)
    else:
        options["cases"] = draw(1, 2, 10_000)
    if solve in ("power", "detectable_odds_ratios"):
        options["controls"] = draw(1, 2, 10_000)
    try:
        result = getattr(ccplan, solve)(design=design, **options)
    except ccplan.InputError as refusal:
        assert refusal.field
    else:
        assert result.cases >= 1 and result.controls >= 1
        assert all(
            0 <= chance <= 1 for chance in (result.power, result.true_power or 0, result.true_alpha or 0)
        )
        assert 0 <= result.expected_ci_low <= result.expected_ci_high < float("inf")
