"""Sets up .venv from the pinned versions, then runs one of:

    python3 packaging/run.py [ccplan arguments]       the program; with no arguments, its window
    python3 packaging/run.py test [pytest arguments]  the tests
    python3 packaging/run.py lint                     ruff, mypy and import-linter
    python3 packaging/run.py bench [arguments]        the benchmarks
    python3 packaging/run.py bundle [arguments]       the build of the stand-alone program

This file keeps to syntax that every Python reads, so that an old one reaches the message.
"""

import sys

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(
            "ccplan needs Python 3.11 or later, and this is Python "
            + sys.version.split()[0]
            + ". Install a newer Python and run this command with it."
        )

    from launcher import main

    sys.exit(main(sys.argv[1:]))
