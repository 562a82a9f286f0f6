"""The presentation mode shows only the pictures and their text.

The controls appear when the mouse moves, and a presenter's remote control works.
"""

from PySide6.QtCore import QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QCursor
from PySide6.QtWidgets import QFrame, QMainWindow, QWidget

from app.cards.offer_buttons import OfferButtons
from app.model.commands.command import Command
from app.model.commands.lessons import Clicker
from app.model.commands.playing import Pause, PlayOrPause, SetSpeed
from app.model.commands.starting import Init
from app.model.mode import InLesson
from app.model.next_steps import Offer
from app.model.playback import SPEEDS, describe_speed, nearest_speed
from app.run_tab.tab import RunTab
from app.shell.lessons import LessonsMenu
from app.shell.workspace import Workspace
from app.widgets.basics import STRETCH, action, button, frame, row, styled

_WATCH_MILLISECONDS, _LINGER_TICKS = 150, 17


class Presentation(QObject):
    def __init__(self, window: QMainWindow, workspace: Workspace, lessons: LessonsMenu, switch: QAction) -> None:
        """`switch` is the action that is checked during a presentation."""
        super().__init__(window)
        self._window, self._workspace, self._switch = window, workspace, switch
        self.buttons = OfferButtons()
        self.buttons.taken.connect(self._take)
        self.controls = styled(QFrame(workspace), name="stage")
        # The buttons at the two ends stay in place, whatever tools a picture has.
        gallery = button("Lessons", "Choose a lesson.", lessons.show_gallery)
        explain = button("Explain", "Show the next explanation beside the picture (E).", self._explain)
        self.blank = QWidget(workspace, styleSheet="background: black")
        self.blank.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.blank.hide()
        leave = button("Leave", "End the presentation (Esc).", switch.toggle)
        self.controls.setLayout(row(frame(row(gallery, explain, STRETCH, self.buttons, STRETCH, leave, margin=8))))
        self.controls.hide()
        self._mouse, self._ticks_left = QPoint(), 0
        # A timer checks the mouse, because the pictures do not pass mouse events on.
        self._watcher = QTimer(self, interval=_WATCH_MILLISECONDS)
        self._watcher.timeout.connect(self._watch_the_mouse)
        deeds = {
            "PgDown": self.go_on,
            "PgUp": self.go_back,
            "Right": self.go_on,
            "Left": self.go_back,
            "Esc": switch.toggle,
            "B": self._blank_or_not,
        }
        self._keys = {key: action(window, "", deed, key) for key, deed in deeds.items()}
        window.addActions(list(self._keys.values()))
        for signal in (switch.toggled, workspace.page_changed):
            signal.connect(self._follow)
        for tab in workspace.problem_tabs.values():
            tab.model.opened.connect(self._enable_keys)
            tab.model.restored.connect(lambda _: self._enable_keys())
        self._enable_keys()

    def go_on(self) -> None:
        self._send(Clicker(forward=True))

    def go_back(self) -> None:
        self._send(Clicker(forward=False))

    def _blank_or_not(self) -> None:
        """Switches the black screen on or off. The run is paused, so that the class can look at the lecturer."""
        if self.blank.isHidden():
            self._send(Pause())
        self.blank.setGeometry(self._workspace.rect())
        self.blank.setVisible(self.blank.isHidden())
        self.blank.raise_()

    def _explain(self) -> None:
        if tab := self._workspace.problem_tab:
            tab.next_explanation()

    def _send(self, *commands: Command) -> None:
        """Sends the commands to the current tab. If the screen is black, it only shows the slide again."""
        if self.blank.isVisible():
            self.blank.hide()
        elif tab := self._workspace.problem_tab:
            tab.model.send(*commands)

    def _take(self, offer: Offer) -> None:
        """Carries out an offer. An offer without commands selects the tool that its title names."""
        if (tab := self._workspace.problem_tab) and not offer.commands:
            tab.page.toolbar.buttons[offer.title.removeprefix("● ")].click()
        self._send(*offer.commands)

    def show_controls(self) -> None:
        if tab := self._workspace.problem_tab:
            self._ticks_left = _LINGER_TICKS
            self._offer(tab)
            self.controls.show()
            self.controls.raise_()
            self._window.unsetCursor()

    def _follow(self) -> None:
        is_slide = self._switch.isChecked() and self._workspace.problem_tab is not None
        if top := self._window.menuWidget():
            top.setVisible(not is_slide)
        self._workspace.show_only_the_page(is_slide)
        for tab in self._workspace.problem_tabs.values():
            tab.set_slide(is_slide and tab is self._workspace.problem_tab)
        self._mouse = QCursor.pos()
        self._watcher.start() if is_slide else self._watcher.stop()
        self.controls.hide()
        self.blank.hide()
        self._window.unsetCursor()
        self._enable_keys()

    def _enable_keys(self) -> None:
        """Enables the presentation keys.

        Outside a presentation, only Page Up and Page Down work, and only in a lesson. The arrow keys then stay free for
        the controls.
        """
        is_on, tab = self._switch.isChecked(), self._workspace.problem_tab
        in_lesson = tab is not None and isinstance(tab.model.mode, InLesson)
        for key, made in self._keys.items():
            made.setEnabled((is_on and (tab is not None or key == "Esc")) or (key.startswith("Pg") and in_lesson))

    def _watch_the_mouse(self) -> None:
        last, self._mouse = self._mouse, QCursor.pos()
        if (self._mouse - last).manhattanLength() > 3 or self.controls.underMouse():
            self.show_controls()
        elif self._ticks_left:
            self._ticks_left -= 1
        else:
            self.controls.hide()
            self._window.setCursor(Qt.CursorShape.BlankCursor)

    def _offer(self, tab: RunTab) -> None:
        controls, tools = tab.model.controls, tab.page.toolbar.buttons
        slower, faster = (SetSpeed(SPEEDS[nearest_speed(controls.speed, shift)]) for shift in (-2, 2))
        offers = [
            Offer("‹", "Go back one step (Page Up, or the left arrow).", (Clicker(forward=False),)),
            Offer("Pause" if controls.playing else "Run", "Run or pause the swarm (Space).", (PlayOrPause(),)),
            Offer("›", "Go forward one step (Page Down, or the right arrow).", (Clicker(forward=True),)),
            Offer("Init", "Start again with a new swarm (Ctrl+R).", (Init(),)),
            Offer("Slower", f"The speed is now {describe_speed(controls.speed)}.", (slower,)),
            Offer("Faster", f"The speed is now {describe_speed(controls.speed)}.", (faster,)),
            *(
                Offer(f"● {title}" if each.isChecked() else title, "Select this tool.", ())
                for title, each in tools.items()
                if each.isEnabled() and not each.isHidden()
            ),
        ]
        self.buttons.present(offers)
        self.controls.setGeometry(4, 4, self._workspace.width() - 8, self.controls.sizeHint().height())
