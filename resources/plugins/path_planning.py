"""Plan the shortest path round some rocks. A particle is three waypoints."""

import numpy as np

import psocore

ENDS = np.array([(0.5, 1.5), (10.5, 5.5)])
ROCKS = np.array([(3.1, 3.4), (6.1, 5.2), (5.6, 2.0), (8.5, 3.7), (2.4, 1.0)])
RADII = np.array([1.2, 1.1, 0.95, 0.95, 0.55])


def path(x):
    """Points along a smooth curve from the start, through the waypoints, to the goal."""
    knots = np.vstack([ENDS[0], x.reshape(-1, 2), ENDS[1]])
    curve = np.polyfit(np.linspace(0, 1, len(knots)), knots, len(knots) - 1)
    return np.polyval(curve, np.linspace(0, 1, 80)[:, None])


def draw(x, pen):
    pen.limits((0, 11), (0, 7))
    pen.circles(ROCKS, RADII, label="rock")
    pen.line(path(x), label="path")
    pen.points(ENDS)
    pen.text(ENDS[0], "start")
    pen.text(ENDS[1], "goal")


@psocore.function(bounds=[(0, 11), (0, 7)] * 3, picture=draw, answer="path")
def path_planning(x, rock_penalty=10.0):
    """The length of a path, plus a penalty for cutting through rocks.

    rock_penalty: What it costs to go one unit deep into a rock.
    """
    points = path(x)
    length = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
    depths = RADII - np.linalg.norm(points[:, None] - ROCKS, axis=2)
    return length + rock_penalty * depths.clip(0).max(axis=0).sum()
