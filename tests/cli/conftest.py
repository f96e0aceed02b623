import pytest

from ccplan.cli.main import main


@pytest.fixture
def ccplan_says(capsys):
    """Runs a command line, and gives its status, its output and its complaint."""

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        return status, *capsys.readouterr()

    return run
