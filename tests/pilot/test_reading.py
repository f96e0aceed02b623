import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import statsmodels.formula.api as smf
from pandas import DataFrame
from pilot.samples import ADJUSTED, HEADER, analysed, as_text, as_xlsx, recoded, saved, study
from pytest import approx

from ccplan.errors import InputError
from ccplan.pilot import limits
from ccplan.pilot.choices import ReadOptions
from ccplan.pilot.column import ColumnKind, Notation
from ccplan.pilot.datafile import read_file
from ccplan.pilot.questions import Question

ROWS = study()
TEXT = as_text(ROWS)
COMMAS = recoded(ROWS, "bmi", lambda value: str(value).replace(".", ","))
SPANISH = recoded(ROWS, "smoker", ["no", "sí"].__getitem__)
SPELLINGS = iter(np.random.default_rng(0).integers(0, 4, len(ROWS)))

SAME_DATA = {
    "byte order mark": TEXT.encode("utf-8-sig"),
    "utf-16": as_text(ROWS, delimiter="\t").encode("utf-16"),
    "utf-16 unmarked": TEXT.encode("utf-16-be"),
    "cp1252": as_text(SPANISH).encode("cp1252"),
    "cp850": as_text(SPANISH).encode("cp850"),
    "cp1251": as_text(recoded(ROWS, "smoker", ["нет", "да"].__getitem__)).encode("cp1251"),
    "gbk": as_text(recoded(ROWS, "smoker", ["否", "是"].__getitem__)).encode("gbk"),
    "separate accents": as_text(SPANISH).replace("í", "i\u0301", 5),
    "decimal commas": as_text(COMMAS, delimiter=";"),
    "quoted decimal commas": COMMAS,
    "declared separator": "sep=;\n" + as_text(ROWS, delimiter=";"),
    "old line ends": as_text(ROWS, lineterminator="\r"),
    "title": "Pilot study, first wave\n\nExported:,today\n" + TEXT,
    "group names": "Who,,,Measures,,\n" + TEXT,
    "blank rows": TEXT.replace("\n", "\n\n ,,,,,\n", 9) + ",,,,,\n",
    "trailing separator": TEXT.replace("\n", ",\n"),
    "code fence": f"```csv\n{TEXT}```\n",
    "totals": TEXT + "Total,60,70,9000,4000,\n",
    "repeated header": [*ROWS[:50], HEADER, *ROWS[50:]],
    "unnamed index": [["", *HEADER], *([number, *row] for number, row in enumerate(ROWS[1:]))],
    "spaces and capitals": TEXT.upper().replace(",", " , "),
    "one region in capitals": TEXT.replace("north", " NORTH", 7),
    "case and control": recoded(ROWS, "status", ["Control", "case"].__getitem__),
    "mixed words": recoded(
        ROWS,
        "smoker",
        lambda yes: (("no", "N", "0", "False"), ("Yes.", "y", "1", "TRUE"))[yes][next(SPELLINGS)],
    ),
    "plus and minus": recoded(ROWS, "smoker", "-+".__getitem__),
    "exponents": recoded(ROWS, "status", "{:e}".format),
    "three decimals": recoded(ROWS, "bmi", "{:.3f}".format),
    "xlsx": as_xlsx(cover=[["About this file"]], data=[[], ["Title"], *([None, *row] for row in ROWS)]),
    "xlsx truth values": as_xlsx(data=recoded(ROWS, "smoker", bool)),
    "xlsx numbers as text": as_xlsx(data=[*COMMAS[:40], *ROWS[40:]]),
}


@pytest.fixture(scope="module")
def expected():
    fit = smf.logit("status ~ smoker + age + bmi + region", DataFrame(ROWS[1:], columns=HEADER)).fit(disp=0)
    return np.exp(fit.params[["smoker", "age", "bmi"]]).tolist()


@pytest.mark.parametrize("form", SAME_DATA)
def test_files_as_people_save_them(form, tmp_path, expected):
    result = analysed(tmp_path, SAME_DATA[form], **ADJUSTED)
    assert [term.adjusted.value for term in result.terms[:3]] == approx(expected)
    assert (result.rows_used, result.rows_left_out) == (180, 0)


@pytest.mark.parametrize("name", ["tiny.xls", "tiny.ods"])
def test_older_workbooks(name):
    """Made by LibreOffice from these very values."""
    data = read_file(Path(__file__).parent / "fixtures" / name)
    assert (data.names, data.source.header_row) == (("status", "fumó", "bmi"), 3)
    assert set(data.column("fumó").groups.labels) == {"no", "sí"}
    assert data.column("bmi").numbers() == approx([21.125, 30, np.nan, 25.5], nan_ok=True)


