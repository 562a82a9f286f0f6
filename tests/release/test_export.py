"""The flags with which the window's program draws a picture without a display."""

import os
import subprocess
import sys

import pytest
from PIL import Image

from tests.conftest import QT_ERROR
from tests.helpers import ROOT


@pytest.mark.skipif(QT_ERROR is not None, reason="Qt cannot start")
def test_size_scale_and_dark_shape_the_export():
    flags = ["--export", "run.png", "--size", "800x500", "--scale", "2", "--epochs", "2", "--dark"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-m", "app", "paused.toml", *flags], env=environment, check=True, timeout=120)
    with Image.open("run.png") as picture:
        assert picture.size == (1600, 1000)
        assert picture.convert("L").getpixel((0, 0)) < 100
