import gzip
import io
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pyreadstat
import pytest
from pandas import DataFrame
from pilot.samples import HEADER, analysed, as_text, as_xlsx, saved, study
from proof import labelled
from pytest import approx
from standalone.contents import UNUSED_MODULES

from ccplan.errors import InputError
from ccplan.pilot import limits, readstat
from ccplan.pilot.analysis import analyse
from ccplan.pilot.choices import Choices, ReadOptions
from ccplan.pilot.datafile import read_file
from ccplan.report.pilot.file_notes import source_notes

FIXTURES = Path(__file__).parent / "fixtures"
ROWS = study()
PEOPLE = ROWS[1:]
SUMS = [None, *(round(sum(row[at] for row in PEOPLE), 1) for at in range(1, 5)), None]
WRITERS = {
    "dta": pyreadstat.write_dta,
    "old dta": lambda *given, **options: pyreadstat.write_dta(*given, version=10, **options),
    "sav": pyreadstat.write_sav,
    "zsav": lambda *given, **options: pyreadstat.write_sav(*given, compress=True, **options),
    "xpt": pyreadstat.write_xport,
    "sas7bdat": pyreadstat.write_sas7bdat,
}


def cells(data, name):
    spellings, codes = data.column(name).spellings
    return [spellings[code] for code in codes]


def written(folder, form, table, **options):
    WRITERS[form](DataFrame(table), str(folder / "pilot.bin"), **options)
    return folder / "pilot.bin"


def assert_is_the_study(data):
    for at in range(1, 5):
        assert data.column(HEADER[at]).numbers().tolist() == [row[at] for row in PEOPLE]
    assert cells(data, "region") == [row[5] for row in PEOPLE]


def workbook(rows, merged=(), hidden=()):
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(cover=[["About"]], data=rows)))
    for span in merged:
        book["data"].merge_cells(span)
    for number in hidden:
        book["data"].row_dimensions[number].hidden = True
    book["data"].column_dimensions["B"].hidden = True
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("form", WRITERS)
def test_statistical_files_are_told_by_content(tmp_path, form):
    assert_is_the_study(read_file(written(tmp_path, form, DataFrame(PEOPLE, columns=HEADER))))


