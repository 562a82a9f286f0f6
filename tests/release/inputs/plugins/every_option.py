"""Uses every documented option of the decorators, and everything that `swarm` has."""

import numpy as np

import psocore


@psocore.function(
    bounds=4,
    minimum=0,
    minima=[[1]],
    vectorized=True,
    fewest_dimensions=3,
    lower_outside=False,
    name="cone",
    title="A cone",
)
def distance(x, power=1, absolute=False, note="A text stays a constant."):
    return (abs(x - 1) ** power).sum(axis=1) if absolute else np.linalg.norm(x - 1, axis=1) ** power


@psocore.velocity_rule(name="probing", title="Probing", defaults={"population": 6, "wall": "clamp"})
def probe(swarm, rng, w=0.6, radius=0.2, cooling=True):
    """Its `radius` is also that of the species topology."""
    trial = swarm.p + radius * (swarm.high - swarm.low) * rng.uniform(-1, 1, swarm.x.shape)
    goal = np.where((swarm.evaluate(trial) < swarm.p_costs)[:, None], trial, swarm.g)
    return w * swarm.v + (1 - cooling * swarm.progress) * (goal - swarm.x)


@psocore.topology(fixed=True, name="pairs", title="Pairs", defaults={"c2": 1.2})
def drawn_once(swarm, rng):
    return [np.arange(swarm.size) == other for other in rng.permutation(swarm.size)]


@psocore.method(name="wander", title="Wander", defaults={"population": 5})
def random_walk(swarm, rng, reach=0.5):
    swarm.memory["failures"] = swarm.memory.get("failures", 0) + (swarm.costs > swarm.p_costs)
    spread = reach / (1 + swarm.epoch + swarm.memory["failures"][:, None])
    return (swarm.p + swarm.g) / 2 + swarm.v / 4 + spread * rng.normal(size=swarm.x.shape)
