"""The cities and one tour: the best, or a particle's, with the roads that its move changes."""

from typing import Any

import numpy as np

from app.canvas.labels import Discs, Names
from app.canvas.marks import Dots, Lines, Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import Colours
from app.model.display import Display
from app.model.tour_move import ORIGINS, ShownMove
from app.views.answer_view import AnswerView
from psocore.core.swarm import Swarm
from psocore.files.metrics import Metric
from psocore.problems.tours.operations import roads_in
from psocore.problems.tours.pheromone import Pheromone
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array, Indices, Mask, typical_gap
from psocore.support.wording import short

_SHADES = 4
_FAINTEST_TRAIL = 0.02
_MOST_EDGES_COMPARED = 60_000
_MOST_CITIES_NUMBERED = 30
_MOST_GREY_ROADS = 150  # The limit for one tile. More roads would only fill it with grey.
_DISC = Style("city", "paper", 24, "circle", "ink")
_SHARED = "road shared with the best"
# Each entry is the largest number of cities, the size of a dot and the width of a line.
_SIZES = ((60, 12.0, 3.5), (300, 7.5, 2.5), (2000, 3.0, 1.8), (np.inf, 2.0, 1.0))
_SMALL_DOT = 3.0
_REACH_PIXELS = 14


def sizes_for(cities: int) -> list[float]:
    return next(sizes for most, *sizes in _SIZES if cities <= most)


