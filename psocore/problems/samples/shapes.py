"""Patterns of points on a canvas of 0 to 1000, for the samples and the editor."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from psocore.support.arrays import Array, typical_gap

CANVAS = 1000.0


def uniform(count: int, rng: Generator) -> Array:
    return rng.uniform(0.03 * CANVAS, 0.97 * CANVAS, (count, 2))


def blobs(count: int, rng: Generator, clusters: int = 5) -> Array:
    """Returns round clusters of about equal size. Each centre is the random candidate farthest from earlier centres."""
    centres = rng.uniform(0.13 * CANVAS, 0.87 * CANVAS, (1, 2))
    while len(centres) < clusters:
        candidates = rng.uniform(0.13 * CANVAS, 0.87 * CANVAS, (20, 2))
        room = np.linalg.norm(candidates[:, None] - centres, axis=2).min(axis=1)
        centres = np.vstack([centres, candidates[room.argmax()]])
    spread = 0.09 * CANVAS / math.sqrt(clusters)
    return centres[np.arange(count) * clusters // count] + rng.normal(0, spread, (count, 2))


def polar(radius: Array | float, angle: Array) -> Array:
    return CANVAS / 2 + np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def circle(count: int, rng: Generator) -> Array:
    return polar(0.45 * CANVAS, 2 * np.pi * np.arange(count) / count)


def grid(count: int, rng: Generator) -> Array:
    side = math.ceil(math.sqrt(count))
    spacing = math.floor(0.9 * CANVAS / max(1, side - 1))
    return 0.05 * CANVAS + spacing * np.column_stack(np.divmod(np.arange(count), side)[::-1])


GENERATORS: dict[str, Callable[..., Array]] = {"uniform": uniform, "blobs": blobs, "circle": circle, "grid": grid}


def rounding_distorts(points: Array) -> bool:
    """Returns whether EUC_2D's rounding would distort the edges, because typical neighbours are under 10 apart."""
    return typical_gap(points) < 10
