"""What a velocity rule is, and the decorator that registers one."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, overload

import numpy as np
from numpy.random import Generator

from psocore.core.evaluator import Evaluator
from psocore.core.keywords import DescribedFunction, decorator
from psocore.core.moves import Terms
from psocore.core.networks import Everyone
from psocore.core.parameters import Parameter
from psocore.core.particles import Particles
from psocore.core.problem import Problem
from psocore.core.registry import PartChoice, Registry
from psocore.core.settings import Settings
from psocore.core.user_code import UserCode
from psocore.methods.pso.by_hand import ByHand, WatchedGenerator
from psocore.support.errors import InputError

F = TypeVar("F", bound=Callable[..., Any])

_FASTEST = 1e140  # beyond it, distances between particles overflow


class VelocityRule(DescribedFunction):
    def terms(self, swarm: Particles, rng: Generator) -> Terms:
        keywords, by_hand = swarm.settings.keywords(self), swarm.settings.of(ByHand)
        if self.code is None and not by_hand.given:
            return self.function(swarm, rng, **keywords)
        given = by_hand.random_numbers(swarm.epoch, swarm.x.shape) if by_hand.r1 or by_hand.r2 else []
        watched = WatchedGenerator(rng.bit_generator).watch(swarm.x.shape, given)
        if self.code is None:
            return self.function(swarm, watched, **keywords)
        terms = _checked(self.code, self.code(swarm.protected(), watched, **keywords), swarm.x.shape)
        if len(watched.drawn) == 2:
            return terms._replace(drawn=(watched.drawn[0], watched.drawn[1]))
        if given:
            raise self.code.bad_result(
                "has no r1 and r2 to give: draw them with r1, r2 = rng.random((2, *swarm.x.shape))"
            )
        return terms

    @property
    def may_follow_progress(self) -> bool:
        """Returns whether the rule can depend on how much of the run is done.

        A user's rule always can, because it may call other functions.
        """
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
    """Returns the w, c1 and c2 with which the rule applies the plain PSO equation, or None if it does anything else."""
    terms = _tried(problem, settings, epoch, evaluations)
    return terms.factors[:3] if terms and terms.factors and len(terms.vectors) == 3 else None


def check_rule(problem: Problem, settings: Settings) -> None:
    """Refuse weights that the rule cannot use, and refuse a given r1 or r2 if the rule has none."""
    terms, by_hand = _tried(problem, settings), settings.of(ByHand)
    if terms and not terms.random_numbers and (by_hand.r1 or by_hand.r2):
        raise InputError(f"the {settings.rule} rule has no r1 and r2, so they cannot be given")


def _tried(problem: Problem, settings: Settings, epoch: int = 0, evaluations: int = 0) -> Terms | None:
    """Returns a built-in rule's terms for one particle at rest, to show which factors it uses.

    A user's rule gives None.
    """
    rule: VelocityRule = settings.part("rule")
    if rule.code is not None:
        return None
    evaluator, rest = Evaluator(problem, _SCRAP), np.zeros((1, 1))
    evaluator.count = evaluations
    swarm = Particles(rest, rest, rest, rest, rest[0], rest[0], epoch, {}, Everyone(1), settings, evaluator)
    return rule.function(swarm, _SCRAP, **settings.keywords(rule))


_SCRAP = np.random.default_rng(0)  # No result depends on the numbers from this generator.
