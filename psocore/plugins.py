"""Loading a plug-in: an ordinary Python file whose decorated functions join the built-in ones."""

from __future__ import annotations

import codecs
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

from psocore.core.keywords import NEVER_HIDDEN
from psocore.core.kinds import all_options
from psocore.core.name_clashes import loaded_keywords
from psocore.core.registry import PartChoice, Registration, held_back
from psocore.core.settings import all_settings
from psocore.core.user_code import guarded
from psocore.files.text import about, read_bytes
from psocore.support.datafiles import RESOURCES, files_by_name
from psocore.support.errors import InputError

TEMPLATE = RESOURCES / "plugin_template.py"

_active: dict[Path, Plugin] = {}


class Plugin:
    """Holds one version of one plug-in file. Creating it runs the file, but its parts are not used until `activate`."""

    def __init__(self, path: Path, content: bytes) -> None:
        self.path, self.content = path, content
        with held_back() as registrations:
            guarded(str(path), self._execute)
        self.registrations: list[Registration] = registrations
        self._codes = [part.code for _, part in registrations if part.code]
        for index, code in enumerate(self._codes):
            code.source = self, index

    @classmethod
    def read(cls, path: Path) -> Plugin:
        with about(path):
            content = read_bytes(path)
        return cls(Path(os.path.realpath(path)), content)

    @property
    def contents(self) -> dict[str, str]:
        """Returns the kind of each of its parts, by name: "function", "velocity rule", "topology" or "method"."""
        return {part.name: registry.what for registry, part in self.registrations}

    def showcase(self) -> tuple[str | None, dict[str, str]]:
        """Returns what to show first: the name of its first function, and the setting that chooses its first other
        part.
        """
        choosers = {
            id(each.kind.registry): name for name, each in all_settings().items() if isinstance(each.kind, PartChoice)
        }
        functions = [part.name for registry, part in self.registrations if id(registry) not in choosers]
        settings = [
            {choosers[id(registry)]: part.name} for registry, part in self.registrations if id(registry) in choosers
        ]
        return next(iter(functions), None), next(iter(settings), {})

    def activate(self) -> None:
        """Register the parts that it defines, replacing those of an earlier version of the file."""
        if not self.registrations:
            raise InputError(
                f"{self.path.name} defines nothing for Swarmscope: put @psocore.function(bounds=...), "
                "@psocore.velocity_rule, @psocore.topology or @psocore.method above a function"
            )
        earlier = _active[self.path].registrations if self.path in _active else []
        _replace(earlier, self.registrations)
        if shared := _ambiguous_names():
            _replace(self.registrations, earlier)
            raise InputError(
                f"{self.path.name}: {min(shared)} would be both an option of a problem and a setting of a method; "
                "give the keyword another name"
            )
        _active[self.path] = self

    def function_at(self, index: int) -> Callable[..., Any]:
        return self._codes[index].function

    def __reduce__(self) -> tuple[Any, ...]:
        return _arrived, (self.path, self.content)

    def __repr__(self) -> str:
        return f"<plug-in {self.path.name}: {', '.join(f'{what} {name}' for name, what in self.contents.items())}>"

    def _execute(self) -> None:
        module = sys.modules[f"plugin:{self.path.stem}"] = ModuleType(f"plugin:{self.path.stem}")
        module.__file__ = str(self.path)
        utf16 = self.content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # as PowerShell saves
        code = compile(
            self.content.decode("utf-16") if utf16 else self.content, str(self.path), "exec", dont_inherit=True
        )
        sys.path.append(str(self.path.parent))  # it may import its neighbours, as a script may
        try:
            exec(code, vars(module))
        finally:
            with suppress(ValueError):
                sys.path.pop(len(sys.path) - 1 - sys.path[::-1].index(str(self.path.parent)))


@lru_cache(maxsize=16)
def _arrived(path: Path, content: bytes) -> Plugin:
    """Rebuilds a plug-in in a worker. The cache makes the worker run each version of a file only once."""
    return Plugin(path, content)


def _ambiguous_names() -> set[str]:
    """Returns the names that are both an option and a setting, with neither hiding the other.

    Flags could not tell them apart.
    """
    keywords = loaded_keywords()
    both = all_options().keys() & all_settings().keys()
    shared = (both & NEVER_HIDDEN) | (keywords.options.keys() & keywords.settings.keys())
    return {name for name in shared if not isinstance(all_options()[name].default, str) or name == "objective"}


def _replace(old: list[Registration], new: list[Registration]) -> None:
    for registry, part in new:
        registry.add(part)
    for registry, part in old:
        registry.discard([part])


def load_plugin(path: str | Path) -> Plugin:
    """Run a Python file, and register what it decorates. Loading it again replaces the earlier version.

    Args:
        path: the file, or the name of an example that comes with Swarmscope (see `pso list`).

    Returns:
        The plug-in, with its `path` and its `contents`. Its parts can now be named in settings, scenarios
        and experiments, and are sent to any workers by themselves.

    >>> import psocore
    >>> psocore.load_plugin("cornfield").contents
    {'cornfield': 'velocity rule'}
    """
    plugin = Plugin.read(locate_plugin(path))
    plugin.activate()
    return plugin


def locate_plugin(name: str | Path) -> Path:
    """Returns the file with that name. If there is none, it returns the example with that name."""
    return Path(name) if os.path.isfile(name) else examples().get(str(name), Path(name))


def examples() -> dict[str, Path]:
    return files_by_name(RESOURCES / "plugins", ".py")


def summary_of(example: Path) -> str:
    """Returns the first line of an example's docstring, without running the example."""
    return example.read_text("utf-8").partition("\n")[0].strip('"')
