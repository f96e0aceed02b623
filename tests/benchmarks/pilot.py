"""Time and memory of `ccplan analyse`, and its fit beside statsmodels. For Linux.

python tests/benchmarks/pilot.py [--rows 100000 1000000] [--xlsx]
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import openpyxl
import statsmodels.api as sm
from scipy.special import expit

from ccplan.core.analysis.logistic import fit_logistic
from ccplan.core.analysis.model import Design

COVARIATES = [f"x{number}" for number in range(10)]
HEADER = ["set", "case", "exposed", *COVARIATES]
# VmHWM, unlike getrusage, does not inherit the peak of the process that started this one.
MEASURED = """
import sys
from ccplan.cli.main import main
status = main(sys.argv[1:])
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0], file=sys.stderr)
sys.exit(status)
"""


def generated(rows):
    random = np.random.default_rng(1)
    covariates = random.normal(50, 10, (rows, len(COVARIATES))).round(2)
    exposed = random.random(rows) < expit((covariates[:, 0] - 60) / 10)
    is_case = random.random(rows) < expit(0.7 * exposed + (covariates.mean(axis=1) - 56) / 5)
    return np.column_stack([np.arange(rows) // 4, is_case, exposed, covariates])


def timed(work):
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def run_command(label, path, *more):
    arguments = ["analyse", str(path), "--outcome", "case", "--exposure", "exposed", "--json", *more]
    command = [sys.executable, "-c", MEASURED, *arguments, "--adjust", ",".join(COVARIATES)]
    done, seconds = timed(lambda: subprocess.run(command, capture_output=True, text=True, check=True))
    odds_ratio, megabytes = json.loads(done.stdout)["odds_ratio"], int(done.stderr) * 1024 / 1e6
    print(f"  {label:28}{seconds:6.2f} s {megabytes:6.0f} MB   odds ratio {odds_ratio:.8f}")


def compare_fits(table):
    terms, is_case = np.asfortranarray(table[:, 2:]), table[:, 1] == 1
    fit, seconds = timed(lambda: fit_logistic(Design(terms, tuple(HEADER[2:])), is_case))
    print(
        f"  {'fit, ccplan':28}{seconds:6.2f} s{'':13}odds ratio {fit.coefficients[0].odds_ratio().value:.8f}"
    )
    fit, seconds = timed(lambda: sm.Logit(is_case, sm.add_constant(terms)).fit(disp=0))
    print(f"  {'fit, statsmodels':28}{seconds:6.2f} s{'':13}odds ratio {np.exp(fit.params[1]):.8f}")


def save_xlsx(table, path):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [HEADER, *table.tolist()]:
        sheet.append(row)
    book.save(path)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--xlsx", action="store_true", help="also time the smallest size as a workbook")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "pilot.csv"
        for rows in options.rows:
            print(f"{rows:,} rows, an exposure and {len(COVARIATES)} covariates")
            table = generated(rows)
            np.savetxt(path, table, "%.8g", ",", header=",".join(HEADER), comments="")
            run_command("whole command, CSV", path)
            run_command("whole command, CSV, sets", path, "--sets", "set")
            if options.xlsx and rows == min(options.rows):
                save_xlsx(table, path.with_suffix(".xlsx"))
                run_command("whole command, xlsx", path.with_suffix(".xlsx"))
            compare_fits(table)


if __name__ == "__main__":
    main()
