"""Orders of events that once gave a wrong result without any error."""

import numpy as np
import pytest

from app.model import readout
from app.model.commands.lessons import Clicker, GoOn, OpenLesson, Predict
from app.model.commands.playing import Pause, Play, Seek, SetSpeed, StepForward
from app.model.commands.starting import BackToOwnRun, Init, Open, ToggleSideBySide
from app.model.commands.steering import Choose, MakeTouch, Show
from app.model.commands.table import NewWorkedExample
from app.model.mode import OwnRun
from psocore import load_plugin, open_problem
from psocore.core.touch import Place
from psocore.lessons.lesson import BUILT_IN, lessons_in
from psocore.problems.clusters.touches import AddPoints
from psocore.problems.tours.touches import AddCity
from tests.app.model.rig import Rig, lesson_file
from tests.helpers import BOOTH_AND_FOLLOWER, state_of


def test_a_lesson_s_step_ends_at_its_epoch_however_it_is_paused(rig):
    rig.open_lesson(5)
    rig.do(GoOn(), GoOn())
    rig.pass_time(1)
    rig.do(Pause())
    assert 0 < rig.state.epoch < 7
    rig.do(Play())
    rig.play_out()
    assert rig.state.epoch == 7


def test_two_drags_during_one_slow_epoch_are_both_made(rig, slow_epochs):
    rig.model.send(StepForward())
    for particle, at in ((0, [1.0, 1.0]), (0, [2.0, 2.0]), (1, [3.0, 3.0]), (1, [4.0, 4.0])):
        rig.model.send(MakeTouch(Place(particle, at), 0))
    assert rig.state.epoch == 0
    rig.finish()
    assert rig.snapshot.swarm.positions[:2].tolist() == [[2, 2], [4, 4]] and rig.state.epoch == 1


def test_moves_that_wait_are_made_in_their_order(rig, slow_epochs):
    rig.advance(5)
    rig.model.send(StepForward(), Seek(2), StepForward(), Seek(0))
    rig.finish()
    assert (rig.state.epoch, rig.state.furthest) == (0, 6)


def test_a_restart_cancels_the_old_work(rig, slow_epochs):
    rig.model.send(StepForward())
    (epoch,) = rig.jobs
    rig.model.send(Init())
    assert epoch.cancelled()
    rig.finish()
    assert (rig.state.furthest, rig.snapshot.settings.seed) == (0, 1001)


def test_a_step_that_was_passed_over_is_made_if_the_new_run_fails(rig, slow_epochs):
    rig.model.send(StepForward(), Open(lambda: open_problem("fun", "x +")))
    rig.finish()
    assert (rig.state.epoch, rig.state.problem.name, len(rig.complaints)) == (1, "rastrigin", 1)


def test_runs_whose_work_was_cancelled_are_not_used_again(rig, slow_epochs, tmp_path):
    """The cancelled thread goes on with them, so the tab must replay its own."""
    rig.advance(3)
    rig.model.send(StepForward(), StepForward())
    (job,) = rig.jobs
    job.perform()
    job.give_up()
    rig.finish()
    assert (rig.state.epoch, rig.complaints) == (3, ["Cancelled."])
    rig.do(StepForward())
    (other := Rig(tmp_path)).advance(4)
    assert state_of(rig.snapshot) == state_of(other.snapshot)


def test_a_new_question_cancels_the_repeated_runs_and_their_result_is_not_shown(tmp_path):
    rig = Rig(tmp_path, repeats=True)
    rig.model.send(Choose({"method": "de", "max_epochs": 2}))
    while not rig.model.repeated_runs.is_working or rig.model.busy:
        rig.finish_one()
    (old,) = [job for job in rig.jobs if not job.cancelled()]
    old.perform()
    rig.model.send(Choose({"max_epochs": 3}))
    assert old.cancelled()
    rig.finish()
    assert rig.model.repeated_runs.results.experiment.cases[0].settings.max_epochs == 3


def test_run_all_is_no_consent_for_a_later_plug_in(tmp_path):
    rig = Rig(tmp_path, repeats=True)
    runs = rig.model.repeated_runs
    rig.do(Choose({"max_epochs": 1}))
    for name in ("booth", "bowl"):
        runs.finish()
        rig.finish()
        assert len(runs.tallies[0].runs) == 100
        (path := tmp_path / f"{name}.py").write_text(BOOTH_AND_FOLLOWER.replace("booth", name).replace("foll", name))
        load_plugin(path)
        rig.open(name)
        assert (runs.results, runs.remark) == (None, "Press “Run all” to make them.")


