"""The 3D view. It needs a real X server, so test_launching.py runs this file under Xvfb."""

import os

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from app.export.pictures import image_of
from tests.app.user import LEFT, NO_KEYS

pytestmark = pytest.mark.skipif(
    os.environ["QT_QPA_PLATFORM"] == "offscreen", reason="run under Xvfb by test_launching.py"
)


def pixels(image):
    return np.frombuffer(image.constBits(), np.uint32).copy()


def test_the_surface_shows_the_swarm_turns_and_is_exported(user):
    user.tab.overlay_actions["surface"].trigger()
    user.wait()
    scene = user.view.scene
    first = pixels(scene.grabFramebuffer())
    assert len(np.unique(first)) > 1000 and len(user.view.particles.pos) == 20
    user.run_to(5)
    moved = pixels(scene.grabFramebuffer())
    assert 0 < (moved != first).mean() < 0.05
    QTest.mousePress(scene, LEFT, NO_KEYS, QPoint(100, 100))
    QTest.mouseMove(scene, QPoint(140, 110))
    QTest.mouseRelease(scene, LEFT, NO_KEYS, QPoint(140, 110))
    assert (pixels(scene.grabFramebuffer()) != moved).mean() > 0.1
    assert len(np.unique(pixels(image_of(user.tab.picture)))) > 1000
    user.set(dim=4)
    user.key("Ctrl+B")
    user.tab.overlay_actions["surface"].trigger()
    user.wait(lambda: user.view.heatmap.shown)