class TourView(AnswerView[TourProblem]):
    answer, tile_note = "tour", "Green: roads shared with the best."
    padding = 0.045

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

    def _favourite_edges(self, swarm: Swarm[Any]) -> tuple[str, Indices, Array]:
        """Returns the legend's label, the most favoured edges as pairs of cities, and their strengths from 0 to 1."""
        tours, count, trail = swarm.positions, self.problem.dimensions, swarm.state
        if isinstance(trail, Pheromone):
            edges, shares = trail.strongest(min(6 * count, 1500))
            is_even = shares.min() == 1  # At the start all edges have the same pheromone, so none is drawn.
            return (
                "pheromone (wider is more)",
                edges,
                np.where((shares > _FAINTEST_TRAIL) & (not is_even), shares, 0),
            )
        if len(tours) == 1 or 2 * count > _MOST_EDGES_COMPARED:
            return "", np.empty((0, 2), int), np.empty(0)
        edges, shares = self.problem.shared_edges(tours[: _MOST_EDGES_COMPARED // count])
        most = np.argsort(-shares, kind="stable")[: min(max(60, 2 * count), 1500)]  # random tours share little
        most = most[shares[most] * len(tours) > 1.5] if count > _MOST_CITIES_NUMBERED else most
        return "roads that particles share", edges[most], shares[most]

    def shown_move(self) -> ShownMove | None:
        if self.snapshot is None or self.selected() is None:
            return None
        return ShownMove.of(self.snapshot, self.preview, self.display, self.instant)

    def backdrop(self, projection: Projection) -> list[Mark]:
        """Returns the whole picture as the backdrop, because nothing moves between epochs."""
        dot, width = sizes_for(self.problem.dimensions)
        gap = typical_gap(self.spots() / projection.pixel) if dot > _SMALL_DOT else 0
        if dot > _SMALL_DOT:  # cities drawn in clumps would hide the tour between them
            dot = float(np.clip(0.7 * gap, _SMALL_DOT, dot))
            width = min(width, dot / 2)
        marks, loaded, move = self._agreed_roads(), self.display.loaded_tour, self.shown_move()
        if loaded is not None and self.shows("loaded-tour") and len(loaded) == self.problem.dimensions:
            label = f"loaded tour, {short(self.problem.length(np.array(loaded)))}"
            marks.append(self.roads(Style(label, "term-5", 3 * width, opacity=0.45), np.array(loaded)))
        if move and move.place:
            marks += self._change(move, width)
        elif self.swarm and (tour := self.shown_position()) is not None:
            label = "best tour" if self.shown_particle() is None else _SHARED
            looks = Style(label, "tour", width), Style("other road", "faint", 0.6 * width)
            marks += self._compared(tour, self.swarm.best, *looks)
        return marks + self._cities(dot, gap / self.scale(projection), move)

    def tile_marks(self, particle: int, pixels: int) -> list[Mark]:
        assert self.swarm is not None
        looks = Style("", "tour", 1.6 if self.problem.dimensions <= 100 else 1), Style("", "faint", 1, opacity=0.55)
        return self._compared(self.swarm.positions[particle], self.swarm.best, *looks, most_others=_MOST_GREY_ROADS)

    def roads(self, style: Style, tour: Indices, which: Mask | Indices | slice = slice(None)) -> Lines:
        """Returns lines for the tour's roads. `which` selects roads by the place in the tour at which they start."""
        return Lines(style, self.spots()[tour[which]], self.spots()[np.concatenate([tour[1:], tour[:1]])[which]])

    def title(self) -> str:
        if (move := self.shown_move()) is None or not move.place:
            return super().title()
        when = "the move" if move.is_made else f"step {move.place} of {len(move.operations)}"
        return f"{self.name_of_particle(move.particle)} after {when}: length {short(move.after.length)}"

    def hover_text(self, point: Array, projection: Projection) -> str:
        city = self.city_at(point, projection)
        return "" if city is None else self.name_of(city) if self.problem.instance.names else f"city {city + 1}"

    def hint(self) -> str:
        return "" if self.display.is_strip_folded else "Point at a tour below to see it large, or click to inspect it."

    def remark(self) -> str:
        return "The cities are laid out from their distances." if self.problem.instance.points is None else ""

    def _compared(
        self, tour: Indices, best: Indices, shared: Style, other: Style, most_others: int = 10**9
    ) -> list[Mark]:
        is_shared = roads_in(tour, best)
        others = np.flatnonzero(~is_shared)
        grey: list[Mark] = [self.roads(other, tour, others[:: 1 + len(others) // most_others])] if len(others) else []
        return [*grey, self.roads(shared, tour, is_shared)]

    def _change(self, move: ShownMove, width: float) -> list[Mark]:
        before, after = move.before.cities, move.after.cities
        stays, colour = roads_in(after, before), ORIGINS[move.current.origin].colour if move.current else "tour"
        return [
            self.roads(
                Style("road that goes", "faint", max(1.1, 0.55 * width), dashed=True), before, ~roads_in(before, after)
            ),
            self.roads(Style("", "ink", 0.65 * width), after, stays),
            self.roads(Style("road that comes", colour, max(2.5, 1.25 * width)), after, ~stays),
        ]

    def _cities(self, dot: float, gap: float, move: ShownMove | None) -> list[Mark]:
        """Draws a few cities as numbered discs. Among many cities, only those of the current operation are numbered."""
        spots, operation = self.spots(), move.current if move else None
        numbers = [str(city + 1) for city in range(len(spots))] if len(spots) <= _MOST_CITIES_NUMBERED else []
        is_numbered = bool(numbers) and (gap >= _DISC.size or self.selected() is not None)
        plain = Dots(Style("city", "ink", dot, "circle", "paper" if dot > _SMALL_DOT else ""), spots)
        marks: list[Mark] = [
            Discs(_DISC._replace(label="city" * (move is None)), numbers, spots) if is_numbered else plain
        ]
        if self.shows("names") and (self.problem.instance.names or not is_numbered):
            look = Style("", "ink", (_DISC.size if is_numbered else dot) / 2 + 3)
            marks.append(Names(look, list(map(self.name_of, range(len(spots)))), spots))
        if operation and operation.cities:
            look = Style(
                "",
                ORIGINS[operation.origin].colour,
                _DISC.size + 1 + 7 * max(0, len(str(len(spots))) - 2),
                "circle",
                "paper",
            )
            marks.append(Discs(look, [str(city + 1) for city in operation.cities], spots[list(operation.cities)]))
        return marks

    def _agreed_roads(self) -> list[Mark]:
        """Draws the roads that the swarm favours.

        For ants it always draws the pheromone, which is all that they share.
        """
        if self.snapshot is None or self.shown_particle() is not None:
            return []
        swarm = self.snapshot.previous if self.instant.phase else self.snapshot.swarm
        if not (self.shows("shared-edges") or isinstance(swarm.state, Pheromone)):
            return []
        label, edges, shares = self._favourite_edges(swarm)
        ranks = np.ceil(shares * _SHADES)
        return [
            Lines(self._agreement(label, rank), *self.spots()[edges[ranks == rank].T])
            for rank in (range(1, _SHADES + 1) if label else ())
        ]

    def _agreement(self, label: str, rank: int) -> Style:
        width = 1 + 14 * (rank - 1) / _SHADES if self.problem.dimensions <= 100 else 1
        return Style(label * (rank == _SHADES), "agreed", width, opacity=0.14 + 0.5 * rank / _SHADES)
