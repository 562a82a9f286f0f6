"""Checks whether the 3D view can work on this computer."""

import os
from functools import cache
from importlib import import_module

from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext


@cache
def why_no_opengl() -> str:
    """Returns the reason why OpenGL cannot be used, or an empty text if it works."""
    if QGuiApplication.platformName() in ("offscreen", "minimal"):
        return "there is no screen"
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return "the graphics driver offers none"
    try:
        return (
            "the graphics driver is older than OpenGL 2.1" if context.format().version() < (2, 1) else _why_no_binding()
        )
    finally:
        context.doneCurrent()


def _why_no_binding() -> str:
    """Returns why PyOpenGL cannot be used, or an empty text if it works.

    An OpenGL context must be current. PyOpenGL assumes EGL in any Wayland session, but under XWayland Qt uses GLX.
    """
    if QGuiApplication.platformName() == "xcb" and os.environ.get("QT_XCB_GL_INTEGRATION") != "xcb_egl":
        os.environ.setdefault("PYOPENGL_PLATFORM", "glx")
    try:
        import_module("pyqtgraph.opengl")
        sees_the_context = import_module("OpenGL.platform").GetCurrentContext()
    except Exception as error:  # PyOpenGL fails in many ways when its libraries are missing
        return f"PyOpenGL cannot be loaded ({error})"
    return "" if sees_the_context else "PyOpenGL cannot see Qt's context; try setting PYOPENGL_PLATFORM to egl or glx"
