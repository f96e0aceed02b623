import pytest

from ccplan.errors import InputError
from ccplan.pilot.pasted import parse_counts, parse_pair_counts, parse_strata


@pytest.mark.parametrize(
    ("text", "is_arranged"),
    [
        ("120\t30\r\n55\t150\r\n", False),
        ("120 30 55 150", False),
        ("120\t30\t150\n55\t150\t205\n175\t180\t355", False),
        ("\tCases\tControls\nExposed\t120\t30\nUnexposed\t55\t150", True),
        ("Smoking\tControls\tCases\tTotal\nNo\t150\t55\t205\nYes\t30\t120\t150\nTotal\t180\t175\t355", True),
        ("\tExposed\tNot exposed\nCases\t120\t55\nControls\t30\t150", True),
        ("Cases Controls\nNon-smokers 55 150\nSmokers 120 30", True),
        (
            "\tCases (n = 175)\tControls (n = 180)\n\tn\t%\tn\t%\nYes\t120\t69%\t30 (16.7)\nNo\t55\t31%\t150",
            True,
        ),
        ("| | Cases | Controls |\n|---|---|---|\n| yes | 120 | 30 |\n| no | 55 | 150 |", True),
        ("Cancer No cancer\nYes 120 30\nNo 55 150", False),
        ("\tCases\tControls\nF\t120\t30\nM\t55\t150", False),
        ("\tYes\tNo\nYes\t120\t30\nNo\t55\t150", False),
    ],
)
def test_one_table_in_many_layouts(text, is_arranged):
    pasted = parse_counts(text)
    assert (pasted.cells, pasted.is_arranged) == ((120, 30, 55, 150), is_arranged)


def test_thousands():
    assert parse_counts("1,234\t1.234\n12 345\t7.0").cells == (1234, 1234, 12345, 7)


def test_pairs_with_the_controls_in_rows():
    text = "\tCase exposed\tCase unexposed\nControl unexposed\t30\t40\nControl exposed\t10\t5"
    assert parse_pair_counts(text).cells == (10, 30, 5, 40)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "two rows"),
        ("1\t2\n3", "two rows"),
        ("1\t2.5\n3\t4", "not a count"),
        ("1\t-2\n3\t4", "not a count"),
        ("1\t2.000\n3\t4", "not a count"),
        ("1\t2\t4\n3\t4\t7", "not the total"),
        ("\tCases\tTotal\nYes\t15\t125\nNo\t40\t130", "in place of one group"),
        ("1\t" * 9000, "too much"),
    ],
    ids=range(8),
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_counts(text)


@pytest.mark.parametrize(
    "text, names",
    [
        ("Age\ta\tb\tc\td\n<40\t1\t2\t3\t4\n40+\t5\t6\t7\t8\nTotal\t6\t8\t10\t12\n", ["<40", "40+"]),
        ("1\t1\t2\t3\t4\n2\t5\t6\t7\t8", ["1", "2"]),
        ("1 2 3 4\n5 6 7 8", ["", ""]),
    ],
)
def test_strata_are_pasted_a_line_each(text, names):
    found = [(name, counts.cells) for name, counts in parse_strata(text)]
    assert found == list(zip(names, [(1, 2, 3, 4), (5, 6, 7, 8)], strict=True))


@pytest.mark.parametrize(
    "text",
    ["", "1\t2\n3\t4", "1\t2\t3\t4\t10\n5\t6\t7\t8\t26", "a\t1\t2\t3\t4\nb\t1\t\t3\t4", "a\t1\t2\t3\t4.5"],
)
def test_strata_of_another_shape_are_refused(text):
    with pytest.raises(InputError, match=r"four counts|not a count"):
        parse_strata(text)
