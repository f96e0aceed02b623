"""pyqtgraph plots. Nothing imports this package until a plot is wanted, as it is slow to load."""

import PySide6.QtWidgets  # noqa: F401 - pyqtgraph uses whichever Qt binding is already loaded
