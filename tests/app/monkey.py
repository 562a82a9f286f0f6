"""A user who does things at random, without waiting for anything to finish."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QFileDialog, QSlider

from app.canvas.canvas import Canvas
from app.cards.table_cells import TableCells
from app.lessons.gallery import LessonGallery
from app.model.commands.steering import ShowOverlay
from app.model.statement_draft import EXAMPLES
from app.run_tab.gallery import Gallery
from app.run_tab.statement_dialog import StatementDialog
from app.run_tab.table_canvas import TableCanvas
from app.shell.workspace import PAGES
from psocore.core.parameters import Choice, Switch
from psocore.lessons.lesson import BUILT_IN
from psocore.support.datafiles import CLUSTER_DATA, TSP_DATA
from tests.app.user import breathe, send_mouse
from tests.helpers import BOOTH_AND_FOLLOWER
from tests.psocore.files.damage import READERS, damaged

TEXTS = ["0", "1", "2", "3", "0.5", "4", "7", "30", "-1", "1e99", "nan", "", "abc", "-3 3", "0 1e-9", "-1e100 1e100"]
FORMULAS = ["x", "1/x", "sqrt(x)*y", "3", "x1+x4", "log(-1-x^2)+y", "9^9^9^9", "x+", "exp(x^9)*y", "1e300*sin(x)*y"]
FORMULAS += ["x; 1/x", "x*y; 3", "log(-1-x^2); y", "g24", "drifting", "xor", "zdt1", "two-goals"]
FORMULAS += [*EXAMPLES.values(), "max x1+2x2+x3, x1+x2<=1, x binary", "x^2; y^2; x = y+9", "(x-20)^2", "x; -x; x>=9"]
TEXTS += ["x", "x + y >= 1", "x^2 == 2", "sqrt(x) < -1", "all", "0.02"]
EDITS = [("1.5", "1.1"), ("pull", "tug"), ("booth", "bowl"), ("* 2,", "* 3,"), ("swarm.g", "swarm.q"), ("def ", "de ")]
EDITS += [("- 7", "- 8"), ("x[1]", "x[9]"), ("swarm.x.shape", "3")]
SLOW_MENUS = ("Quit", "Export animation (GIF)…", "Run / Pause", "Tune the parameters…")


class Monkey:
    def __init__(self, user, folder, seed):
        self.user, self.folder, self.rng = user, folder, np.random.default_rng(seed)
        user.otherwise = self._answer
        self._files = [TSP_DATA / "cities8.tsp", TSP_DATA / "grid64.tsp", CLUSTER_DATA / "rings.csv", "items50", folder]
        self._files += ["xor", "logistic-2", "zdt1"]
        self._files += sorted(BUILT_IN.iterdir())
        self._deeds = [
            self.turn,
            self.open,
            self.menu,
            self.menu,
            self.gallery,
            self.show,
            self.resize,
            self.tool,
            self.clicker,
            self.plug_in,
            self.table,
            self.table,
            self.type_into_cell,
            self.type_into_cell,
        ]
        self._deeds += [self.press, self.edit, self.edit, self.slide, self.stroke, self.stroke, self.play] * 2 + [
            self.choose
        ]

    def act(self):
        self._any(self._deeds)()
        if (pause := self._any([None, None, None, 0, 0, 10])) is not None:
            breathe(pause)

    def leave_off(self):
        """Stops the work that may take many minutes: an experiment, a run that plays, and the map of success.

        It waits a moment first, because a plug-in that was just saved is yet to take over its tab.
        """
        if self.user.workspace.experiments.run.text() == "Cancel":
            self.user.workspace.experiments.toggle()
        breathe(300)
        self.user.workspace.pause_all()
        if self.user.tab:
            self.user.model.send(ShowOverlay("success-map", False))
        self.user.wait()

    def _any(self, things):
        things = list(things)
        return things[self.rng.integers(len(things))] if things else None

    def _usable(self, kind):
        return [each for each in self.user.window.findChildren(kind) if each.isVisible() and each.isEnabled()]

    def _answer(self, dialog):
        if isinstance(dialog, QFileDialog):
            dialog.reject()
        elif isinstance(dialog, LessonGallery):
            dialog.lessons.itemActivated.emit(dialog.lessons.item(int(self.rng.integers(dialog.lessons.count()))))
        elif isinstance(dialog, Gallery):
            self._in_gallery(dialog)
        elif isinstance(dialog, StatementDialog):
            self._in_statement(dialog)
        else:
            self._any([button for button in dialog.findChildren(QAbstractButton) if button.isVisible()]).click()

    def _in_statement(self, dialog):
        """One deed at each visit. The dialog is visited again for as long as it stays open."""
        table, deed = dialog.variables, self.rng.random()
        if deed < 0.35:
            dialog.text.setPlainText(self._any(FORMULAS))
        elif deed < 0.5 and dialog.form.fields:
            field = self._any(dialog.form.fields.values())
            field.line.setText(self._any(["1", "3", "0.02", "12", "1; 2", "x", ""]))
            field.commit()
        elif deed < 0.65 and table.rowCount() and table.isEnabled():
            item = table.item(int(self.rng.integers(table.rowCount())), int(self.rng.integers(1, 4)))
            item.setCheckState(Qt.CheckState.Checked) if item.column() == 3 else item.setText(self._any(TEXTS))
        else:
            dialog.accept() if deed < 0.95 else dialog.reject()

    def _in_gallery(self, gallery):
        if hasattr(gallery, "state") and self.rng.random() < 0.6:
            self._any([gallery.state, gallery.edit]).click()
        else:
            gallery.samples.itemActivated.emit(gallery.samples.item(int(self.rng.integers(gallery.samples.count()))))

    def turn(self):
        self.user.workspace.turn_to(self._any([*PAGES, "fun", "fun", "tsp", "cluster"]))

    def open(self):
        text = self._any(self._any(READERS.values())[1])
        path = self.folder / f"file{self.rng.integers(10**9)}"
        path.write_text(damaged(text, self.rng) if self.rng.random() < 0.6 else text, "utf-8")
        self.user.window.opener.open(path if self.rng.random() < 0.6 else self._any(self._files))

    def menu(self):
        entries = [entry for title, entry in self.user.window.menus.by_title.items() if title not in SLOW_MENUS]
        self._any(entries + self.user.window.appearance.schemes.actions()).trigger()

    def play(self):
        if self.user.tab:
            self._any(
                [self.user.transport.run, self.user.transport.run, self.user.transport.step, self.user.transport.init]
            ).click()

    def press(self):
        buttons = [each for each in self._usable(QAbstractButton) if each.text() not in ("Show", "Run", "")]
        if buttons:
            self._any(buttons).click()

    def choose(self):
        if (box := self._any(self._usable(QComboBox))) and box.itemText(
            index := int(self.rng.integers(box.count() or 1))
        ):
            box.setCurrentIndex(index)
            box.activated.emit(index)

    def edit(self):
        fields = self.user.panel.fields.values()
        field = self._any(field for field in fields if field.widget.isVisible() and field.widget.isEnabled())
        if field is None:
            return
        if isinstance(field.parameter.kind, Choice):
            field.box.activated.emit(int(self.rng.integers(field.box.count())))
        elif isinstance(field.parameter.kind, Switch):
            field.box.click()
        else:
            field.line.setText(self._any(TEXTS))
            field.commit()

    def slide(self):
        if slider := self._any(self._usable(QSlider)):
            slider.setValue(int(self.rng.integers(slider.minimum(), slider.maximum() + 1)))

    def gallery(self):
        if self.user.tab and self.rng.random() < 0.4:
            self.user.panel.card.click()

    def show(self):
        if self.user.tab:
            self._any([*self.user.tab.overlay_actions.values(), self.user.tab.inspector_action]).trigger()

    def clicker(self):
        presentation, switch = self.user.window.presentation, self.user.window.appearance.presenting
        self._any(
            [presentation.go_on] * 3 + [presentation.go_back, switch.toggle if switch.isChecked() else self.play]
        )()

    def plug_in(self):
        """Loads it, or saves another version of it, which may be broken."""
        if self.rng.random() < 0.3:
            path = self.folder / "mine.py"
            is_loaded = path.exists()
            path.write_text(BOOTH_AND_FOLLOWER.replace(*self._any(EDITS)) + f"# {self.rng.random()}\n")
            if not is_loaded or self.rng.random() < 0.3:
                self.user.window.plugins.load([path])

    def tool(self):
        if self.user.tab:
            toolbar = self.user.tab.page.toolbar
            self._any([*toolbar.buttons.values(), *toolbar.view_buttons.values()]).click()

    def table(self):
        """Points at the strip or at another table, and clicks, turns its page or presses an arrow key."""
        if (canvas := self._any(self._usable(TableCanvas))) is not None:
            spot = QPointF(*self.rng.uniform(0, canvas.size().toTuple()))
            send_mouse(canvas, QEvent.Type.MouseMove, spot)
            keys = Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down
            self._any(
                [
                    lambda: self.user.stroke(canvas, spot.toTuple(), wait=False),
                    lambda: QTest.keyClick(canvas, self._any(keys)),
                    lambda: canvas.view.turn_page(1, canvas.area),
                    lambda: QApplication.sendEvent(canvas, QEvent(QEvent.Type.Leave)),
                ]
            )()

    def type_into_cell(self):
        if (cells := self._any(self._usable(TableCells))) is not None and cells.cells.table:
            counts = cells.cells.rowCount(), 9
            cells.setCurrentIndex(cells.cells.index(*map(int, self.rng.integers(counts))))
            QApplication.clipboard().setText(self._any([*TEXTS, "0.5; 0.25; 1; 0", "(1, 0), (0, 1)", "1\t0\t1", "?"]))
            QTest.keySequence(cells, QKeySequence("Ctrl+V"))

    def resize(self):
        self.user.window.resize(int(self.rng.integers(700, 1400)), int(self.rng.integers(450, 800)))

    def stroke(self):
        """Mostly on a particle or a city, where the tools take hold."""
        if (
            canvas := self._any(each for each in self._usable(Canvas) if getattr(each.view, "is_touchable", True))
        ) is not None:
            points = self.rng.uniform(*canvas.projection.visible(), (self.rng.integers(1, 4), 2))
            spots = canvas.view.spots().reshape(-1, 2) if hasattr(canvas.view, "spots") else []
            if len(spots) and self.rng.random() < 0.7:
                points[0] = np.clip(self._any(spots), *canvas.projection.visible())
            self.user.stroke(canvas, *points, wait=False)
