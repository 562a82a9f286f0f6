import json
from pathlib import Path

import numpy as np

from psocore import Run, open_problem, settings_for

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared" / "data"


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
