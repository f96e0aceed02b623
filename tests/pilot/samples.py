"""A synthetic pilot study, and ways to save it."""

import csv
import io

import numpy as np
import openpyxl

from ccplan.pilot.analysis import analyse
from ccplan.pilot.choices import Choices
from ccplan.pilot.datafile import read_file

HEADER = ["set", "status", "smoker", "age", "bmi", "region"]
ADJUSTED = {"adjust": ("age", "bmi", "region")}


def study(sets=60, seed=1):
    """A header, then a case and two controls for each set."""
    random = np.random.default_rng(seed)
    rows = [list(HEADER)]
    for number in range(3 * sets):
        is_case = int(number % 3 == 0)
        smoker = int(random.random() < 0.3 + 0.25 * is_case)
        age, bmi = int(random.integers(30, 80)) + 3 * smoker, round(float(random.normal(26 + is_case, 4)), 1)
        rows.append(
            [number // 3 + 1, is_case, smoker, age, bmi, str(random.choice(["east", "north", "south"]))]
        )
    return rows


def recoded(rows, column, change):
    at = rows[0].index(column)
    return [rows[0], *([*row[:at], change(row[at]), *row[at + 1 :]] for row in rows[1:])]


def as_text(rows, **dialect):
    stream = io.StringIO()
    csv.writer(stream, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return stream.getvalue()


def as_xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def saved(folder, content):
    """Rows, text or bytes, as a file."""
    content = as_text(content) if isinstance(content, list) else content
    path = folder / "pilot.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def analysed(folder, content, options=None, outcome="status", exposure="smoker", **choices):
    return analyse(read_file(saved(folder, content), options), Choices(outcome, exposure, **choices))
