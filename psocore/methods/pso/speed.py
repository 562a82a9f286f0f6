"""How fast particles start, and the speed limit (V_max) with which Kennedy and Eberhart held them together."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from psocore.core.parameters import Declared, Number, Switch, declare
from psocore.core.problem import BoxProblem
from psocore.support.arrays import Array

_RUNAWAY_SPEED = 1e30  # This is in diameters of the box. No swarm returns from it, but it is far below overflow.


@dataclass(frozen=True)
class Speed(Declared):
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


def start_velocities(shape: tuple[int, ...], speed: Speed, box: BoxProblem, rng: Generator) -> Array:
    return speed.start_speed * box.widths * rng.uniform(-1, 1, shape) if speed.start_speed else np.zeros(shape)


def limit_speed(v: Array, speed: Speed, box: BoxProblem, rng: Generator) -> Array:
    if speed.speed_limit is None:
        return v
    limit = speed.speed_limit * box.widths
    if speed.redraw_speed:
        return np.where(abs(v) > limit, np.sign(v) * limit * rng.random(v.shape), v)
    return np.clip(v, -limit, limit)


def has_run_away(v: Array | None, box: BoxProblem) -> Any:
    return v is not None and np.abs(v).max(axis=(-2, -1)) > _RUNAWAY_SPEED * box.diameter
