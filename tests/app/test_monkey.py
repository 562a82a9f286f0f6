import os

import pytest

from psocore.files.lessons import BUILT_IN
from tests.app.monkey import Monkey

SEEDS = range(int(os.environ.get("SWARMSCOPE_MONKEY_SEEDS", "2")))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_thousand_random_actions_then_closing_during_work(user, tmp_path, seed):
    """Any exception, warning or Qt message fails the test, and so does a thread or process left over."""
    monkey = Monkey(user, tmp_path, seed)
    for _ in range(1000):
        monkey.act()
    user.workspace.turn_to("fun")
    user.window.opener.open(BUILT_IN / "06-population.toml")
    user.wait(lambda: user.snapshot.problem.name == "rastrigin")
    user.tab.playback.step()
    user.wait(lambda: user.snapshot.epoch == 1)
    user.window.opener.open("galaxy1000")
    user.panel.init.click()
