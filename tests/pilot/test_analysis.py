import numpy as np
import pytest
import statsmodels.formula.api as smf
from pandas import DataFrame, crosstab
from pilot.samples import ADJUSTED, HEADER, analysed, recoded, saved, study
from pytest import approx
from statsmodels.discrete.conditional_models import ConditionalLogit
from statsmodels.stats.contingency_tables import StratifiedTable

from ccplan.core.analysis.model import Failure, Obstacle
from ccplan.core.work import Cancelled, watched_by
from ccplan.errors import InputError
from ccplan.pilot.analysis import analyse
from ccplan.pilot.choices import Choices
from ccplan.pilot.datafile import read_file
from ccplan.pilot.people import Gap
from ccplan.pilot.questions import Question
from ccplan.pilot.results import Method

ROWS = study()
FRAME = DataFrame(ROWS[1:], columns=HEADER)
CONTROLS = FRAME[FRAME.status == 0]


def odds_ratios(formula, frame=FRAME):
    return np.exp(smf.logit(f"status ~ {formula}", frame).fit(disp=0).params)


def conditional(*columns, frame=FRAME):
    model = ConditionalLogit(frame.status, frame[list(columns)], groups=frame["set"])
    return np.exp(np.asarray(model.fit(method="newton", disp=0).params))


def test_crude_and_adjusted_side_by_side(tmp_path):
    result = analysed(tmp_path, ROWS, **ADJUSTED)
    names = ["smoker", "age", "bmi", "region[T.north]", "region[T.south]"]
    assert [term.adjusted.value for term in result.terms] == approx(
        odds_ratios("smoker + age + bmi + region")[names].tolist()
    )
    assert [term.crude.value for term in result.terms] == approx(
        [odds_ratios(name.split("[")[0])[name] for name in names]
    )
    assert result.summary.p0 == approx(CONTROLS.smoker.mean())
    assert result.summary.r2 == approx(smf.ols("smoker ~ age + bmi + region", FRAME).fit().rsquared)


def test_strata(tmp_path):
    result = analysed(tmp_path, ROWS, strata="region")
    tables = [crosstab(part.smoker, part.status).to_numpy() for _name, part in FRAME.groupby("region")]
    assert (result.method, result.estimate.value) == (
        Method.MANTEL_HAENSZEL,
        approx(StratifiedTable(tables).oddsratio_pooled),
    )
    strata = result.summary.strata
    assert {one.name: one.p0 for one in strata} == approx(CONTROLS.groupby("region").smoker.mean().to_dict())
    shares = FRAME[FRAME.status == 1].region.value_counts(normalize=True).to_dict()
    assert {one.name: one.share_of_cases for one in strata} == approx(shares)


def test_strata_with_confounders_enter_the_regression(tmp_path):
    result = analysed(tmp_path, ROWS, strata="region", adjust=("age",))
    assert result.estimate.value == approx(odds_ratios("smoker + age + region")["smoker"])
    full, base = (smf.ols(f"smoker ~ {terms}", FRAME).fit().ssr for terms in ("region + age", "region"))
    assert result.summary.r2 == approx(1 - full / base)


def test_an_amount_is_given_per_unit_and_per_sd_among_controls(tmp_path):
    result = analysed(tmp_path, ROWS, exposure="bmi", adjust=("age",))
    per_unit, sd = odds_ratios("bmi + age")["bmi"], CONTROLS.bmi.std()
    assert result.estimate.value == approx(per_unit)
    assert (result.summary.odds_ratio, result.summary.sd, result.summary.p0) == (
        approx(per_unit**sd),
        approx(sd),
        None,
    )


