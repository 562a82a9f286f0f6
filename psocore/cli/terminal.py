"""Prints to the terminal, and handles Ctrl+C."""

import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, TextIO

from psocore.core.user_code import in_user_code

INTERRUPTED = 130

_json_streams: list[TextIO] = []


def plain(text: str) -> str:
    """Returns the text as one line without control characters, so that text from a file cannot control the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]+", " ", text)


def warn(message: str) -> None:
    print(f"pso: {plain(message)}", file=sys.stderr)


def print_fields(fields: list[tuple[str, str]]) -> None:
    width = max(len(label) for label, _ in fields)
    for label, text in fields:
        print(f"{label:<{width}}  {plain(text)}")


def print_json(document: dict[str, Any]) -> None:
    import json

    print(
        json.dumps(document, allow_nan=False, default=lambda array: array.tolist()),
        file=[sys.stdout, *_json_streams][-1],
    )


@contextmanager
def stdout_for_json_alone() -> Iterator[None]:
    """Reserves stdout for JSON. Anything that a plug-in prints goes to stderr meanwhile."""
    _json_streams.append(sys.stdout)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _json_streams.pop()


def say_where(interrupt: BaseException) -> None:
    """If Ctrl+C came while a plug-in was running, name its line: it may have been stuck."""
    for note in getattr(interrupt, "__notes__", ())[:1]:
        warn(note)


@contextmanager
def on_interrupt(wind_down: Callable[[], object]) -> Iterator[None]:
    """The first Ctrl+C asks the work to end at a safe place; a second one interrupts as usual."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def handle(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        wind_down()
        if in_user_code():  # A user's code may never reach a safe place to stop.
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGINT, handle)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def explaining_delay() -> Iterator[None]:
    """Prints an explanation if the work takes over three seconds, so that a person at a terminal knows why."""
    timer = threading.Timer(3, warn, ["still preparing; a method's first use compiles it"])
    if sys.stderr.isatty():
        timer.start()
    try:
        yield
    finally:
        timer.cancel()
