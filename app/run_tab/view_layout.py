"""Creates and places the views of one or two runs. The window and the exports both use this module."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QRectF

from app.canvas.legend import Key
from app.canvas.projection import Box
from app.cards.headline import Headline
from app.kinds import arrangement_of
from app.look import theme
from app.look.colours import Colours
from app.model import readout
from app.model.condition import Condition
from app.model.display import Display, Instant
from app.model.run_state import RunState
from app.views.table_view import Footer
from psocore.core.problem import Problem


class ViewLayout:
    def __init__(self, problem: Problem, sides: int, display: Display, colours: Colours) -> None:
        self.name, self.arrangement = arrangement_of(problem, display)
        self.colours = colours
        self._made_for = _purpose(problem, sides, display)
        self._displays = display, self._offered(display)
        self.each = [self.arrangement.views(problem, self._displays[1], colours) for _ in range(sides)]

    @property
    def has_headings(self) -> bool:
        """Returns whether a slide has headings. A single picture has none when the equation is shown above it."""
        return len(self.each) > 1 or "equation" not in self._displays[0].overlays

    def suit(self, problem: Problem, sides: int, display: Display) -> bool:
        return self._made_for == _purpose(problem, sides, display)

    def present(self, state: RunState, display: Display, instant: Instant, looking_ahead: bool = False) -> None:
        if display is not self._displays[0]:
            self._displays = display, self._offered(display)
        for views, snapshot, preview in zip(self.each, state.snapshots, state.previews, strict=True):
            for view in views:
                own_instant = instant if snapshot.epoch == state.epoch else Instant()
                view.present(snapshot, self._displays[1], own_instant, preview if looking_ahead else None)

    def show(self, state: RunState) -> bool:
        """Returns whether these views belong to the runs of this state and have been given a swarm."""
        return self._made_for[:2] == (state.start_problem, len(state.snapshots)) and bool(self.each[0][0].snapshot)

    def swarm_box(self) -> Box | None:
        """Returns the box that contains the swarms of all runs, or None if no view has such a box."""
        boxes = [box for views in self.each if (box := views[0].swarm_box())]
        return (np.min(boxes, axis=(0, 1)), np.max(boxes, axis=(0, 1))) if boxes else None

    def key(self, area: QRectF, box: Box | None) -> Key:
        keys = [view.key(view.projection(area, box)) for views in self.each for view in views]
        return Key.of([style for key in keys for style in key.styles], keys[0].scale)

    def remark(self, side: int = 0) -> str:
        return " ".join(filter(None, (view.remark() for view in self.each[side])))

    def arrange(self, area: QRectF, slide_unit: float = 0) -> list[tuple[QRectF, list[QRectF]]]:
        """Returns, for each run, the area of its heading and the areas of its views.

        A single run has a heading only on a slide. On a slide, `slide_unit` is the size of one pixel of a 1920 x 1080
        screen, and some room is also left under two runs.
        """
        count, shares = len(self.each), self.arrangement.shares
        is_abreast = self.arrangement.is_abreast and count == 1
        width, heading = area.width() // count, theme.px(68) * (count > 1)
        if slide_unit:
            heading = round(66 * slide_unit) * self.has_headings
            area = area.adjusted(0, 0, 0, -round(38 * slide_unit) * (count > 1))
        footers = self._footer_heights(width, area.height() - heading)
        height = area.height() - heading - sum(footers)
        if count > 1 and self.each[0][0].is_zoomable:
            height = min(height, (width - theme.px(14) * (not slide_unit)) / shares[0])
        if is_abreast:
            height = min(height, 1.28 * width * shares[0])
        top = area.top() + (area.height() - heading - height - sum(footers)) // 2 * (count > 1 or not footers)
        foot = top + heading + height if count > 1 else area.bottom() - sum(footers)
        places = []
        for side, views in enumerate(self.each):
            left = area.left() + side * width
            areas = _divided(QRectF(left, top + heading, width, height), shares, is_abreast)
            areas += [QRectF(left, foot + sum(footers[:index]), width, each) for index, each in enumerate(footers)]
            indent = theme.px(38 if views[0].axis_names else 14)
            if slide_unit:
                first, last = (
                    views[i].projection(areas[i], None).rect_of(views[i].whole()) for i in (0, int(is_abreast))
                )
                picture = first.united(last)
                spare = (min(width - 24 * slide_unit, max(picture.width(), 780 * slide_unit)) - picture.width()) / 2
                above = QRectF(picture.left() - spare, top, picture.width() + 2 * spare, heading)
                whole = QRectF(left + 24 * slide_unit, top, width - 48 * slide_unit, heading)
                places.append((above.intersected(whole) if views[0].is_zoomable else whole, areas))
                continue
            places.append(
                (QRectF(left + indent, top + theme.px(7), width - indent - theme.px(10), theme.px(64)), areas)
            )
        return places

    def dispose(self) -> None:
        for views in self.each:
            for view in views:
                view.dispose()

    def _footer_heights(self, width: float, room: float) -> list[int]:
        """Returns the heights of the footers. They are the same for two runs, so that the pictures are equal in size.

        If the footers would leave too little room for the picture, the last one gets the height 0.
        """
        heights = [[view.height(width, room) for view in views if isinstance(view, Footer)] for views in self.each]
        common = [round(max(each)) for each in zip(*heights, strict=True)]
        return [*common[:-1], 0] if sum(common) > 0.58 * room else common

    def _offered(self, display: Display) -> Display:
        return display._replace(overlays=display.overlays.intersection(self.arrangement.overlays))


def _divided(area: QRectF, shares: Sequence[float], is_abreast: bool) -> list[QRectF]:
    start, length = (area.left(), area.width()) if is_abreast else (area.top(), area.height())
    folds = pairwise((start + np.cumsum([0, *shares]) * length).round().tolist())
    if is_abreast:
        return [QRectF(a, area.top(), b - a, area.height()) for a, b in folds]
    return [QRectF(area.left(), a, area.width(), b - a) for a, b in folds]


def headlines(state: RunState, conditions: list[Condition], instant: Instant) -> list[Headline]:
    each = [
        Headline.of(snapshot, condition, instant)
        for snapshot, condition in zip(state.snapshots, conditions, strict=True)
    ]
    if len(each) == 1:
        return each
    return [
        one._replace(label=title, side=side)
        for side, (one, title) in enumerate(zip(each, readout.side_titles(state), strict=True))
    ]


def _purpose(problem: Problem, sides: int, display: Display) -> tuple[object, ...]:
    return problem, sides, display.view, display.axes, "surface" in display.overlays
