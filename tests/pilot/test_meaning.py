"""Tables that do not mean what they seem to, and tidy ones that do."""

import json
import re
import shlex

import numpy as np
import pytest
import statsmodels.formula.api as smf
from pandas import DataFrame
from pilot.samples import HEADER, analysed, recoded, saved, study

from ccplan.cli.main import main

ROWS = study()
FRAME = DataFrame(ROWS[1:], columns=HEADER)
USUAL = "--outcome status --exposure smoker"


def odds_ratio(formula="smoker", frame=FRAME, term="smoker"):
    return pytest.approx(np.exp(smf.logit(f"status ~ {formula}", frame).fit(disp=0).params[term]))


def rows_of(frame):
    return [list(frame.columns), *frame.values.tolist()]


@pytest.fixture
def ask(tmp_path, capsys):
    """Gives the result, or else the refusal."""

    def run(rows, flags=USUAL):
        status = main(["analyse", str(saved(tmp_path, rows)), *shlex.split(flags), "--json"])
        out, err = capsys.readouterr()
        return err if status else json.loads(out)

    return run


def first_reply(ask, rows, flags, mentions, stops):
    """The result of taking the first way out that is printed."""
    said = ask(rows, flags)
    assert isinstance(said, str) == stops
    (question,) = [one for one in ([said] if stops else said["cautions"]) if "[" in one]
    assert all(word in question for word in mentions)
    result = ask(rows, flags + " " + re.search(r"\[.*?: (--.*?)[;\]]", question)[1])
    assert not any("[" in one for one in result["cautions"])
    return result


@pytest.mark.parametrize(
    "name, stops", [("Freq", True), ("N people", True), ("effectif", True), ("patient count", True)]
)
def test_a_column_of_counts(ask, name, stops):
    counted = FRAME.groupby(["status", "smoker", "region"]).size().rename(name).reset_index()
    result = first_reply(ask, rows_of(counted), USUAL + " --adjust region", [name], stops)
    assert (result["odds_ratio"], result["cases"]) == (odds_ratio("smoker + region"), 60)


@pytest.mark.parametrize("count", ["", -1, 2.5, "few", 3e9])
def test_a_count_that_is_not_one_is_refused(ask, count):
    rows = [["status", "smoker", "n"], [1, 1, 5], [1, 0, count], [0, 1, 3], [0, 0, 9]]
    assert "“n”" in ask(rows, USUAL + " --count n")


@pytest.mark.parametrize("count", [40, "1,040", ""])
def test_counts_are_noticed_beside_labels_and_in_spite_of_odd_cells(ask, count):
    rows = [[1, "ill", 1, count], [1, "ill", 0, 20], [0, "well", 1, 15], [0, "well", 0, 45]]
    assert "count of people" in ask([["status", "label", "smoker", "n"], *rows])


def test_pairs_with_a_column_of_counts(ask):
    rows = [["case", "control", "n"], [1, 1, 10], [1, 0, 30], [0, 1, 5], [0, 0, 40]]
    result = first_reply(ask, rows, "--case-exposure case --control-exposure control", ["“n”"], True)
    assert (result["odds_ratio"], result["sets_used"]) == (pytest.approx(30 / 5), 85)


def test_totals_among_counts_are_not_people(ask):
    rows = [
        ["sex", "smoker", "a", "b"],
        ["f", 1, 40, 15],
        ["f", 0, 20, 45],
        ["m", 1, 4, 5],
        ["m", 0, 6, 5],
        ["All", 1, 44, 20],
        ["All", 0, 26, 50],
    ]
    result = first_reply(
        ask, rows, "--exposure smoker --case-count a --control-count b --strata sex", ["All"], True
    )
    assert (result["cases"], result["controls"]) == (70, 70)


@pytest.mark.parametrize(
    "names",
    [
        "fumador_caso fumador_control",
        "Fall_raucht Kontrolle_raucht",
        "case_smk control1_smk",
        "casesmk ctrlsmk",
    ],
)
def test_pairs_under_other_names(ask, names):
    rows = [names.split(), *[[1, 0], [0, 1], [1, 1], [0, 0]] * 9]
    assert "--case-exposure " + rows[0][0] in ask(rows, "--outcome {} --exposure {}".format(*rows[0]))


def test_a_code_for_no_set_is_queried(ask):
    rows = rows_of(FRAME.assign(set=FRAME.set.where(FRAME.set > 5, 999)))
    assert first_reply(ask, rows, USUAL + " --sets set", ["999"], False)["sets_used"] == 55
    assert ask(rows, USUAL + " --sets set --missing 9,999")["sets_used"] == 55