def test_a_lesson_s_speed_ends_with_the_lesson_and_is_not_saved(rig, tmp_path):
    rig.do(SetSpeed(40))
    rig.open_lesson(4)
    assert rig.model.controls.speed == 8
    rig.pass_time(2)
    assert Rig(tmp_path).model.controls.speed == 40
    rig.do(BackToOwnRun())
    assert (rig.model.controls.speed, rig.model.mode) == (40, OwnRun())


def test_closing_side_by_side_keeps_run_a_where_it_is(rig):
    rig.do(Choose({"w": 0.6}), ToggleSideBySide(), Choose({"w": 0.9}))
    rig.advance(7)
    first = state_of(rig.snapshot)
    assert rig.model.controls.side == 1
    rig.do(ToggleSideBySide())
    assert [state_of(each) for each in rig.state.snapshots] == [first]
    assert rig.model.controls.choices.sides == ({"w": 0.6},)


@pytest.mark.parametrize(
    "kind, source, touches, title",
    [
        ("tsp", "cities8", [AddCity([5000.0, 5000.0]), AddCity([-5000.0, 0.0])], "10 cities"),
        ("cluster", "three", [AddPoints([[50.0, 50.0], [-50.0, 50.0]])], "92 points"),
    ],
)
def test_a_touch_that_raises_the_cost_is_not_called_progress(tmp_path, kind, source, touches, title):
    rig = Rig(tmp_path, kind)
    rig.open(source)
    rig.advance(8)
    before = rig.snapshot.best_cost
    rig.do(*map(MakeTouch, touches))
    assert rig.snapshot.best_cost > before and "Just found" not in readout.conditions(rig.state)[0].text
    assert readout.about_problem(rig.state.problem).title == title


@pytest.mark.parametrize("answer, mark", [("A", "You said “A”."), ("B", "You were right.")])
def test_a_prediction_is_marked_against_the_verdict(rig, monkeypatch, answer, mark):
    only_b_succeeds = np.tile([0.0, 1.0], (40, 1))
    monkeypatch.setattr(type(rig.model.evidence), "so_far", only_b_succeeds)
    monkeypatch.setattr(rig.model.evidence, "follow", lambda question: None)
    rig.open_lesson(5)
    rig.do(GoOn(), Predict(answer))
    for _ in range(2):
        rig.play_out()
        rig.do(GoOn())
    rig.play_out()
    assert rig.model.narration().verdict.endswith(f"B finds the optimum more often. {mark}")


def test_a_worked_example_does_not_spoil_the_next_problem_unnoticed(rig):
    rig.do(NewWorkedExample())
    rig.open("x^2 + 3y^2")
    rig.advance(10)
    sentence, (offer,) = rig.model.next_steps(readout.conditions(rig.state))
    assert "are fixed" in sentence and offer.title == "Random swarm"
    rig.do(Show({"overlays": frozenset()}))
    rig.open("levy")
    assert (rig.snapshot.settings.population, rig.snapshot.settings.r1) == (20, None)


@pytest.mark.slow
@pytest.mark.parametrize("path", lessons_in(BUILT_IN), ids=lambda path: path.stem)
def test_a_clicker_reaches_every_step_and_every_thing_to_try(tmp_path, path, monkeypatch):
    monkeypatch.setattr("app.model.evidence.RUNS", 0)  # The claims over many seeds have their own test.
    file = lesson_file(path)
    rig = Rig(tmp_path, file.moments[0].scenario.problem.kind)
    rig.do(OpenLesson(file), SetSpeed(500))
    for index, step in enumerate([*file.lesson.steps, *file.lesson.tries]):
        rig.do(*[Clicker(forward=True)] * bool(index))
        rig.play_out()
        told, moment = rig.model.narration(), rig.model.mode.moment
        assert told.say == step.say and not rig.complaints
        assert step.slow_step or rig.state.epoch == moment.until or rig.state.stopped
        assert step.slow_step or told.verdict.startswith("This time") == bool(moment.step.verdict)


def test_a_tab_refuses_a_problem_of_another_kind(rig):
    rig.do(Open(lambda: open_problem("tsp", "cities8")))
    assert rig.snapshot.problem.kind == "fun" and "another kind" in rig.complaints[0]
