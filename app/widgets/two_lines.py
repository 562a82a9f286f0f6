"""List entries with a name and a line about it, and perhaps a picture."""

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QFontMetrics, QPainter, QPixmap, QTransform
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from app.look import theme
from app.widgets.basics import styled
from app.widgets.tables import Index

_NAME = Qt.ItemDataRole.UserRole
LINE = Qt.ItemDataRole.UserRole + 1
PICTURE = Qt.ItemDataRole.UserRole + 2
_HEADING = Qt.ItemDataRole.UserRole + 3


def paint_entry(
    painter: QPainter, area: QRectF, title: str, line: str, picture: QPixmap | None, size: float, corner: int = 0
) -> None:
    """Paints a title and a line that wraps under it. The title has this `size`, and leaves `corner` pixels free."""
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    if picture is not None:
        square, brush = QRectF(area.left(), area.top(), area.height(), area.height()), QBrush(picture)
        brush.setTransform(
            QTransform.fromTranslate(square.left(), square.top()).scale(*[square.width() / picture.width()] * 2)
        )
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(brush)
        painter.drawRoundedRect(square, 4, 4)
        area = area.adjusted(square.width() + theme.px(10), 0, 0, 0)
    title_font, line_font = theme.font(size, bold=True), theme.font(theme.SMALL)
    above, below, width = QFontMetrics(title_font), QFontMetrics(line_font), int(area.width())
    room = max(1, int(area.height() - above.height() + 4) // below.height())
    rows = min(room, below.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, line).height() // below.height() or 1)
    top = area.center().y() - (above.height() + rows * below.height() * bool(line)) / 2
    painter.setFont(title_font)
    painter.setPen(theme.colour("ink"))
    painter.drawText(
        QRectF(area.left(), top, width, above.height()),
        above.elidedText(title, Qt.TextElideMode.ElideRight, width - corner),
    )
    painter.setFont(line_font)
    painter.setPen(theme.colour("faint"))
    for row, text in enumerate(_wrapped(line, below, width, rows)):
        painter.drawText(
            QRectF(area.left(), top + above.height() + row * below.height(), width + 2, below.height()), text
        )


def _wrapped(text: str, metrics: QFontMetrics, width: int, rows: int) -> list[str]:
    lines = [""]
    for word in text.split():
        if len(lines) < rows and lines[-1] and metrics.horizontalAdvance(f"{lines[-1]} {word}") > width:
            lines.append(word)
        else:
            lines[-1] = f"{lines[-1]} {word}".strip()
    return [metrics.elidedText(line, Qt.TextElideMode.ElideRight, width) for line in lines]


class TwoLines(QStyledItemDelegate):
    def __init__(self, width: int, height: int, as_cards: bool = False) -> None:
        super().__init__()
        self._size, self._as_cards = (width, height), as_cards

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        if index.data(_HEADING):  # A heading is as wide as the list, so that it has a row of its own.
            return QSize(option.widget.viewport().width() - 4, theme.px(30))  # type: ignore[attr-defined]
        return QSize(*map(theme.px, self._size))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if index.data(_HEADING):
            painter.setFont(theme.font(theme.TITLE, bold=True))
            painter.setPen(theme.colour("ink"))
            painter.drawText(option.rect.adjusted(6, 0, 0, -2), Qt.AlignmentFlag.AlignBottom, index.data())
            return
        chosen, under_mouse = (
            option.state & flag for flag in (QStyle.StateFlag.State_Selected, QStyle.StateFlag.State_MouseOver)
        )
        area = QRectF(option.rect).adjusted(3.5, 3.5, -3.5, -3.5) if self._as_cards else QRectF(option.rect)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.colour("link" if chosen else "rule") if self._as_cards else Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("tint" if chosen else "hover" if under_mouse else "paper"))
        painter.drawRoundedRect(area, 7 * self._as_cards, 7 * self._as_cards)
        inside = (
            area.adjusted(6 if index.data(PICTURE) else 14, 6, -6, -6)
            if self._as_cards
            else area.adjusted(10, 3, -8, -3)
        )
        paint_entry(painter, inside, index.data(), index.data(LINE) or "", index.data(PICTURE), theme.BODY)
        painter.restore()


class CardList(QListWidget):
    """A gallery of entries, in as many columns as fit."""

    chosen = Signal(str)

    def __init__(self, title: str, width: int, height: int) -> None:
        super().__init__()
        styled(self, name="gallery")
        self._entries = TwoLines(width, height, as_cards=True)
        self.setItemDelegate(self._entries)
        self.setFlow(QListWidget.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setMouseTracking(True)
        self.setAccessibleName(title)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(self._choose)

    def add(self, name: str, title: str, line: str, picture: QPixmap | None = None) -> QListWidgetItem:
        item = QListWidgetItem(title, self)
        for role, value in ((_NAME, name), (LINE, line), (PICTURE, picture)):
            item.setData(role, value)
        return item

    def add_heading(self, title: str) -> None:
        item = QListWidgetItem(title[:80], self)
        item.setData(_HEADING, True)
        item.setFlags(Qt.ItemFlag.NoItemFlags)

    def _choose(self, item: QListWidgetItem) -> None:
        # One click can send both signals. By the second, the choice has hidden the list.
        if self.isVisible() and item.data(_NAME):
            self.chosen.emit(item.data(_NAME))
