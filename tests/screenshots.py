"""Makes the pictures in docs/images from the real window. It needs a display of at least 1280 x 720."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSettings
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
    user.wait()
    steps(user, 3)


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
    for scene in (window, inspector, editor, experiment):
        with tempfile.TemporaryDirectory() as folder:
            QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
            person = User()
            scene(person)
            breathe(600)
            person.window.grab().save(str(IMAGES / f"{scene.__name__}.png"))
            person.leave()
    with tempfile.TemporaryDirectory() as folder:
        (scenario := Path(folder, "swarm.toml")).write_text(ANIMATED)
        export = [scenario, "--export", IMAGES / "swarm.gif", "--epochs", "39", "--size", "880x500", "--dark"]
        subprocess.run([sys.executable, "-m", "app", *export], check=True)
