"""Makes the pictures in docs/images from the real window. It needs a display of 1920 x 1080."""

import sys
import tempfile
import time

import numpy as np
from PIL import Image
from PySide6.QtCore import QEvent, QPointF, QSettings, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication

from app.canvas.style import polygon
from app.export.animation import gif_bytes, pillow_image
from app.model.commands.lessons import GoOn
from app.model.commands.playing import Play
from app.model.statement_draft import EXAMPLES
from psocore.lessons.lesson import BUILT_IN
from psocore.problems.samples import shapes
from tests.app.user import LEFT, User, breathe, send_mouse
from tests.helpers import ROOT

IMAGES = ROOT / "docs" / "images"
FRAMES_A_SECOND = 10


def inspector(user):
    user.window.opener.open(BUILT_IN / "02-one-move.toml")
    go_to_step(user, 5)


def lesson(user):
    user.window.opener.open(BUILT_IN / "03-inertia.toml")
    user.window.appearance.presenting.toggle()
    user.window.resize(1920, 1080)
    go_to_step(user, 4)


def go_to_step(user, number):
    user.wait(lambda: user.lesson)
    while user.lesson.index < number - 1 or user.is_playing:
        user.model.send(GoOn())
        user.wait()
    breathe(300)
    user.wait()


def two_objectives(user):
    user.window.opener.open("zdt3")
    user.wait()
    user.set(seed=1)
    user.advance(170)
    user.wait()
    user.stroke(user.page.picture.panes[0][1], user.snapshot.swarm.front.costs[40])
    user.wait()


def statement(user):
    def work(dialog):
        dialog.text.setPlainText(EXAMPLES["Your own names and constants"].replace("1 <= h <= 20", "h >= 1"))
        breathe(300)
        user.wait()
        dialog.grab().save(str(IMAGES / "statement.png"))

    user.state_problem(work, as_it_is=False)


def tour_swarm(user):
    user.key("Ctrl+2")
    user.set(seed=1)
    user.advance(120)
    user.wait()


def tour_move(user):
    user.window.opener.open("cities11")
    user.wait()
    user.set(seed=1)
    user.advance(6)
    user.key("Ctrl+I")
    for _ in range(2):
        user.click(user.page.inspector.steps.next)


def many_variables(user):
    user.set(dim=10, seed=1)
    user.panel.more.setChecked(False)
    user.advance(150)
    user.wait()


def clusters(user):
    user.key("Ctrl+3")
    user.choose_sample("five")
    user.set(seed=1)
    user.advance(12)
    user.wait()


def knapsack(user):
    user.window.opener.open("items20")
    user.wait(lambda: user.state and user.snapshot.problem.name == "items20")
    user.set(seed=1)
    user.advance(6)
    user.wait()


def by_hand(user):
    user.menu("New worked example")
    user.click(user.transport.step)
    user.come_to_rest()


def editor(user):
    user.window.appearance.schemes.actions()[-1].trigger()
    user.key("Ctrl+4")
    user.workspace.editor.drawing.add("blobs", shapes.blobs(240, np.random.default_rng(1)).round())


def experiment(user):
    user.key("Ctrl+5")
    lab = user.workspace.experiments
    user.pick(lab.designer.axes[1].parameter, "c1 + c2")
    user.type(lab.designer.form.fields["repeats"].widget, "20")
    lab.run.click()
    user.wait(seconds=300)
    lab.view.summary.selectRow(54)


class Film:
    """The window in real time, with a pointer drawn where the mouse is."""

    def __init__(self, user):
        self.user, self.pictures, self.mouse = user, [], QPointF(620, 520)

    def wait(self, seconds, toward=None, dragging=False):
        start, count, canvas = self.mouse, round(seconds * FRAMES_A_SECOND), self.user.canvas
        for frame in range(1, count + 1):
            began = time.perf_counter()
            self.mouse = start if toward is None else start + (toward - start) * (frame / count)
            if dragging:
                send_mouse(canvas, QEvent.Type.MouseMove, canvas.mapFrom(self.user.window, self.mouse), held=LEFT)
            self._shoot()
            breathe(1000 * (began + 1 / FRAMES_A_SECOND - time.perf_counter()))

    def click(self, widget):
        self.wait(0.6, QPointF(widget.mapTo(self.user.window, widget.rect().center())))
        widget.click()

    def stroke(self, start, end, seconds):
        canvas, window = self.user.canvas, self.user.window
        first, last = (QPointF(*canvas.projection.to_pixels(np.array(point))) for point in (start, end))
        self.wait(0.6, canvas.mapTo(window, first))
        send_mouse(canvas, QEvent.Type.MouseButtonPress, first, LEFT, LEFT)
        self.wait(seconds, canvas.mapTo(window, last), dragging=True)
        send_mouse(canvas, QEvent.Type.MouseButtonRelease, last, LEFT)
        QApplication.sendEvent(canvas, QEvent(QEvent.Type.Leave))

    def _shoot(self):
        picture = self.user.window.grab()
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawPolygon(polygon([(0, 0), (0, 28), (8, 21), (20, 20)]).translated(self.mouse))
        self.pictures.append(pillow_image(picture.toImage()).resize((960, 540), Image.Resampling.LANCZOS))


def touching(user):
    user.set(seed=3, topology="global", w=0.5, c1=1.5, c2=1.5)
    user.panel.more.setChecked(False)
    user.set_speed(8)
    film, tools = Film(user), user.page.toolbar.buttons
    film.click(user.transport.run)
    film.wait(3)
    film.click(tools["Dig"])
    film.stroke((3, 2), (3, 2), 1.5)
    film.click(tools["Pick"])
    film.stroke(user.snapshot.best, (3, 2), 1)
    user.model.send(Play())
    film.wait(4, film.mouse + QPointF(60, 200))
    (IMAGES / "touching.gif").write_bytes(gif_bytes(film.pictures, 1000 // FRAMES_A_SECOND))


if __name__ == "__main__":
    application = QApplication([])
    scenes = (
        touching,
        inspector,
        lesson,
        two_objectives,
        tour_swarm,
        tour_move,
        many_variables,
        clusters,
        knapsack,
        by_hand,
        statement,
        editor,
        experiment,
    )
    for scene in (each for each in scenes if each.__name__ in sys.argv or len(sys.argv) == 1):
        with tempfile.TemporaryDirectory() as folder:
            QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
            person = User()
            scene(person)
            if scene not in (touching, statement):
                breathe(600)
                picture = person.window.grab().scaledToWidth(1280, Qt.TransformationMode.SmoothTransformation)
                picture.save(str(IMAGES / f"{scene.__name__.replace('_', '-')}.png"))
            person.leave()
