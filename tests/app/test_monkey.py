import os

import pytest

from app.kinds import PROBLEM_UIS
from app.model.commands.playing import Seek, StepForward
from psocore.lessons.lesson import BUILT_IN
from tests.app.monkey import Monkey
from tests.helpers import state_of

SEEDS = range(*map(int, os.environ.get("SWARMSCOPE_MONKEY_SEEDS", "1").split()))  # a count, or first and end
ACTIONS = int(os.environ.get("SWARMSCOPE_MONKEY_ACTIONS", "150"))
EVERY_TOUCH = {
    "fun": {"place", "scatter", "bump", "forbid"},
    "tsp": {"move-city", "add-city", "remove-city", "scatter"},
    "cluster": {"add-points", "erase-points", "scatter"},
    "knapsack": {"scatter"},
}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.sharp_heatmap
def test_random_actions_then_closing_during_work(user, tmp_path, seed):
    """Any exception, warning or Qt message fails the test, and so does a thread or process left over."""
    monkey = Monkey(user, tmp_path, seed)
    for _ in range(ACTIONS):
        monkey.act()
    monkey.leave_off()
    user.workspace.turn_to("fun")
    user.window.opener.open(BUILT_IN / "06-population.toml")
    user.wait(lambda: user.lesson and user.snapshot.problem.name == "sphere")
    user.model.send(StepForward())
    user.wait(lambda: user.snapshot.epoch == 1)
    user.window.opener.open("galaxy1000")
    user.transport.init.click()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", PROBLEM_UIS)
def test_random_touches_are_rewound_and_replayed_exactly(user, tmp_path, kind, seed):
    user.workspace.turn_to(kind)
    user.wait(lambda: user.state)
    monkey, made = Monkey(user, tmp_path, seed), set()
    for tool in [*user.page.toolbar.buttons] * 3:
        user.page.toolbar.buttons[tool].click()
        for _ in range(3):
            monkey.stroke()
            user.advance(int(monkey.rng.integers(1, 3)))
            user.wait()
        made |= {touch.name for touches in user.state.plans[0].touches.values() for touch in touches}
        if monkey.rng.random() < 0.2:
            user.model.send(Seek(user.snapshot.epoch - 2))
            user.wait()
    assert EVERY_TOUCH[kind] - {"place"} <= made <= EVERY_TOUCH[kind]  # A random stroke may miss every particle.
    end = user.snapshot
    for epoch in (int(monkey.rng.integers(end.epoch)), 0, end.epoch):
        user.model.send(Seek(epoch))
        user.wait()
    assert state_of(user.snapshot) == state_of(end)
    user.will_answer(tmp_path / "touched.toml")
    user.key("Ctrl+S")
    user.click(user.transport.init)
    user.drop(tmp_path / "touched.toml")
    assert state_of(user.snapshot) == state_of(end) and user.message == ""
