"""What the user has asked to see, apart from the run itself."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from app.model.traits import traits_of
from psocore.core.problem import Problem
from psocore.lessons.lesson import Pointer


class Overlay(NamedTuple):
    title: str
    help: str
    at_first: bool = False


OVERLAYS = {
    "trails": Overlay("Trails", "Where each particle has just come from.", True),
    "centres": Overlay("Every particle's centres", "All of them in the large picture, as small crosses."),
    "regions": Overlay("Cluster regions", "The area nearest to each centre, for two features.", True),
    "velocities": Overlay("Velocities", "Each particle's velocity, as an arrow."),
    "own-bests": Overlay("Personal bests", "The best place each particle has been."),
    "contours": Overlay("Contour lines", "Lines of equal cost."),
    "links": Overlay("Topology links", "Who can hear whom."),
    "leaders": Overlay("Who follows whom", "An arrow from each particle to its best informant."),
    "surface": Overlay("3D surface", "The landscape in 3D. Drag to turn it."),
    "shared-edges": Overlay("Roads that the swarm agrees on", "The more particles use a road, the wider it is drawn."),
    "loaded-tour": Overlay("Loaded tour", "A tour from a .tour file, such as the optimal one.", True),
    "names": Overlay("City names or numbers", "As many as there is room for; zoom in for more."),
    "follow": Overlay("Follow", "Zoom with the swarm, so that it stays visible however closely it gathers (F)."),
    "hundred-band": Overlay("Median of 100 runs", "Behind the chart at the foot: their median, and their middle half."),
    "success-map": Overlay(
        "Success on the stability map", "Shade it with the share of runs that succeed on this problem."
    ),
    "table": Overlay("Table of the move", "Every number of the move, under the picture. While paused, type into it."),
    "diagnostics": Overlay("Diagnostics", "Charts of the mean cost, dispersion, speed and particles outside."),
}
_AT_FIRST = frozenset(name for name, overlay in OVERLAYS.items() if overlay.at_first)
VIEWS = {  # the ways in which a function can be drawn
    "picture": Overlay("Picture", "The answer that a particle stands for."),
    "lines": Overlay("Lines", "All variables at once: each particle is a line across them."),
    "map": Overlay("Map", "The landscape over two variables."),
}
SHOWABLE = (*OVERLAYS, *VIEWS, "inspector", "stability")  # what a lesson may ask for; the stability map is always shown
PRINCIPAL = -1  # in place of an axis: the principal components


class Display(NamedTuple):
    overlays: frozenset[str] = _AT_FIRST
    selected: int | None = None  # the particle under inspection
    part: int = 0  # the centre or the variable of that particle whose arrows are drawn
    row: int = 0  # the variable of that particle whose sum the table writes out
    operation: tuple[int, int, int] | None = None  # an epoch, a particle, and which swap of its next move is shown
    view: str = ""  # one of the `VIEWS`; empty for the one that suits the problem best
    is_strip_folded: bool = False
    axes: tuple[int, int] = (0, 1)
    loaded_tour: tuple[int, ...] | None = None
    trade_off: float | None = None  # the first cost of the point that was chosen on a front
    pointer: Pointer | None = None  # a lesson's
    is_slide: bool = False  # in a presentation: large marks, and no ticks
    made_for: Problem | None = None

    def adapted_to(self, problem: Problem) -> Display:
        """What belongs to the last problem goes, and what belongs to this one comes."""
        last, traits = self.made_for, traits_of(problem)
        if last is not None and (problem.untouched or problem) is (last.untouched or last):
            return self
        overlays = self.overlays - (traits_of(last).first_overlays(last) if last else frozenset())
        has_same_axes = last is not None and problem.axes == last.axes
        return Display(
            overlays | traits.first_overlays(problem),
            self.selected,
            view=self.view if last and has_same_axes and (problem.name, problem.code) == (last.name, last.code) else "",
            is_strip_folded=self.is_strip_folded,
            axes=self.axes if has_same_axes else traits.first_axes(problem),
            made_for=problem,
        )

    def showing(self, names: Collection[str], pointer: Pointer | None = None, is_zoomed: bool = False) -> Display:
        """As a lesson asks. Places that it gives as coordinates lie on the map, and so does the surface."""
        needs_the_map = is_zoomed or "surface" in names or (pointer is not None and not isinstance(pointer.at, str))
        return self._replace(
            overlays=frozenset(names).intersection(OVERLAYS),
            selected=0 if "inspector" in names else None,
            view=next((name for name in VIEWS if name in names), "map" * needs_the_map),
            pointer=pointer,
        )

    def offers(self, overlay: str) -> bool:
        return overlay != "loaded-tour" or self.loaded_tour is not None


class Phase(NamedTuple):
    """A part of a slow step. What is said of it belongs to the method."""

    name: str  # one of `method.PHASES`
    place: str  # such as "2 of 5"
    operation: int | None = None  # which of the inspected tour's swaps or reversals it shows, counted from 1


class Instant(NamedTuple):
    """A moment within the last move: how far it, or one phase of it, has got."""

    fraction: float = 1.0
    phase: Phase | None = None

    @property
    def eased(self) -> float:
        return self.fraction**2 * (3 - 2 * self.fraction)

    @property
    def phase_name(self) -> str:
        return self.phase.name if self.phase else ""
