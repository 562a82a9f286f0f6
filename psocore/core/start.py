"""Declares the settings with which a user can choose where the particles start."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from psocore.core.given import PerParticle, as_positions, particle_rows
from psocore.core.parameters import Bounds, Declared, declare
from psocore.core.problem import BoxProblem, Problem
from psocore.support.arrays import Array
from psocore.support.errors import InputError
from psocore.support.wording import counted, exact


@dataclass(frozen=True)
class Start(Declared):
    x0: tuple[tuple[float, ...], ...] | None = declare(
        None,
        "Start positions",
        PerParticle(),
        "Where each particle starts. Semicolons part the particles, and commas their coordinates.",
    )
    start_range: tuple[tuple[float, float], ...] | None = declare(
        None, "Start range", Bounds(), "Place the random swarm only in this part of the bounds, such as 2 to 5."
    )

    def used(self) -> list[str]:
        return ["x0" if self.x0 else "start_range"]

    def defaults(self, box: BoxProblem) -> dict[str, Any]:
        return {"population": len(particle_rows(self.x0, box.dimensions))} if self.x0 else {}

    def check(self, box: BoxProblem, population: int) -> None:
        if self.x0:
            as_positions("x0", self.x0, population, box)
        self._range(box)

    def positions(self, box: BoxProblem, count: int, rng: np.random.Generator, is_restart: bool) -> Array:
        """Returns the start positions.

        Random ones are always drawn, so that giving x0 changes no later random number.
        """
        drawn = box.start_positions(count, rng, self._range(box))
        return as_positions("x0", self.x0, count, box) if self.x0 and not is_restart else drawn

    def _range(self, box: BoxProblem) -> tuple[Array, Array] | None:
        if self.start_range is None:
            return None
        if len(self.start_range) not in (1, box.dimensions):
            variables = counted(box.dimensions, "variable")
            raise InputError(
                f"start_range has {len(self.start_range)} ranges; give one, or one for each of the {variables}"
            )
        low, high = np.broadcast_to(self.start_range, (box.dimensions, 2)).T
        for axis in np.flatnonzero((box.beyond(low) | box.beyond(high)) & (box.widths > 0))[:1]:
            raise InputError(
                f"start_range, {exact(low[axis])} to {exact(high[axis])}, must lie within the bounds of "
                f"{box.coordinate_names[axis]}, {exact(box.low[axis])} to {exact(box.high[axis])}"
            )
        return box.clip(low), box.clip(high)


def box_with_a_start(problem: Problem) -> BoxProblem | None:
    """Returns the problem itself, if a user can say where a swarm starts on it."""
    return problem if isinstance(problem, BoxProblem) and problem.takes_a_start else None
