"""The presentation: only pictures and their words. Controls come when the mouse moves, and a clicker works."""

from PySide6.QtCore import QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QCursor
from PySide6.QtWidgets import QFrame, QMainWindow

from app.cards.narration import Buttons
from app.cards.offer import Offer
from app.model.playback import FASTEST
from app.run_tab.tab import RunTab
from app.shell.lessons import LessonsMenu
from app.shell.workspace import Workspace
from app.widgets.basics import STRETCH, action, button, frame, row, styled

_WATCH_MILLISECONDS, _LINGER_TICKS = 150, 17


class Presentation(QObject):
    def __init__(self, window: QMainWindow, workspace: Workspace, lessons: LessonsMenu, switch: QAction) -> None:
        """`switch` is on while presenting."""
        super().__init__(window)
        self._window, self._workspace, self._lessons, self._switch = window, workspace, lessons, switch
        self.buttons = Buttons()
        self.controls = styled(QFrame(workspace), name="night")
        # These two keep their corners, whatever tools a picture has.
        gallery = button("Lessons", "Choose a lesson.", lessons.show_gallery)
        leave = button("Leave", "End the presentation (Esc).", switch.toggle)
        self.controls.setLayout(row(frame(row(gallery, STRETCH, self.buttons, STRETCH, leave, margin=8))))
        self.controls.hide()
        self._mouse, self._ticks_left = QPoint(), 0
        self._watcher = QTimer(self, interval=_WATCH_MILLISECONDS)  # the pictures keep mouse events to themselves
        self._watcher.timeout.connect(self._watch_the_mouse)
        deeds = {
            "PgDown": self.go_on,
            "PgUp": self.go_back,
            "Right": self.go_on,
            "Left": self.go_back,
            "Esc": switch.toggle,
        }
        self._keys = {key: action(window, "", deed, key) for key, deed in deeds.items()}
        window.addActions(list(self._keys.values()))
        for signal in (switch.toggled, workspace.page_changed):
            signal.connect(self._follow)
        for tab in workspace.problem_tabs.values():
            tab.session.started.connect(lambda: QTimer.singleShot(0, self, self._enable_keys))
        self._enable_keys()

    def go_on(self) -> None:
        if (guide := self._lessons.guide) and guide.tab.is_guided:
            guide.go_on()
        elif tab := self._workspace.problem_tab:
            tab.playback.step()

    def go_back(self) -> None:
        if (guide := self._lessons.guide) and guide.tab.is_guided:
            guide.go_back()
        elif tab := self._workspace.problem_tab:
            tab.playback.step_back()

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
            if tab.display.is_slide != (is_slide and tab is self._workspace.problem_tab):
                tab.change_display(is_slide=not tab.display.is_slide)
        self._mouse = QCursor.pos()
        self._watcher.start() if is_slide else self._watcher.stop()
        self.controls.hide()
        self._window.unsetCursor()
        self._enable_keys()

    def _enable_keys(self) -> None:
        """Outside a presentation, only a lesson takes any of them, and it leaves the arrows to the controls."""
        is_on, has_run = self._switch.isChecked(), self._workspace.problem_tab is not None
        for key, made in self._keys.items():
            made.setEnabled(
                (is_on and (has_run or key == "Esc")) or (key.startswith("Pg") and self._lessons.guide is not None)
            )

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
        transport, tools = self._workspace.transport, tab.page.toolbar.buttons
        speed = "fastest" if tab.playback.speed == FASTEST else f"{tab.playback.speed:g} / s"
        offers = [
            Offer("‹", "Back (Page Up, or the left arrow).", self.go_back),
            Offer("Pause" if tab.playback.playing else "Run", "Space.", tab.playback.toggle),
            Offer("›", "On (Page Down, or the right arrow).", self.go_on),
            Offer("Init", "A new swarm (Ctrl+R).", transport.start_anew),
            Offer("Slower", f"Now {speed}.", lambda: transport.speed.setValue(transport.speed.value() - 2)),
            Offer("Faster", f"Now {speed}.", lambda: transport.speed.setValue(transport.speed.value() + 2)),
            *(
                Offer(f"● {title}" if each.isChecked() else title, "Take this tool.", each.click)
                for title, each in tools.items()
                if each.isEnabled() and not each.isHidden()
            ),
        ]
        self.buttons.present(offers)
        self.controls.setGeometry(4, 4, self._workspace.width() - 8, self.controls.sizeHint().height())
