"""Planning options, as the command line and the Python API spell them, to inputs and back."""

from ccplan.plan.options.lists import grid_from
from ccplan.plan.options.names import OPTIONS, flag_of, option_of
from ccplan.plan.options.reading import inputs_from
from ccplan.plan.options.writing import options_of

__all__ = ["OPTIONS", "flag_of", "grid_from", "inputs_from", "option_of", "options_of"]
