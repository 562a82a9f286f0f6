"""Registries: the one place where functions, methods, velocity rules and topologies are listed."""

from __future__ import annotations

import threading
from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

from psocore.core.parameters import Choice, Parameter
from psocore.core.user_code import UserCode
from psocore.support.errors import InputError


class Part(Protocol):
    """A part is something that is chosen by name. It is built in or comes from a plug-in."""

    @property
    def name(self) -> str: ...

    @property
    def title(self) -> str: ...

    @property
    def help(self) -> str: ...

    @property
    def parameters(self) -> Mapping[str, Parameter]: ...

    @property
    def code(self) -> UserCode | None:
        """Returns the user's code, or None if the part is built in."""


T = TypeVar("T", bound=Part)
Registration = tuple["Registry[Any]", Part]

_registries: list[Registry[Any]] = []
_held_back = threading.local()


class Registry(Mapping[str, T]):
    """Holds parts by name. Each change makes a new table, so one thread may read while another loads a plug-in."""

    changes = 0  # This counts the changes to all registries. Cached results are valid until it rises.

    def __init__(self, what: str, make: Callable[[UserCode], T]) -> None:
        """`make` turns a user's function into a part."""
        self.what, self.make = what, make
        self._parts: dict[str, T] = {}
        _registries.append(self)

    def __getitem__(self, name: str) -> T:
        return self._parts[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def __len__(self) -> int:
        return len(self._parts)

    def add(self, part: T) -> None:
        """Register a part.

        A user's part replaces an earlier one of the same name, as when a notebook cell is run again.
        """
        if part.name in self and self[part.name].code is None:
            raise InputError(f"a built-in {self.what} is called {part.name}; give yours another name")
        if (waiting := getattr(_held_back, "registrations", None)) is not None:
            waiting.append((self, part))
        else:
            self._swap_in(self._parts | {part.name: part})

    def discard(self, parts: Iterable[Part]) -> None:
        gone = list(map(id, parts))
        self._swap_in({name: part for name, part in self._parts.items() if id(part) not in gone})

    def part_for(self, function: Callable[..., Any]) -> T:
        """Returns the part for a function that was given in place of a name. The function need not be decorated."""
        if isinstance(function, UserCode):
            return self.make(function)
        registered = (part for part in self.values() if part.code and part.code.function is function)
        return next(registered, None) or self.make(UserCode(function))

    def _swap_in(self, parts: dict[str, T]) -> None:
        self._parts = parts
        Registry.changes += 1


def user_parts() -> list[Part]:
    return [part for registry in _registries for part in registry.values() if part.code]


@contextmanager
def held_back() -> Iterator[list[Registration]]:
    """Collects this thread's registrations in a list without applying them, so a failing plug-in has no effect."""
    outer, _held_back.registrations = getattr(_held_back, "registrations", None), []
    try:
        yield _held_back.registrations
    finally:
        _held_back.registrations = outer


class PartChoice(Choice):
    """The value is the name of a part in a registry. `others` are further allowed names, with their help."""

    def __init__(self, registry: Registry[Any], **others: str) -> None:
        super().__init__(ChainMap[str, Any](registry, others))  # type: ignore[arg-type]
        self.registry = registry
