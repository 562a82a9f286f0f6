"""Printing, and Ctrl+C."""

import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

INTERRUPTED = 130


def plain(text: str) -> str:
    """One line without control characters, so that text from a file cannot steer the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]+", " ", text)


def warn(message: str) -> None:
    print(f"pso: {plain(message)}", file=sys.stderr)


def print_fields(fields: list[tuple[str, str]]) -> None:
    width = max(len(label) for label, _ in fields)
    for label, text in fields:
        print(f"{label:<{width}}  {plain(text)}")


def print_json(document: dict[str, Any]) -> None:
    import json

    print(json.dumps(document, allow_nan=False, default=lambda array: array.tolist()))


@contextmanager
def on_interrupt(wind_down: Callable[[], object]) -> Iterator[None]:
    """The first Ctrl+C asks the work to end at a safe place; a second one interrupts as usual."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def handle(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        wind_down()

    previous = signal.signal(signal.SIGINT, handle)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def explaining_delay() -> Iterator[None]:
    """For a person at a terminal, who would otherwise wonder about the silence."""
    timer = threading.Timer(3, warn, ["still preparing; a method's first use compiles it"])
    if sys.stderr.isatty():
        timer.start()
    try:
        yield
    finally:
        timer.cancel()
