"""The flags with which the window's program draws a picture without a display."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from tests.conftest import QT_ERROR
from tests.helpers import ROOT

pytestmark = [pytest.mark.slow, pytest.mark.skipif(QT_ERROR is not None, reason="Qt cannot start")]


def swarmscope(*words):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-m", "app", *words], env=environment, check=True, timeout=120)


@pytest.mark.slow
def test_size_scale_and_dark_shape_the_export():
    swarmscope("paused.toml", "--export", "run.png", "--size", "800x500", "--scale", "2", "--epochs", "2", "--dark")
    with Image.open("run.png") as picture:
        assert picture.size == (1600, 1000)
        assert picture.convert("L").getpixel((0, 0)) < 100


@pytest.mark.slow
def test_a_plugin_s_function_is_exported_with_a_caption():
    swarmscope("booth", "--plugin", "plugins/mine.py", "--export", "run.svg", "--epochs", "2", "--caption")
    assert "seed" in Path("run.svg").read_text("utf-8").lower()
