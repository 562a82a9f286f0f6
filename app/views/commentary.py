"""Labels on a function's picture that say where the particles are, and whether that place is an optimum."""

import numpy as np

from app.canvas.labels import Tag
from app.canvas.marks import Mark
from app.canvas.projection import Projection
from app.canvas.style import Style
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array

_HEAP_SHARE = 0.022  # The radius of a heap, as a share of the picture's shorter side.


def heaps(
    spots: Array, optima: Array | None, projection: Projection, most_pixels: float, is_reached: bool
) -> list[Mark]:
    """Returns labels that say how many particles lie on top of each other, and whether they are on an optimum.

    However far the picture is zoomed out, only particles within `most_pixels` count as being in one place.
    """
    reach = min(_HEAP_SHARE * min(projection.rect.width(), projection.rect.height()), most_pixels)
    pixels, goals = (
        np.clip(projection.to_pixels(each), -1e9, 1e9) @ (1, 1j)
        for each in (spots, spots[:0] if optima is None else optima)
    )
    sample, tags = pixels[:: 1 + len(pixels) // 60], list[Mark]()
    near = abs(sample[:, None] - sample) < reach
    for _ in range(5):
        middle = sample[near.sum(axis=1).argmax()]
        count, is_right = int((abs(pixels - middle) < reach).sum()), bool((abs(goals - middle) < reach).any())
        if near.any() and count >= max(4, len(pixels) / (12 if is_right else 4)):
            right = f"{':' if is_reached else ', near'} {'an' if len(goals) > 1 else 'the'} optimum"
            verdict = right if is_right else (": not the optimum" if len(goals) > 0 and 2 * count > len(pixels) else "")
            place = projection.to_points(np.array([middle.real, middle.imag]))
            look = Style("", "good" if is_right else "warning" if verdict else "ink", 44)
            tags.append(Tag(look, f"{count:,} of {len(pixels):,} here{verdict}", place, pointing=True))
        near[abs(sample - middle) < 3 * reach] = False
    return tags


def notices(snapshot: Snapshot, projection: Projection) -> list[Mark]:
    """Returns labels that say how many particles are outside the bounds, and how many best coordinates are right."""
    problem, outside, texts = snapshot.problem, int(snapshot.outside.sum()), []
    if 4 * outside >= len(snapshot.outside) and outside > 1:
        texts.append(f"{outside:,} of {len(snapshot.outside):,} outside the bounds")
    optimum = problem.optimum
    if problem.dimensions > 2 and optimum and optimum.positions is not None and snapshot.epoch:
        right = (
            (abs(optimum.positions - snapshot.best) < 0.01 * problem.diameter / problem.dimensions**0.5)
            .sum(axis=1)
            .max()
        )
        texts.append(f"the best has {right:,} of {problem.dimensions:,} coordinates right")
    top = projection.to_points(np.array([projection.middle[0], projection.plot[1] + 4]))
    return [Tag(Style("", "ink", 6), text, top, bold=True) for text in texts]
