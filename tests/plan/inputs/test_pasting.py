import pytest

from ccplan.errors import InputError
from ccplan.plan.designs import Inputs
from ccplan.plan.designs.factors import Factor
from ccplan.plan.designs.stratified import Stratum
from ccplan.plan.designs.trend import Level
from ccplan.plan.inputs.pasting import pasted

STRATA, LEVELS = Inputs.fields()["strata"], Inputs.fields()["levels"]
FACTORS = Inputs.fields()["factors"]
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


@pytest.mark.parametrize(
    "text",
    [
        "Risk factor\tOdds ratio\tExposed controls\tSource\nHIV\t3.5\t4\tA survey",
        "Exposure or factor\taOR\tPrevalence\tRef.\nHIV\t3.5\t4\tA survey",
        "Fuente de la OR\tFactor\tRazón de momios\t% controles\nA survey\tHIV\t3,5\t4",
        "Control variable\tp0\tor\tWhere from\nHIV\t4\t3.5\tA survey",
        "Exposure source\tPrevalence in non-cases\tOR\tSource\nHIV\t4\t3.5\tA survey",
        "Risk factor\tO.R.\t%\tSource\nHIV\t3.5\t4\tA survey",
        "Factor\tRazón de posibilidades\tPrevalencia (%)\tFuente\nHIV\t3.5\t4\tA survey",
        "HIV\t4\t3.5\tA survey",
    ],
)
def test_a_column_goes_where_its_heading_says(text):
    assert pasted(FACTORS, (), text) == (Factor("HIV", 0.04, 3.5, "A survey"),)


def test_the_headings_of_strata_and_levels_are_followed_too():
    assert pasted(STRATA, ROWS, "Age\tExposed controls\tShare of cases\nOld\t25\t100") == (
        Stratum("Old", 1, 0.25),
    )
    assert pasted(LEVELS, (), "OR\tShare of controls\n1\t70\n2\t30") == (Level("", 0.7, 1), Level("", 0.3, 2))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Factor\tExposed controls\tExposed cases\tOdds ratio\nHIV\t4\t12.7\t3.5", "“Exposed cases”"),
        ("Factor\tCrude OR\tAdjusted OR\nHIV\t4\t3.5", "“Adjusted OR”"),
        ("Factor\tA\tB\tOR\nHIV\t4\t12.7\t3.5", "too many columns"),
        ("HIV\t4\t12.7\t3.5\nSmoking\t20\t31\t1.8", "too many columns"),
    ],
)
def test_a_column_with_no_place_is_refused_and_not_read_as_another(text, cause):
    with pytest.raises(InputError, match=cause):
        pasted(FACTORS, (), text)


@pytest.mark.parametrize("heading", ["Share of controls", "Share of cases and controls", "Cases", "Controls"])
def test_a_stratums_share_is_not_taken_for_its_exposure(heading):
    assert pasted(STRATA, ROWS, f"Stratum\t{heading}\tPrevalence\nA\t100\t15") == (Stratum("A", 1, 0.15),)


@pytest.mark.parametrize(("heading", "name"), [("Water source", "Well"), ("Exposure level", "2")])
def test_the_only_column_that_can_hold_the_names_does(heading, name):
    assert pasted(LEVELS, (), f"{heading}\tControls\tOR\n{name}\t30\t1.5") == (Level(name, 0.3, 1.5),)
