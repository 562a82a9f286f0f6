"""What the window needs to know of a kind of problem."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, TypeVar

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPixmap

from app.canvas.marks import Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Painting
from app.look.colours import NIGHT, Colours
from app.model.condition import Condition
from app.model.display import Display
from app.tools.tool import Tool
from app.views.run_view import RunView
from psocore.core.kinds import ProblemKind
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array

THUMBNAIL_PIXELS = 112


class ProblemUi(ABC):
    kind: ClassVar[type[ProblemKind]]
    overlays: ClassVar[tuple[str, ...]]  # names in `display.OVERLAYS`
    tools: ClassVar[tuple[type[Tool[Any]], ...]]
    has_principal_axes: ClassVar[bool] = False
    has_points: ClassVar[bool] = False  # its instances can be tables of points, and go to the Editor
    file_hint: ClassVar[str] = "Or drop a file on the window, or draw one in the Editor."
    shares: ClassVar[tuple[float, ...]] = (1.0,)  # of the room, for each of its views
    is_abreast: ClassVar[bool] = False  # its views stand side by side, and not one above the other
    columns_needed: ClassVar[int | None] = None  # of a table; None for any number

    @abstractmethod
    def views(self, problem: Any, display: Display, colours: Colours) -> list[RunView[Any]]:
        """The main picture first."""

    @abstractmethod
    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        """What a swarm that has not stopped is doing."""

    @abstractmethod
    def describe(self, problem: Any) -> str:
        """One line about a problem that is no sample."""

    @abstractmethod
    def thumbnail_marks(self, problem: Any) -> tuple[list[Mark], Box]:
        """They must be quick, and need no kernel."""

    def applies(self, problem: Any) -> bool:
        """Asked of a variation, which shows some of its kind's problems in a way of its own."""
        return False

    def first_axes(self, problem: Any) -> tuple[int, int]:
        return 0, 1

    def first_overlays(self, problem: Any) -> frozenset[str]:
        """Those that come and go with this problem."""
        return frozenset()

    def watching_defaults(self, problem: Any) -> dict[str, Any]:
        """Settings in which the window departs from the console, because a run that is over at once shows nothing."""
        return {}

    def thumbnail(self, problem: Any) -> QPixmap:
        marks, box = self.thumbnail_marks(problem)
        pixmap, side = QPixmap(THUMBNAIL_PIXELS, THUMBNAIL_PIXELS), THUMBNAIL_PIXELS
        pixmap.fill(NIGHT("paper"))
        projection = Projection.fitting(box, (0, 0, side, side), equal=False)
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for mark in marks:
                mark.paint(Painting(painter, projection, NIGHT, QRectF(pixmap.rect()), 1, False, []))
        return pixmap


def box_around(points: Array) -> Box:
    middle, reach = (points.min(axis=0) + points.max(axis=0)) / 2, 0.6 * (points.max(axis=0) - points.min(axis=0))
    return middle - reach, middle + reach


PROBLEM_UIS: dict[str, ProblemUi] = {}
_VARIATIONS: list[ProblemUi] = []
K = TypeVar("K", bound=type[ProblemUi])


def problem_ui(view: K) -> K:
    PROBLEM_UIS[view.kind.name] = view()
    return view


def variation(view: K) -> K:
    _VARIATIONS.append(view())
    return view


def ui_of(problem: Problem) -> ProblemUi:
    variations = (each for each in _VARIATIONS if each.kind.name == problem.kind and each.applies(problem))
    return next(variations, PROBLEM_UIS[problem.kind])
