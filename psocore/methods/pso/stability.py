"""Where in the (w, c1 + c2) plane a particle settles, for fixed p and g with no limit and no walls.

The border for the mean is Trelea's (2003), and that for the variance Poli's (2009).
"""

from typing import Any, NamedTuple

import numpy as np

from psocore.core.method_registry import chosen_method
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.methods.pso.update import ParticleSwarm
from psocore.methods.pso.velocity_rule import textbook_weights
from psocore.methods.pso.walls import WALLS

Weights = tuple[float, float, float]  # w, c1, c2


def mean_border(w: Any) -> Any:
    """Returns the upper limit of c1 + c2 for which the mean position converges. The lower limit is zero."""
    return np.where(np.abs(w) <= 1, 4 * (1 + w), 0.0)


def variance_border(w: Any, cognitive_share: float = 0.5) -> Any:
    """Returns the upper limit of c1 + c2 for which the variance converges, if c1 is that share of the sum.

    It is (2 − w)(c1² + c2²) + 3(1 − w)·c1·c2 < 6(1 − w²)(c1 + c2), solved for the sum.
    """
    a, b, w = cognitive_share, 1 - cognitive_share, np.clip(w, -1, 1)
    return 6 * (1 - w**2) / ((2 - w) * (a**2 + b**2) + 3 * (1 - w) * a * b)


def cognitive_share(c1: float, c2: float) -> float:
    return c1 / (c1 + c2) if c1 + c2 else 0.5


def region(weights: Weights) -> str:
    """Returns the region in which these weights lie: `stable`, `mean-only` or `unstable`."""
    w, c1, c2 = weights
    if 0 < c1 + c2 < variance_border(w, cognitive_share(c1, c2)):
        return "stable"
    return "mean-only" if abs(w) < 1 and 0 < c1 + c2 < mean_border(w) else "unstable"


_VERDICTS = {
    "stable": "Stable: particles settle.",
    "mean-only": "Only the mean converges: particles swing ever wider around it.",
    "unstable": "Unstable: particles do not settle.",
}


class Assessment(NamedTuple):
    weights: Weights | None  # the place on the map, or None where the theory does not apply
    message: str


def assess(problem: Problem, settings: Settings, epoch: int = 0, evaluations: int = 0) -> Assessment:
    method = chosen_method(problem, settings)
    if not issubclass(method, ParticleSwarm):
        return Assessment(None, f"The theory does not apply: {method.name} does not use the PSO equation.")
    weights = textbook_weights(problem, settings, epoch, evaluations)
    if weights is None:
        return Assessment(None, f"The theory does not apply to the {settings.rule} rule, which moves differently.")
    wall = WALLS[settings.wall]
    restraints = {
        "the speed limit": settings.speed_limit is not None,
        f"the {settings.wall} wall": bool(wall.place or wall.rebound),
        f"the extra steps of {method.name}": method is not ParticleSwarm,
    }
    message = _VERDICTS[region(weights)]
    if any(restraints.values()):
        left_out = " or ".join(name for name, present in restraints.items() if present)
        message += f" Only a guide here: the theory does not cover {left_out}."
    if "w" not in method.uses(settings):
        message += " Constriction is shown as w = χ and c = χc."
    return Assessment(weights, message)
