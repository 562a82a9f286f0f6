"""The picture on a tab: one run's views, or two runs' side by side, equal in size and zooming together."""

from functools import partial
from typing import Any

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from app.canvas.camera import Camera
from app.canvas.canvas import Canvas
from app.cards.headline import Headline, HeadlineCard
from app.cards.slide import paint_slide_heading, slide_unit
from app.look import theme
from app.model.display import Display, Instant
from app.model.run_state import RunState
from app.run_tab.table_canvas import TableCanvas
from app.run_tab.view_layout import ViewLayout
from app.views.run_view import RunView
from app.views.table_view import TableView
from psocore.core.problem import Problem


class RunPicture(QWidget):
    rebuilt = Signal()
    key_changed = Signal()
    failed = Signal(str)
    asked = Signal(int, object)  # A view of this side asks for these changes of the display.
    clicked = Signal(object, object)  # It carries the canvas and the point of a click that began no gesture.

    def __init__(self) -> None:
        super().__init__()
        self.camera = Camera(self)
        self.views: ViewLayout | None = None
        self.panes: list[list[QWidget]] = []  # for each run, a widget for each of its views
        self.headings: list[HeadlineCard] = []  # This is empty unless two runs are side by side.
        self.slide_headings: list[Headline] = []  # In a presentation, even a single run has a heading.
        self._is_slide = False
        self._places: list[tuple[QRectF, list[QRectF]]] = []
        self._arranged_for: object = None
        self.setMinimumSize(200, 120)

    @property
    def canvases(self) -> list[Canvas]:
        """Returns the main picture of each run, except for pictures in 3D."""
        return [panes[0] for panes in self.panes if isinstance(panes[0], Canvas)]

    def touchable(self) -> list[tuple[int, Canvas]]:
        """Returns the canvases on which the tools work, each with the side of its run."""
        return [
            (side, pane)
            for side, (panes, views) in enumerate(zip(self.panes, self.views.each if self.views else (), strict=True))
            for pane, view in zip(panes, views, strict=True)
            if isinstance(pane, Canvas) and view.is_touchable
        ]

    def show_problem(self, problem: Problem, sides: int, display: Display) -> None:
        """Shows the problem alone. Call `present` to add the swarm."""
        if (
            self.views is None
            or not self.views.suit(problem, sides, display)
            or self.views.colours is not theme.stage()
        ):
            self._build(ViewLayout(problem, sides, display, theme.stage()))

    def present(self, state: RunState, display: Display, instant: Instant, looking_ahead: bool) -> None:
        self.show_problem(state.start_problem, len(state.snapshots), display)
        assert self.views is not None
        self.views.present(state, display, instant, looking_ahead)
        sizes = [(len(each.swarm.positions), each.swarm.network is None) for each in state.snapshots]
        if (display, sizes) != self._arranged_for:  # the heights of the footers depend on these
            self._arranged_for, self._is_slide = (display, sizes), display.is_slide
            self._arrange()
        if "follow" in display.overlays and (box := self.views.swarm_box()):
            self.camera.follow(box, self.views.each[0][0].whole())

    def finish_painting(self) -> None:
        """Waits until the views have finished sampling in the background. An export needs this."""
        for pane in (pane for panes in self.panes for pane in panes if isinstance(pane, Canvas)):
            pane.view.look_at(pane.projection, pane.devicePixelRatioF())
            pane.view.settle()

    def zoom(self, factor: float | None) -> None:
        """Zooms by `factor`, or shows the whole picture if `factor` is None."""
        if self.views is not None:
            target: Any = self.canvases[0] if self.canvases else self.views.each[0][0]  # A 3D view zooms itself.
            target.show_all() if factor is None else target.zoom(factor)

    def dispose(self) -> None:
        for widget in (*self.headings, *(pane for panes in self.panes for pane in panes)):
            widget.hide()
            widget.deleteLater()
        if self.views:
            self.views.dispose()
        self.views, self.panes, self.headings = None, [], []

    def write_on_slide(self, headings: list[Headline]) -> None:
        if headings != self.slide_headings:
            self.slide_headings = headings
            self.update(self.visibleRegion().subtracted(self.childrenRegion()))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._is_slide and self.views and self.views.has_headings:
            unit = slide_unit(self)
            with QPainter(self) as painter:
                for headline, (above, areas) in zip(self.slide_headings, self._places, strict=False):
                    paint_slide_heading(painter, headline, above, areas[-1].bottom(), unit)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _build(self, views: ViewLayout) -> None:
        box = self.camera.box if self.views and self.views.colours is not views.colours else None
        self.dispose()
        self.views, self._arranged_for = views, None
        self.camera.look_at(box)
        self.panes = [[self._pane(side, view, view is own[0]) for view in own] for side, own in enumerate(views.each)]
        self.headings = [HeadlineCard() for _ in views.each] if len(views.each) > 1 else []
        for widget in (*self.headings, *(pane for panes in self.panes for pane in panes)):
            widget.setParent(self)
            widget.show()
        self._arrange()
        self.rebuilt.emit()

    def _pane(self, side: int, view: RunView[Any], is_main: bool) -> QWidget:
        view.failed.connect(self.failed)
        view.key_changed.connect(self.key_changed)
        view.asked.connect(partial(self.asked.emit, side))
        if view.own_widget:
            return view.own_widget
        camera = self.camera if is_main else Camera(view)
        canvas = TableCanvas(view) if isinstance(view, TableView) else Canvas(view, camera)
        canvas.clicked.connect(partial(self.clicked.emit, canvas))
        return canvas

    def _arrange(self) -> None:
        if self.views is None:
            return
        self._places = self.views.arrange(self.rect().toRectF(), slide_unit(self) * self._is_slide)
        for index, (heading, areas) in enumerate(self._places):
            for pane, area in zip(self.panes[index], areas, strict=True):
                pane.setGeometry(area.toRect())
                pane.setHidden(area.isEmpty())
            if self.headings:
                self.headings[index].setGeometry(heading.toRect())
                self.headings[index].setVisible(not self._is_slide)
        self.update()
