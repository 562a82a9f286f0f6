"""The other built-in velocity rules, each a variation on `update.inertia`.

falling        w = w_start − (w_start − w_end)·epoch / max_epochs              Shi and Eberhart, 1999
constriction   v ← χ·(v + c1·r1·(p − x) + c2·r2·(g − x))                       Clerc and Kennedy, 2002
spso2011       v ← w·v + x* − x, with x* drawn from a ball around G            Clerc's Standard PSO, 2011
"""

import math
from typing import Annotated

import numpy as np
from numpy.random import Generator

from psocore.core.moves import Terms
from psocore.core.parameters import Number, Parameter
from psocore.core.particles import Particles
from psocore.methods.pso.update import inertia, pso_equation
from psocore.methods.pso.velocity_rule import velocity_rule
from psocore.support.errors import InputError

_W_END = Parameter(
    "w_end",
    0.4,
    "Final inertia",
    Number(-100, 100, 0.05),
    "The value to which w has fallen at the end.",
    live=True,
    tuned=(0, 1),
)
_SPSO_W, _SPSO_C = 1 / (2 * math.log(2)), 0.5 + math.log(2)


@velocity_rule(title="Falling inertia")
def falling(
    swarm: Particles,
    rng: Generator,
    w: float = 0.9,
    c1: float = 2.0,
    c2: float = 2.0,
    w_end: Annotated[float, _W_END] = 0.4,
) -> Terms:
    """w falls steadily to its final value at the end of the run: explore first, refine later."""
    return inertia(swarm, rng, w - (w - w_end) * swarm.progress, c1, c2)


@velocity_rule
def constriction(swarm: Particles, rng: Generator, c1: float = 2.05, c2: float = 2.05) -> Terms:
    """The whole velocity is scaled by a factor worked out from c1 + c2, which must be above 4."""
    phi = c1 + c2
    if phi <= 4:
        raise InputError(f"c1 + c2 must be above 4 for constriction, not {phi:g}")
    chi = 2 / abs(2 - phi - math.sqrt(phi**2 - 4 * phi))
    return inertia(swarm, rng, chi, chi * c1, chi * c2)


@velocity_rule(title="SPSO 2011", defaults={"population": 40, "topology": "random", "wall": "half-reflecting"})
def spso2011(swarm: Particles, rng: Generator, w: float = _SPSO_W, c1: float = _SPSO_C, c2: float = _SPSO_C) -> Terms:
    """Standard PSO 2011: the move is drawn from a ball, so it does not favour the axes."""
    # The cognitive and social terms lead to the centre of gravity G of x, p and g, which is the ball's centre.
    shape = swarm.x.shape
    leads_itself = (swarm.p == swarm.g).all(axis=-1, keepdims=True) & np.ones(shape, bool)
    terms, factors = pso_equation(
        swarm, w, c1, c2, np.where(leads_itself, 1 / 2, 1 / 3), np.where(leads_itself, 0, 1 / 3)
    )
    radius = np.linalg.norm(terms["cognitive"] + terms["social"], axis=-1, keepdims=True)
    direction = rng.standard_normal(shape)
    direction /= np.linalg.norm(direction, axis=-1, keepdims=True)
    return Terms(terms | {"scatter": direction * radius * rng.random(radius.shape)}, factors)
