"""The column beside a run's picture: the tools, the switches, and the choice of a view."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QToolButton

from app.kinds import ui_of
from app.kinds.problem_ui import Arrangement
from app.model.display import OVERLAYS, VIEWS
from app.run_tab.view_layout import ViewLayout
from app.tools.tool import Tool
from app.widgets.basics import styled, tip
from app.widgets.toolbar import Toolbar, tool_button

SWITCHES = {"follow": "Follow", "surface": "3D"}  # overlays with a button of their own


class RunTools(Toolbar):
    view_chosen = Signal(str)

    def __init__(self, usual: Arrangement, show_menu: QMenu) -> None:
        switches = {
            name: tool_button(name, title, OVERLAYS[name].help)
            for name, title in SWITCHES.items()
            if name in usual.overlays
        }
        show = tool_button("show", "Show", "Overlays and cards that explain what the swarm does.", checkable=False)
        show.setMenu(show_menu)
        show.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        views = {name: styled(QToolButton(), "tool") for name in VIEWS}
        super().__init__(usual.tools, *switches.values(), show, at_the_foot=list(views.values()))
        self.switches, self.view_buttons = switches, views
        self._offered = {tool.title: tool for tool in usual.tools}
        for name, each in views.items():
            each.setText(VIEWS[name].title)
            each.setCheckable(True)
            each.setToolTip(tip(VIEWS[name].help))
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            each.clicked.connect(lambda _, name=name: self._choose(name))
            each.hide()
        self._view = ""

    @property
    def tool(self) -> type[Tool[Any]]:
        """Returns the selected tool, in its version for the current view."""
        return self._offered[super().tool.title]

    @property
    def is_usable(self) -> bool:
        return self.buttons[self.tool.title].isEnabled()

    @property
    def has_first_tool(self) -> bool:
        return self.group.checkedId() == 0

    def take_first_tool(self) -> None:
        self.group.button(0).click()

    def offer(self, views: ViewLayout, has_canvas: bool) -> None:
        """Shows the tools and switches that suit these views. If the selected tool does not, the first is selected."""
        problem, in_hand = views.each[0][0].problem, super().tool
        self._offered = {tool.title: tool for tool in views.arrangement.tools}
        if in_hand.title not in self._offered:
            self.group.button(0).setChecked(True)
        for title, each in self.buttons.items():
            tool = self._offered.get(title)
            each.setVisible(tool is not None and (each.isChecked() or not tool.invitation))
            each.setEnabled(has_canvas and tool is not None and tool.suits(problem))
            each.setToolTip(tip(tool.help if tool else ""))
        for name, switch in self.switches.items():
            switch.setVisible(name in views.arrangement.overlays)
        self._view, names = views.name, ui_of(problem).arrangements(problem)
        for name, each in self.view_buttons.items():
            each.setVisible(name in names and len(names) > 1)
            each.setChecked(name == views.name)

    def _choose(self, name: str) -> None:
        self.view_buttons[name].setChecked(name == self._view)  # The button stays as it was until the view changes.
        self.view_chosen.emit(name)
