import json
import math

import numpy as np
import pytest
from pilot.samples import ADJUSTED, analysed, study
from pytest import approx

from ccplan.core.analysis.counts import Counts, PairCounts
from ccplan.core.analysis.pairs import analyse_pairs
from ccplan.core.analysis.published import analyse_published
from ccplan.core.analysis.strata import Stratum, analyse_strata
from ccplan.core.analysis.two_by_two import analyse_table
from ccplan.errors import InputError
from ccplan.report.formats.plain import as_text
from ccplan.report.pilot.evidence import describe
from ccplan.report.pilot.record import as_record

OTHERS = {"adjust": ("age", "region")}


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [
        ((120, 30, 55, 150), "risk factor"),
        ((15, 110, 40, 90), "protective"),
        ((20, 18, 30, 32), "inconclusive"),
    ],
)
def test_plain_reading(cells, verdict):
    table = analyse_table(Counts(*cells))
    published = analyse_published(table.woolf.value, table.woolf.low, table.woolf.high)
    reading = describe(table).reading
    assert all(words in reading for words in (verdict, "does not prove a cause", "odds, not risks"))
    assert describe(published).reading == reading


def test_the_risk_ratio_comes_with_its_reason():
    counts = Counts(15, 110, 40, 90)
    plain, cohort = (as_text(describe(analyse_table(counts, cohort)).blocks) for cohort in (False, True))
    assert "No risk ratio is given" in plain
    assert "0.39" not in plain
    assert "0.39" in cohort


def test_woolf_and_exact_intervals_that_disagree_are_called_borderline():
    assert "borderline" in describe(analyse_table(Counts(6, 2, 2, 7))).cautions[0]


def test_a_file_shows_its_coding_gaps_and_origin(tmp_path):
    rows = study()
    rows[1][3] = ""
    result = analysed(tmp_path, rows, **ADJUSTED)
    description = describe(result)
    assert "In the column “status”, cases have “1” and controls “0”." in description.people
    assert "1 row was left out for a missing value: “age” in row 2." in description.cautions
    assert "(pilot.csv; 59 cases and 120 controls)" in description.origin
    assert str(tmp_path) not in description.origin
    crude, adjusted = description.forest[:2]
    assert (crude.odds_ratio, adjusted.odds_ratio) == approx((result.crude.value, result.estimate.value))
    assert [row for row in description.forest if row.is_main] == [adjusted]


def test_collinearity_is_named_in_words(tmp_path):
    rows = [[*row, "months" if at == 0 else 12 * row[3]] for at, row in enumerate(study())]
    description = describe(analysed(tmp_path, rows, adjust=("age", "months")))
    assert description.reading.startswith("Collinearity: one of the columns “age” and “months”")
    assert not any(row.is_main for row in description.forest)


def check_complete(make):
    """Tiny studies reach every degenerate branch: each is refused, or described without a hole."""
    try:
        evidence = make()
    except InputError:
        return 0
    description, record = describe(evidence), as_record(evidence)
    json.dumps(record, allow_nan=False)
    assert "{" not in as_text(description.blocks) + description.origin
    assert all(0 < row.low <= row.odds_ratio <= row.high < math.inf for row in description.forest)
    for key in ("odds_ratio", "ci_low", "p", "hosmer_lemeshow_chi2"):
        assert record.get(key, 0) is not None or record["not_available"][key]
    return 1


def test_tiny_tables_are_described_completely():
    described = 0
    for cells in np.random.default_rng(0).integers(0, 3, (60, 8)):
        strata = [Stratum("a", Counts(*cells[:4])), Stratum("b", Counts(*cells[4:]))]
        described += check_complete(lambda strata=strata: analyse_table(strata[0].counts, cohort=True))
        described += check_complete(lambda strata=strata: analyse_strata(strata))
        described += check_complete(lambda cells=cells: analyse_pairs(PairCounts(*cells[:4])))
    assert described > 100


@pytest.mark.parametrize("exposure", ["smoker", "bmi"])
@pytest.mark.parametrize(
    "choices",
    [{}, OTHERS, {"strata": "region"}, {"sets": "set"}, {"sets": "set", **OTHERS}, {"sets": "region"}],
    ids=str,
)
def test_tiny_files_are_described_completely(tmp_path, exposure, choices):
    assert sum(
        check_complete(
            lambda seed=seed: analysed(tmp_path, study(1 + seed % 6, seed), exposure=exposure, **choices)
        )
        for seed in range(12)
    )
