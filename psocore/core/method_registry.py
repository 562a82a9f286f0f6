"""The registry of methods, and the decorator by which one enters it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, TypeVar, overload

import numpy as np

from psocore.core.keywords import DescribedFunction, decorator
from psocore.core.method import Method
from psocore.core.parameters import Parameter
from psocore.core.problem import BoxProblem, Problem
from psocore.core.registry import PartChoice, Registry
from psocore.core.settings import Settings, declare_root
from psocore.core.swarm import Swarm, next_swarm
from psocore.core.user_code import UserCode
from psocore.support.errors import InputError

F = TypeVar("F", bound=Callable[..., Any])
AnyMethod = type[Method[Any, Any]]


class _FunctionMethod(Method[BoxProblem, None]):
    """Wraps a method that is given as one function, which proposes the next positions."""

    solves = BoxProblem
    brings: ClassVar[Mapping[str, Any]]

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        assert self.code is not None
        result = self.code(
            self.particles(swarm, settings, epoch).protected(), self.rng, **settings.keywords(type(self))
        )
        has_costs = isinstance(result, tuple) and len(result) == 2 and np.ndim(result[0]) == 2
        result, known = result if has_costs else (result, None)
        proposed = self.code.numbers(result, swarm.positions.shape, "a position for each particle")
        if np.isnan(proposed).any():
            raise self.code.bad_result("returned a position that is not a number (NaN)")
        x = self.problem.clip(proposed)
        if known is None:
            return next_swarm(swarm, x, self.evaluate(x), velocities=x - swarm.positions)
        costs = np.array(self.code.numbers(known, x.shape[:1], "a cost for each particle"))
        if (unknown := np.isnan(costs) | (x != proposed).any(axis=1)).any():
            x[unknown], costs[unknown] = (points := x[unknown]), self.evaluate(points)
        return next_swarm(swarm, x, costs, velocities=x - swarm.positions)

    @classmethod
    def defaults(cls, problem: BoxProblem, chosen: Settings) -> dict[str, Any]:
        return dict(cls.brings)


def _method_of(code: UserCode) -> AnyMethod:
    about = DescribedFunction.of(code, ("swarm", "rng"))
    members = {"name": about.name, "title": about.title, "help": about.help, "parameters": about.parameters}
    return type(about.name, (_FunctionMethod,), members | {"brings": about.defaults, "code": code})


METHODS: Registry[Any] = Registry("method", _method_of)
_AUTO = "The kind of swarm that suits this problem and its size."
METHOD = declare_root(
    Parameter("method", "auto", "Method", PartChoice(METHODS, auto=_AUTO), "The algorithm that does the search.")
)


@overload
def method(function: F, /) -> F: ...
@overload
def method(*, name: str = ..., title: str = ..., defaults: Mapping[str, Any] = ...) -> Callable[[F], F]: ...
def method(
    function: Any = None, /, *, name: str = "", title: str = "", defaults: Mapping[str, Any] | None = None
) -> Any:
    """Decorator: make a function `f(swarm, rng, **keywords)` a whole method, for functions and clustering.

    In each epoch it returns the next position of every particle. These are held within the bounds and
    evaluated, and a better one becomes the particle's personal best, `swarm.p`. See `Particles` for `swarm`.
    If it has their costs from `swarm.evaluate`, it returns `positions, costs`, with NaN for any that it lacks.

    Args:
        name: what settings and flags call it, if not the function's name.
        title: what the window calls it.
        defaults: other settings that it brings, such as `{"population": 40}`.

    Returns:
        The function itself.

    >>> import psocore
    >>> @psocore.method
    ... def climbers(swarm, rng, reach=0.02):
    ...     "Each tries a small step from its personal best."
    ...     return swarm.p + rng.normal(0, reach * (swarm.high - swarm.low), swarm.x.shape)
    >>> psocore.minimize(lambda x: x @ x, [(-5, 5)] * 2, method=climbers, rng=1, maxiter=50).fun < 0.01
    True
    """
    # The built-in methods are classes, because they have state of their own.
    if isinstance(function, type) and issubclass(function, Method):
        METHODS.add(function)
        return function
    return decorator(function, lambda code: METHODS.add(_method_of(code)), name=name, title=title, defaults=defaults)


def method_names(problem: Problem) -> list[str]:
    return ["auto", *(name for name, each in METHODS.items() if each.accepts(problem))]


def chosen_method(problem: Problem, settings: Settings) -> AnyMethod:
    chosen = settings.part("method") or METHODS[problem.usual_method]
    if not chosen.accepts(problem):
        raise InputError(
            f"method must be one of {', '.join(method_names(problem))} for this problem; not {chosen.name!r}"
        )
    return chosen
