"""Whether the 3D view can work here."""

from functools import cache
from importlib import import_module

from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext


@cache
def why_no_opengl() -> str:
    """Empty if OpenGL works."""
    if QGuiApplication.platformName() in ("offscreen", "minimal"):
        return "there is no screen"
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return "the graphics driver offers none"
    context.doneCurrent()
    if context.format().version() < (2, 1):
        return "the graphics driver is older than OpenGL 2.1"
    try:
        import_module("pyqtgraph.opengl")
    except Exception as error:  # PyOpenGL fails in many ways when its libraries are missing
        return f"PyOpenGL cannot be loaded ({error})"
    return ""