def test_a_row_for_each_group(ask):
    groups = FRAME.groupby(["smoker", "region"]).status.agg(ill="sum", well=lambda one: (1 - one).sum())
    flags = "--case-count ill --control-count well --exposure smoker --adjust region --missing 9"
    assert ask(rows_of(groups.reset_index()), flags)["odds_ratio"] == odds_ratio("smoker + region")


@pytest.mark.parametrize(
    "codes",
    [(777, 999), (997, 998, 999), (-1,), (-9, 888), (999.9,), (555,), (400, 400), (1000,), (200,), (0, 0)],
)
def test_missing_codes_among_amounts(ask, codes):
    frame = FRAME.astype({"age": float})
    frame.loc[: len(codes) - 1, "age"] = codes
    result = first_reply(ask, rows_of(frame), USUAL + " --adjust age", map(str, codes), False)
    assert result["odds_ratio"] == odds_ratio("smoker + age", FRAME[len(codes) :])


@pytest.mark.parametrize("values", [(0, 1, 9), (0, 1, 99), (0, 1, -1), (0, 1, 7), ("N", "Y", "F")])
def test_a_third_value_in_a_yes_or_no_exposure_stops(ask, values):
    rows = recoded(ROWS, "smoker", values.__getitem__)
    rows[1][2] = rows[2][2] = values[2]
    assert first_reply(ask, rows, USUAL, [str(values[2])], True)["odds_ratio"] == odds_ratio(frame=FRAME[2:])


@pytest.mark.parametrize("name", ["occupation", "q7"])
def test_numbered_categories(ask, name):
    frame = FRAME.assign(**{name: FRAME.age % 8 + 1})
    result = first_reply(ask, rows_of(frame), f"{USUAL} --adjust {name}", [name], False)
    assert result["odds_ratio"] == odds_ratio(f"smoker + C({name})", frame)


def test_spellings_of_a_sex_are_one(ask):
    spellings = np.array([["m", "male", "Male"], ["f", "Female", "woman"]])
    frame = FRAME.assign(sex=spellings[FRAME.age % 2, FRAME.age % 3])
    assert ask(rows_of(frame), USUAL + " --adjust sex")["odds_ratio"] == odds_ratio("smoker + I(age % 2)")


@pytest.mark.parametrize("slip", ["n", "norht", "nórth", "nort"])
def test_another_spelling_of_a_category(ask, slip):
    frame = FRAME.copy()
    frame.loc[frame.index[frame.region == "north"][:6], "region"] = slip
    result = first_reply(ask, rows_of(frame), USUAL + " --adjust region", [slip, "north"], False)
    assert result["odds_ratio"] == odds_ratio("smoker + region")