def test_matched_sets(tmp_path):
    result = analysed(tmp_path, ROWS, sets="set", adjust=("age",))
    assert result.estimate.value == approx(conditional("smoker", "age")[0], rel=1e-5)
    assert result.matching.unadjusted.value == approx(conditional("smoker")[0], rel=1e-5)
    pairs = FRAME[FRAME.status == 1].merge(CONTROLS, on="set")
    assert (result.summary.phi, result.summary.controls_per_case) == approx(
        (pairs.smoker_x.corr(pairs.smoker_y), 2)
    )


def test_a_matched_amount_is_planned_on_the_spread_within_sets(tmp_path):
    summary = analysed(tmp_path, ROWS, exposure="bmi", sets="set").summary
    sd = smf.ols("bmi ~ C(set) + status", FRAME).fit().scale ** 0.5
    assert (summary.sd, summary.odds_ratio) == approx((sd, conditional("bmi")[0] ** sd), rel=1e-5)


def test_pairs_also_get_mcnemar(tmp_path):
    result = analysed(tmp_path, [row for at, row in enumerate(ROWS) if at % 3 or not at], sets="set")
    wald = result.matching.pairs.wald
    assert (result.estimate.value, result.estimate.low) == approx((wald.value, wald.low))


def test_sets_without_a_case_and_matching_variables_are_set_aside_in_view(tmp_path):
    rows = [[*row, "year" if row is ROWS[0] else row[0] * 0.1] for row in [ROWS[0], *ROWS[2:]]]
    result = analysed(tmp_path, rows, sets="set", adjust=("year",))
    matching = result.matching
    assert (matching.sets, matching.sets_left_out, matching.rows_left_out, matching.matched_on) == (
        59,
        1,
        2,
        ("year",),
    )
    assert result.estimate.value == approx(conditional("smoker", frame=FRAME[3:])[0], rel=1e-5)


def test_long_set_numbers_are_not_merged(tmp_path):
    assert (
        analysed(tmp_path, recoded(ROWS, "set", lambda number: 10**18 + number), sets="set").matching.sets
        == 60
    )


def test_the_summary_holds_no_identifier(tmp_path):
    rows = recoded(ROWS, "set", "family-{}".format)
    for choices in ({"sets": "set"}, {"strata": "set"}):
        assert "family" not in repr(analysed(tmp_path, rows, **choices).summary)


@pytest.mark.parametrize("values", [("2", "1"), ("well", "ill")])
def test_unknown_coding_is_asked_about(tmp_path, values):
    rows = recoded(ROWS, "status", values.__getitem__)
    with pytest.raises(Question) as question:
        analysed(tmp_path, rows)
    assert (question.value.field, set(question.value.choices)) == ("case_value", set(values))
    result = analysed(tmp_path, rows, case_value=values[1].upper())
    assert (result.outcome.positive, result.estimate.value) == (
        (values[1],),
        approx(odds_ratios("smoker")["smoker"]),
    )


def test_known_coding_can_be_reversed(tmp_path):
    result = analysed(tmp_path, ROWS, exposed_value="0")
    assert (result.exposure.positive, result.estimate.value) == (
        ("0",),
        approx(1 / odds_ratios("smoker")["smoker"]),
    )


def test_missing_values_are_counted(tmp_path):
    rows = study()
    rows[1][3], rows[2][3], rows[2][1], rows[3][4], rows[4][3] = "", "NA", "", "", 999
    result = analysed(tmp_path, rows, adjust=("age",), missing_in=(("Age", "999"),))
    assert (result.rows_used, result.rows_left_out) == (177, 3)
    assert result.gaps == (Gap("status", 1, (3,)), Gap("age", 3, (2, 3, 5)))
    assert result.estimate.value == approx(odds_ratios("smoker + age", FRAME.drop([0, 1, 3]))["smoker"])


def test_numbers_can_be_categories(tmp_path):
    rows = recoded(ROWS, "region", {"east": 1, "north": 3, "south": 2}.__getitem__)
    result = analysed(tmp_path, rows, adjust=("region",), categories=("region",))
    assert result.estimate.value == approx(odds_ratios("smoker + region")["smoker"])


