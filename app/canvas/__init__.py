"""Draws a plane with QPainter: the same code serves the screen, PNG and SVG. It knows nothing of runs."""
