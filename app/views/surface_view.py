"""The landscape in 3D, with the swarm on it. Import this only where OpenGL works."""

import numpy as np
import pyqtgraph.opengl as gl
from OpenGL import GL
from PySide6.QtCore import QEvent
from PySide6.QtGui import QVector3D

from app.canvas.canvas import pinch_factor
from app.canvas.legend import ColourScale, Key
from app.canvas.projection import Box, Projection
from app.look.colours import Colours
from app.model.display import Display
from app.model.shown_swarm import best_at, positions_at, trail_at
from app.views.function_view import BEST, OPTIMUM, FunctionView
from app.views.infeasible_mask import EQUALITY, FORBIDDEN, InfeasibleMask
from app.views.sampler import Patch, SampleGrid
from app.views.shading import UNDEFINED, Shading, rgb
from app.views.swarm_view import PARTICLE, TRAIL
from psocore.core.snapshot import Snapshot
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array

_HEIGHT = 0.75
_MOST_NUMBERS = 300_000
_LIGHT = np.array([-0.4, -0.3, 0.866])
_TRAILS, _TRAIL_STEPS = 50, 12
_POLE = OPTIMUM._replace(symbol="", colour="good", size=3)


class _Scene(gl.GLViewWidget):
    def event(self, event: QEvent) -> bool:
        if factor := pinch_factor(event):
            self.setCameraPosition(distance=self.opts["distance"] / factor)
        return bool(factor or super().event(event))


