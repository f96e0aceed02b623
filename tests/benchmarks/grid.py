"""A table of 1,000 sizes: by formula, as the window first shows it, and then with its true powers."""

from measure import timed

from ccplan.plan.calculation import grid
from ccplan.plan.calculation.answer import PENDING
from ccplan.plan.options import grid_from
from ccplan.report.answer.grid_table import grid_table

LISTS = {
    "p0": [n / 20 for n in range(1, 11)],
    "odds_ratio": [n / 4 for n in range(6, 16)],
    "ratio": [1, 2, 3, 4, 5],
    "power": [0.8, 0.9],
}


def main():
    inputs, cells = grid_from(LISTS)
    waiting = [grid.GridRow(values, PENDING) for values in cells]
    seconds, table = timed(lambda: grid_table(inputs, grid.by_formula(inputs, waiting)))
    print(f"{len(table.rows):,} rows by formula: {seconds:.2f} s")
    seconds, _table = timed(lambda: grid_table(inputs, grid.rows_for(inputs, cells)))
    print(f"with true powers: {seconds:.2f} s")


if __name__ == "__main__":
    main()
