"""The column of tools beside a picture."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QButtonGroup, QToolButton, QWidget

from app.look import icons, theme
from app.widgets.basics import STRETCH, column, icon_button


def tool_button(icon: str, title: str, help: str, checkable: bool = True) -> QToolButton:
    made = icon_button(icon, help, title, theme.stage().roles["ink"])
    made.setProperty("icon_name", icon)
    made.setCheckable(checkable)
    return made


class Toolbar(QWidget):
    """A button for each tool, of which one is selected at a time. Each tool has a `title`, an `icon` and a `help`."""

    def __init__(self, tools: Sequence[Any], *others: QWidget, at_the_foot: Sequence[QWidget] = ()) -> None:
        super().__init__()
        self._tools, self.group = tools, QButtonGroup(self)
        self.buttons = {tool.title: tool_button(tool.icon, tool.title, tool.help) for tool in tools}
        for index, each in enumerate(self.buttons.values()):
            self.group.addButton(each, index)
        self.group.button(0).setChecked(True)
        layout = column(*self.buttons.values(), *others, STRETCH, *at_the_foot, gap=5)
        layout.insertSpacing(len(tools), 12)
        layout.setContentsMargins(10, 10, 0, 10)
        self.setLayout(layout)

    def changeEvent(self, event: QEvent) -> None:
        for each in self.findChildren(QToolButton) if event.type() == QEvent.Type.StyleChange else ():
            if name := each.property("icon_name"):
                each.setIcon(icons.icon(name, theme.stage().roles["ink"]))

    @property
    def tool(self) -> Any:
        return self._tools[self.group.checkedId()]
