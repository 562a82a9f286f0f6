import json
from pathlib import Path

import numpy as np

from psocore import Run, open_problem, plugins, settings_for
from psocore.core import registry

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared" / "data"


BOOTH_AND_FOLLOWER = '''\
import psocore

@psocore.function(bounds=[(-10, 10)] * 2, minimum=0)
def booth(x):
    """A tilted bowl."""
    return (x[0] + 2 * x[1] - 7) ** 2 + (2 * x[0] + x[1] - 5) ** 2

@psocore.velocity_rule
def follower(swarm, rng, w=0.7, pull=1.5):
    """No memory: inertia and the social pull."""
    r = rng.random(swarm.x.shape)
    return {"inertia": w * swarm.v, "social": pull * r * (swarm.g - swarm.x)}
'''


def forget_plugins():
    """As if the program had been started anew."""
    for each in registry._registries:
        each.discard(registry.user_parts())
    plugins._active.clear()


def start(source, options=None, **settings):
    problem = open_problem(None, source, **(options or {})) if isinstance(source, str) else source
    return Run(problem, settings_for(problem, **{"seed": 1, **settings}), diagnostics=True, rewind_bytes=10**7)


def strict_json(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)


def state_of(snapshot):
    """All that a snapshot says about the run, as bytes, for comparing bit for bit."""
    swarm = snapshot.swarm
    arrays = swarm.positions, swarm.costs, swarm.own_bests, swarm.own_best_costs, snapshot.best
    velocities = b"" if swarm.velocities is None else swarm.velocities.tobytes()
    return snapshot.epoch, snapshot.evaluations, snapshot.best_cost, velocities, *(a.tobytes() for a in arrays)


class Dice:
    """Stands in for a generator, so that a step can be worked out by hand."""

    def __init__(self, uniform, normal=1.0):
        self._uniform, self._normal = uniform, normal

    def random(self, shape):
        return np.broadcast_to(np.array(self._uniform, float), shape).copy()

    def standard_normal(self, shape):
        return np.broadcast_to(np.array(self._normal, float), shape).copy()
