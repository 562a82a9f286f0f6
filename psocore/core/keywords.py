"""Turns a decorated function into a part: its docstring into help, and its keyword defaults into parameters."""

from __future__ import annotations

import inspect
import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self, TypeVar, get_args, get_origin

from psocore.core.common_settings import RunSettings, StopRules, Weights
from psocore.core.parameters import Choice, Number, Parameter, Switch, Text, Whole
from psocore.core.registry import Part
from psocore.core.user_code import UserCode
from psocore.support import limits
from psocore.support.errors import InputError, quoted

F = TypeVar("F", bound=Callable[..., Any])

# A keyword of one of these names is that setting, with its slider and flag.
_SHARED = Weights.parameters() | {
    "population": RunSettings.parameter("population"),
    "max_epochs": StopRules.parameter("max_epochs"),
}
# The next two lists must never grow: a released plug-in may have a keyword of any other name.
# These mean something else in scenarios, experiments or `minimize`.
_RESERVED = {
    "seed", "schedule", "restart", "restart_spread", "handling", "penalty",
    "target", "max_evaluations", "max_seconds", "stall_epochs", "min_step", "min_spread",
    "method", "rule", "topology", "wall", "speed_limit", "redraw_speed", "start_speed",
    "preset", "source", "kind", "columns", "instance", "epoch", "published", "check", "reference",
    "constraint", "integer", "rotation", "drift",
    "func", "bounds", "args", "rng", "maxiter", "vectorized", "callback", "x0", "integrality", "tied", "fixed",
    "constraints", "weights", "maximise", "history", "diagnostics", "keep_positions",
}  # fmt: skip
# The other settings and options of release 1.1. A keyword of such a name does not hide ours, and saved runs depend on
# that: a rule's `radius` is the topology's radius too.
NEVER_HIDDEN = {
    "population", "max_epochs", "w", "c1", "c2", "w_end", "phi", "turned_share", "neighbours", "islands", "migration",
    "radius", "relocation", "kmeans_steps", "kmeans_pace", "untangle_epochs", "learning_pull", "refresh_gap",
    "island_epochs", "breeding_share", "recheck", "quantum", "quantum_share", "quantum_radius", "front_size",
    "certainty", "repair", "trail_weight", "nearness_weight", "evaporation", "variant", "f", "cr", "greed", "strategy",
    "path_length", "path_step", "prt", "mask_per_jump",
    "dim", "shift", "distances", "clusters", "objective", "w1", "w2", "w3", "standardise",
}  # fmt: skip


def own_keywords(parts: Iterable[Part]) -> dict[str, Parameter]:
    """Returns the keywords of users' parts. They hide any built-in setting or option with the same name."""
    declared = (item for part in parts if part.code for item in part.parameters.items())
    return {name: parameter for name, parameter in declared if name not in NEVER_HIDDEN}


@dataclass(frozen=True, eq=False)
class DescribedFunction:
    """Holds what is known about a function from its name, docstring and signature."""

    name: str
    title: str
    help: str
    parameters: Mapping[str, Parameter]
    defaults: Mapping[str, Any]  # the settings in which it departs from the classic defaults
    code: UserCode | None  # None if it is built in
    function: Callable[..., Any]

    @classmethod
    def of(cls, code: UserCode, given: tuple[str, ...], **more: Any) -> Self:
        """Describes a function. `given` names the arguments that Swarmscope passes to it before its keywords."""
        built_in = str(code.function.__module__).startswith("psocore.")
        summary, about = _read_docstring(code.function)
        keywords = _keywords(code, given)
        parameters = {
            name: declared
            for name, keyword in keywords.items()
            if (declared := _declaration(keyword, about.get(name, "")))
        }
        brought = {
            name: parameter.check(keywords[name].default)
            for name, parameter in parameters.items()
            if keywords[name].default != parameter.default
        }
        title = code.options.get("title") or code.name.replace("_", " ").capitalize()
        defaults = brought | dict(code.options.get("defaults") or {})
        return cls(code.name, title, summary, parameters, defaults, None if built_in else code, code.function, **more)


def decorator(function: F | None, register: Callable[[UserCode], object], **options: Any) -> Any:
    """Implements a decorator that may be written with or without brackets. It does not change the function."""

    def decorate(function: F) -> F:
        register(UserCode(function, **options))
        return function

    return decorate if function is None else decorate(function)


def _keywords(code: UserCode, given: tuple[str, ...]) -> dict[str, inspect.Parameter]:
    signature = inspect.signature(code.function)
    try:
        filled = signature.bind(*given).arguments
    except TypeError:
        raise InputError(
            f"{code.name} must take ({', '.join(given)}), and any further argument needs a default"
        ) from None
    return {name: keyword for name, keyword in signature.parameters.items() if name not in filled}


def _declaration(keyword: inspect.Parameter, about: str) -> Parameter | None:
    """Returns the parameter that a keyword declares.

    If the default is not a number, a flag or a text, it returns None, and the keyword stays a constant.
    """
    name, default = keyword.name, keyword.default
    if declared := next(
        (note for note in getattr(keyword.annotation, "__metadata__", ()) if isinstance(note, Parameter)), None
    ):
        return declared
    if isinstance(default, str) and name not in (*_SHARED, *_RESERVED, *NEVER_HIDDEN - {"variant", "strategy"}):
        listed = get_args(keyword.annotation) if get_origin(keyword.annotation) is Literal else ()
        texts = Choice(dict.fromkeys(map(str, listed), "")) if default in listed else Text()
        about = about or f"The plug-in's keyword {name}."
        return Parameter(name, default, name.replace("_", " "), texts, about, live=True, prominent=True)
    if not isinstance(default, int | float):
        return None
    if name in _SHARED:
        return _SHARED[name]
    if name in _RESERVED:
        raise InputError(f"the keyword {name} means something else in Swarmscope; give it another name")
    label, about = name.replace("_", " "), about or f"The plug-in's keyword {name}."
    if isinstance(default, bool):
        return Parameter(name, default, label, Switch(), about, live=True, prominent=True)
    if not abs(default) <= _LARGEST:
        return None
    reach = _round_up(2 * abs(default))
    span = (-reach if default < 0 else 0, reach)
    if isinstance(default, int):
        return Parameter(
            name, default, label, _WholeKeyword(), about, live=True, prominent=True, slider=(span[0], max(reach, 5))
        )
    kind = Number(-limits.MAGNITUDE, limits.MAGNITUDE, reach / 20)
    return Parameter(name, float(default), label, kind, about, live=True, prominent=True, slider=span, tuned=span)


_LARGEST = 10**15


class _WholeKeyword(Whole):
    def __init__(self) -> None:
        super().__init__(-_LARGEST, _LARGEST)

    def check(self, value: Any) -> int:
        try:
            return super().check(value)
        except InputError:
            raise InputError(
                f"must be a whole number, not {quoted(value)}; for fractions, write its default like 2.0"
            ) from None


def _round_up(value: float) -> float:
    if value < 1e-300:
        return 1.0
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 2, 3, 4, 5, 10) if step * power >= value * (1 - 1e-12))


def _read_docstring(function: Callable[..., Any]) -> tuple[str, dict[str, str]]:
    """Returns the first paragraph of the docstring, and a dict of its lines of the form `keyword: text`."""
    text = inspect.getdoc(function) or ""
    return " ".join(text.split("\n\n")[0].split()), dict(re.findall(r"^\s*(\w+): +(.+)$", text, re.M))
