"""Works the real window as a person would: with clicks, keys and answers to dialogs."""

import os
import time
from collections import deque
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QMessageBox, QProgressDialog

from app.canvas.labels import Discs, Tag
from app.canvas.marks import Dots
from app.jobs import threads
from app.model.commands.command import Command
from app.model.commands.starting import SetOption
from app.model.mode import InLesson
from app.model.playback import nearest_speed
from app.shell.window import MainWindow
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.stated_problem import StatedProblem

LEFT, NO_BUTTON, NO_KEYS = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
PATIENCE = float(os.environ.get("SWARMSCOPE_TEST_SECONDS", "90"))


def breathe(milliseconds=1):
    """Like QTest.qWait, but other Python threads may run meanwhile."""
    end = time.perf_counter() + milliseconds / 1000
    while True:
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if time.perf_counter() >= end:
            return
        time.sleep(0.001)


def send_mouse(widget, kind, spot, button=NO_BUTTON, held=NO_BUTTON):
    QApplication.sendEvent(widget, QMouseEvent(kind, spot, widget.mapToGlobal(spot), button, held, NO_KEYS))


def _work_in_hand():
    return [getattr(job._work, "__qualname__", job._work) for job in threads._threads().running]


@dataclass(frozen=True)
class RunOn(Command):
    """So many epochs at once, without playing them."""

    epochs: int

    def run(self, tab):
        return tab.work(lambda runs: runs.advance(self.epochs, 60))


