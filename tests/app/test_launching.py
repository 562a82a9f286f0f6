"""The `swarmscope` command, in processes of its own."""

import os
import shutil
import subprocess
import sys

import pytest
from PIL import Image

from app.requirements import advice_for_import
from psocore.lessons.lesson import BUILT_IN
from tests.helpers import ROOT

NO_DISPLAY = {
    key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
}


def swarmscope(*words, folder):
    command = [sys.executable, "-m", "app", *map(str, words)]
    return subprocess.run(command, env=NO_DISPLAY, cwd=folder, capture_output=True, text=True, timeout=150)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_says_what_to_do(tmp_path):
    ended = swarmscope(folder=tmp_path)
    assert ended.returncode == 1 and "no display" in ended.stderr and "xvfb" in ended.stderr


def test_a_missing_library_is_named_with_its_remedy():
    advice = advice_for_import(OSError("libxcb-cursor.so.0: cannot open shared object file: No such file"))
    assert "libxcb-cursor.so.0" in advice and "sudo apt install" in advice and "libxcb-cursor0" in advice


@pytest.mark.slow
@pytest.mark.parametrize(("source", "name"), [(BUILT_IN / "08-several-optima.toml", "out.gif"), ("cities8", "out.png")])
def test_export_needs_no_display_and_writes_nothing_else(tmp_path, source, name):
    ended = swarmscope(source, "--export", name, "--epochs", 2, "--size", "800x500", folder=tmp_path)
    assert (ended.returncode, ended.stderr) == (0, "") and [path.name for path in tmp_path.iterdir()] == [name]
    with Image.open(tmp_path / name) as picture:
        assert picture.size == (800, 500) and getattr(picture, "n_frames", 1) == (9 if name == "out.gif" else 1)


def test_a_bad_export_gives_one_line(tmp_path):
    ended = swarmscope("missing.tsp", "--export", "out.png", folder=tmp_path)
    assert (ended.returncode, ended.stderr.count("\n")) == (2, 1)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("xvfb-run") and not os.environ.get("CI"), reason="needs Xvfb")
@pytest.mark.parametrize(
    ("test", "scale"), [("test_surface.py", "1"), ("test_editor.py::test_solving_needs_no_saving", "1.5")]
)
def test_on_a_real_x_server(test, scale):
    pytest_command = [sys.executable, "-m", "pytest", "-q", "-n0", "-p", "no:cacheprovider", f"tests/app/{test}"]
    environment = NO_DISPLAY | {"SWARMSCOPE_TEST_PLATFORM": "xcb", "QT_SCALE_FACTOR": scale}
    command = ["xvfb-run", "-a", "-s", "-screen 0 1920x1080x24", *pytest_command]
    ended = subprocess.run(command, env=environment, cwd=ROOT, capture_output=True, text=True, timeout=150)
    assert ended.returncode == 0 and "skipped" not in ended.stdout, ended.stdout + ended.stderr
