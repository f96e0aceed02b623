"""Runs before the stand-alone program does, which starts itself again to read a Stata, SPSS or SAS file."""

import sys

if sys.argv[1:] == ["--read-statistical-file"]:
    from ccplan.pilot.readstat import serve

    serve()
    sys.exit(0)
