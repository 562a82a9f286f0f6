"""What the window needs to know of a kind of problem."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, TypeVar, cast

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPixmap

from app.canvas.marks import Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Painting
from app.look.colours import NIGHT, Colours
from app.model.display import Display
from app.model.traits import TRAITS, ProblemTraits, traits_of
from app.tools.tool import Tool
from app.views.run_view import RunView
from psocore.core.problem import Problem
from psocore.support.arrays import Array

THUMBNAIL_PIXELS = 112


class ProblemUi(ProblemTraits, ABC):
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
    def thumbnail_marks(self, problem: Any) -> tuple[list[Mark], Box]:
        """They must be quick, and need no kernel."""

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


PROBLEM_UIS: dict[str, ProblemUi] = {}  # the usual one of each kind
U = TypeVar("U", bound=type[ProblemUi])


def problem_ui(ui: U) -> U:
    """Register it. A kind's first one is its usual one, and later ones are variations."""
    made = ui()
    PROBLEM_UIS.setdefault(ui.kind.name, made)
    TRAITS.setdefault(ui.kind.name, []).append(made)
    return ui


def ui_of(problem: Problem) -> ProblemUi:
    return cast(ProblemUi, traits_of(problem))
