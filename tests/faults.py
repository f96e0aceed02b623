"""Makes one step of the program fail."""

import errno
import pkgutil

ERRORS = {"refused": PermissionError(errno.EACCES, "planted"), "unforeseen": RuntimeError("planted")}


def break_step(monkeypatch, step, kind="unforeseen"):
    """`step` is "module:name" or "module:Class.name". Returns a list that grows with each failure."""
    met = []

    def fail(*_arguments, **_keywords):
        met.append(step)
        raise type(ERRORS[kind])(*ERRORS[kind].args)

    module, _colon, path = step.partition(":")
    owner, _dot, name = path.rpartition(".")
    monkeypatch.setattr(pkgutil.resolve_name(f"{module}:{owner}"), name, fail)
    monkeypatch.setattr("ccplan.files._PAUSES_BEFORE_RETRY", (0,))
    return met
