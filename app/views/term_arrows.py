"""The inspected particle's move, drawn as its terms laid head to tail, each labelled where it lies."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from app.canvas.labels import Tag
from app.canvas.marks import Areas, Arrows, Dots, Lines, Mark
from app.canvas.projection import Projection
from app.canvas.style import Style
from app.look.colours import term_roles
from app.model.display import Display, Instant
from psocore.core.moves import VelocityMove
from psocore.support.arrays import Array

_SHORTEST_LABELLED = 6  # pixels
_APART = 7


def term_marks(
    move: VelocityMove,
    particle: int,
    instant: Instant,
    project: Callable[[Array], Array],
    projection: Projection,
    height: float | None = None,
    count: int | None = None,
) -> tuple[list[Mark], list[Mark]]:
    """Returns the arrows of the terms, and the labels, which are drawn on top of everything.

    `project` returns the shape (…, spots, 2). Over a curve the arrows are horizontal, at this `height`, because the
    particle moves only along x. If `count` is given, only that many terms are drawn.
    """
    terms, start = move.terms_of(particle)[:count], move.start[particle]
    roles = term_roles([term.name for term in terms])
    vectors = np.reshape([term.vector for term in terms], (len(terms), len(start)))
    vectors = vectors * _grown(len(terms), len(move.terms.vectors), instant)[:, None]
    joints = project(start + np.cumsum([0 * start, *vectors], axis=0))
    ends = joints[[0, -1]]
    if height is not None:
        joints[..., 1] = height
    pixels = np.clip(projection.to_pixels(joints[:, 0]), -1e9, 1e9) @ (1, 1j)  # the labels follow the first spot
    marks: list[Mark] = []
    tags: list[Mark] = []
    for index, term in enumerate(terms):
        style, (tail, head) = Style("", roles[term.name], 3.2, outline="paper"), pixels[index : index + 2]
        aside = _aside(pixels[: index + 2])
        marks.append(Arrows(style, joints[index], joints[index + 1], aside))
        if abs(head - tail) >= _SHORTEST_LABELLED:
            middle, left = (joints[index, 0] + joints[index + 1, 0]) / 2, -1j * (head - tail)
            outward = (
                left if aside > 0 or (not aside and (((tail + head) / 2 - pixels.mean()) / left).real >= 0) else -left
            )
            tags.append(Tag(style._replace(size=6 + abs(aside)), term.name[:30], middle, outward, bold=True))
    p, g = project(move.own_bests[particle]), project(move.neighbourhood_bests[particle])
    # Each arrow starts where the last one ends, so dashed lines show the directions from x to p and to g.
    bests: list[Mark] = [
        Lines(Style("", "cognitive", 1.5, opacity=0.8, dashed=True), ends[0], p),
        Lines(Style("", "social", 1.5, opacity=0.8, dashed=True), ends[0], g),
        Dots(Style("", "", 19, "square", "social"), g),
        Dots(Style("", "cognitive", 15, "diamond", "rim"), p),
        Dots(Style("", "particle", 8, "circle", opacity=0.7), ends[int(instant == Instant())]),
    ]
    if height is not None:
        bests[:2] = [Lines(Style("", "ink", 1, opacity=0.7, dashed=True), joints[[0, -1]], ends)]
    # The personal best p is shown only once its term is shown. The neighbourhood best g is not shown yet.
    if count is not None and count < 3:
        of_p = [bests[0], bests[3]] * (count > 1)
        return of_p + marks, tags + [Tag(Style("", "cognitive", 10), "personal best p", p[0])] * (count > 1)
    if np.array_equal(p, g):
        return bests + marks, [*tags, Tag(Style("", "ink", 10), "p and g", p[0])]
    names = [
        Tag(Style("", "cognitive", 10), "personal best p", p[0]),
        Tag(Style("", "social", 10), move.guide, g[0]),
    ]
    return bests + marks, [*tags, *names]


def pull_box(
    move: VelocityMove, particle: int, display: Display, project: Callable[[Array], Array]
) -> tuple[list[Mark], list[Mark]]:
    """Returns the box in which one pull can end, and labels with the random numbers that chose its end.

    It is the cognitive pull if a lesson highlights that term, and otherwise the social pull. `project` returns the
    shape (…, 2).
    """
    terms, place = move.terms_of(particle), 1 if display.lit == "cognitive" else 2
    if len(terms) <= place or not terms[place].factors:
        return [], []
    name, (_, weight), (symbol, r), (_, way) = terms[place].name, *terms[place].factors
    tail = move.start[particle] + sum(term.vector for term in terms[:place])
    (left, low), (right, high), (x, y) = project(np.array([tail, tail + weight * way, tail + terms[place].vector]))
    across, up = np.asarray(r)[list(display.axes)]
    letter = symbol.translate(str.maketrans("12", "₁₂"))
    area = Areas(
        Style("where this pull can end", name, 12, "square", opacity=0.2),
        [np.array([(left, low), (right, low), (right, high), (left, high)])],
    )
    legs = Lines.through(Style("", name, 1.6, dashed=True), np.array([(left, low), (x, low), (x, y)]))
    return [area, legs], [
        Tag(
            Style("", name, 8),
            f"{letter} across = {across:.2f}",
            np.array([(left + x) / 2, low]),
            1j * np.sign(high - low) or 1j,
        ),
        Tag(Style("", name, 8), f"{letter} up = {up:.2f}", np.array([x, (low + y) / 2]), np.sign(right - left) or 1),
    ]


def _aside(joints: Array) -> float:
    """Returns how far to shift the last arrow sideways, so that it does not cover an earlier one.

    `joints` are pixels, written as complex numbers.
    """
    tail, head, hidden = joints[-2], joints[-1], 0
    for start, end in pairwise(joints[:-1]):
        if min(abs(end - start), abs(head - tail)) < _SHORTEST_LABELLED:
            continue
        on_earlier = (np.linspace(tail, head, 50) - start) / (end - start) * abs(end - start)
        covered = (abs(on_earlier.imag) < 5) & (on_earlier.real > 0) & (on_earlier.real < abs(end - start))
        hidden += covered.mean() * abs(head - tail) > min(20, 0.5 * abs(head - tail), 0.5 * abs(end - start))
    return float(_APART * hidden)


def _grown(count: int, of_rule: int, instant: Instant) -> Array:
    """Returns the share of each term's arrow to show.

    In a slow step, the terms of the velocity rule appear one after another, and the remaining terms appear in the wall
    phase.
    """
    order, phase = np.arange(count), instant.phase_name
    if phase == "velocity":
        return np.clip(of_rule * instant.fraction - order, 0, 1)
    if phase in ("move", "wall"):
        return np.where(order < of_rule, 1, instant.fraction if phase == "wall" else 0)
    return np.full(count, 0.0 if phase else 1.0)
