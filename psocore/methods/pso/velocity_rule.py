"""What a velocity rule is, and the decorator that registers one."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, overload

import numpy as np
from numpy.random import Generator

from psocore.core.evaluator import Evaluator
from psocore.core.keywords import Described, decorator
from psocore.core.moves import Terms
from psocore.core.networks import Everyone
from psocore.core.parameters import Parameter
from psocore.core.particles import Particles
from psocore.core.problem import Problem
from psocore.core.registry import PartChoice, Registry
from psocore.core.settings import Settings
from psocore.core.user_code import UserCode

F = TypeVar("F", bound=Callable[..., Any])

_FASTEST = 1e140  # beyond it, distances between particles overflow


class VelocityRule(Described):
    def terms(self, swarm: Particles, rng: Generator) -> Terms:
        keywords = swarm.settings.keywords(self)
        if self.code is None:
            return self.function(swarm, rng, **keywords)
        return _checked(self.code, self.code(swarm.protected(), rng, **keywords), swarm.x.shape)

    @property
    def may_follow_progress(self) -> bool:
        """Whether it can depend on how much of the run is done. A user's may do so through other functions."""
        return self.code is not None or "progress" in inspect.unwrap(self.function).__code__.co_names


def _checked(code: UserCode, result: object, shape: tuple[int, ...]) -> Terms:
    named = result if isinstance(result, Mapping) else {"velocity": result}
    if not named:
        raise code.bad_result("returned no terms")
    vectors = {}
    for name, value in named.items():
        what = f"{name!r} as one row for each particle" if named is result else "a velocity for each particle"
        vectors[str(name)] = code.numbers(value, shape, what)
        if not (abs(vectors[str(name)]) < _FASTEST).all():
            raise code.bad_result(f"returned {name!r} with a number that is undefined (NaN), infinite or far too large")
    return Terms(vectors)


RULES = Registry("velocity rule", lambda code: VelocityRule.of(code, ("swarm", "rng")))
RULE = Parameter("rule", "inertia", "Velocity rule", PartChoice(RULES), "How a particle's next velocity is worked out.")


@overload
def velocity_rule(function: F, /) -> F: ...
@overload
def velocity_rule(*, name: str = ..., title: str = ..., defaults: Mapping[str, Any] = ...) -> Callable[[F], F]: ...
def velocity_rule(
    function: Any = None, /, *, name: str = "", title: str = "", defaults: Mapping[str, Any] | None = None
) -> Any:
    """Decorator: make a function `f(swarm, rng, **keywords)` a velocity rule of the swarm.

    It returns the new velocities, of shape (particles, dimensions), or a dict of named terms that add up to
    them; the inspector draws an arrow for each. Take every random number from `rng`, so that a seed repeats
    the run. Keyword defaults become settings. See `Particles` for `swarm`.

    Args:
        name: what settings and flags call it, if not the function's name.
        title: what the window calls it.
        defaults: other settings that it brings, such as `{"topology": "global"}`.

    Returns:
        The function itself.

    >>> import psocore
    >>> @psocore.velocity_rule
    ... def follower(swarm, rng, w=0.7, pull=1.5):
    ...     "No memory: inertia and the social pull."
    ...     r = rng.random(swarm.x.shape)
    ...     return {"inertia": w * swarm.v, "social": pull * r * (swarm.g - swarm.x)}
    >>> psocore.minimize(lambda x: x @ x, [(-5, 5)] * 2, rule=follower, pull=1.2, rng=1, maxiter=99).fun < 1e-6
    True
    """
    return decorator(function, lambda code: RULES.add(RULES.make(code)), name=name, title=title, defaults=defaults)


def textbook_weights(
    problem: Problem, settings: Settings, epoch: int = 0, evaluations: int = 0
) -> tuple[float, float, float] | None:
    """The w, c1 and c2 with which the rule applies the plain PSO equation; None if it does anything else.

    The rule is tried on one particle at rest, and its terms say what they were made from.
    """
    rule: VelocityRule = settings.part("rule")
    if rule.code is not None:
        return None
    evaluator, rest = Evaluator(problem, _SCRAP), np.zeros((1, 1))
    evaluator.count = evaluations
    vectors, factors = rule.terms(
        Particles(rest, rest, rest, rest, rest[0], rest[0], epoch, {}, Everyone(1), settings, evaluator), _SCRAP
    )
    return (factors.w, factors.c1, factors.c2) if factors and len(vectors) == 3 else None


_SCRAP = np.random.default_rng(0)  # nothing depends on what it gives