class User:
    def __init__(self):
        self.window = MainWindow()
        self.workspace, self.panel = self.window.workspace, self.window.workspace.panel
        self.transport = self.workspace.transport
        self.answers, self.asked, self.otherwise = deque(), [], None
        self._watcher = QTimer(interval=5)
        self._watcher.timeout.connect(self._answer)
        self._watcher.start()
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(1280, 720)
        self.window.show()
        self.window.activateWindow()
        self.wait()

    @property
    def tab(self):
        return self.workspace.problem_tab

    @property
    def model(self):
        return self.tab.model

    @property
    def state(self):
        return self.model.state

    @property
    def is_playing(self):
        return self.model.controls.playing

    @property
    def lesson(self):
        return self.model.mode if isinstance(self.model.mode, InLesson) else None

    @property
    def snapshot(self):
        return self.state.snapshots[0]

    @property
    def view(self):
        return self.canvas.view

    @property
    def page(self):
        """Its words are brought up to date first."""
        self.tab._occasional_redraw.flush()
        self.tab.page.settle()
        return self.tab.page

    @property
    def canvas(self):
        return self.page.picture.canvases[0]

    @property
    def status(self):
        return self.page.headline.headline.status

    @property
    def legend(self):
        return [style.label for style in self.page.legend.key.styles]

    def marks(self, kind=object, **style):
        """Those on screen that are of this kind, and look like this."""
        marks = [mark for mark in self.canvas.marks() if isinstance(mark, kind)]
        return [mark for mark in marks if style.items() <= mark.style._asdict().items()]

    def dots(self, label):
        return np.concatenate([mark.points.reshape(-1, 2) for mark in self.marks(Dots | Discs, label=label)])

    def tags(self):
        return [mark.text for mark in self.marks(Tag)]

    def come_to_rest(self):
        self.wait(lambda: not (self.model.is_animating or self.model.busy))
        self.transport.settle()

    @property
    def message(self):
        return self.workspace.banner.text()

    def wait(self, condition=lambda: True, seconds=PATIENCE):
        """Until the background work is done and the condition holds."""
        end = time.perf_counter() + seconds
        breathe()
        while threads._threads().running or not condition():
            assert time.perf_counter() < end, f"waited in vain for {_work_in_hand()}; the banner says {self.message!r}"
            breathe()

    def click(self, widget):
        breathe()  # a new widget is shown by the event loop
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT)
        self.wait()

    def key(self, keys):
        self.window.activateWindow()
        breathe()
        QTest.keySequence(self.window.focusWidget() or self.window, QKeySequence(keys))
        self.wait()

    def menu(self, title):
        self.window.menus.by_title[title].trigger()
        self.wait()

    def field(self, name):
        if name not in self.panel.fields:
            self.panel.more.setChecked(True)
            breathe()
        return self.panel.fields[name]

    def shows_field(self, name):
        return name in self.panel.fields and self.panel.fields[name].widget.isVisible()

    def set(self, **values):
        for name, value in values.items():
            if name in FunctionOptions.parameters() and isinstance(self.state.problem, StatedProblem):
                self.model.send(SetOption(name, FunctionOptions.parameter(name).read(str(value))))
                self.wait()  # test_statement.py sets these through their dialog
                continue
            field = self.field(name)
            assert field.widget.isVisible(), name
            if isinstance(value, bool):
                field.widget.setChecked(value)
            elif hasattr(field, "box"):
                self.pick(field.box, field.box.findData(value))
            else:
                self.type(field.widget, str(value))
            self.wait()

    def pick(self, box, entry):
        index = box.findText(entry) if isinstance(entry, str) else entry
        assert index >= 0, entry
        box.setCurrentIndex(index)
        box.activated.emit(index)
        self.wait()

    def type(self, widget, text):
        widget.setFocus()
        widget.selectAll()
        QTest.keyClick(widget, Qt.Key.Key_Delete)
        QTest.keyClicks(widget, text)
        QTest.keyClick(widget, Qt.Key.Key_Return)
        self.wait()

    def set_speed(self, speed):
        self.transport.speed.setValue(nearest_speed(speed))

    def advance(self, epochs):
        self.model.send(RunOn(epochs))

    def run_to(self, epoch):
        self.set_speed(np.inf)
        self.set(max_epochs=epoch)
        self.click(self.transport.run)
        self.come_to_rest()

    def in_gallery(self, work):
        self.will_answer(work)
        self.click(self.panel.card)

    def choose_sample(self, name):
        def choose(gallery):
            items = map(gallery.samples.item, range(gallery.samples.count()))
            item = next(item for item in items if item.data(Qt.ItemDataRole.UserRole) == name)
            gallery.samples.scrollToItem(item)
            QTest.mouseClick(gallery.samples.viewport(), LEFT, NO_KEYS, gallery.samples.visualItemRect(item).center())

        self.in_gallery(choose)

    def load(self, path):
        self.will_answer(lambda gallery: QTimer.singleShot(0, gallery.load.click), path)
        self.click(self.panel.card)
        self.wait(lambda: not self.answers)

    def state_problem(self, work, as_it_is=True):
        """Gives the dialog of the statement to `work`, and then presses Use it. Returns any complaint."""
        complaints = []

        def use(dialog):
            try:
                self.wait()
                work(dialog)
                self.wait()
                dialog.accept()
                self.wait()
                complaints.append(dialog.complaint.text() * dialog.isVisible())
            finally:
                dialog.reject()

        self.will_answer(use)
        self.panel.open_statement(as_it_is)
        self.wait()
        return "".join(complaints)

    def use_formula(self, text):
        return self.state_problem(lambda dialog: dialog.text.setPlainText(text), as_it_is=False)

    def take_tool(self, title):
        self.click(self.page.toolbar.buttons[title])

    def stroke(self, canvas, *points, button=LEFT, wait=True):
        """Press at the first point, drag through the others, and release."""
        spots = [QPointF(*spot) for spot in canvas.projection.to_pixels(np.array(points, float)).tolist()]
        send_mouse(canvas, QEvent.Type.MouseButtonPress, spots[0], button, button)
        for spot in spots[1:]:
            send_mouse(canvas, QEvent.Type.MouseMove, spot, NO_BUTTON, button)
        send_mouse(canvas, QEvent.Type.MouseButtonRelease, spots[-1], button, NO_BUTTON)
        if wait:
            self.wait()

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        target, action = self.window.windowHandle(), Qt.DropAction.CopyAction
        middle = QPointF(self.window.rect().center())
        try:
            entering = QDragEnterEvent(middle, action, data, LEFT, NO_KEYS)
        except TypeError:  # Older versions of Qt take only whole pixels, which newer ones warn of.
            entering = QDragEnterEvent(middle.toPoint(), action, data, LEFT, NO_KEYS)
        QApplication.sendEvent(target, entering)
        QApplication.sendEvent(target, QDropEvent(middle, action, data, LEFT, NO_KEYS))
        self.wait()

    def will_answer(self, *answers):
        """For the coming dialogs: a path, the text of a button, or a function that works the dialog."""
        self.answers += answers

    def leave(self):
        self.otherwise = "Discard"
        assert self.window.close()
        self._watcher.stop()
        self.window.deleteLater()
        breathe()

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or isinstance(dialog, QProgressDialog):
            return
        self.asked.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
        answer = self.answers.popleft() if self.answers else self.otherwise
        if callable(answer):
            answer(dialog)
        elif isinstance(dialog, QFileDialog) and answer not in (None, "Cancel"):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
            dialog.accept()
        else:
            buttons = {button.text().replace("&", ""): button for button in dialog.findChildren(QAbstractButton)}
            buttons[answer].click() if answer in buttons else dialog.reject()
