"""Importing numba is slow, so a package of kernels loads each of its modules when that is first named."""

from collections.abc import Callable, Collection
from importlib import import_module
from types import ModuleType

from psocore.support import clock


def on_first_use(package: str, modules: Collection[str]) -> Callable[[str], ModuleType]:
    """The `__getattr__` of such a package."""

    def load(name: str) -> ModuleType:
        if name not in modules:
            raise AttributeError(name)
        clock.pause()
        try:
            return import_module(f"{package}.{name}")
        finally:
            clock.resume()

    return load
