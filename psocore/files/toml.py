"""Strict reading of our TOML files: each key has its type, and an unknown key is an error."""

from __future__ import annotations

from typing import Any, TypeVar

from psocore.support.errors import InputError, quoted

T = TypeVar("T")
VERSION = 3

_TYPE_NAMES = {str: "text", int: "a whole number", float: "a number", bool: "true or false", list: "a list"}


class Section:
    """A TOML table from which keys are taken one by one; `finish` refuses any that are left."""

    version = VERSION  # the format of the file; it is set only in the top table

    def __init__(self, values: Any, name: str = "") -> None:
        if not isinstance(values, dict):
            raise InputError(f"{name} must be a table, not {quoted(values)}")
        self._values, self._prefix = dict(values), f"{name}." if name else ""
        self._asked: list[str] = []

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def optional(self, key: str, kind: type[T]) -> T | None:
        self._asked.append(key)
        value = self._values.pop(key, None)
        if kind is float and type(value) is int and abs(value) < 1e300:
            value = float(value)
        if value is not None and kind is not object and type(value) is not kind:
            raise InputError(f"{self._prefix}{key} must be {_TYPE_NAMES.get(kind, 'a table')}, not {quoted(value)}")
        return value

    def required(self, key: str, kind: type[T]) -> T:
        value = self.optional(key, kind)
        if value is None:
            raise InputError(f"{self._prefix}{key} is missing")
        return value

    def section(self, key: str) -> Section:
        return Section(self.optional(key, dict) or {}, self._prefix + key)

    def sections(self, key: str) -> list[Section]:
        return [Section(values, self._prefix + key) for values in self.optional(key, list) or []]

    def rest(self) -> dict[str, Any]:
        rest, self._values = self._values, {}
        return rest

    def finish(self) -> None:
        for key in self._values:
            raise InputError(f"unknown key {quoted(self._prefix + key)}; the keys here are {', '.join(self._asked)}")


def read_toml(text: str) -> Section:
    import tomllib  # would slow the start of a run on a function

    try:
        values = tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"this is not valid TOML: {error}") from None
    except RecursionError:
        raise InputError("this is not valid TOML: it is nested too deeply") from None
    return top_section(values)


def top_section(values: dict[str, Any]) -> Section:
    top = Section(values)
    top.version = top.required("format", int)
    if not 1 <= top.version <= VERSION:
        raise InputError(f"format {top.version} is unknown to this Swarmscope, which reads formats 1 to {VERSION}")
    return top
