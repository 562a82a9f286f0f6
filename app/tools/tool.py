"""What the tools share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

import numpy as np

from app.canvas.canvas import Canvas
from app.views.run_view import RunView
from psocore.core.touch import Touch
from psocore.support.arrays import Array

V = TypeVar("V", bound=RunView[Any])

BRUSH_PIXELS = 42
_STILL_PIXELS = 4


class ToolContext(NamedTuple):
    """What a tool can see and do."""

    canvas: Canvas
    touch: Callable[[Touch], object]  # Changes the run under the mouse.
    touch_all: Callable[[Touch], object]  # Changes both runs, if two run side by side.
    show: Callable[[dict[str, Any]], object]  # takes changes of the display
    is_free: Callable[[], bool]  # Returns whether the runs have applied every touch so far.


class Tool(Generic[V]):
    title: ClassVar[str]
    icon: ClassVar[str]
    help: ClassVar[str]
    has_brush: ClassVar[bool] = False
    # If this is set, the tool is hidden at first, and More settings offers it with this text.
    invitation: ClassVar[str] = ""

    def __init__(self, context: ToolContext, point: Array) -> None:
        self.context, self.start, self.point = context, point, point
        self.view: V = context.canvas.view  # type: ignore[assignment]
        self.has_moved = False

    @classmethod
    def begin(cls, context: ToolContext, point: Array) -> Self | None:
        """Starts the tool.

        It returns None if the tool has nothing to act on here, and dragging then pans the picture.
        """
        tool = cls(context, point)
        return tool if tool.press() else None

    @classmethod
    def suits(cls, problem: Any) -> bool:
        return True

    def press(self) -> bool:
        return True

    def drag(self, point: Array) -> None:
        self.point = point
        self.has_moved = self.has_moved or bool(self.pixels_from(self.start) > _STILL_PIXELS)
        if self.has_moved:
            self.moved()

    def moved(self) -> None:
        """Is called when the mouse has been dragged to a new `point`."""

    def linger(self) -> None:
        """Called regularly while the button is held."""

    def release(self) -> None:
        """Is called when the button is released."""

    def pixels_from(self, spots: Array) -> Array:
        """Returns the distance in pixels from the mouse to each spot."""
        with np.errstate(over="ignore"):
            return np.hypot(*np.moveaxis((spots - self.point) / self.context.canvas.projection.pixel, -1, 0))

    def tidy(self, points: Array) -> Any:
        """Returns the points as lists for a scenario file, rounded to the precision of the mouse."""
        finest = min(map(abs, self.context.canvas.projection.pixel))
        return (np.round(points, 1 - int(np.floor(np.log10(finest)))) + 0.0).tolist()
