"""The landscape in 3D, with the swarm on it. Import this only where OpenGL works."""

from typing import Any

import numpy as np
import pyqtgraph.opengl as gl
from OpenGL import GL
from PySide6.QtGui import QVector3D

from app.charts.items import Style
from app.look import theme
from app.views.function_view import BEST, slice_caption
from app.views.sampler import Grid, Patch, Sampler
from app.views.shading import UNDEFINED, Ranking, viridis
from app.views.swarm_view import SwarmView, positions_at
from app.views.view import View
from app.widgets.throttle import Throttle
from psocore.core.snapshot import Snapshot
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array

_HEIGHT = 0.8
_MOST_NUMBERS = 300_000
_LIGHT = np.array([-0.4, -0.3, 0.866])
_PARTICLE = SwarmView.particle_style


class SurfaceView(View):
    """The box is drawn as the square from -1 to 1."""

    scene: Any = None

    def __init__(self, problem: FunctionProblem) -> None:
        super().__init__()
        self.problem = problem
        self.scene = gl.GLViewWidget()
        self.parts.insertWidget(0, self.scene, 1)
        self.canvas.hide()
        self.surface = gl.GLSurfacePlotItem(computeNormals=False, smooth=True)
        self.surface.hide()  # until its values have come
        self.scene.addItem(self.surface)
        self._outlines, self.particles, self._best = (
            self._scatter(*look) for look in ((_PARTICLE.outline, 13), (_PARTICLE.colour, 10), (BEST.colour, 17))
        )
        self._through = np.zeros(problem.dimensions)
        self._lowest, self._span, self._bend = 0.0, 1.0, 1.0
        self._slice: object = None
        self._rebuild = Throttle(self, 300, self._request_surface)
        self._sampler = Sampler(self)
        self._sampler.sampled.connect(self._build_surface)
        self._sampler.failed.connect(self.failed)
        self.legend.explain(
            [
                _PARTICLE,
                BEST._replace(symbol="o"),
                Style(f"height: {problem.cost_label.lower()}, compressed", "#21918c", 12, "s"),
            ]
        )
        self.restyle()

    def restyle(self) -> None:
        if self.scene is not None:
            self.scene.setBackgroundColor(theme.colour("paper"))

    def reset_zoom(self) -> None:
        self.scene.setCameraPosition(QVector3D(0, 0, 0.15), distance=3.3, elevation=38, azimuth=-60)

    def zoom(self, factor: float) -> None:
        self.scene.setCameraPosition(distance=self.scene.opts["distance"] / factor)

    def caption(self) -> str:
        return slice_caption(self.problem, self.display.axes) or "Drag to turn, scroll to zoom"

    def settle(self, scale: float) -> None:
        self._rebuild.flush()
        self._sampler.finish()

    def dispose(self) -> None:
        self._rebuild.flush()
        self._sampler.cancel()
        super().dispose()

    def draw(self, snapshot: Snapshot) -> None:
        self._through = snapshot.best
        wanted = self.display.axes, np.delete(snapshot.best, self.display.axes).tolist()
        if wanted != self._slice:
            self._slice = wanted
            self._rebuild.request()

    def animate(self, snapshot: Snapshot) -> None:
        positions = positions_at(snapshot, self.instant)[: max(1, _MOST_NUMBERS // self.problem.dimensions)]
        spots = self._on_surface(positions[~self.problem.outside(positions)])
        self._outlines.setData(pos=spots)
        self.particles.setData(pos=spots)
        self._best.setData(pos=self._on_surface(snapshot.best[None]))

    def _scatter(self, colour: str, size: int) -> gl.GLScatterPlotItem:
        item = gl.GLScatterPlotItem(pos=np.empty((0, 3)), color=theme.colour(colour).getRgbF(), size=size)
        item.setGLOptions("translucent")
        item.updateGLOptions({GL.GL_DEPTH_TEST: False})  # a particle in a pit must stay visible
        item.setDepthValue(len(self.scene.items))
        self.scene.addItem(item)
        return item

    def _heights(self, values: Array) -> Array:
        shares = np.clip(np.nan_to_num((values / 2 - self._lowest / 2) / self._span), 0, 1)
        return _HEIGHT * np.log1p(self._bend * shares) / np.log1p(self._bend)

    def _on_surface(self, positions: Array) -> Array:
        axes, box = list(self.display.axes), self.problem
        in_slice = np.tile(self._through, (len(positions), 1))
        in_slice[:, axes] = positions[:, axes]
        flat = 2 * (positions[:, axes] - box.low[axes]) / box.widths[axes] - 1
        return np.column_stack([flat, self._heights(self._sampler.values_at(box, in_slice))])

    def _request_surface(self) -> None:
        box, axes = self.problem, list(self.display.axes)
        side = int(np.clip(np.sqrt(_MOST_NUMBERS / box.dimensions), 20, 141))
        patch = Patch(tuple(self._through), tuple(axes), tuple(box.low[axes]), tuple(box.high[axes]), (side, side))
        self._sampler.request(box, patch, lambda grid: grid)

    def _build_surface(self, grid: Grid) -> None:
        values, side = grid.values, len(grid.values)
        ranking = Ranking.of(values)
        if len(ranking.levels):
            self._lowest, middle, highest = ranking.levels[[0, 128, 255]]
            self._span = highest / 2 - self._lowest / 2 or 1.0
            median = max(1e-9, (middle / 2 - self._lowest / 2) / self._span)
            self._bend = max(1e-3, (1 - 2 * median) / median**2 / 10)  # lifts a low median, so the valleys show
        heights, ticks = self._heights(values), (2 * np.arange(side) + 1) / side - 1
        normals = np.stack([*(-slope for slope in np.gradient(heights, ticks, ticks)), np.ones(heights.shape)], axis=-1)
        light = 0.65 + 0.35 * normals @ _LIGHT / np.linalg.norm(normals, axis=-1)
        colours = np.ones((side, side, 4))
        colours[..., :3] = viridis()[ranking.shades(values)] / 255 * light[..., None]
        colours[np.isnan(values), :3] = theme.colour(UNDEFINED).lightnessF()
        self.surface.setData(x=ticks, y=ticks, z=heights, colors=colours.reshape(-1, 4))
        self.surface.show()
        if self.snapshot is not None:
            self.animate(self.snapshot)
