"""The cities, the best tour, and what the swarm agrees on."""

import numpy as np

from app.canvas.labels import Names
from app.canvas.marks import Dots, Lines, Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import Colours, term_roles
from app.model.display import Display
from app.views.run_view import RunView
from psocore.core.moves import TourMove
from psocore.core.snapshot import Snapshot
from psocore.files.metrics import Metric
from psocore.problems.tours.pheromone import Pheromone
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array, Indices, typical_gap
from psocore.support.wording import short

_SHADES = 4
_FAINTEST_TRAIL = 0.02
_MOST_EDGES_COMPARED = 60_000
_MOST_CITIES_NUMBERED = 30  # for the inspector, which names them
_SIZES = ((60, 12.0, 3.5), (300, 7.5, 2.5), (2000, 3.0, 1.8), (np.inf, 2.0, 1.0))  # up to so many cities: dot, line
_SMALL_DOT = 3.0
_REACH_PIXELS = 14


def sizes_for(cities: int) -> list[float]:
    return next(sizes for most, *sizes in _SIZES if cities <= most)


class TourView(RunView[TourProblem]):
    padding = 0.04
    _agreed: tuple[Mark, ...] = ()

    def __init__(self, problem: TourProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        if problem.instance.metric is Metric.SPHERE:  # away from the equator, a degree of longitude is shorter
            self.axis_names = "longitude", "latitude"
            self.stretch = 1 / max(0.2, np.cos(np.radians(np.mean(self.extent(), axis=0)[1])))

    def extent(self) -> Box:
        layout = self.start_problem.instance.layout
        return layout.min(axis=0), layout.max(axis=0)

    def spots(self) -> Array:
        return self.problem.instance.layout

    def city_at(self, point: Array, projection: Projection) -> int | None:
        gaps = np.hypot(*((self.spots() - point) / projection.pixel).T)
        return int(gaps.argmin()) if gaps.min() <= _REACH_PIXELS else None

    def name_of(self, city: int) -> str:
        names = self.problem.instance.names
        return names[city] if names else str(city + 1)

    def prepare(self, snapshot: Snapshot) -> None:
        self.backdrop_version += 1
        self._agreed = ()
        if self.shows("shared-edges") and self.selected() is None:
            label, edges, shares = self._favourite_edges(snapshot)
            ranks = np.ceil(shares * _SHADES)
            self._agreed = tuple(
                Lines(self._agreement(label, rank), *self.spots()[edges[ranks == rank].T])
                for rank in range(1, _SHADES + 1)
            ) * bool(label)

    def _favourite_edges(self, snapshot: Snapshot) -> tuple[str, Indices, Array]:
        """What they are favoured by, pairs of cities, and how strongly, up to 1."""
        tours, count, trail = snapshot.swarm.positions, self.problem.dimensions, snapshot.swarm.state
        if isinstance(trail, Pheromone):
            edges, shares = trail.strongest(min(6 * count, 1500))
            is_even = shares.min() == 1  # at the start, when a choice of edges would be arbitrary
            return "pheromone", edges, np.where((shares > _FAINTEST_TRAIL) & (not is_even), shares, 0)
        if len(tours) == 1 or 2 * count > _MOST_EDGES_COMPARED:
            return "", np.empty((0, 2), int), np.empty(0)
        edges, shares = self.problem.shared_edges(tours[: _MOST_EDGES_COMPARED // count])
        most = np.argsort(-shares, kind="stable")[: min(max(60, 2 * count), 1500)]  # random tours share little
        most = most[shares[most] * len(tours) > 1.5] if count > _MOST_CITIES_NUMBERED else most
        return "edges that particles share", edges[most], shares[most]

    def backdrop(self, projection: Projection) -> list[Mark]:
        """Nothing moves between epochs, so all of it is backdrop."""
        dot, width = sizes_for(self.problem.dimensions)
        if dot > _SMALL_DOT:  # cities drawn in clumps would hide the tour between them
            dot = float(np.clip(0.7 * typical_gap(self.spots() / projection.pixel), _SMALL_DOT, dot))
            width = min(width, dot / 2)
        marks, selected, loaded = [*self._agreed], self.selected(), self.display.loaded_tour
        if loaded is not None and self.shows("loaded-tour") and len(loaded) == self.problem.dimensions:
            label = f"loaded tour, {short(self.problem.length(np.array(loaded)))}"
            marks.append(self._tour(Style(label, "term-5", 3 * width, opacity=0.45), np.array(loaded)))
        if self.snapshot:
            marks.append(
                self._tour(
                    Style("best tour", "tour", width, opacity=1 if selected is None else 0.35), self.snapshot.best
                )
            )
        if self.snapshot and selected is not None:
            marks += self._inspected(self.snapshot, selected)
        marks.append(Dots(Style("city", "ink", dot, "circle", "paper" if dot > _SMALL_DOT else ""), self.spots()))
        if self.shows("names") or (selected is not None and self.problem.dimensions <= _MOST_CITIES_NUMBERED):
            marks.append(
                Names(Style("", "ink", dot / 2 + 3), list(map(self.name_of, range(len(self.spots())))), self.spots())
            )
        return marks

    def hover_text(self, point: Array, projection: Projection) -> str:
        city = self.city_at(point, projection)
        return "" if city is None else self.name_of(city) if self.problem.instance.names else f"city {city + 1}"

    def remark(self) -> str:
        laid_out = " The cities are laid out from their distances." if self.problem.instance.points is None else ""
        has_ants = self.snapshot and isinstance(self.snapshot.swarm.state, Pheromone)
        return (
            "Each ant walks a whole tour in every epoch." if has_ants else "Each particle is a whole tour."
        ) + laid_out

    def _agreement(self, label: str, rank: int) -> Style:
        width = 1 + 14 * (rank - 1) / _SHADES if self.problem.dimensions <= 100 else 1
        return Style(
            label * (rank == _SHADES),
            "agreed",
            width,
            opacity=0.14 + 0.5 * rank / _SHADES,
        )

    def _tour(self, style: Style, tour: Indices) -> Lines:
        return Lines(style, self.spots()[tour], self.spots()[np.roll(tour, -1)])

    def _inspected(self, snapshot: Snapshot, particle: int) -> list[Mark]:
        marks: list[Mark] = [self._tour(Style("this particle's tour", "ink", 1.5), snapshot.swarm.positions[particle])]
        if isinstance(move := snapshot.swarm.move, TourMove):
            roles = term_roles(move.origins)
            for name, pairs in move.by_origin(particle).items():
                marks.append(Lines(Style(name, roles[name], 2.5, dashed=True), *self.spots()[pairs.T]))
        return marks
