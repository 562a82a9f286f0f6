"""One particle at x = (1, 2) with v = (1, -1), p = (3, 2) and g = (1, 6), and chosen random numbers."""

import math

import numpy as np
import pytest

from psocore import InputError, open_problem, settings_for
from psocore.core.evaluator import Evaluator
from psocore.core.swarm import Swarm
from psocore.methods.pso.breeding import children
from psocore.methods.pso.speed import Speed, limit_speed
from psocore.methods.pso.update import ParticleSwarm
from psocore.methods.pso.velocity_rule import RULES
from psocore.methods.pso.walls import WALLS
from tests.helpers import Dice

R1_R2 = [[[0.5, 0.1]], [[0.9, 0.25]]]


def step(dice, epoch=0, evaluations=0, **chosen):
    """The second particle only supplies g."""
    problem = open_problem("fun", "sphere", bounds=(-50, 50))
    x, p = np.array([[1.0, 2], [0, 0]]), np.array([[3.0, 2], [1, 6]])
    swarm = Swarm(x, np.zeros(2), p, np.array([9.0, 1]), None, velocities=np.array([[1.0, -1], [0, 0]]))
    method = ParticleSwarm(Evaluator(problem, dice), dice)
    method.evaluate.count = evaluations
    return method.step(swarm, settings_for(problem, topology="global", **chosen), epoch)


def test_inertia():
    moved = step(Dice(R1_R2), w=0.5, c1=2, c2=3)
    assert moved.velocities[0] == pytest.approx([0.5 + 2 * 0.5 * 2, -0.5 + 3 * 0.25 * 4])
    assert moved.positions[0] == pytest.approx([3.5, 4.5])


@pytest.mark.parametrize(("epoch", "w"), [(0, 0.9), (40, 0.7), (100, 0.4)])
def test_falling_inertia(epoch, w):
    moved = step(Dice(R1_R2), epoch, rule="falling", max_epochs=100)
    assert moved.velocities[0] == pytest.approx([w + 2, -w + 2])


@pytest.mark.parametrize(
    ("schedule", "epoch", "evaluations", "w"),
    [("budget", 20, 600, 0.6), ("budget", 80, 600, 0.5), ("epochs", 20, 600, 0.8)],
)
def test_inertia_falls_with_the_epochs_or_the_evaluations_whichever_are_further(schedule, epoch, evaluations, w):
    moved = step(
        Dice(R1_R2), epoch, evaluations, rule="falling", max_epochs=100, max_evaluations=1000, schedule=schedule
    )
    assert moved.velocities[0] == pytest.approx([w + 2, -w + 2])


def test_constriction():
    moved = step(Dice(R1_R2), rule="constriction")
    assert moved.velocities[0] == pytest.approx([0.729844 * (1 + 2.05), 0.729844 * (-1 + 2.05)], rel=1e-6)
    with pytest.raises(InputError, match="above 4"):
        step(Dice(R1_R2), rule="constriction", c1=1)


def test_spso_2011():
    w, c = 1 / (2 * math.log(2)), 0.5 + math.log(2)
    moved = step(Dice(0.5, normal=[3, 4]), rule="spso2011")
    to_centre = c * np.array([2, 4]) / 3
    offset = 0.5 * np.linalg.norm(to_centre) * np.array([0.6, 0.8])
    assert moved.velocities[0] == pytest.approx(w * np.array([1, -1]) + to_centre + offset)
    own = c * np.array([1, 6]) / 2  # the second particle is its own informant
    assert moved.velocities[1] == pytest.approx(own + 0.5 * np.linalg.norm(own) * np.array([0.6, 0.8]))


def test_fully_informed():
    pulls = 0.5 * 4.1 / 2 * (np.array([2, 0]) + np.array([0, 4]))
    assert step(Dice(0.5), rule="fips").velocities[0] == pytest.approx(0.729844 * np.add(pulls, (1, -1)), rel=1e-6)


def test_bare_bones():
    moved = step(Dice(0, normal=[0.5, -1]), rule="bare-bones")
    assert moved.positions.tolist() == [[2 + 0.5 * 2, 4 - 4], [1, 6]]


def test_principal_axes():
    """The two bests lie along (1, -2), which gets the second factor; the direction across it the first."""
    along, across = np.array([1, -2]) / math.sqrt(5), np.array([2, 1]) / math.sqrt(5)
    way = np.array([2, 0]) + np.array([0, 4])
    turned = step(Dice([0.2, 0.9]), rule="principal-axes", w=0, c1=1, c2=1, turned_share=1)
    assert turned.velocities[0] == pytest.approx(0.9 * (way @ along) * along + 0.2 * (way @ across) * across)
    plain = step(Dice([0.9, 0.2]), rule="principal-axes", w=0, c1=1, c2=1, turned_share=0)
    assert plain.velocities[0] == pytest.approx(way * (0.9, 0.2))


def test_every_rule_is_tested_above():
    assert RULES.keys() == {"inertia", "falling", "constriction", "spso2011", "fips", "bare-bones", "principal-axes"}


def test_speed_limit():
    assert step(Dice(R1_R2), w=1, c1=2, c2=2, speed_limit=0.02).velocities[0] == pytest.approx([2, 1])
    box, redrawing = open_problem("fun", "sphere", dim=3, bounds=(0, 10)), Speed(0.2, redraw_speed=True)
    assert limit_speed(np.array([5.0, -5, 1]), redrawing, box, Dice(0.25)).tolist() == [0.5, -0.5, 1]


# In the box 0…10, the coordinates are: beyond and heading out, beyond and heading back, inside.
X, V = [12.0, -1, 5], [4.0, 2, 3]
AFTER_THE_WALL = {
    "absorbing": ([10, 0, 5], [0, 0, 3]),
    "reflecting": ([10, 0, 5], [-4, -2, 3]),
    "damping": ([10, 0, 5], [-1, -0.5, 3]),
    "half-reflecting": ([10, 0, 5], [-2, -1, 3]),
    "clamp": ([10, 0, 5], V),
    "random": ([2.5, 2.5, 5], V),
    "invisible": (X, V),
    "invisible-reflecting": (X, [-4, 2, 3]),
    "invisible-damping": (X, [-1, 2, 3]),
}


@pytest.mark.parametrize("name", WALLS)
def test_walls(name):
    box = open_problem("fun", "sphere", dim=3, bounds=(0, 10))
    moved = WALLS[name].apply(np.array([X]), np.array([V]), box, Dice(0.25))
    assert (moved.x[0].tolist(), moved.v[0].tolist()) == AFTER_THE_WALL[name]
    assert (moved.outside is not None) == name.startswith("invisible")


def test_breeding():
    x, v = children(*np.array([[[0.0, 0]], [[4, 8]], [[3, 0]], [[0, 4]]]), q=np.array([[0.25]]))
    assert x.tolist() == [[3, 6], [1, 2]]
    assert v == pytest.approx(np.array([[1.8, 2.4], [2.4, 3.2]]))
