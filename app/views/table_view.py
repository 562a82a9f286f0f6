"""Views that are laid out in pixels, like a table, and do not zoom."""

from typing import Generic, TypeVar

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt

from app.canvas.boxes import Plate, TextBox, text_width
from app.canvas.marks import Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Painting, Style
from app.look import theme
from app.views.run_view import RunView
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot

P = TypeVar("P", bound=Problem)


class TableView(RunView[P], Generic[P]):
    """A view whose coordinates are pixels. It gets mouse and key events before any tool does."""

    is_zoomable = is_touchable = takes_keys = False
    accessible_name = ""
    pixel_ratio = 1.0

    def extent(self) -> Box:
        return np.zeros(2), np.ones(2)

    def projection(self, area: QRectF, box: Box | None) -> Projection:
        plot = area.left(), area.top(), area.right(), area.bottom()
        return Projection((area.center().x(), area.center().y()), (1, 1), plot)

    def scale(self, projection: Projection) -> float:
        return 1

    def look_at(self, projection: Projection, pixel_ratio: float, moving: bool = False) -> None:
        self.pixel_ratio = pixel_ratio

    def prepare(self, snapshot: Snapshot) -> None:
        self.backdrop_version += 1

    def paint_backdrop(self, painting: Painting, zoomed: bool) -> None:
        for mark in self.backdrop(painting.projection):
            mark.paint(painting)

    def marks(self, projection: Projection) -> list[Mark]:
        return []

    def unit(self, width: float) -> float:
        """Returns the factor for font sizes and gaps. It is 1, except in a presentation, where it may be larger."""
        return min(1.6, max(1, width / theme.px(560))) if self.is_slide else 1

    def hover(self, spot: QPointF | None, area: QRectF) -> bool:
        """Returns whether a click at `spot` would do something. `spot` is None when the mouse has left the view."""
        return False

    def click(self, spot: QPointF, area: QRectF) -> bool:
        """Handles a click, and returns whether the click did something."""
        return False

    def press_key(self, key: Qt.Key, area: QRectF) -> bool:
        return False

    def turn_page(self, by: int, area: QRectF) -> None:
        """Turns `by` pages. It is called when the user turns the mouse wheel."""

    def redraw(self) -> None:
        self.backdrop_version += 1
        self.changed.emit()


class Footer(TableView[P], Generic[P]):
    """A view that stands under the other views of a run, and chooses its own height."""

    def height(self, width: float, room: float) -> float:
        """Returns the height that the footer needs, or 0 to hide it. `room` is the height of all views together."""
        raise NotImplementedError


class Pager:
    """Remembers which page of a long list is shown, and draws the buttons that turn the page."""

    def __init__(self, noun: str = "") -> None:
        self.anchor, self._noun = 0, noun  # The page that is shown is the one that contains the index `anchor`.

    def page(self, count: int, per_page: int) -> range:
        first = min(self.anchor, count - 1) // per_page * per_page
        return range(first, min(first + per_page, count))

    def turn(self, by: int, count: int, per_page: int) -> None:
        self.anchor = (self.page(count, per_page).start // per_page + by) % -(-count // per_page) * per_page

    def width(self, count: int, line: float) -> float:
        return 2.6 * line + text_width(self._words(range(count - 1, count), count), _type_size(line))

    def marks(self, rect: QRectF, page: range, count: int) -> list[Mark]:
        size = _type_size(rect.height())
        marks: list[Mark] = [TextBox(Style("", "faint", size), self._words(page, count), rect)]
        for button, sign in zip(_buttons(rect), "‹›", strict=True):
            marks += [
                Plate(Style("", "hover", 0), button),
                TextBox(Style("", "ink", 1.2 * size), sign, button, bold=True),
            ]
        return marks

    @staticmethod
    def button_at(spot: QPointF, rect: QRectF) -> int:
        """Returns −1 if the spot is on the button for the previous page, 1 for the next page, and 0 for neither."""
        back, on = _buttons(rect)
        return on.contains(spot) - back.contains(spot)

    def _words(self, page: range, count: int) -> str:
        return f"{self._noun} {page.start + 1:,}–{page.stop:,} of {count:,}".strip()


def _type_size(line: float) -> float:
    return theme.SMALL * line / theme.px(22)


def _buttons(rect: QRectF) -> list[QRectF]:
    side = rect.height() - 2
    return [QRectF(left, rect.top() + 1, 1.1 * side, side) for left in (rect.left(), rect.right() - 1.1 * side)]
