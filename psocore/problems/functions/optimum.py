"""Decides whether a known minimum is still the optimum after a shift, new bounds, constraints, or pits and hills."""

import numpy as np

from psocore.core.constraints import NEGLIGIBLE
from psocore.core.problem import BoxProblem, Optimum
from psocore.problems.functions.bumps import Bump, lowest_within, shares
from psocore.problems.functions.function import Function
from psocore.problems.functions.options import corners
from psocore.problems.functions.placement import Placement
from psocore.support.arrays import Array


def as_placed(function: Function, placement: Placement, low: Array, high: Array) -> Optimum | None:
    """Returns the optimum of the shifted and rotated function between `low` and `high`, or None if it is unknown."""
    usual_low, usual_high = corners(function.bounds, len(low))
    own_low, own_high = np.array([low, high]) - (0 if placement.shift is None else placement.shift)
    if function.lower_outside and (placement.degrees or ((own_low < usual_low) | (own_high > usual_high)).any()):
        return None
    if not function.minima:  # The minimum could lie anywhere within the usual bounds.
        is_covered = ((own_low <= usual_low) & (own_high >= usual_high)).all() and not placement.degrees
        return Optimum(function.minimum) if is_covered and function.minimum is not None else None
    minima = np.array(function.minima, dtype=float) + np.zeros(len(low))
    cost = float(function.evaluate(minima)[0] if function.minimum is None else function.minimum)
    placed = placement.placed(minima)
    inside = placed[((low <= placed) & (placed <= high)).all(axis=1)]
    return Optimum(cost, positions=inside) if len(inside) else None


def if_allowed(optimum: Optimum | None, problem: BoxProblem) -> Optimum | None:
    """Returns the optimum with only its feasible positions, or None if there are none.

    A constraint cannot lower any cost, so a minimum that meets it is still the optimum.
    """
    if optimum is None or (places := optimum.positions) is None:
        return None
    is_whole = (problem.solution(places) == places).all(axis=1)
    allowed = places[is_whole & (problem.misses(places).violations() <= NEGLIGIBLE)]
    return optimum._replace(positions=allowed) if len(allowed) else None


def after_bump(earlier: Optimum | None, bump: Bump, problem: BoxProblem, may_search: bool) -> Optimum | None:
    """Returns the optimum after a pit or hill was added, or None if it is no longer known.

    Only the area under the bump has changed, so only that area is searched for a lower point.
    """
    if earlier is None or earlier.positions is None:
        return None
    if bump.height >= 0:
        spared = earlier.positions[shares([bump], earlier.positions)[:, 0] == 0]
        return earlier._replace(positions=spared) if len(spared) else None
    if not may_search or len(bump.axes) < problem.dimensions or problem.dimensions > 2:
        return None
    at, radii = (np.array(values)[np.argsort(bump.axes)] for values in (bump.at, bump.radii))
    point, cost = lowest_within(problem.costs, *problem.clip(np.array([at - radii, at + radii])))
    return Optimum(cost, "Optimum, by search", point[None]) if cost < earlier.cost else earlier
