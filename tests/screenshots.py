"""Makes the pictures in docs/images from the real window. It needs a display of 1920 x 1080."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QApplication

from psocore.lessons.lesson import BUILT_IN
from psocore.problems.samples import shapes
from tests.app.user import User, breathe
from tests.helpers import ROOT

IMAGES = ROOT / "docs" / "images"
ANIMATED = """
format = 1
problem = { kind = "fun", source = "rastrigin" }
settings = { seed = 3, population = 30, c1 = 1.5, c2 = 1.5 }
"""


def steps(user, count):
    for _ in range(count):
        user.click(user.transport.step)
    user.wait(lambda: not user.tab.playback.active)


def window(user):
    user.set(seed=3)
    steps(user, 8)


def inspector(user):
    user.window.opener.open(BUILT_IN / "01-three-forces.toml")
    finish_lesson(user)


def lesson(user):
    user.window.opener.open(BUILT_IN / "04-premature-convergence.toml")
    user.window.appearance.presenting.toggle()
    user.window.resize(1920, 1080)
    finish_lesson(user)


def finish_lesson(user):
    user.wait(lambda: user.window.menus.lessons.guide)
    guide = user.window.menus.lessons.guide
    while guide.index + 1 < len(guide.lesson.steps) or user.tab.playback.playing:
        guide.go_on()
        user.wait()
    breathe(300)
    user.wait()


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


if __name__ == "__main__":
    application = QApplication([])
    for scene in (window, inspector, lesson, editor, experiment):
        with tempfile.TemporaryDirectory() as folder:
            QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
            person = User()
            scene(person)
            breathe(600)
            person.window.grab().scaledToWidth(1280, Qt.TransformationMode.SmoothTransformation).save(
                str(IMAGES / f"{scene.__name__}.png")
            )
            person.leave()
    with tempfile.TemporaryDirectory() as folder:
        (scenario := Path(folder, "swarm.toml")).write_text(ANIMATED)
        export = [scenario, "--export", IMAGES / "swarm.gif", "--epochs", "39", "--size", "880x500", "--dark"]
        subprocess.run([sys.executable, "-m", "app", *export], check=True)
