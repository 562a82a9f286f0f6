"""The plain swarm, step by step against the textbook."""

import pytest

from tests.psocore.methods.textbook import assert_same_state, assert_same_steps, run_on_hills
from tests.psocore.methods.textbook_swarm import Swarm

WALLS = [
    "invisible", "invisible-reflecting", "invisible-damping",
    "absorbing", "reflecting", "damping", "half-reflecting", "clamp", "random",
]  # fmt: skip
RULES = {
    "inertia": {"w": 0.6, "c1": 1.3, "c2": 1.9},
    "falling": {"w": 0.95, "w_end": 0.2, "c1": 1.3, "c2": 1.9, "max_epochs": 6},
    "constriction": {"c1": 1.8, "c2": 2.4},
    "spso2011": {"c1": 1.1, "c2": 1.4},
}
TOPOLOGIES = [
    {"topology": "ring", "neighbours": 1},
    {"topology": "ring", "neighbours": 3},
    {"topology": "ring", "neighbours": 3, "population": 4},
    {"topology": "global"},
    {"topology": "von-neumann", "population": 9},
    {"topology": "von-neumann", "population": 14},  # a short last row
    {"topology": "wheel"},
    {"topology": "random"},
    {"topology": "nearest", "neighbours": 3},
    {"topology": "islands", "islands": 3},
    {"topology": "islands", "islands": 3, "migration": True, "radius": 0.25},
    {"topology": "species", "radius": 0.2},
]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("start_speed", [0.0, 0.3])
def test_velocity_rule(rule, start_speed):
    assert_same_steps(run_on_hills(rule=rule, population=10, start_speed=start_speed, **RULES[rule]), Swarm)


@pytest.mark.parametrize("wall", WALLS)
def test_wall_and_its_rebound(wall):
    swarm = assert_same_steps(run_on_hills(wall=wall, w=0.9, population=10), Swarm, epochs=10)
    assert swarm.wall_hits > 10


@pytest.mark.parametrize("rule", ["inertia", "spso2011"])
@pytest.mark.parametrize("redraw", [False, True])
def test_speed_limit(rule, redraw):
    run = run_on_hills(rule=rule, speed_limit=0.15, redraw_speed=redraw, wall="damping", population=10)
    assert_same_steps(run, Swarm)


@pytest.mark.parametrize("topology", TOPOLOGIES, ids=lambda settings: "-".join(map(str, settings.values())))
def test_topology(topology):
    assert_same_steps(run_on_hills(**{"population": 14} | topology), Swarm, epochs=10)


def test_a_change_takes_effect_in_the_next_step():
    run = run_on_hills(population=10)
    swarm = assert_same_steps(run, Swarm, epochs=2)
    run.change(w=0.9, c2=2.6, wall="reflecting")
    swarm.settings = run.settings
    assert (swarm.settings.w, swarm.settings.c2, swarm.settings.wall) == (0.9, 2.6, "reflecting")
    run.step()
    swarm.step()
    assert_same_state(run, swarm)
