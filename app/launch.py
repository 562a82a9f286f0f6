"""The `swarmscope` command. Qt is imported late, so that its absence can be explained."""

import argparse
import gc
import os
import signal
import sys
from pathlib import Path

import psocore
from app import requirements
from psocore.cli.terminal import plain
from psocore.support.errors import InputError


def _size(text: str) -> tuple[int, int]:
    width, _, height = text.lower().partition("x")
    if not (width.isdecimal() and height.isdecimal() and 400 <= int(width) <= 4000 and 300 <= int(height) <= 4000):
        raise argparse.ArgumentTypeError("must be WIDTHxHEIGHT, from 400x300 to 4000x4000")
    return int(width), int(height)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("swarmscope", description="Watch and steer particle swarm optimisation.")
    add = parser.add_argument
    add(
        "file",
        nargs="?",
        metavar="FILE",
        help="a scenario, lesson, instance, experiment or plug-in, or a sample's name",
    )
    add("--plugin", action="append", default=[], metavar="FILE", help="run this Python file first; repeatable")
    add(
        "--export",
        type=Path,
        metavar="OUT",
        help="write a .png, .svg, .pdf or .gif of FILE; a lesson's .pdf is its slides",
    )
    add("--size", type=_size, metavar="WxH", help="the size of the export (default 1000x600; for slides 1920x1080)")
    add("--scale", type=float, default=1.0, metavar="X", help="multiply a PNG's width and height by X (default 1)")
    add("--epochs", type=int, metavar="N", help="the epoch to export (default: as saved, or else 60)")
    add("--dark", action="store_true", help="export on the window's dark background, not on white")
    add("--caption", action="store_true", help="write problem, settings, seed and epoch under the export")
    add("--notes", action="store_true", help="write the lecturer's notes and the answers under a lesson's slides")
    add("--version", action="version", version=f"Swarmscope {psocore.__version__}")
    return parser


def main(words: list[str] | None = None) -> int:
    requirements.attach_console()
    parser = _parser()
    arguments = parser.parse_args(words)
    if arguments.export:
        if arguments.file is None:
            parser.error("--export needs a FILE")
        # On Windows, the offscreen platform has no fonts.
        os.environ["QT_QPA_PLATFORM"] = "windows" if sys.platform == "win32" else "offscreen"
    gc.disable()  # The start creates many objects and very little garbage.
    try:
        application = requirements.start_qt()
    except ImportError as error:
        print(requirements.advice_for_import(error), file=sys.stderr)
        return 1
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C
    if arguments.export:
        gc.enable()
        return _export(arguments)

    from PySide6.QtCore import QTimer

    from app.jobs import worker_process
    from app.shell.compiling import compile_ahead
    from app.shell.crash import report_errors_in
    from app.shell.window import MainWindow

    window = MainWindow()
    gc.freeze()  # These objects live until the end, so skipping them keeps later collections short.
    gc.enable()
    window.show()
    report_errors_in(window)
    window.open_named(arguments.file, arguments.plugin)
    compile_ahead(window)
    QTimer.singleShot(300, window, worker_process.start)  # The delay lets the first picture appear first.
    return application.exec()


def _export(arguments: argparse.Namespace) -> int:
    from app.export.headless import export_file

    try:
        for path in arguments.plugin:
            psocore.load_plugin(path)
        export_file(
            arguments.file,
            arguments.export,
            arguments.size,
            arguments.scale,
            arguments.epochs,
            arguments.dark,
            arguments.caption,
            arguments.notes,
        )
    except Exception as error:
        expected = isinstance(error, InputError)
        print(f"swarmscope: {plain(str(error) if expected else f'unexpected error: {error!r}')}", file=sys.stderr)
        return 2 if expected else 1
    return 0
