"""Tries a built ccplan as its user would. prove.py runs these; they need only the standard library."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")
PATIENCE = 120  # seconds; only so that a hang ends


class ProofError(Exception):
    """What the program should have done, and did not."""


def check(holds: object, claim: str) -> None:
    if not holds:
        raise ProofError(claim)
    print(f"ok  {claim}", flush=True)


def wait_for(look: Callable[[], T], what: str) -> T:
    deadline = time.monotonic() + PATIENCE
    while not (found := look()):
        if time.monotonic() > deadline:
            raise ProofError(f"waited in vain for {what}")
        time.sleep(0.2)
    return found
