import sys

from ccplan.cli.main import main

sys.exit(main())
