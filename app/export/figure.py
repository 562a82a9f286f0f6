"""A run as a picture of its own: the views, the best so far, the convergence, the legend and a caption."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from app.canvas.projection import Box
from app.look import theme
from app.look.colours import LIGHT, NIGHT
from app.model import readout
from app.model.display import Display, Instant
from app.model.run_state import RunState
from app.run_tab.timeline import CHANGE, TOUCH, Convergence
from app.run_tab.view_layout import ViewLayout, headlines

_Align = Qt.AlignmentFlag


class Figure:
    def __init__(self, state: RunState, display: Display, size: QSize, on_white: bool, captioned: bool) -> None:
        self.size, self.colours, self._captioned = size, LIGHT if on_white else NIGHT, captioned
        self._display = display._replace(overlays=display.overlays - {"surface"})
        self._box: Box | None = None
        self._views = ViewLayout(state.start_problem, len(state.snapshots), self._display, self.colours)
        self._in_3d: ViewLayout | None = None
        self.present(state)

    def as_on_screen(self, on_screen: ViewLayout, box: Box | None) -> None:
        """Copies the zoom of the window and, for a 3D view, its point of view."""
        self._box = box
        self._in_3d = on_screen if on_screen.each[0][0].own_widget else None
        for own, others in zip(self._views.each, on_screen.each, strict=True):
            for view, other in zip(own, others, strict=False):
                view.borrow(other)

    def present(self, state: RunState, instant: Instant | None = None) -> None:
        self._state = state
        for views in filter(None, (self._views, self._in_3d)):
            views.present(state, self._display, instant or Instant(), looking_ahead=instant is None)

    def paint(self, painter: QPainter, pixel_ratio: float) -> None:
        state, area = self._state, QRectF(0, 0, self.size.width(), self.size.height())
        painter.fillRect(area.adjusted(0, 0, 1, 1), self.colours("paper"))
        area = self._write_small_print(painter, area.adjusted(4, 4, -12, -8))
        words = headlines(state, readout.conditions(state), Instant())
        if len(words) == 1 and area.width() > theme.px(560):
            side = QRectF(area.right() - theme.px(270), area.top() + 10, theme.px(270), area.height() - 10)
            self._paint_views(painter, area.adjusted(0, 0, -side.width() - 8, 0), pixel_ratio)
            words[0].paint(painter, QRectF(side.left(), side.top(), side.width(), words[0].height()), self.colours)
            rest = self._paint_key(painter, side.adjusted(0, words[0].height() + 16, 0, 0))
            self._paint_chart(painter, rest.adjusted(0, 0, 0, min(-16, theme.px(190) - rest.height())))
            return
        foot = QRectF(
            area.left() + theme.px(38), area.bottom() - theme.px(84), area.width() - theme.px(46), theme.px(84)
        )
        headings = self._paint_views(painter, area.adjusted(0, 0, 0, -foot.height() - 6), pixel_ratio)
        for headline, place in zip(words if len(words) > 1 else (), headings, strict=False):
            headline.paint(painter, place, self.colours)
        self._paint_key(painter, foot.adjusted(0, 0, -foot.width() / 2 - 20, 0))
        self._paint_chart(painter, foot.adjusted(foot.width() / 2 + 20, 0, 0, 0))

    def dispose(self) -> None:
        self._views.dispose()

    def _write_small_print(self, painter: QPainter, area: QRectF) -> QRectF:
        """Writes the caption and the remarks at the bottom of the area, and returns the room that is left."""
        text = " ".join(filter(None, [readout.caption(self._state) * self._captioned, self._views.remark()]))
        if not text:
            return area
        font, place = theme.font(theme.SMALL), area.adjusted(10, 0, 0, 0)
        height = QFontMetricsF(font, painter.device()).boundingRect(place, Qt.TextFlag.TextWordWrap, text).height()
        painter.setFont(font)
        painter.setPen(self.colours("faint"))
        painter.drawText(place, _Align.AlignBottom | Qt.TextFlag.TextWordWrap, text)
        return area.adjusted(0, 0, 0, -min(height + 8, area.height() / 3))

    def _paint_views(self, painter: QPainter, area: QRectF, pixel_ratio: float) -> list[QRectF]:
        """Paints the views, and returns the areas for their headings."""
        places = self._views.arrange(area)
        for side, (_, areas) in enumerate(places):
            for index, (view, place) in enumerate(zip(self._views.each[side], areas, strict=True)):
                if place.isEmpty():
                    continue
                painter.save()
                painter.setClipRect(place)
                if self._in_3d and (scene := self._in_3d.each[side][index].own_widget):
                    image = scene.grabFramebuffer()  # type: ignore[attr-defined]
                    shown = QRectF(
                        place.topLeft(),
                        image.size().toSizeF().scaled(place.size(), Qt.AspectRatioMode.KeepAspectRatioByExpanding),
                    )
                    painter.drawImage(shown.translated(place.center() - shown.center()), image)
                else:
                    view.paint_whole(painter, place, None if index else self._box, pixel_ratio)
                painter.restore()
        return [heading for heading, _ in places]

    def _paint_key(self, painter: QPainter, area: QRectF) -> QRectF:
        """Paints the legend at the bottom of the area, and returns the room above it."""
        key = (self._in_3d or self._views).key(area, self._box)
        events = {CHANGE: self._state.change_epochs, TOUCH: self._state.touch_epochs}
        key = key._replace(styles=(*key.styles, *(style for style, epochs in events.items() if epochs)))
        height = key.height(area.width())
        key.paint(painter, area.adjusted(0, max(0, area.height() - height), 0, 0), self.colours)
        return area.adjusted(0, 0, 0, -height)

    def _paint_chart(self, painter: QPainter, area: QRectF) -> None:
        if area.height() < theme.px(70):
            return
        chart, line = Convergence(self._state), theme.px(18)
        curves, plot = chart.curves, area.adjusted(2, line + 4, -2, -line - 6)
        # An exported chart needs no room for later epochs.
        curves.reach = max(1.0, *(float(curve.x[-1]) for curve in curves.curves))
        painter.setFont(theme.font(theme.SMALL))
        painter.setPen(self.colours("faint"))
        painter.drawText(area, chart.title + chart.span)
        painter.drawText(area, _Align.AlignBottom, "0")
        painter.drawText(area, _Align.AlignBottom | _Align.AlignRight, f"{chart.across} {curves.reach:,.0f}")
        chart.paint(painter, plot, self.colours)
