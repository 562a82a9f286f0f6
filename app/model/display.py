"""The user's choices of what to draw. They do not affect the run."""

from __future__ import annotations

from typing import NamedTuple

from app.model.traits import traits_of
from psocore.core.problem import Problem
from psocore.lessons.lesson import Pointer, Step


class Overlay(NamedTuple):
    title: str
    help: str
    at_first: bool = False


OVERLAYS = {
    "trails": Overlay("Trails", "Where each particle has just come from.", True),
    "centres": Overlay(
        "Every particle's centres", "Draw the centres of all particles in the large picture, as small crosses."
    ),
    "regions": Overlay("Cluster regions", "The area nearest to each centre, for two features.", True),
    "velocities": Overlay("Velocities", "Each particle's velocity, as an arrow."),
    "own-bests": Overlay(
        "Personal bests", "The personal best p of each particle: the best position that it has found."
    ),
    "contours": Overlay("Contour lines", "Lines of equal cost."),
    "links": Overlay("Topology links", "Lines join the particles that are neighbours and share their personal bests."),
    "leaders": Overlay(
        "Who follows whom", "An arrow points from each particle to the neighbour that holds its neighbourhood best g."
    ),
    "path": Overlay("Path of one particle", "The last moves of the inspected particle, or of the first."),
    "pull-box": Overlay(
        "Where a pull can end",
        "The area in which the inspected particle's pull can end, for all possible random numbers.",
    ),
    "unseen": Overlay("Only what the swarm has seen", "Hide the landscape, except at the places that were evaluated."),
    "wall": Overlay("Thick walls", "Draw the bounds as walls."),
    "surface": Overlay("3D surface", "The landscape in 3D. Drag to turn it."),
    "shared-edges": Overlay("Roads that the swarm agrees on", "The more particles use a road, the wider it is drawn."),
    "loaded-tour": Overlay("Loaded tour", "A tour from a .tour file, such as the optimal one.", True),
    "names": Overlay("City names or numbers", "Show as many names as there is room for. Zoom in to see more."),
    "follow": Overlay(
        "Follow", "Zoom in automatically as the swarm gathers, so that you can still see its particles (F)."
    ),
    "hundred-band": Overlay(
        "Median of 100 runs", "Draw the median and the middle half of 100 runs behind the chart at the bottom."
    ),
    "success-map": Overlay(
        "Success on the stability map", "Shade it with the share of runs that succeed on this problem."
    ),
    "table": Overlay("Table of the move", "Every number of the move, under the picture. While paused, type into it."),
    "diagnostics": Overlay("Diagnostics", "Charts of the mean cost, dispersion, speed and particles outside."),
}
EXPLANATIONS = {  # These are shown beside the picture, and are switched on and off like overlays.
    "equation": Overlay("The equation", "The PSO equation with this run's weights."),
    "trace": Overlay("One particle over time", "One coordinate of the inspected particle, or of the first."),
    "stability": Overlay("The stability map", "Which weights let a swarm settle."),
    "topology": Overlay(
        "The topology", "Which particles are neighbours, and which of them know the best position found so far."
    ),
    "curves": Overlay("Curves against evaluations", "The best cost so far, drawn against the number of evaluations."),
    "hundred": Overlay("The hundred runs", "A dot for each run with these settings."),
    "changes": Overlay("A move, variable by variable", "How the cost changes with the move in each single variable."),
    "operations": Overlay("A swap beside a reversal", "Compare what a swap and a reversal do to the same tour."),
    "sigmoid": Overlay("The sigmoid", "How a velocity becomes the chance of a 1."),
}
OVERLAYS |= EXPLANATIONS | {
    "only-a": Overlay("Only run A's picture", "Hide the picture of run B. The explanations still show run B.")
}
_AT_FIRST = frozenset(name for name, overlay in OVERLAYS.items() if overlay.at_first)
VIEWS = {  # the ways in which a function can be drawn
    "picture": Overlay("Picture", "The answer that a particle stands for."),
    "lines": Overlay("Lines", "All variables at once: each particle is a line across them."),
    "map": Overlay("Map", "The landscape over two variables."),
}
SHOWABLE = (*OVERLAYS, *VIEWS, "inspector", "no-strip")  # A lesson may ask to show any of these.
PRINCIPAL = -1  # Use this in place of an axis number to show the principal components.


class Display(NamedTuple):
    overlays: frozenset[str] = _AT_FIRST
    selected: int | None = None  # the particle under inspection
    part: int = 0  # the centre or the variable of that particle whose arrows are drawn
    row: int = 0  # The table writes out the sum for this variable of that particle.
    operation: tuple[int, int, int] | None = None  # an epoch, a particle, and which swap of its next move is shown
    view: str = ""  # This is one of the `VIEWS`, or empty for the view that suits the problem best.
    is_strip_folded: bool = False
    axes: tuple[int, int] = (0, 1)
    loaded_tour: tuple[int, ...] | None = None
    trade_off: float | None = None  # This is the first cost of the point that was chosen on a Pareto front.
    pointer: Pointer | None = None  # A lesson can point at something in the picture.
    marked: int = 0  # the particle that explanations are about, while none is selected
    lit: str = ""  # This term of the equation is highlighted.
    terms: int | None = None  # A lesson that introduces the terms one by one shows only this many.
    is_slide: bool = False  # A presentation uses large marks and no axis ticks.
    made_for: Problem | None = None

    def adapted_to(self, problem: Problem) -> Display:
        """Returns the display for a new problem.

        The default overlays of the previous problem are replaced by those of the new one.
        """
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

    def showing(self, step: Step) -> Display:
        """Returns the display that a lesson's step asks for.

        The map is chosen if the step gives coordinates or shows the 3D surface, because both need the map.
        """
        names, pointer = step.show or (), step.pointer
        needs_the_map = step.zoom or "surface" in names or (pointer is not None and not isinstance(pointer.at, str))
        return self._replace(
            overlays=frozenset(names).intersection(OVERLAYS),
            selected=step.particle if "inspector" in names else None,
            view=next((name for name in VIEWS if name in names), "map" * bool(needs_the_map)),
            is_strip_folded="no-strip" in names,
            pointer=pointer,
            marked=step.particle,
            lit=step.light,
            terms=step.terms,
        )

    def as_step(self) -> dict[str, object]:
        """Returns the keys with which a lesson's step would show this display."""
        others = {"inspector": self.selected is not None, "no-strip": self.is_strip_folded, self.view: self.view}
        names = [*(name for name in OVERLAYS if name in self.overlays), *(name for name, on in others.items() if on)]
        return {"show": names} | ({"particle": self.selected + 1} if self.selected else {})

    def offers(self, overlay: str) -> bool:
        return overlay != "loaded-tour" or self.loaded_tour is not None


class Phase(NamedTuple):
    """A phase is one part of a slow step. The method supplies its caption."""

    name: str  # one of `method.PHASES`
    place: str  # such as "2 of 5"
    operation: int | None = None  # which of the inspected tour's swaps or reversals it shows, counted from 1


class Instant(NamedTuple):
    """An instant says how much of the last move, or of one phase of it, has been shown."""

    fraction: float = 1.0
    phase: Phase | None = None

    @property
    def eased(self) -> float:
        return self.fraction**2 * (3 - 2 * self.fraction)

    @property
    def phase_name(self) -> str:
        return self.phase.name if self.phase else ""