def test_set_numbers_that_restart(ask):
    frame = FRAME.assign(set=FRAME.set % 20, site=FRAME.index // 60)
    expected = ask(ROWS, USUAL + " --sets set")["odds_ratio"]
    assert first_reply(ask, rows_of(frame), USUAL + " --sets set", ["site"], True)[
        "odds_ratio"
    ] == pytest.approx(expected)
    assert ask(rows_of(frame), USUAL + " --sets site,set")["odds_ratio"] == pytest.approx(expected)
    assert "pooled" in " ".join(ask(rows_of(frame.drop(columns="site")), USUAL + " --sets set")["cautions"])
    assert ask(ROWS, USUAL + " --sets set --missing 9")["sets_used"] == 60


def test_a_row_for_each_pair(ask):
    rows = [["SmokeCase", "SmokeControl"], *[[1, 0]] * 12, *[[0, 1]] * 4, *[[1, 1], [0, 0]] * 7]
    said = ask(rows, "--outcome SmokeCase --exposure SmokeControl")
    assert "pair" in said
    result = ask(rows, re.search(r": (--case-exposure.*?);", said)[1])
    assert (result["odds_ratio"], result["sets_used"]) == (pytest.approx(12 / 4), 30)


@pytest.mark.parametrize("name", ["id", "PatientID", "Study no", "Nummer"])
def test_people_entered_twice(ask, name):
    rows = rows_of(FRAME.assign(**{name: FRAME.index + 100}))
    assert first_reply(ask, rows + rows[5:12], USUAL, [name], False)["odds_ratio"] == odds_ratio()


def test_rows_marked_as_deleted(ask):
    rows = rows_of(FRAME.assign(RECSTATUS=(FRAME.index > 9) * 1))
    result = first_reply(ask, rows, USUAL, ["RECSTATUS"], True)
    assert (result["odds_ratio"], result["rows_left_out"]) == (odds_ratio(frame=FRAME[10:]), 0)
    assert ask(rows, USUAL + " --accept recstatus")["odds_ratio"] == odds_ratio()


@pytest.mark.parametrize(
    "values",
    [
        ("Unchecked", "Checked"),
        ("(-)", "(+)"),
        ("2 - No", "1 - Yes"),
        ("No (0)", "Yes (1)"),
        ("F", "T"),
        ("-ve", "+ve"),
    ],
)
def test_other_ways_to_write_yes_and_no(ask, values):
    result = ask(recoded(ROWS, "smoker", values.__getitem__))
    assert (result["odds_ratio"], result["cautions"]) == (odds_ratio(), [])


@pytest.mark.parametrize("tick, stops", [("x", False), ("✓", False), ("1", True), ("yes", True)])
def test_a_tick_or_a_blank(ask, tick, stops):
    rows = recoded(ROWS, "smoker", ("", tick).__getitem__)
    assert first_reply(ask, rows, USUAL, ["blank"], stops)["odds_ratio"] == odds_ratio()


def test_a_control_with_no_ticks_is_not_lost_as_an_empty_row(ask):
    rows = [["status", "smoker"], *[["x", "x"], ["", ""], ["x", ""], ["", "x"]] * 9]
    assert "empty rows" in ask(rows)


def test_several_values_for_a_case(ask):
    frame = FRAME.assign(status=np.where(FRAME.status, np.array(["A", "B"])[FRAME.age % 2], "C"))
    result = ask(rows_of(frame), USUAL + " --case-value A --case-value b")
    assert (result["odds_ratio"], result["case_values"]) == (odds_ratio(), ["A", "b"])
    assert "no value “D”" in ask(rows_of(frame), USUAL + " --case-value A --case-value D")
    without = ask(rows_of(frame), USUAL + " --case-value A --leave-out status=B")
    assert without["odds_ratio"] == odds_ratio(frame=FRAME[frame.status != "B"])


def test_an_exposure_in_categories(ask):
    flags = "--outcome status --exposure region --adjust age"
    terms = {one["level"]: one["odds_ratio"] for one in ask(ROWS, flags + " --reference south")["terms"]}
    frame = FRAME.assign(east=(FRAME.region == "east") * 1, north=(FRAME.region == "north") * 1)
    assert all(terms[one] == odds_ratio("east + north + age", frame, one) for one in ("east", "north"))
    ordered = ask(ROWS, flags + " --order south,north,east")
    trend = smf.logit("status ~ I(north + 2 * east) + age", frame).fit(disp=0)
    assert ordered["trend_p"] == pytest.approx(trend.pvalues.iloc[1])
    assert ordered["odds_ratio"] == pytest.approx(terms["east"])
    assert ask(ROWS, "--outcome status --exposure region --reference south")["hosmer_lemeshow_p"] is None
    assert "--order" in ask(ROWS, flags + " --order south,north")


@pytest.mark.parametrize("seed", range(150))
def test_a_tidy_file_raises_no_question(tmp_path, seed):
    random = np.random.RandomState(seed)
    sets, size = random.choice([15, 40, 150]), random.randint(2, 5)
    rows = sets * size
    columns = {
        "age": random.normal(random.randint(30, 70), 11, rows).round().clip(1, 99).astype(int),
        "bmi": random.normal(27, 4, rows).round(1),
        "crp": random.lognormal(1, 1, rows).round(2),
        "income": random.lognormal(10, 0.6, rows).astype(int),
        "parity": random.poisson(1.5, rows),
        "cigarettes": random.binomial(1, 0.4, rows) * random.choice([5, 10, 20, 40], rows),
        "change": random.normal(0, 3, rows).round().astype(int),
        "weight": random.normal(75, 12, rows).round().astype(int),
        "sex": random.choice([["male", "female"], ["M", "F"], [1, 2]][seed % 3], rows),
        "region": random.choice(["north", "northeast", "south", "east", "west"], rows),
        "blood": random.choice(["A+", "A-", "B+", "AB+", "O+"], rows),
        "stage": random.choice(["I", "II", "III", "IV"], rows),
    }
    adjust = tuple(random.choice(list(columns), random.randint(4), replace=False).tolist())
    frame = DataFrame({name: columns[name] for name in columns if name in adjust or random.rand() < 0.4})
    frame["status"], frame["smoker"] = (np.arange(rows) % size == 0) * 1, random.permutation(rows) % 3 // 2
    if seed % 2:
        frame["id"], frame["pair_id"] = np.arange(rows) + 1, np.arange(rows) // size + 1
    result = analysed(tmp_path, rows_of(frame), adjust=adjust, sets="pair_id" if seed % 4 == 1 else None)
    assert [str(doubt) for doubt in result.doubts] == []
