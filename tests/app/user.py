"""Works the real window as a person would: with clicks, keys and answers to dialogs."""

import time
from collections import deque

import numpy as np
from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QProgressDialog

from app import tasks
from app.shell.window import MainWindow

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def breathe(milliseconds=1):
    """Like QTest.qWait, but other Python threads may run meanwhile."""
    end = time.perf_counter() + milliseconds / 1000
    while True:
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if time.perf_counter() >= end:
            return
        time.sleep(0.001)


class User:
    def __init__(self):
        self.window = MainWindow()
        self.workspace, self.panel = self.window.workspace, self.window.workspace.panel
        self.answers, self.asked, self.otherwise = deque(), [], None
        self._watcher = QTimer(interval=5)
        self._watcher.timeout.connect(self._answer)
        self._watcher.start()
        self.window.resize(1280, 720)
        self.window.show()
        self.window.activateWindow()
        self.wait()

    @property
    def tab(self):
        return self.workspace.problem_tab

    @property
    def snapshot(self):
        return self.tab.session.frame.snapshots[0]

    @property
    def view(self):
        return self.tab.picture.views[0]

    @property
    def message(self):
        return self.workspace.banner.text()

    def wait(self, condition=lambda: True, seconds=90):
        """Until the background work is done and the condition holds."""
        end = time.perf_counter() + seconds
        breathe()
        while tasks._dispatcher().running or not condition():
            assert time.perf_counter() < end, f"waited in vain; the banner says {self.message!r}"
            breathe()

    def click(self, widget):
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
        forms = [self.panel.method, self.panel.form]
        if not any(name in form.fields for form in forms):
            self.panel.more.setChecked(True)
        return next(form.fields[name] for form in forms + self.panel.more_forms if name in form.fields)

    def shows_field(self, name):
        forms = self.panel.form, *self.panel.more_forms
        return any(name in form.fields and form.fields[name].widget.isVisible() for form in forms)

    def set(self, **values):
        for name, value in values.items():
            field = self.panel.seed if name == "seed" else self.field(name)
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

    def run_to(self, epoch):
        self.panel.set_speed(np.inf)
        self.set(max_epochs=epoch)
        self.click(self.panel.run)
        self.wait(lambda: not self.tab.playback.active)

    def stroke(self, plot, *points, button=LEFT, wait=True):
        """Press at the first point, drag through the others, and release."""
        viewport = plot.canvas.viewport()
        spots = [plot.canvas.mapFromScene(plot.box.mapViewToScene(QPointF(*point))) for point in points]
        QTest.mousePress(viewport, button, NO_KEYS, spots[0])
        for spot in spots[1:]:
            time.sleep(0.012)  # pyqtgraph drops moves that come faster than a hand could make them
            at = QPointF(spot), QPointF(viewport.mapToGlobal(spot))
            QApplication.sendEvent(
                viewport, QMouseEvent(QEvent.Type.MouseMove, *at, Qt.MouseButton.NoButton, button, NO_KEYS)
            )
        QTest.mouseRelease(viewport, button, NO_KEYS, spots[-1])
        if wait:
            self.wait()

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        target, action = self.window.windowHandle(), Qt.DropAction.CopyAction
        middle = QPointF(self.window.rect().center())
        QApplication.sendEvent(target, QDragEnterEvent(middle, action, data, LEFT, NO_KEYS))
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
        self.asked.append(dialog.text() if hasattr(dialog, "text") else dialog.windowTitle())
        answer = self.answers.popleft() if self.answers else self.otherwise
        if callable(answer):
            answer(dialog)
        elif isinstance(dialog, QFileDialog) and answer not in (None, "Cancel"):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
            dialog.accept()
        else:
            buttons = {button.text().replace("&", ""): button for button in dialog.findChildren(QAbstractButton)}
            buttons[answer].click() if answer in buttons else dialog.reject()
