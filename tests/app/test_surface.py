"""The 3D view. It needs a real X server, so test_launching.py runs this file under Xvfb."""

import os

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.app.user import LEFT, NO_KEYS

pytestmark = pytest.mark.skipif(
    os.environ["QT_QPA_PLATFORM"] == "offscreen", reason="run under Xvfb by test_launching.py"
)


def pixels(image):
    return np.frombuffer(image.constBits(), np.uint32).copy()


def test_the_surface_shows_the_swarm_turns_and_is_exported(user, tmp_path):
    user.tab.overlay_actions["surface"].trigger()
    user.wait()
    view = user.page.picture.views.each[0][0]
    scene = view.scene
    first = pixels(scene.grabFramebuffer())
    assert len(np.unique(first)) > 1000 and len(view.particles.pos) == 20
    user.run_to(5)
    moved = pixels(scene.grabFramebuffer())
    assert 0 < (moved != first).mean() < 0.05
    QTest.mousePress(scene, LEFT, NO_KEYS, QPoint(100, 100))
    QTest.mouseMove(scene, QPoint(140, 110))
    QTest.mouseRelease(scene, LEFT, NO_KEYS, QPoint(140, 110))
    assert (pixels(scene.grabFramebuffer()) != moved).mean() > 0.1
    assert view.trails.visible() and len(view.optima.pos) == 2
    user.will_answer("Export…", tmp_path / "surface.png")
    user.key("Ctrl+E")
    with Image.open(tmp_path / "surface.png") as picture:
        assert len(picture.getcolors(10**7)) > 1000
    user.set(dim=4)
    user.click(user.page.toolbar.view_buttons["map"])
    user.key("Ctrl+B")
    user.tab.overlay_actions["surface"].trigger()
    user.wait(lambda: user.view.landscape)
