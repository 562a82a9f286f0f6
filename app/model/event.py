"""How the model tells the window that something has happened, without Qt's signals."""

from collections.abc import Callable
from typing import Any


class Event:
    def __init__(self) -> None:
        self._listeners: list[Callable[..., object]] = []

    def connect(self, listener: Callable[..., object]) -> None:
        self._listeners.append(listener)

    def emit(self, *arguments: Any) -> None:
        for listener in self._listeners:
            listener(*arguments)
