"""The other built-in velocity rules, each a variation on `update.inertia`.

falling        w = w_start − (w_start − w_end)·epoch / max_epochs              Shi and Eberhart, 1999
constriction   v ← χ·(v + c1·r1·(p − x) + c2·r2·(g − x))                       Clerc and Kennedy, 2002
spso2011       v ← w·v + x* − x, with x* drawn from a ball around G            Clerc's Standard PSO, 2011
fips           v ← χ·(v + Σ U(0, φ/K)·(p_k − x)), over all K informants        Mendes, Kennedy and Neves, 2004
bare-bones     x ← N((p + g)/2, |p − g|), with no velocity                     Kennedy, 2003
principal-axes r1 and r2 act along the principal axes of the personal bests    ours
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
from psocore.support.arrays import Array, evenly
from psocore.support.errors import InputError

W_END = Parameter(
    "w_end",
    0.4,
    "Final inertia",
    Number(-100, 100, 0.05),
    "The value to which w has fallen at the end.",
    live=True,
    tuned=(0, 1),
)
_PHI = Parameter(
    "phi",
    4.1,
    "Total pull φ",
    Number(4.001, 100, 0.05),
    "Shared among all informants. The higher it is, the more the whole velocity is scaled down.",
    live=True,
    prominent=True,
    slider=(4.01, 5),
    tuned=(4.01, 5),
)
_TURNED = Parameter(
    "turned_share",
    0.7,
    "Share turned",
    Number(0, 1, 0.05),
    "The share of the swarm that works along its principal axes. The others keep to the coordinate axes.",
    live=True,
    tuned=(0, 1),
)
_LEARNING_RATE = 0.01
_SPSO_W, _SPSO_C = 1 / (2 * math.log(2)), 0.5 + math.log(2)


@velocity_rule(title="Falling inertia")
def falling(
    swarm: Particles,
    rng: Generator,
    w: float = 0.9,
    c1: float = 2.0,
    c2: float = 2.0,
    w_end: Annotated[float, W_END] = 0.4,
) -> Terms:
    """w falls steadily to its final value at the end of the run: explore first, refine later."""
    return inertia(swarm, rng, w - (w - w_end) * swarm.progress, c1, c2)


@velocity_rule
def constriction(swarm: Particles, rng: Generator, c1: float = 2.05, c2: float = 2.05) -> Terms:
    """The whole velocity is scaled by a factor worked out from c1 + c2, which must be above 4."""
    phi = c1 + c2
    if phi <= 4:
        raise InputError(f"c1 + c2 must be above 4 for constriction, not {phi:g}")
    chi = _constriction_factor(phi)
    return inertia(swarm, rng, chi, chi * c1, chi * c2)


def _constriction_factor(phi: float) -> float:
    return 2 / abs(2 - phi - math.sqrt(phi**2 - 4 * phi))


@velocity_rule(title="SPSO 2011", defaults={"population": 40, "topology": "random", "wall": "half-reflecting"})
def spso2011(swarm: Particles, rng: Generator, w: float = _SPSO_W, c1: float = _SPSO_C, c2: float = _SPSO_C) -> Terms:
    """Standard PSO 2011: the move is drawn from a ball, so it does not favour the axes."""
    # The cognitive and social terms lead to the centre of gravity G of x, p and g, which is the ball's centre.
    shape = swarm.x.shape
    leads_itself = (swarm.p == swarm.g).all(axis=-1, keepdims=True) & np.ones(shape, bool)
    terms, factors, _ = pso_equation(
        swarm, w, c1, c2, np.where(leads_itself, 1 / 2, 1 / 3), np.where(leads_itself, 0, 1 / 3)
    )
    radius = np.linalg.norm(terms["cognitive"] + terms["social"], axis=-1, keepdims=True)
    direction = rng.standard_normal(shape)
    direction /= np.linalg.norm(direction, axis=-1, keepdims=True)
    return Terms(terms | {"scatter": direction * radius * rng.random(radius.shape)}, factors)


@velocity_rule(title="Fully informed")
def fips(swarm: Particles, rng: Generator, phi: Annotated[float, _PHI] = 4.1) -> Terms:
    """A particle is pulled towards the personal best p of every informant, not only the neighbourhood best g."""
    assert swarm.network is not None
    pulls, informants = np.zeros(swarm.x.shape), np.zeros((swarm.size, 1))
    for others, is_heard in swarm.network.in_turn():
        swarm.evaluator.check_cancelled()
        pulls += is_heard[:, None] * rng.random(swarm.x.shape) * (swarm.p.take(others, axis=-2) - swarm.x)
        informants += is_heard[:, None]
    chi = _constriction_factor(phi)
    return Terms({"inertia": chi * swarm.v, "informants": chi * phi / informants * pulls})


@velocity_rule(name="bare-bones", title="Bare bones")
def bare_bones(swarm: Particles, rng: Generator) -> Terms:
    """There is no velocity and no weights. A particle jumps to a random point around the middle of p and g."""
    middle, deviation = (swarm.p + swarm.g) / 2, abs(swarm.p - swarm.g)
    return Terms({"to the middle": middle - swarm.x, "scatter": deviation * rng.standard_normal(swarm.x.shape)})


@velocity_rule(name="principal-axes", title="Along principal axes")
def principal_axes(
    swarm: Particles,
    rng: Generator,
    w: float = 0.7,
    c1: float = 1.4,
    c2: float = 1.4,
    turned_share: Annotated[float, _TURNED] = 0.7,
) -> Terms:
    """The random factors act along the valley in which the personal bests lie, whatever its direction."""
    axes, is_turned = _principal_axes(swarm), evenly(turned_share, swarm.size)[:, None]
    r, ways = rng.random((2, *swarm.x.shape)), np.array([swarm.p - swarm.x, swarm.g - swarm.x])
    cognitive, social = np.where(is_turned, (r * (ways @ axes)) @ axes.mT, r * ways)
    return Terms({"inertia": w * swarm.v, "cognitive": c1 * cognitive, "social": c2 * social}, drawn=(r[0], r[1]))


def _principal_axes(swarm: Particles) -> Array:
    """Returns the principal axes of the personal bests, as columns.

    One epoch has too few points to show the shape of a valley, so the shape is averaged over many epochs.
    """
    memory, dimensions = swarm.memory, swarm.x.shape[-1]
    offsets = swarm.p - swarm.p.mean(axis=-2, keepdims=True)
    offsets /= np.maximum(np.linalg.norm(offsets, axis=(-2, -1), keepdims=True), 1e-300)
    earlier = memory.get("shape", np.eye(dimensions) / dimensions)
    memory["shape"] = (1 - _LEARNING_RATE) * earlier + _LEARNING_RATE * (offsets.mT @ offsets)
    # The axes are slow to compute, and they change slowly.
    if "axes" not in memory or swarm.epoch % max(5, dimensions // 8) == 0:
        memory["axes"] = np.linalg.eigh(memory["shape"]).eigenvectors
    return memory["axes"]
