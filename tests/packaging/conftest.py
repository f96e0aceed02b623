import sys
from pathlib import Path

# The build's modules are scripts in packaging/, and are not installed.
sys.path.append(str(Path(__file__).parents[2] / "packaging"))
