"""Charts with axes, drawn by pyqtgraph."""
