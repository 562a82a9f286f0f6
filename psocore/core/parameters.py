"""Declare a parameter once; the panel, the console flags and the files are built from that."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Mapping
from functools import cache
from numbers import Integral, Real
from typing import Any, ClassVar, NamedTuple, Protocol, Self

import numpy as np

from psocore.support import limits
from psocore.support.errors import InputError, look_up, quoted, suggestion
from psocore.support.typed import split_list, typed_number
from psocore.support.wording import exact

Span = tuple[float, float]


class Described(Protocol):
    @property
    def help(self) -> str: ...


class Kind:
    """Says which values a parameter may take, and how they are written as text."""

    def check(self, value: Any) -> Any:
        return value

    def parse(self, text: str) -> Any:
        return text

    def write(self, value: Any) -> str:
        return str(value)


class Number(Kind):
    def __init__(self, low: float, high: float, step: float = 0.1) -> None:
        self.low, self.high, self.step = low, high, step

    def check(self, value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, Real) or not self.low <= value <= self.high:  # type: ignore[operator]
            raise InputError(f"must be a number from {self.low:g} to {self.high:g}, not {quoted(value)}")
        return float(value)

    def parse(self, text: str) -> Any:
        value = typed_number(text, lambda value: self.low <= value <= self.high, whole=isinstance(self, Whole))
        return text if value is None else value

    def write(self, value: float) -> str:
        return exact(value)


class Whole(Number):
    def __init__(self, low: int, high: int, step: int = 1) -> None:
        super().__init__(low, high, step)

    def check(self, value: Any) -> int:
        whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
        if isinstance(value, bool) or not whole or not self.low <= value <= self.high:
            raise InputError(f"must be a whole number from {self.low:,} to {self.high:,}, not {quoted(value)}")
        return int(value)

    def write(self, value: float) -> str:
        return str(value)


class Choice(Kind):
    """The value is one name from a table. Entries that are added to the table later are accepted too."""

    def __init__(self, options: Mapping[str, str | Described]) -> None:
        self.options = options

    def check(self, value: Any) -> str:
        if not isinstance(value, str) or value not in self.options:
            raise InputError(
                f"must be one of {', '.join(self.options)}; not {quoted(value)}{suggestion(value, self.options)}"
            )
        return value

    def explain(self, name: str) -> str:
        option = self.options[name]
        return option if isinstance(option, str) else option.help

    def title(self, name: str) -> str:
        """Returns the name as the window shows it."""
        option, is_words = self.options[name], name.replace("-", "").isalpha()
        plain = "Automatic" if name == "auto" else name.capitalize() if is_words else name
        return plain if isinstance(option, str) else getattr(option, "title", plain)


class Text(Kind):
    def check(self, value: Any) -> str:
        if not isinstance(value, str) or len(value) > limits.STATEMENT_CHARACTERS:
            raise InputError(f"must be a text, not {quoted(value)}")
        return value


class Switch(Kind):
    def check(self, value: Any) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"must be true or false, not {quoted(value)}")
        return bool(value)

    def parse(self, text: str) -> Any:
        return {"true": True, "false": False}.get(text.lower(), text)

    def write(self, value: bool) -> str:
        return str(value).lower()


class Bounds(Kind):
    """The value is a list of (low, high) pairs: either one pair for all axes, or one pair for each axis."""

    def __init__(self, may_be_equal: bool = False) -> None:
        self.may_be_equal = may_be_equal

    def check(self, value: Any) -> tuple[tuple[float, float], ...]:
        try:
            pairs = np.atleast_2d(np.array(value, dtype=float))
        except (TypeError, ValueError, OverflowError):
            pairs = np.empty(0)
        if pairs.ndim != 2 or pairs.shape[1] != 2 or not pairs.size:
            raise InputError(f"must be (low, high) pairs of numbers, not {quoted(value)}")
        for low, high in pairs.tolist():
            if not (abs(low) <= limits.MAGNITUDE and abs(high) <= limits.MAGNITUDE):
                raise InputError(f"must be finite and within ±{limits.MAGNITUDE:g}, not {low:g} to {high:g}")
            if low > high or (math.isclose(low, high, rel_tol=1e-14) and not self.may_be_equal):
                raise InputError(f"must have low below high, not {low:g} to {high:g}")
        return tuple(map(tuple, pairs.tolist()))

    def parse(self, text: str) -> Any:
        readings: list[list[list[Any]]] = []
        for words in split_list(text):
            numbers = [typed_number(word) for word in words]
            readings.append([numbers[start : start + 2] for start in range(0, len(numbers), 2)])
        valid = [pairs for pairs in readings if all(None not in pair and pair[0] < pair[-1] for pair in pairs)]
        if len(valid) > 1:
            raise InputError(f"{quoted(text)} could mean {' or '.join(map(self.write, valid))}; type one of those")
        return text if any(None in pair for pairs in readings[:1] for pair in pairs) else (valid or readings)[0]

    def write(self, value: Any) -> str:
        return ", ".join(f"{exact(low)} to {exact(high)}" for low, high in value)


class Texts(Kind):
    """The value is several short texts. When they are typed on one line, any of the `separators` divides them."""

    def __init__(self, most: int, example: str, separators: str = ";") -> None:
        self.most, self.example, self._separator = most, example, re.compile(f"[{separators}\n]")

    def check(self, value: Any) -> tuple[str, ...] | None:
        texts = [value] if isinstance(value, str) else value
        if not isinstance(texts, list | tuple) or not all(isinstance(text, str) for text in texts):
            raise InputError(f"must be a text such as {self.example!r}, or a list of them; not {quoted(value)}")
        parts = tuple(part.strip() for text in texts for part in self._separator.split(text) if part.strip())
        if len(parts) > self.most:
            raise InputError(f"may be given at most {self.most:,} times, not {len(parts):,}")
        return parts or None

    def write(self, value: tuple[str, ...]) -> str:
        return "; ".join(value)


class Parameter(NamedTuple):
    name: str
    default: Any  # None means that the parameter may be left unset.
    label: str
    kind: Kind
    help: str
    live: bool = False  # A live parameter may change in the middle of a run.
    classic_flag: str | None = None
    prominent: bool = False  # A prominent parameter is shown on the window's first screen.
    slider: Span | None = None  # This is the range of the slider. Typed values may lie outside it.
    tuned: Span | None = None  # Meta-optimisation searches this range.

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def check(self, value: Any) -> Any:
        if self.default is None and (value is None or (isinstance(value, str) and value == "off")):
            return None
        try:
            return self.kind.check(value)
        except InputError as error:
            raise InputError(f"{self.name} {error}") from None

    def read(self, text: str) -> Any:
        """Returns the value that a text stands for, without checking it."""
        text = text.strip()
        try:
            return "off" if text in ("", "off") and self.default is None else self.kind.parse(text)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def parse(self, text: str) -> Any:
        return self.check(self.read(text))

    def write(self, value: Any) -> str:
        return "off" if value is None else self.kind.write(value)


def declare(default: Any, label: str, kind: Kind, help: str, **more: Any) -> Any:
    """Returns a dataclass field that carries its own range and help. `more` are further fields of `Parameter`."""
    return dataclasses.field(default=default, metadata={"parameter": Parameter("", default, label, kind, help, **more)})


class Declared:
    """This is the base of frozen dataclasses whose fields are all made by `declare`. They check their own values."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __post_init__(self) -> None:
        for name, parameter in self.parameters().items():
            object.__setattr__(self, name, parameter.check(getattr(self, name)))

    @classmethod
    @cache
    def parameters(cls) -> dict[str, Parameter]:
        fields = dataclasses.fields(cls)
        return {field.name: field.metadata["parameter"]._replace(name=field.name) for field in fields}

    @classmethod
    def parameter(cls, name: str) -> Parameter:
        return look_up("setting", name, cls.parameters())

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        for name in values:
            cls.parameter(name)
        return cls(**values)

    def values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.parameters()}

    def changed(self, /, **values: Any) -> Self:
        return self.from_values(self.values() | values)


def parameters_of(*groups: type[Declared]) -> dict[str, Parameter]:
    return {name: parameter for group in groups for name, parameter in group.parameters().items()}
