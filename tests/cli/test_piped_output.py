import io
import sys

import pytest

from ccplan.cli.main import main


@pytest.mark.parametrize("chosen, expected", [("", "“α”".encode()), ("cp1252", b"\x93\\u03b1\x94")])
def test_a_pipe_with_a_code_page_gets_utf_8_unless_told_otherwise(monkeypatch, tmp_path, chosen, expected):
    pipes = [io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True) for _each in range(2)]
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    monkeypatch.setattr(sys, "stdout", pipes[0])
    monkeypatch.setattr(sys, "stderr", pipes[1])
    assert main(["check", str(tmp_path / "α")]) == 2
    assert expected in pipes[1].buffer.getvalue() and pipes[0].encoding == pipes[1].encoding
