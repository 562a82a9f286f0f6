"""The cities, the best tour, and what the swarm agrees on."""

import numpy as np

from app.charts.items import Lines, Style
from app.look import theme
from app.views.view import View
from psocore.core.moves import TourMove
from psocore.core.snapshot import Snapshot
from psocore.files.metrics import Metric
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array, Indices
from psocore.support.wording import number

_SHADES = 5
_MOST_EDGES_COMPARED = 60_000
_MOST_CITIES_NUMBERED = 30
_SIZES = ((60, 10, 3), (300, 6, 2.5), (2000, 3.5, 1.8), (np.inf, 2, 1))  # up to so many cities: dot, line
_ORIGINS = ("inertia", "cognitive", "social", "injected")


class TourView(View):
    def __init__(self, problem: TourProblem) -> None:
        super().__init__()
        self.problem, self._layout = problem, problem.instance.layout
        count = problem.dimensions
        dot, width = next(sizes for most, *sizes in _SIZES if count <= most)
        self.cities = self.dots(Style("city", "ink", dot, "o"), level=10)
        self.cities.place(self._layout)
        self.best = self.lines(Style("best tour", theme.BLUE, width), level=5)
        self.shared = [self._shade(rank) for rank in range(1, _SHADES + 1)]
        self.loaded = self.lines(Style("", theme.GREEN, 3 * width, opacity=0.35), level=1)
        self.chosen = self.lines(Style("inspected particle's tour", "ink", 1), level=6)
        self.steps = {name: self.lines(Style(name, theme.of_term(name), 2, dashed=True), level=7) for name in _ORIGINS}
        self._numbers = [
            self.text(str(city + 1), spot)
            for city, spot in enumerate(self._layout[: count * (count <= _MOST_CITIES_NUMBERED)])
        ]
        self.box.setAspectLocked(True)
        self.name_axes(*(("longitude", "latitude") if problem.instance.metric is Metric.GEO else ("x", "y")))

    def extent(self) -> tuple[Array, Array]:
        return self._layout.min(axis=0), self._layout.max(axis=0)

    def caption(self) -> str:
        return (
            "Laid out from the distances: the file has no coordinates" if self.problem.instance.points is None else ""
        )

    def draw(self, snapshot: Snapshot) -> None:
        tours, selected, loaded = snapshot.swarm.positions, self.selected(), self.display.loaded_tour
        self._trace(self.best, snapshot.best)
        self._trace(self.chosen, None if selected is None else tours[selected])
        self._trace(self.loaded, loaded if self.shows("loaded-tour") else None)
        if loaded is not None:
            self.loaded.look = self.loaded.look._replace(label=f"loaded tour, {number(self.problem.length(loaded))}")
        self._draw_shared(tours if self.shows("shared-edges") and selected is None and len(tours) > 1 else None)
        move = snapshot.swarm.move
        pairs = move.by_origin(selected) if selected is not None and isinstance(move, TourMove) else {}
        for name, lines in self.steps.items():
            lines.setVisible(name in pairs)
            if name in pairs:
                lines.between(*self._layout[pairs[name].T])
        for text in self._numbers:
            text.setVisible(selected is not None)
        self.explain()

    def _shade(self, rank: int) -> Lines:
        label = "edges in the swarm (stronger: more agree)" if rank == _SHADES else ""
        width = 1 + 6 * (rank - 1) / _SHADES if self.problem.dimensions <= 100 else 1
        return self.lines(Style(label, theme.ORANGE, width, opacity=0.1 + 0.7 * rank / _SHADES), level=2)

    def _trace(self, lines: Lines, tour: Indices | None) -> None:
        lines.setVisible(tour is not None)
        if tour is not None:
            lines.through(self._layout[np.append(tour, tour[0])], "all")

    def _draw_shared(self, tours: Array | None) -> None:
        for lines in self.shared:
            lines.setVisible(tours is not None and 2 * self.problem.dimensions <= _MOST_EDGES_COMPARED)
        if tours is not None and self.shared[0].isVisible():
            edges, shares = self.problem.shared_edges(tours[: _MOST_EDGES_COMPARED // self.problem.dimensions])
            most = np.argsort(-shares, kind="stable")[
                : max(300, 2 * self.problem.dimensions)
            ]  # random tours share little
            for rank, lines in enumerate(self.shared, 1):
                lines.between(*self._layout[edges[most][np.ceil(shares[most] * _SHADES) == rank].T])
