"""What the window needs to know of a kind of problem."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple, TypeVar, cast

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPixmap

from app.canvas.marks import Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Painting
from app.look.colours import NIGHT, Colours
from app.model.display import Display
from app.model.traits import TRAITS, ProblemTraits, traits_of
from app.tools.tool import Tool
from app.views.answer_view import AnswerView
from app.views.run_view import RunView
from app.views.swarm_strip import SwarmStrip
from psocore.core.problem import Problem
from psocore.support.arrays import Array

THUMBNAIL_PIXELS = 112


MakeView = Callable[[Any, Display, Colours], RunView[Any]]


class Arrangement(NamedTuple):
    """One way to draw a problem, with the tools and overlays that it offers."""

    main: MakeView
    tools: tuple[type[Tool[Any]], ...]
    overlays: tuple[str, ...] = ()  # names in `display.OVERLAYS`
    others: tuple[Callable[[Any], RunView[Any]], ...] = ()  # further views, each made from the main one
    shares: tuple[float, ...] = (1.0,)  # The share of the room for each view that is not a footer.
    is_abreast: bool = False  # those views stand side by side, and not one above the other

    @property
    def has_strip(self) -> bool:
        """Returns whether the strip of particles is shown, which it is if the main view is an `AnswerView`."""
        return isinstance(self.main, type) and issubclass(self.main, AnswerView)

    def views(self, problem: Problem, display: Display, colours: Colours) -> list[RunView[Any]]:
        """Makes the views. The main view comes first, and the footers come last."""
        main = self.main(problem, display, colours)
        strip = [SwarmStrip(main)] if isinstance(main, AnswerView) else []
        return [main, *(make(main) for make in self.others), *strip]


def beside(view: MakeView) -> Callable[[RunView[Any]], RunView[Any]]:
    """Returns a function that makes a further view with the main view's problem, display and colours."""
    return lambda main: view(main.problem, main.display, main.colours)


class ProblemUi(ProblemTraits, ABC):
    usual: ClassVar[Arrangement]  # it has every tool and overlay that the tab offers
    has_principal_axes: ClassVar[bool] = False
    has_points: ClassVar[bool] = False  # Whether its instances can be tables of points, which the Editor can open.
    file_hint: ClassVar[str] = "Or drop a file on the window, or draw one in the Editor."
    columns_needed: ClassVar[int | None] = None  # How many columns a table must have. None allows any number.

    def arrangements(self, problem: Any) -> dict[str, Arrangement]:
        """Returns the arrangements by their names in `display.VIEWS`. The problem opens with the first."""
        return {"picture": self.usual}

    @abstractmethod
    def thumbnail_marks(self, problem: Any) -> tuple[list[Mark], Box]:
        """Returns the marks and the box of the problem's thumbnail. It must be quick, and must not need a kernel."""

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
    """Registers the class. The first one of a kind is its usual one, and later ones are variations."""
    made = ui()
    PROBLEM_UIS.setdefault(ui.kind.name, made)
    TRAITS.setdefault(ui.kind.name, []).append(made)
    return ui


def ui_of(problem: Problem) -> ProblemUi:
    return cast(ProblemUi, traits_of(problem))


def arrangement_of(problem: Problem, display: Display) -> tuple[str, Arrangement]:
    """Returns the name and the arrangement of the view that the display asks for, or else of the first view."""
    offered = ui_of(problem).arrangements(problem)
    name = display.view if display.view in offered else next(iter(offered))
    return name, offered[name]
