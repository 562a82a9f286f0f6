"""The velocity rules: how inertia, memory and company add up to a particle's next move."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from psocore.core.method import PopulationSettings, settings_part
from psocore.core.parameters import Choice, Number, Switch, declare
from psocore.support.arrays import Array
from psocore.support.errors import InputError


class Weights(NamedTuple):
    w: float
    c1: float
    c2: float


class Forces(NamedTuple):
    """The parts of a new velocity, and the factors that went into them."""

    inertia: Array
    cognitive: Array
    social: Array
    weights: Weights
    r1: Array
    r2: Array
    scatter: Array | None = None  # SPSO 2011's random offset

    def total(self) -> Array:
        velocity = self.inertia + self.cognitive
        velocity += self.social
        return velocity if self.scatter is None else velocity + self.scatter


def forces(x: Array, v: Array, p: Array, g: Array, weights: Weights, r1: Array, r2: Array) -> Forces:
    """The PSO equation. The inner brackets let numpy reuse one temporary array."""
    w, c1, c2 = weights
    inertia = w * v
    cognitive = c1 * (r1 * (p - x))
    social = c2 * (r2 * (g - x))
    return Forces(inertia, cognitive, social, weights, r1, r2)


def _random_factors(x: Array, v: Array, p: Array, g: Array, weights: Weights, rng: Generator) -> Forces:
    r = rng.random((2, *x.shape))
    return forces(x, v, p, g, weights, r[0], r[1])


def _hypersphere(x: Array, v: Array, p: Array, g: Array, weights: Weights, rng: Generator) -> Forces:
    """Aim at the centre of gravity G of x, p and g, and land anywhere in the ball around G through x."""
    leads_itself = (p == g).all(axis=1, keepdims=True) & np.ones(x.shape, bool)
    parts = forces(x, v, p, g, weights, np.where(leads_itself, 1 / 2, 1 / 3), np.where(leads_itself, 0, 1 / 3))
    reach = np.linalg.norm(parts.cognitive + parts.social, axis=1, keepdims=True)
    direction = rng.standard_normal(x.shape)
    direction /= np.linalg.norm(direction, axis=1, keepdims=True)
    return parts._replace(scatter=direction * reach * rng.random((len(x), 1)))


def _as_set(settings: VelocitySettings, epoch: int) -> Weights:
    return settings.weights


def _falling(settings: VelocitySettings, epoch: int) -> Weights:
    progress = min(1.0, epoch / max(1, settings.max_epochs))
    return Weights(settings.w - (settings.w - settings.w_end) * progress, settings.c1, settings.c2)


def _constricted(settings: VelocitySettings, epoch: int) -> Weights:
    phi = settings.c1 + settings.c2
    if phi <= 4:
        raise InputError(f"c1 + c2 must be above 4 for constriction, not {phi:g}")
    chi = 2 / abs(2 - phi - math.sqrt(phi**2 - 4 * phi))
    return Weights(chi, chi * settings.c1, chi * settings.c2)


class Rule(NamedTuple):
    help: str
    weights: Callable[[VelocitySettings, int], Weights]
    forces: Callable[[Array, Array, Array, Array, Weights, Generator], Forces]
    uses: tuple[str, ...]
    defaults: dict[str, Any]

    @property
    def is_textbook(self) -> bool:
        """Whether it is the plain equation with uniform r1 and r2, which the stability theory describes."""
        return self.forces is _random_factors


_SPSO_C = 0.5 + math.log(2)

RULES = {
    "inertia": Rule("The textbook rule, with a constant w.", _as_set, _random_factors, ("w",), {}),
    "falling": Rule(
        "w falls steadily to its final value at the last epoch: explore first, refine later.",
        _falling,
        _random_factors,
        ("w", "w_end"),
        {"w": 0.9},
    ),
    "constriction": Rule(
        "The whole velocity is scaled by a factor worked out from c1 + c2, which must be above 4.",
        _constricted,
        _random_factors,
        (),
        {"c1": 2.05, "c2": 2.05},
    ),
    "spso2011": Rule(
        "Standard PSO 2011: the move is drawn from a ball, so it does not favour the axes.",
        _as_set,
        _hypersphere,
        ("w",),
        {"w": 1 / (2 * math.log(2)), "c1": _SPSO_C, "c2": _SPSO_C}
        | {"population": 40, "topology": "random", "wall": "half-reflecting"},
    ),
}


@settings_part
class WeightSettings(PopulationSettings):
    c1: float = declare(
        2.0,
        "Cognitive weight c1",
        Number(0, 100),
        "The pull toward the best place this particle has found itself. High values make particles independent.",
        live=True,
        flag="-c1",
    )
    c2: float = declare(
        2.0,
        "Social weight c2",
        Number(0, 100),
        "The pull toward the best place its informants have found. High values gather the swarm sooner.",
        live=True,
        flag="-c2",
    )
    w: float = declare(
        0.4,
        "Inertia weight w",
        Number(-100, 100, 0.05),
        "How much of its last move a particle keeps. Low values settle quickly; from about 1 the swarm "
        "explodes. On tours it says how much a particle is shaken.",
        live=True,
        flag="-w",
    )

    @cached_property
    def weights(self) -> Weights:
        return Weights(self.w, self.c1, self.c2)


@settings_part
class VelocitySettings(WeightSettings):
    rule: str = declare("inertia", "Velocity rule", Choice(RULES), "How the three pulls are combined.")
    w_end: float = declare(
        0.4, "Final inertia", Number(-100, 100, 0.05), "The value to which w has fallen at the last epoch.", live=True
    )
    speed_limit: float | None = declare(
        None,
        "Speed limit",
        Number(1e-9, 1, 0.05),
        "The longest move along any axis, as a share of that axis' range. It keeps a swarm from exploding.",
        live=True,
    )
    redraw_speed: bool = declare(
        False, "Redraw at limit", Switch(), "Replace too high a speed by a random one, not by the limit.", live=True
    )
    start_speed: float = declare(
        0.0, "Start speed", Number(0, 1, 0.05), "The largest random start velocity, as a share of the range."
    )


def limit_speed(v: Array, limit: Array, redraw: bool, rng: Generator) -> Array:
    if redraw:
        return np.where(abs(v) > limit, np.sign(v) * limit * rng.random(v.shape), v)
    return np.clip(v, -limit, limit)
