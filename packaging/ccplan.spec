# PyInstaller must be given a spec file. bundle.py runs this one.
from standalone.freeze import freeze

freeze()
