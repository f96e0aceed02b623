import pytest

from ccplan.errors import InputError
from ccplan.plan.designs import Inputs
from ccplan.plan.designs.stratified import Stratum
from ccplan.plan.designs.trend import Level
from ccplan.plan.inputs.pasting import pasted

STRATA, LEVELS = Inputs.fields()["strata"], Inputs.fields()["levels"]
ROWS = (Stratum("A", 0.2, 0.1), Stratum("B", 0.3, 0.2), Stratum("C", 0.5, 0.3))


@pytest.mark.parametrize(
    "text",
    [
        "Young\t40%\t0.5%\r\nOld\t60%\t25%\r\n",
        "Age\tShare\tExposed\nYoung\t0,4\t0,005\n\nOld\t0,6\t0,25\t\n",
        '"Young"\t40\t0.5%\nOld \t60\t25',
    ],
)
def test_a_whole_table_replaces_the_rows(text):
    assert pasted(STRATA, ROWS, text) == (Stratum("Young", 0.4, 0.005), Stratum("Old", 0.6, 0.25))


def test_one_column_fills_from_its_cell_and_adds_rows():
    assert [row.p0 for row in pasted(STRATA, ROWS, "5\n6", 2, 2)] == [0.1, 0.2, 0.05, 0.06]


def test_numbers_without_names_go_to_the_columns_of_numbers():
    assert pasted(LEVELS, (), "0.7\t1\n0.3\t2,5") == (Level("", 0.7, 1), Level("", 0.3, 2.5))


def test_an_ambiguous_cell_is_kept_as_text_to_be_queried():
    assert pasted(STRATA, ROWS, "0.5\n25", 0, 2)[0].p0 == "0.5"


@pytest.mark.parametrize(
    "text, cause", [("", "nothing"), ("a\t1\t2\t3", "columns"), ("a\t1\t2\n" * 31, "30 rows")]
)
def test_what_does_not_fit_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        pasted(STRATA, ROWS, text)