class SurfaceView(FunctionView):
    """Draws the landscape in 3D. The bounds of the two variables are scaled to the square from -1 to 1."""

    def __init__(self, problem: FunctionProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        self.own_widget = self.scene = _Scene()
        self.scene.setBackgroundColor(colours("paper"))
        self.surface = gl.GLSurfacePlotItem(computeNormals=False, smooth=True)
        self.surface.hide()  # It is shown when its values have been computed.
        self.scene.addItem(self.surface)
        self.trails, self.optima = (
            self._on_top(gl.GLLinePlotItem(mode="lines", width=3, antialias=True)) for _ in "to"
        )
        self._rims, self.particles, self._best_rim, self._best = (
            self._on_top(gl.GLScatterPlotItem(pos=np.empty((0, 3)), color=colours(colour).getRgbF(), size=size))
            for colour, size in (("rim", 15), ("particle", 11), ("particle", 21), ("best", 17))
        )
        self._lowest, self._span, self._bend = 0.0, 1.0, 1.0
        self.sampler.sampled.connect(self._build_surface)
        self.changed.connect(self._place_swarm)
        self.show_all()

    def extent(self) -> Box:
        return self.problem.low[self.axes], self.problem.high[self.axes]

    def show_all(self) -> None:
        self.scene.setCameraPosition(QVector3D(0, 0, 0.1), distance=2.9, elevation=42, azimuth=-60)

    def zoom(self, factor: float) -> None:
        self.scene.setCameraPosition(distance=self.scene.opts["distance"] / factor)

    def swarm_box(self) -> Box | None:
        return None

    def remark(self) -> str:
        return f"{super().remark()} Heights are compressed. Drag to turn, scroll to zoom.".strip()

    def key(self, projection: Projection) -> Key:
        marks = [PARTICLE, BEST._replace(symbol="circle"), *([_POLE] if self.problem.optimum else [])]
        marks += [FORBIDDEN] if self.problem.is_constrained else []
        return Key.of(marks, ColourScale(("low", "", "high")))

    def prepare(self, snapshot: Snapshot) -> None:
        side = int(np.clip(np.sqrt(_MOST_NUMBERS / self.problem.dimensions), 20, 141))
        low, high = self.extent()
        patch = Patch(tuple(self.through()), tuple(self.axes), tuple(low), tuple(high), (side, side))
        self.sampler.request(self.problem, patch, lambda grid: grid)

    def _on_top(self, item: gl.GLGraphicsItem.GLGraphicsItem) -> gl.GLGraphicsItem.GLGraphicsItem:
        item.setGLOptions("translucent")
        item.updateGLOptions({GL.GL_DEPTH_TEST: False})  # a particle in a pit must stay visible
        item.setDepthValue(len(self.scene.items))
        self.scene.addItem(item)
        return item

    def _place_swarm(self) -> None:
        if (snapshot := self.snapshot) is None:
            return
        positions = positions_at(snapshot, self.instant)[: max(1, _MOST_NUMBERS // self.problem.dimensions)]
        spots = self._on_surface(positions[~self.problem.outside(positions)])
        best = self._on_surface(best_at(snapshot, self.instant)[None])
        for item, places in ((self._rims, spots), (self.particles, spots), (self._best_rim, best), (self._best, best)):
            item.setData(pos=places)
        self._place_trails(trail_at(snapshot, self.instant, _TRAILS)[-2:])
        optimum = self.problem.optimum
        feet = self._on_surface(optimum.positions) if optimum and optimum.positions is not None else np.empty((0, 3))
        poles = np.stack([feet, feet * (1, 1, 0) + (0, 0, 1.25 * _HEIGHT)], axis=1).reshape(-1, 3)
        self.optima.setData(pos=poles, color=self.colours(_POLE.colour).getRgbF())
        self.optima.setVisible(len(poles) > 0)

    def _place_trails(self, ends: Array) -> None:
        """Places the trails so that they follow the surface and fade toward their tails."""
        shares = np.repeat(np.linspace(0, 1, _TRAIL_STEPS + 1), 2)[1:-1]
        places = (ends[0][:, None] + shares[:, None] * (ends[1] - ends[0])[:, None]).reshape(-1, ends.shape[-1])
        colours = np.tile(self.colours(TRAIL.colour).getRgbF(), (len(places), 1))  # type: ignore[call-overload]
        colours[:, 3] = np.tile(shares, len(ends[0])) * ~self.problem.outside(places)
        self.trails.setData(pos=self._on_surface(self.problem.clip(places)), color=colours)
        self.trails.setVisible(self.shows("trails"))

    def _heights(self, values: Array) -> Array:
        shares = np.clip(np.nan_to_num((values / 2 - self._lowest / 2) / self._span), 0, 1)
        return _HEIGHT * np.log1p(self._bend * shares) / np.log1p(self._bend)

    def _on_surface(self, positions: Array) -> Array:
        axes, box = self.axes, self.problem
        in_slice = np.tile(self.through(), (len(positions), 1))
        in_slice[:, axes] = positions[:, axes]
        flat = 2 * (positions[:, axes] - box.low[axes]) / box.widths[axes] - 1
        return np.column_stack([flat, self._heights(self.sampler.values_at(box, in_slice))])

    def _build_surface(self, grid: SampleGrid) -> None:
        values, side = grid.values, len(grid.values)
        if len(defined := values[~np.isnan(values)]):
            self._lowest, middle, highest = np.percentile(defined, [0, 50, 100], method="nearest")
            self._span = highest / 2 - self._lowest / 2 or 1.0
            median = max(1e-9, (middle / 2 - self._lowest / 2) / self._span)
            self._bend = max(1e-3, (1 - 2 * median) / median**2 / 10)  # lifts a low median, so the valleys show
        heights, ticks = self._heights(values), (2 * np.arange(side) + 1) / side - 1
        normals = np.stack([*(-slope for slope in np.gradient(heights, ticks, ticks)), np.ones(heights.shape)], axis=-1)
        light = 0.75 + 0.3 * normals @ _LIGHT / np.linalg.norm(normals, axis=-1)
        costs, colours = self.problem.sign * values, np.ones((side, side, 4))
        # The darkest shades are left out, because they would vanish in the background.
        shades = (0.8 * Shading.of(costs).shade(costs)).astype(int)
        colours[..., :3] = self.colours.ramp[shades] / 255 * light[..., None]
        colours[np.isnan(values), :3] = self.colours(UNDEFINED).lightnessF()
        if mask := InfeasibleMask.of(self.problem, np.array(grid.patch.through), grid.patch.axes, grid.patch.ticks):
            colours[mask.forbidden, :3] = 0.15 * colours[mask.forbidden, :3] + rgb(self.colours, FORBIDDEN.colour) / 255
            colours[mask.curves, :3] = rgb(self.colours, EQUALITY.colour) / 255
        self.surface.setData(x=ticks, y=ticks, z=heights, colors=colours.reshape(-1, 4))
        self.surface.show()
        self.changed.emit()
