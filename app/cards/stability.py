"""The stability map: drag the point, and the running swarm follows."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout

from app.cards.dock import Dock
from app.charts.items import Style
from app.charts.plot import Plot
from app.look import theme
from app.runs.frame import Frame
from app.runs.tab import ProblemTab
from app.widgets.basics import column, label, tip
from psocore.methods.pso import stability
from psocore.methods.pso.stability import Weights
from psocore.support.arrays import Array

_LOW, _HIGH = np.array([-1.1, 0.0]), np.array([1.25, 8.2])
_W = np.linspace(-1, 1, 201)
_SETTLES = Style("settles", theme.BLUE, 13, "s", opacity=0.5)
_MEAN_ONLY = Style("only the mean converges", theme.ORANGE, 13, "s", opacity=0.35)
_POINT = Style("your weights: drag", theme.RED, 15, "o", "ink")


class StabilityMap(Plot):
    dragged = Signal(float, float)  # w, c1 + c2

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(220)
        self.name_axes("Inertia w", "c1 + c2")
        self.frame(_LOW, _HIGH, padding=0)
        self._inner, outer, floor = (
            pg.PlotCurveItem(_W, 0 * _W),
            pg.PlotCurveItem(_W, stability.mean_border(_W)),
            pg.PlotCurveItem(_W, 0 * _W),
        )
        self.add(pg.FillBetweenItem(floor, self._inner, _SETTLES.brush()))
        self.add(pg.FillBetweenItem(self._inner, outer, _MEAN_ONLY.brush()))
        self.text("explodes", np.array([-0.95, 6.5]))
        self.point = self.dots(_POINT, level=20)
        self.legend.explain([_SETTLES, _MEAN_ONLY, _POINT])
        self.box.mouseDragEvent = self._drag
        self.canvas.scene().sigMouseClicked.connect(self._drag)
        self.setToolTip(tip("Click or drag to set w and c1 + c2. Their ratio stays as it is."))

    def show_weights(self, weights: Weights | None) -> None:
        self.point.setVisible(weights is not None)
        share = stability.cognitive_share(*weights[1:]) if weights else 0.5
        self._inner.setData(_W, stability.variance_border(_W, share))
        if weights is not None:
            self.point.place(_within_map(np.array([weights[0], weights[1] + weights[2]])))

    def _drag(self, event: Any, axis: object = None) -> None:
        event.accept()
        self.dragged.emit(*_within_map(self.point_at(event.scenePos())).tolist())


def _within_map(point: Array) -> Array:
    return np.clip(point, _LOW, _HIGH)


class StabilityDock(Dock):
    def __init__(self, tabs: list[ProblemTab]) -> None:
        super().__init__("stability", "Stability map", "Which weights let a swarm settle, and which explode it.", tabs)
        self._draggable = False

    def build(self) -> QLayout:
        self.map, self.verdict = StabilityMap(), label(wrap=True)
        self.map.dragged.connect(self._steer)
        self.verdict.setMinimumHeight(3 * self.fontMetrics().lineSpacing())  # so that the map holds still
        layout = column(self.map, self.verdict, margin=6)
        layout.setStretch(0, 1)
        return layout

    def draw(self, frame: Frame, side: int) -> None:
        settings = self.tab.session.settings
        weights, message = stability.assess(frame.problem, settings, frame.epoch, frame.snapshots[side].evaluations)
        self._draggable = weights is not None and weights == (settings.w, settings.c1, settings.c2)
        self.map.show_weights(weights)
        fixed = " This rule works w out itself, so set it in the panel." if weights and not self._draggable else ""
        self.verdict.setText(message + fixed)

    def _steer(self, w: float, total: float) -> None:
        if self._draggable:
            settings = self.tab.session.settings
            share = stability.cognitive_share(settings.c1, settings.c2)
            total = max(0.05, round(total, 2))  # at zero the ratio would be lost
            self.tab.session.choose_all({"w": round(w, 2), "c1": total * share, "c2": total * (1 - share)})
            settings = self.tab.session.settings
            self.map.show_weights((settings.w, settings.c1, settings.c2))
