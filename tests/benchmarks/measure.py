"""Clocks and memory gauges."""

import time
from pathlib import Path


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def megabytes(gauge="VmRSS", process="self"):
    """Resident memory now, or with VmHWM at its peak. NaN where there is no /proc."""
    status = Path(f"/proc/{process}/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) / 1024 for line in lines if line.startswith(gauge)), float("nan"))
