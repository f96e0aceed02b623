import os
import sys

import pytest
from hypothesis import settings

from ccplan import i18n

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    # There, Qt finds no fonts off screen unless it is told their folder.
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ.get("SYSTEMROOT", r"C:\Windows") + r"\Fonts")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """No test reads or writes the language, preferences and recovery copies of whoever runs it."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("CCPLAN_HOME", str(home))
    monkeypatch.setenv("LANGUAGE", "en")
    yield home
    i18n.use_language(i18n.ENGLISH)
