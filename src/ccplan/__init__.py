"""Case-Control Planner. The names in `__all__` are the public API."""

from typing import TYPE_CHECKING, Any

from ccplan.errors import InputError
from ccplan.version import __version__

if TYPE_CHECKING:
    from ccplan.api import (
        GridRow,
        Result,
        controls_needed,
        detectable_odds_ratios,
        power,
        sample_size,
        size_grid,
    )

__all__ = [
    "GridRow",
    "InputError",
    "Result",
    "__version__",
    "controls_needed",
    "detectable_odds_ratios",
    "power",
    "sample_size",
    "size_grid",
]


def __getattr__(name: str) -> Any:
    """Load the maths on first use, so that importing any one module stays cheap."""
    if name not in __all__:
        raise AttributeError(f"module 'ccplan' has no attribute {name!r}")
    from ccplan import api

    return getattr(api, name)
