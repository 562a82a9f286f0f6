"""Swarmscope's window. Nothing in this package is public API."""

import os

os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"  # pyqtgraph would take PyQt where that is installed too