def test_separation_leaves_the_crude_figure_and_no_odds_ratio_for_the_plan(tmp_path):
    rows = study()
    rows[1][5] = "nroth"
    result = analysed(tmp_path, rows, **ADJUSTED)
    assert result.failure == Failure(Obstacle.QUASI_SEPARATION, ("region",))
    assert result.one_sided_levels == (("region", "nroth"),)
    assert (result.estimate, result.summary.odds_ratio) == (None, None)
    assert result.crude.value == approx(odds_ratios("smoker")["smoker"])


@pytest.mark.parametrize(
    ("choices", "field", "cause"),
    [
        ({"outcome": "nope"}, "outcome", "No column is named"),
        ({"outcome": "age"}, "outcome", "must hold two values"),
        ({"exposure": "region"}, "exposure", "compare them as categories"),
        ({"adjust": ("Smoker",)}, "adjust", "chosen twice"),
        ({"adjust": ("set",), "categories": ("set",)}, "adjust", "60 categories"),
        ({"categories": ("age",)}, "categories", "adjusted for"),
        ({"strata": "region", "sets": "set"}, "sets", "not both"),
        ({"case_value": "7"}, "case_value", "has no value"),
        ({"exposure": "age", "exposed_value": "40"}, "exposed_value", "holds amounts"),
        ({"cohort": True, "sets": "set"}, "cohort", "as a cohort"),
        ({"missing_in": (("nope", "9"),)}, "missing", "No column is named"),
    ],
)
def test_refusals(tmp_path, choices, field, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        analysed(tmp_path, ROWS, **choices)
    assert refusal.value.field == field


def test_progress_is_reported_and_cancelling_leaves_the_data_usable(tmp_path):
    data, choices = read_file(saved(tmp_path, ROWS)), Choices("status", "smoker", **ADJUSTED)

    def cancel(fraction):
        if fraction > 0.2:
            raise Cancelled

    with watched_by(cancel), pytest.raises(Cancelled):
        analyse(data, choices)
    fractions = []
    with watched_by(fractions.append):
        result = analyse(data, choices)
    assert 0 <= min(fractions) < 0.9 < max(fractions) <= 1
    assert result.estimate.value == approx(odds_ratios("smoker + age + bmi + region")["smoker"])


def test_a_column_named_control_is_asked_about(tmp_path):
    with pytest.raises(Question, match="means a case"):
        analysed(tmp_path, [["set", "Control", *HEADER[2:]], *ROWS[1:]], outcome="control")


def with_diet(*answers):
    """The rows with a further column, which takes these answers in turn."""
    return [[*HEADER, "diet"], *([*row, answers[at % len(answers)]] for at, row in enumerate(ROWS[1:]))]


def test_spellings_of_yes_and_no_are_merged_beside_a_third_answer(tmp_path):
    tidy = DataFrame(with_diet(*"yynnfyn")[1:], columns=[*HEADER, "diet"])
    found = analysed(tmp_path, with_diet("Yes", "Y", "No", "N", "former", "yes", "n"), adjust=("diet",))
    assert len(found.terms) == 3
    assert found.estimate.value == approx(odds_ratios("smoker + diet", tidy)["smoker"])


def test_unknown_in_a_yes_or_no_confounder_is_queried(tmp_path):
    rows = with_diet("Yes", "Y", "No", "N", "Don’t know")
    with pytest.raises(InputError, match="Row 6 has “Don’t know”"):
        analysed(tmp_path, rows, adjust=("diet",))
    assert len(analysed(tmp_path, rows, adjust=("diet",), categories=("diet",)).terms) == 3


def test_an_adjusted_cohort_still_offers_its_non_cases_exposure(tmp_path):
    summary = analysed(tmp_path, ROWS, adjust=("age",), cohort=True).summary
    assert summary.p0 is None and summary.non_cases_exposed == approx(CONTROLS.smoker.mean())
