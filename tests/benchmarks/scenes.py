"""The two things that window.py compares. Run as a program, each quits at its first picture."""

import os
import sys

SIZE = 1280, 720


def bare_scene(particles=20):
    """A heatmap and a scatter, and nothing else."""
    import numpy as np
    import pyqtgraph as pg

    pg.mkQApp()
    scene, ticks = pg.PlotWidget(), np.linspace(-5.12, 5.12, 500)
    wave = ticks**2 - 10 * np.cos(2 * np.pi * ticks)
    image = pg.ImageItem(wave[:, None] + wave, colorMap="viridis", rect=(-5.12, -5.12, 10.24, 10.24))
    scatter = pg.ScatterPlotItem(pos=np.zeros((particles, 2)), size=10, brush="w", pen="k")
    scene.addItem(image)
    scene.addItem(scatter)
    scene.setRange(xRange=(-5.12, 5.12), yRange=(-5.12, 5.12))
    scene.resize(*SIZE)
    scene.show()
    return scene, scatter


def _until_the_first_picture(which):
    if which == "bare":
        scene, _ = bare_scene()
        from PySide6.QtWidgets import QApplication

        while not scene.windowHandle().isExposed():
            QApplication.processEvents()
        QApplication.processEvents()
        os._exit(0)
    from app import launch
    from app.canvas.canvas import Canvas

    paint = Canvas.paintEvent

    def paint_and_quit(canvas, event):
        paint(canvas, event)
        if canvas.view.landscape and canvas.view.snapshot:
            os._exit(0)

    Canvas.paintEvent = paint_and_quit
    launch.main([])


if __name__ == "__main__":
    _until_the_first_picture(sys.argv[1])
