"""Puts off slow work until it is needed, so that the program starts quickly."""

import re
from collections.abc import Callable, Collection
from importlib import import_module
from types import ModuleType
from typing import Any, cast

from psocore.support import clock


def on_first_use(package: str, modules: Collection[str]) -> Callable[[str], ModuleType]:
    """Returns the `__getattr__` of a package of kernels, which imports each module, and so numba, when it is named."""

    def load(name: str) -> ModuleType:
        if name not in modules:
            raise AttributeError(name)
        clock.pause()
        try:
            return import_module(f"{package}.{name}")
        finally:
            clock.resume()

    return load


class _Pattern:
    def __init__(self, text: str, flags: int) -> None:
        self._arguments = text, flags

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, found := getattr(re.compile(*self._arguments), name))
        return found


def pattern(text: str, flags: int = 0) -> re.Pattern[str]:
    """Returns a regular expression that is compiled on first use. Most runs need only a few of them."""
    return cast(re.Pattern[str], _Pattern(text, flags))
