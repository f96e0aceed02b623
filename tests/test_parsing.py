import pytest
from hypothesis import given
from hypothesis import strategies as st

from ccplan import formatting
from ccplan.errors import InputError
from ccplan.parsing import Ambiguous, Kind, parse, show


@pytest.mark.parametrize(
    "text, kind, value",
    [
        ("1,5", Kind.NUMBER, 1.5),
        (" 1.5 ", Kind.NUMBER, 1.5),
        ("1.125", Kind.NUMBER, 1.125),
        ("0,125", Kind.NUMBER, 0.125),
        ("3/2", Kind.NUMBER, 1.5),
        ("−0.1", Kind.NUMBER, -0.1),
        ("١٫٥", Kind.NUMBER, 1.5),
        ("１２", Kind.COUNT, 12),
        ("20%", Kind.SHARE, 0.2),
        ("20", Kind.SHARE, 0.2),
        ("0,2 %", Kind.SHARE, 0.002),
        ("1/4", Kind.SHARE, 0.25),
        ("1.1%", Kind.SHARE, 0.011),
        ("0", Kind.SHARE, 0),
        ("5e-8", Kind.LEVEL, 5e-8),
        ("0,05", Kind.LEVEL, 0.05),
        ("1", Kind.LEVEL, 0.01),
        ("1", Kind.HIGH_SHARE, 1),
        ("0.8", Kind.HIGH_SHARE, 0.8),
        ("90", Kind.HIGH_SHARE, 0.9),
        ("1\u00a0500", Kind.COUNT, 1500),
        ("1,000,000", Kind.COUNT, 1e6),
        ("1e3", Kind.COUNT, 1000),
    ],
)
def test_what_people_type(text, kind, value):
    assert parse(text, kind) == value


@pytest.mark.parametrize(
    "text, kind, readings",
    [
        ("0.2", Kind.SHARE, (0.2, 0.002)),
        ("1,500", Kind.NUMBER, (1.5, 1500)),
        ("1.125", Kind.AMOUNT, (1.125, 1125)),
        ("2.000", Kind.COUNT, (2, 2000)),
    ],
)
def test_ambiguous_text_is_queried_with_readings_that_are_not(text, kind, readings):
    with pytest.raises(Ambiguous) as query:
        parse(text, kind)
    assert tuple(parse(choice, kind) for choice in query.value.choices) == readings


def test_a_count_that_can_only_be_thousands_is_read_so():
    assert parse("1,500", Kind.COUNT) == parse("1.500", Kind.COUNT) == 1500


@pytest.mark.parametrize(
    "text, kind",
    [
        *(
            (text, Kind.NUMBER)
            for text in ("", "nan", "inf", "1e999", "1_0", "1.2.3", "2%", "1:2", "1/0", "10²", "9" * 99)
        ),
        ("2.5", Kind.COUNT),
        ("20", Kind.PROPORTION),
    ],
)
def test_what_is_refused(text, kind):
    with pytest.raises(InputError):
        parse(text, kind)


@given(
    st.floats(-1e6, 1e6), st.sampled_from([Kind.NUMBER, Kind.AMOUNT, Kind.SHARE, Kind.HIGH_SHARE, Kind.LEVEL])
)
def test_a_shown_value_reads_back_exactly(value, kind):
    assert parse(show(value, kind), kind) == value


def test_results_are_not_rounded_to_certainty_or_to_no_effect():
    assert [formatting.percent(share) for share in (0.99999, 0.0004, 0.805)] == [">99.9%", "0.04%", "80.5%"]
    assert [formatting.odds_ratio(ratio) for ratio in (1.0012, 0.004, 2)] == ["1.0012", "0.004", "2.00"]