def test_reports_how_it_read_the_file(tmp_path):
    source = read_file(
        saved(tmp_path, ("Título\n" + as_text(SPANISH, delimiter=";")).encode("cp1252"))
    ).source
    assert (source.encoding.name, source.encoding.is_inferred) == ("cp1252", True)
    assert (source.separator, source.header_row, source.rows) == ("semicolon", 2, 180)


def test_columns_tell_their_kind_and_values(tmp_path):
    data = read_file(saved(tmp_path, "a,b,c,d,d\n1,x10,3,,1\n2,X2,4,NA,2\n1,x2,oops,,3\n2,y,5,,4\n"))
    assert data.names == ("a", "b", "c", "d (column 4)", "d (column 5)")
    kinds = [ColumnKind.BINARY, ColumnKind.TEXT, ColumnKind.NUMERIC, ColumnKind.EMPTY, ColumnKind.NUMERIC]
    assert [data.column(name).kind for name in data.names] == kinds
    assert set(data.column("B").groups.labels) == {"X2", "x10", "y"}
    with pytest.raises(Question, match="More than one column"):
        data.column("d")


def test_a_column_named_case_may_hold_the_word(tmp_path):
    data = read_file(saved(tmp_path, "case,exposed\ncase,exposed \ncontrol,exposed\ncase,unexposed\n"))
    assert data.source.rows == 3
    assert read_file(saved(tmp_path, "case,exposed\ncase,exposed\ncontrol,exposed\n")).source.rows == 2


def test_choice_of_sheet(tmp_path):
    path = saved(tmp_path, as_xlsx(codes=[["name", "meaning"], ["bmi", "body mass"]], people=ROWS))
    assert (read_file(path).source.sheet, read_file(path).source.sheets) == ("codes", ("codes", "people"))
    assert read_file(path, expected=["smoker"]).source.sheet == "people"
    assert read_file(path, ReadOptions(sheet="People")).source.rows == 180
    with pytest.raises(Question) as question:
        read_file(path, ReadOptions(sheet="other"))
    assert question.value.choices == ("codes", "people")


def test_header_row_can_be_given_or_absent(tmp_path):
    path = saved(tmp_path, ROWS[1:])
    with pytest.raises(InputError, match="No row of column names"):
        read_file(path)
    assert read_file(path, ReadOptions(header_row=0)).source.rows == 180
    assert read_file(path, ReadOptions(header_row=3)).source.rows == 177


def test_an_expected_name_settles_the_code_page(tmp_path):
    path = saved(tmp_path, "věk,b\n1,2\n".encode("cp1250"))
    assert "cp1250" in read_file(path).source.encoding.alternatives
    assert read_file(path, expected=["věk"]).names == ("věk", "b")
    assert read_file(path, ReadOptions(encoding="cp1250")).names == ("věk", "b")


def test_a_code_page_that_changes_the_categories_is_asked_about(tmp_path):
    rows = recoded(ROWS, "region", {"east": "Żuk", "north": "żuk", "south": "south"}.__getitem__)
    content = as_text(rows).encode("cp1250")
    with pytest.raises(Question) as question:
        analysed(tmp_path, content, adjust=("region",))
    assert (question.value.field, "cp1250" in question.value.choices) == ("encoding", True)
    assert len(analysed(tmp_path, content, ReadOptions(encoding="cp1250"), adjust=("region",)).terms) == 2


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1.234", "12.5"], [1.234, 12.5]),
        (["1,234", "0,125"], [1.234, 0.125]),
        (["1.234,5", "7"], [1234.5, 7]),
        (["1,234.5", "1,234,567"], [1234.5, 1234567]),
        (["1\u00a0234,5", "−２"], [1234.5, -2]),
        (["12,5", "13.5"], [12.5, 13.5]),
        (["1.234,5", "1.640"], [1234.5, 1640]),
    ],
)
def test_numbers_with_one_reading(tmp_path, cells, values):
    data = read_file(saved(tmp_path, "id;x\n" + "".join(f"p;{cell}\n" for cell in cells)))
    assert data.column("x").numbers().tolist() == values


@pytest.mark.parametrize(
    ("cell", "other"), [("1.234", "7"), ("1,234", "7"), ("1.234", "7,5"), ("1,234", "7.5")]
)
def test_decimal_or_thousands_is_asked(tmp_path, cell, other):
    data = read_file(saved(tmp_path, f"id;x\np;{other}\nq;{cell}\n"))
    with pytest.raises(Question, match=f"Row 3 has “{cell}”") as question:
        data.column("x").numbers()
    readings = {mark: data.column("x", Notation(mark)).numbers()[1] for mark in question.value.choices}
    assert readings == ({"point": 1.234, "comma": 1234} if "." in cell else {"point": 1234, "comma": 1.234})


