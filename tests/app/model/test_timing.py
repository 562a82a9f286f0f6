"""Whatever the delays, a tab ends as if its commands had been done one at a time.

`SWARMSCOPE_MODEL_SEEDS` is a count of seeds, or the first and the end. Each seed sends 250 commands.
"""

import os
import random

import pytest

from app.model import run_state
from app.model.commands import lessons, playing, starting, steering
from app.model.mode import InLesson
from app.model.next_steps import CalmDown, DoubleTheEpochs, SteerOnSlide
from psocore import open_problem
from psocore.core.touch import Place, Scatter
from psocore.problems.functions.touches import Reshape
from tests.app.model.rig import Rig, lesson_file
from tests.helpers import state_of

SEEDS = [*range(*map(int, os.environ.get("SWARMSCOPE_MODEL_SEEDS", "3").split())), 2815]  # That one found a fault.
COMMANDS = 250
LESSON = """format = 2
[lesson]
title = "Short"
speed = 10
steps = [{ask = "Who?", show = ["inspector"]}, {say = "On", run_to = 3}, {say = "End", run_to = 6, verdict = "best"}]
try = [{ label = "Other", say = "Other", set = { w = 0.9 } }]
[problem]
kind = "fun"
source = "sphere"
[settings]
seed = 1
population = 3
[versus.settings]
population = 4
"""


class Commands:
    """Each method makes one kind of command. Some are refused."""

    def __init__(self, rng, lesson):
        self.rng, self.lesson = rng, lesson
        self.problems = {name: open_problem("fun", name) for name in ("sphere", "x^2 + y", "ackley")}
        self.makers = [self.move] * 5 + [self.edit] * 3 + [self.touch] * 2 + [self.start, self.teach, self.show]

    def any(self):
        return self.rng.choice(self.makers)()

    def move(self):
        seek, speed = playing.Seek(self.rng.randrange(8)), playing.SetSpeed(self.rng.choice([3, 20, 60]))
        steps = [playing.StepForward()] * 4 + [playing.StepForward(slowly=True), playing.StepBack(), seek, seek]
        return self.rng.choice([*steps, playing.Play(), playing.Play(), playing.Pause(), playing.PlayOrPause(), speed])

    def edit(self):
        rng = self.rng
        drags = [{"w": rng.random()}] * 3 + [{"c1": 2 * rng.random()}, {"w": "high"}]
        typed = [{"population": rng.randrange(2, 6)}, {"max_epochs": rng.randrange(12)}]
        parts = [{"topology": rng.choice(["ring", "global"])}, {"method": rng.choice(["pso", "de"])}]
        others = [
            steering.PinSeed(rng.choice([None, 7])),
            steering.ResetSettings(),
            steering.EditSide(rng.randrange(2)),
        ]
        offers = [CalmDown(), DoubleTheEpochs(), SteerOnSlide("w", rng.random())]
        return rng.choice([*map(steering.Choose, drags + typed + parts), *others, *offers])

    def touch(self):
        rng = self.rng
        at = [rng.uniform(-1, 1), rng.uniform(-1, 1)]
        touches = [Place(rng.randrange(2), at), Place(99, at), Scatter(), Reshape([0, 1], at, [1.0, 1.0], -1.0)]
        return steering.MakeTouch(rng.choice(touches), rng.choice([None, 0, 1]))

    def start(self):
        rng, name = self.rng, self.rng.choice([*self.problems, "x +"])
        opening = starting.Open(lambda: self.problems.get(name) or open_problem("fun", name), play=rng.random() < 0.3)
        option = starting.SetOption("dim", rng.choice([2, 2, 3, -1]))
        inits = [starting.Init(), starting.Init(same_seed=True), starting.UndoTouches(), starting.Reload()]
        return rng.choice([opening, opening, option, *inits, starting.ToggleSideBySide(), starting.WatchSeed(3, 9)])

    def teach(self):
        moves = [lessons.GoOn(), lessons.GoBack(), lessons.Clicker(True), lessons.Predict("A"), lessons.TryThis(0)]
        watch = starting.Watch(self.lesson.moments[0].scenario, play=True)
        return self.rng.choice([lessons.OpenLesson(self.lesson), *moves, watch, starting.BackToOwnRun()])

    def show(self):
        inspect = steering.Show({"selected": self.rng.choice([None, 0])})
        return self.rng.choice([inspect, steering.ShowOverlay("links", True), steering.ChooseAxes((0, 2))])


def outcome(model):
    """All that the window could draw or save, in a form that two models can be compared by."""

    def of_controls(controls):
        return controls._replace(display=controls.display._replace(made_for=None))

    state, mode, saved = model.state, model.mode, model.saved
    return {
        "swarms": [state_of(snapshot) for snapshot in state.snapshots],
        "previews": [each and state_of(each) for each in state.previews if model.controls.display.selected is not None]
        * (not model.controls.playing),
        "plans": state.plans,
        "furthest": state.furthest,
        "problem": (state.problem.name, state.problem.option_values()),
        "controls": of_controls(model.controls),
        "waiting for Init": model.waiting_for_init,
        "instant": model.instant,
        "mode": (type(mode), isinstance(mode, InLesson) and (mode.index, mode.moment.until, mode.prediction)),
        "own work": (saved.scenario.plans, saved.scenario.epoch, of_controls(saved.controls)),
    }


def finish_commands(rig, most=10**9):
    """Only the jobs of commands are done. The others, such as a verdict's runs, cannot alter the outcome."""
    for _ in range(most):
        rig.jobs[:] = [job for job in rig.jobs if job.label]
        if not rig.jobs:
            return
        rig.finish_one()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_outcome_does_not_depend_on_the_timing(seed, tmp_path, monkeypatch):
    (path := tmp_path / "lesson.toml").write_text(LESSON)
    rng = random.Random(seed)
    commands, prompt, delayed = Commands(rng, lesson_file(path)), Rig(tmp_path), Rig(tmp_path)
    sent, compared = [], 0
    for _ in range(COMMANDS):
        monkeypatch.setattr(run_state, "_QUICK_SECONDS", rng.choice([-1, 1]))
        command = commands.any()
        sent.append(f"{'waiting: ' * delayed.model.busy}{command!r:.100}")
        prompt.model.send(command)
        finish_commands(prompt)
        delayed.model.send(command)
        finish_commands(delayed, rng.choice([0, 0, 0, 1, 1, 2, 100]))
        if delayed.model.busy:
            delayed.model.tick()  # a busy tab stands still
            continue
        assert outcome(delayed.model) == outcome(prompt.model), "\n".join(sent[-20:])
        compared += 1
        if rng.random() < 0.5:
            sent.append("tick")
            prompt.now = delayed.now = prompt.now + rng.choice([0.016, 0.1, 0.4])
            for rig in (prompt, delayed):
                rig.model.tick()
            finish_commands(prompt)
    finish_commands(delayed)
    assert outcome(delayed.model) == outcome(prompt.model), "\n".join(sent[-20:])
    assert 10 < compared < COMMANDS - 10, "both idle and busy moments must have been met"
