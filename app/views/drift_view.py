"""The map of a moving function. It shows the optimum's path, outdated personal bests and quantum particles."""

import numpy as np

from app.canvas.labels import Tag
from app.canvas.marks import Lines, Mark
from app.canvas.projection import Projection
from app.canvas.style import Style
from app.views.map_view import MapView
from app.views.swarm_view import PARTICLE
from psocore.core.snapshot import Snapshot
from psocore.methods.pso.tracking import Tracking, quantum_particles
from psocore.problems.functions.placement import drifted, lap_epochs
from psocore.support.arrays import Array, Mask
from psocore.support.wording import short

_QUANTUM = PARTICLE._replace(label="quantum particle", colour="term-5")
_PATH = Style("the optimum's path", "ink", 1.5, opacity=0.45)


class DriftView(MapView):
    def backdrop(self, projection: Projection) -> list[Mark]:
        problem, optimum = self.start_problem, self.start_problem.optimum
        if optimum is None or optimum.positions is None or self.problem.optimum is None:
            return super().backdrop(projection)
        lap = drifted(problem.widths, problem.drift, np.linspace(0, lap_epochs(problem.drift), 161))
        path = self.project(optimum.positions[0] + lap)[:, 0]
        return [*super().backdrop(projection), Lines(_PATH, path[:-1:2], path[1::2])]

    def particle_looks(self, snapshot: Snapshot, positions: Array) -> list[tuple[Style, Mask]]:
        looks = super().particle_looks(snapshot, positions)
        if snapshot.method == Tracking.name and len(rows := quantum_particles(snapshot.settings)):
            looks.append((_QUANTUM, np.isin(np.arange(len(positions)), rows)))
        return looks

    def commentary(self, snapshot: Snapshot, spots: Array, projection: Projection) -> list[Mark]:
        """Adds a label where the swarm remembers a cost that is no longer true. No other view shows such a cost."""
        marks, swarm, problem = super().commentary(snapshot, spots, projection), snapshot.swarm, self.problem
        leader = swarm.own_best_costs.argmin()
        remembered = float(problem.costs_in(swarm.own_best_costs[leader]))
        if problem.sign * snapshot.best_cost - remembered > 0.5 * abs(snapshot.best_cost) and snapshot.epoch:
            text = f"stale memory: “cost {short(problem.sign * remembered)} here”"
            marks.append(
                Tag(Style("", "warning", 44), text, self.project(swarm.own_bests[leader])[0], -1j, pointing=True)
            )
        return marks