def test_another_column_can_show_the_decimal_mark(tmp_path):
    assert read_file(saved(tmp_path, "a;b\n1,5;1,234\n2;3\n")).column("b").numbers().tolist() == [1.234, 3]


@pytest.mark.parametrize("word", ["about 40", "inf", "1_0", "10²", "<5", "#12", "1e999"])
def test_a_stray_word_is_reported_with_its_row(tmp_path, word):
    rows = [["A title"], [], *study()]
    rows[11][3] = word
    with pytest.raises(InputError) as refusal:
        analysed(tmp_path, rows, **ADJUSTED)
    assert f"Row 12 has “{word}” in the numeric column “age”" in refusal.value.message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no data"),
        ("a,b\n", "no rows"),
        ("a\n1\n", "only one column"),
        ("a,b\n1,2\n1,2,5\n3,4\n", "Row 3 has more cells"),
        ('a,b\n1,"2\n3,4\n', "Row 2 has a quotation mark"),
        ("a,b\n1,sí\n".encode() + "2,sí\n".encode("cp1252"), "mixes UTF-8 with another encoding at line 3"),
        (bytes(range(256)) * 9, "not a data file"),
        (as_xlsx(data=ROWS)[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(900), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_file(saved(tmp_path, content))


@pytest.mark.parametrize("field", ["encoding", "separator", "sheet"])
@pytest.mark.parametrize("value", ["nonsense", "hex"])
def test_bad_options_name_their_field(tmp_path, field, value):
    with pytest.raises(InputError) as refusal:
        read_file(saved(tmp_path, ROWS), ReadOptions(**{field: value}))
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("limit", "value"), [("FILE_BYTES", 99), ("ROWS", 99), ("COLUMNS", 5), ("CELLS", 999)]
)
def test_limits(tmp_path, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=r"(more|larger) than"):
        read_file(saved(tmp_path, ROWS))


def test_a_workbook_is_measured_before_it_is_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    stream = io.BytesIO(as_xlsx(data=ROWS))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(200_000))
    with pytest.raises(InputError, match="unpacks to more"):
        read_file(saved(tmp_path, stream.getvalue()))


def test_a_stray_cell_in_the_far_corner_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="stray cells"):
        read_file(tmp_path / "far.xlsx")


def test_total_as_a_value_is_not_a_row_of_totals(tmp_path):
    assert read_file(saved(tmp_path, "resection,age\ntotal,50\npartial,61\ntotal,47\n")).source.rows == 3


def test_another_column_is_no_guide_where_thousands_look_likely(tmp_path):
    with pytest.raises(Question, match="decimal or thousands"):
        read_file(saved(tmp_path, "a;b\n1.5;1.234\n2;850\n")).column("b").numbers()


@pytest.mark.parametrize(
    ("cell", "read"), [('5" nail', '5" nail'), ('"Big" Joe', "Big Joe"), ('"a, b" ', "a, b")]
)
def test_a_stray_quotation_mark_that_swallows_nothing_is_read(tmp_path, cell, read):
    data = read_file(saved(tmp_path, f'a,note,b\n1,{cell},7\n0,"two\nlines",8\n1,{cell},9\n'))
    assert set(data.column("note").groups.labels) == {read, "two lines"}
    assert data.column("b").numbers().tolist() == [7, 8, 9]


@pytest.mark.parametrize("rows", ['1,"open,7\n0,5" nail,8\n', '1,"open,5" nail\n', '1,"a" b,"open\n0,x,8\n'])
def test_a_stray_quotation_mark_that_swallows_a_row_or_a_cell_is_refused(tmp_path, rows):
    with pytest.raises(InputError, match="Row 2 has a quotation mark"):
        read_file(saved(tmp_path, "a,note,b\n" + rows))


@pytest.mark.parametrize(
    ("encoding", "cells"),
    [
        ("cp1250", "płeć mężczyzna kobieta"),
        ("cp1250", "miasto Poznań Kraków Wrocław"),
        ("cp1250", "wartość niska wysoka"),
        ("cp1255", "מין זכר נקבה"),
        ("cp1255", "smoker כן לא"),
        ("cp1255", "city ירושלים חיפה"),
        ("cp1252", "células/mm³ ¿fumó? año kg/m²"),
        ("cp1251", "пол мужской женский"),
        ("cp1251", "город москва самара тверь"),
    ],
)
def test_the_code_page_is_told_from_the_spelling(tmp_path, encoding, cells):
    content = "".join(f"{cell},{number or 'n'}\n" for number, cell in enumerate(cells.split()))
    assert read_file(saved(tmp_path, content.encode(encoding))).source.encoding.name == encoding