@pytest.mark.parametrize("form", WRITERS)
def test_a_statistical_file_cut_short_is_refused(tmp_path, form):
    content = written(tmp_path, form, DataFrame(PEOPLE, columns=HEADER)).read_bytes()
    for length in (50, len(content) // 2 + 1):
        with pytest.raises(InputError, match="damaged"):
            read_file(saved(tmp_path, content[:length]))


@pytest.mark.parametrize("form", WRITERS)
def test_limits_hold_for_statistical_files(tmp_path, monkeypatch, form):
    monkeypatch.setattr(limits, "ROWS", 99)
    with pytest.raises(InputError, match="more than 99 rows"):
        read_file(written(tmp_path, form, DataFrame(PEOPLE, columns=HEADER)))


@pytest.mark.parametrize("form", ["dta", "sav"])
def test_value_labels(tmp_path, form):
    table = {"job": [1, 2, 3, 1], "age": [40.5, 999, 51, None]}
    labels = {"job": {1: "Farm", 2: "Other", 3: "other"}, "age": {999: "Refused"}}
    data = read_file(written(tmp_path, form, table, variable_value_labels=labels))
    assert cells(data, "job") == ["Farm", "Other (2)", "other (3)", "Farm"]
    assert cells(data, "age") == ["40.5", "Refused", "51", ""]


@pytest.mark.parametrize("form", ["sav", "dta"])
def test_an_option_takes_a_labelled_value_by_its_code(tmp_path, form):
    table = {"ill": [1] * 6 + [2] * 6, "smoker": [1, 1, 1, 2, 2, 9, 1, 2, 2, 2, 2, 9]}
    labels = {"ill": {1: "Sick", 2: "Fit"}, "smoker": {1: "Ever", 2: "Never", 9: "Declined"}}
    data = read_file(written(tmp_path, form, table, variable_value_labels=labels))
    result = analyse(data, Choices("ill", "smoker", case_value="1", exposed_value="1", missing=("9",)))
    assert (result.rows_used, result.estimate.value) == (10, pytest.approx(3 * 4 / (2 * 1)))


def test_declared_missing_values(tmp_path):
    table = {"age": [40, 997, 999, -1], "town": ["a", "zz", "b", "a"]}
    missing = {"age": [{"lo": 990, "hi": 999}, -1], "town": ["zz"]}
    data = read_file(written(tmp_path, "sav", table, missing_ranges=missing))
    assert (cells(data, "age"), cells(data, "town")) == (["40", "", "", ""], ["a", "", "b", "a"])


@pytest.mark.parametrize("content", [labelled.stata(), labelled.spss()], ids=["dta", "sav"])
def test_the_files_of_the_bundle_proof(tmp_path, content):
    result = analysed(tmp_path, content, outcome="case", exposure="exposed")
    assert result.terms[0].adjusted.value == approx(30 * 85 / (15 * 70))
    assert result.rows_left_out == 3


def test_the_hook_of_the_bundle_reads_without_what_the_bundle_leaves_out():
    hook = Path(labelled.__file__).parents[1] / "reader_hook.py"
    blocked = f"import sys, runpy; sys.modules.update(dict.fromkeys({UNUSED_MODULES}))"
    script = f"{blocked}; runpy.run_path({str(hook)!r})"
    request = pickle.dumps(readstat.Request(labelled.spss(), "read_sav", {}, 999, 9, 9999))
    done = subprocess.run([sys.executable, "-c", script, readstat.FLAG], input=request, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert pickle.loads(done.stdout).height == 203


def test_a_crash_in_the_library_is_a_refusal(tmp_path, monkeypatch):
    (tmp_path / "pyreadstat.py").write_text("import os; os._exit(139)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(InputError, match="damaged"):
        read_file(saved(tmp_path, labelled.spss()))


def test_an_old_stata_file_with_accents(tmp_path):
    path = saved(tmp_path, labelled.stata().replace(b"Yes", b"S\xed\0"))
    assert set(cells(read_file(path), "case")) == {"Sí", "No"}


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"\0\1\0\0Standard Jet DB\0" + bytes(99), "Access"),
        (b"\0\1\0\0Standard ACE DB\0" + bytes(99), "Access"),
        (b"2 1\r\n#AGE          1   1  30   5   1   0   2 112 Age\r\n", "Epi Info"),
        (b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (gzip.compress(b"X\n\0\0\0\3\0\4\3\1"), "an R data file"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "an R data file"),
        (gzip.compress(b"a,b\n1,2\n"), "unpack"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_formats_are_named(tmp_path, content, name):
    with pytest.raises(InputError, match=name) as refusal:
        read_file(saved(tmp_path, content))
    assert "export" in refusal.value.message.lower()


NAMED = [HEADER, *([str(number), *row] for number, row in enumerate(PEOPLE, 1))]
SAME_DATA = {
    "spaces": (as_text(ROWS, delimiter=" "), ""),
    "aligned": ("".join("".join(f"{cell:>9}" for cell in row) + " \r\n" for row in ROWS), ""),
    "spaces and decimal commas": (as_text(ROWS, delimiter=" ").replace(".", ","), ""),
    "spaces and a note": (as_text(ROWS, delimiter=" ") + "* As told at the first interview\n", "note"),
    "write.table": (as_text(NAMED, delimiter=" ", quoting=2), "row names"),
    "row names and tabs": (as_text(NAMED, delimiter="\t"), "row names"),
    "row names and commas": (as_text(NAMED), "row names"),
    "a separator after each row": (as_text(ROWS[:1]) + as_text(PEOPLE).replace("\n", ",\n"), ""),
    "footnote": (as_xlsx(data=[*ROWS, [], ["Smoking as reported"]]), "Row 183 is a note"),
    "key": (as_xlsx(data=[*ROWS, ["Notes"], ["1 = yes"], [None, "† by recall"]]), "are notes"),
    "footnote with commas": (as_text(ROWS) + "Source: clinic, ward, a, b, c, d, e\n", "is a note"),
    "sums": (as_xlsx(data=[*ROWS, SUMS]), "Row 182 holds the sums"),
    "sums and a note": (as_text([*ROWS, [], ["All", *SUMS[1:]], ["* see the protocol"]]), "sums"),
    "groups over names": (as_xlsx(data=[list("ABCDEF"), *ROWS]), "rows 1 and 2"),
    "units": (as_xlsx(data=[HEADER, [None, None, None, "years", "kg/m2"], *PEOPLE]), "rows 1 and 2"),
    "names merged down": (
        workbook(
            [[*HEADER[:3], "Body", None, "region"], [None, None, None, "age", "bmi"], *PEOPLE],
            ["A1:A2", "B1:B2", "C1:C2", "D1:E1", "F1:F2"],
        ),
        "rows 1 and 2",
    ),
    "one name merged down": (
        workbook([[None, "status", "Person"], ["set", None, *HEADER[2:]], *PEOPLE], ["B1:B2", "C1:F1"]),
        "rows 1 and 2",
    ),
}


@pytest.mark.parametrize("form", SAME_DATA)
def test_layouts(tmp_path, form):
    content, note = SAME_DATA[form]
    data = read_file(saved(tmp_path, content))
    assert_is_the_study(data)
    notes = " ".join(source_notes(data.source))
    assert note in notes if note else not notes


def test_quoted_cells_among_spaces(tmp_path):
    data = read_file(saved(tmp_path, '"a" "b c"\n"1" 5 "x, y"\n"2" 6 "say \\"z\\""\n"3" 7 "x, w"\n'))
    assert cells(data, "b c") == ["x, y", 'say "z"', "x, w"]


def test_a_name_under_two_groups_takes_the_name_of_each(tmp_path):
    rows = [["Case", None, "Control", None], ["age", "smoker"] * 2, *(row[:4] for row in PEOPLE)]
    names = read_file(saved(tmp_path, as_xlsx(data=rows))).names
    assert names == ("Case age", "Case smoker", "Control age", "Control smoker")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a b c\n1 2 3\n4 5\n6 7 8\n", "Row 3 has too few"),
        ("a b\n1 2\n4 5 6\n6 7\n", "Row 3 has more"),
        ("a,b\n1,2,3\n4,5\n6,7\n", "Row 2 has more"),
        ("id,ill,bmi\n1,0,23,4\n2,1,25,1\n3,1,22,9\n", "Row 2 has more"),
        ("ill,bmi\n0,23,4\n1,25,1\n1,22,9\n", "Row 2 has more"),
    ],
)
def test_cells_that_may_have_slid_are_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_file(saved(tmp_path, content))


@pytest.mark.parametrize(
    "content",
    [
        "ill,smoker,n\n0,0,10\n0,1,20\n1,0,30\n1,1,60\n",
        "dose,cases,controls\nlow,10,20\nmid,20,10\nhigh,30,30\n",
        "ill,smoker\n" + "0,0\n" * 20 + "1,0\n0,1\n1,1\n",
        "ill,smoker\n" + "0,0\n" * 20,
        "ill,smoker\ncase,former\n" + "control,never\n" * 9,
        "id,ill\n1,0\n2,1\n3,1\n",
        "name,ill\nAnn Lee,0\nBo Li,1\nMaria de la Cruz,\n",
        "full name,ill\nAnn Lee,0\nBo Li,1\n",
        "id,ill,age\nA,unknown,unknown\n" + "B,1,40\n" * 9,
    ],
)
def test_people_are_not_taken_for_anything_else(tmp_path, content):
    source = read_file(saved(tmp_path, content)).source
    assert (source.rows, source_notes(source)) == (content.count("\n") - 1, [])


def test_tidy_files_lose_no_row(tmp_path):
    random = np.random.default_rng(5)
    for _each in range(300):
        people = (random.random((random.integers(2, 30), 3)) < random.random()).astype(int).tolist()
        source = read_file(saved(tmp_path, [["a", "b", "c"], *people])).source
        assert (source.rows, source_notes(source)) == (len(people), [])


@pytest.mark.parametrize("count", [1999, 2000, 2001, 2099, 2100, 4000])
def test_sums_and_notes_under_a_long_table(tmp_path, count):
    rows = [["a", "b"], *[[1, 2]] * count, [count, 2 * count], ["* by recall"]]
    assert read_file(saved(tmp_path, rows)).source.rows == count


def test_merged_cells_are_filled_and_hidden_rows_listed(tmp_path):
    rows = [[], [None, "ill", "age"], *([None, ill, 40 + at] for at, ill in enumerate([1, 1, 1, 0, 0, None]))]
    path = saved(tmp_path, workbook(rows, ["B3:B5", "B6:B7"], hidden=[1, 4, 8, 30]))
    data = read_file(path, ReadOptions(sheet="data"))
    assert cells(data, "ill") == ["1", "1", "1", "0", "0", ""]
    assert (data.source.filled_rows, data.source.hidden_rows) == ((4, 5, 7), (4, 8))


def test_merged_cells_and_hidden_rows_in_ods(tmp_path):
    def row(*texts, marks=""):
        tags = (
            text
            if text.startswith("<")
            else f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
            for text in texts
        )
        gap = '<table:table-cell table:number-columns-repeated="2"/>'
        return f"<table:table-row{marks}>{gap}{''.join(tags)}</table:table-row>"

    merged = '<table:table-cell table:number-rows-spanned="3" office:value-type="float" office:value="1"/>'
    covered = "<table:covered-table-cell/>"
    rows = row("ill", "age") + row(merged, "40")
    rows += row(covered, "41", marks=' table:visibility="filter" table:number-rows-repeated="2"')
    rows += row("0", "43") + row("0", "44", marks=' table:visibility="collapse"')
    stream = io.BytesIO()
    with zipfile.ZipFile(FIXTURES / "tiny.ods") as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == "content.xml":
                sheet = f'<table:table table:name="people">{rows}</table:table>'.encode()
                content = content.replace(b"</table:table>", b"</table:table>" + sheet, 1)
            new.writestr(name, content)
    data = read_file(saved(tmp_path, stream.getvalue()), ReadOptions(sheet="people"))
    assert cells(data, "ill") == ["1", "1", "1", "0", "0"]
    assert (data.source.filled_rows, data.source.hidden_rows) == ((3, 4), (3, 4, 6))


def test_hidden_rows_in_xls(tmp_path):
    content = bytearray((FIXTURES / "tiny.xls").read_bytes())
    assert read_file(FIXTURES / "tiny.xls").source.hidden_rows == ()
    # The ROW record of the fifth row, and its flag for "hidden".
    content[content.index(b"\x08\x02\x10\x00\x04\x00") + 16] |= 0x20
    assert read_file(saved(tmp_path, bytes(content))).source.hidden_rows == (5,)
