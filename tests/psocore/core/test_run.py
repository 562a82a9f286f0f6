import math

import numpy as np
import pytest

from psocore import InputError, Run, open_problem, settings_for
from psocore.core.checkpoints import Checkpoints
from psocore.core.choosing import PRESETS, non_default_settings
from psocore.core.history import History
from psocore.core.settings import Settings
from psocore.support import clock
from tests.helpers import start, state_of

THREE_PROBLEMS = ["rastrigin", "cities14", "five"]


@pytest.mark.parametrize(
    ("chosen", "reason"),
    [
        ({"max_epochs": 0}, "epochs"),
        ({"max_evaluations": 55}, "evaluations"),
        ({"max_seconds": 0}, "time"),
        ({"target": 0.01}, "target"),
        ({"stall_epochs": 3}, "stalled"),
        ({"min_step": 1e-3}, "rest"),
        ({"min_spread": 1e-3}, "spread"),
    ],
)
def test_each_stop_rule_is_reported_by_name(chosen, reason):
    run = start("sphere", **chosen)
    end = run.finish()
    met = {
        "epochs": end.epoch == 0,
        "evaluations": end.evaluations == 55,
        "time": end.epoch == 0,
        "target": end.best_cost <= 0.01 and (run.history["best"][:-1] > 0.01).all(),
        "stalled": len(set(run.history["best"][-4:])) == 1,
        "rest": np.linalg.norm(end.swarm.positions - end.previous_positions, axis=1).max() < 1e-3,
        "spread": np.ptp(end.swarm.costs) < 1e-3,
    }
    assert end.stop_reason == reason and met[reason] and not run.step()


def test_a_maximised_function_reaches_its_target_from_below():
    run = start("5 - x^2 - y^2", {"maximise": True}, target=4.999, max_epochs=100)
    assert run.finish().stop_reason == "target" and run.history["best"][-2] < 4.999 <= run.history["best"][-1]


def test_a_run_that_starts_on_the_optimum_is_not_blamed_for_never_improving():
    end = start("sphere", {"integer": "all", "bounds": (-1, 1)}, population=100, wall="clamp", max_epochs=9).finish()
    assert (end.best_cost, end.improved_at, end.warnings) == (0, 0, [])


@pytest.mark.parametrize("source", ["rastrigin", "five"])
@pytest.mark.parametrize(("w", "wall"), [(4, "invisible"), (4, "clamp"), (100, "invisible")])
def test_an_exploding_swarm_is_said_to_diverge_before_anything_overflows(source, w, wall):
    run = start(source, w=w, wall=wall, max_epochs=5000)
    end = run.finish()
    assert end.stop_reason == "diverged" and "diverged" in end.stop_message
    assert np.isfinite(end.swarm.positions).all() and np.isfinite(run.history["dispersion"]).all()


def test_diagnostics_by_their_definitions():
    run = start("rastrigin", max_epochs=300, w=0.8)
    for snapshot in [run.snapshot, *run]:
        row, x, costs = run.history[snapshot.epoch], snapshot.swarm.positions, snapshot.swarm.costs
        assert (row["epoch"], row["evaluations"], row["best"]) == (
            snapshot.epoch,
            snapshot.evaluations,
            snapshot.best_cost,
        )
        assert row["outside"] == (abs(x) > 5.12).any(axis=1).sum()
        assert row["mean"] == pytest.approx(costs[np.isfinite(costs)].mean())
        assert row["dispersion"] == pytest.approx(np.linalg.norm(x - snapshot.best, axis=1).mean())
        assert row["speed"] == pytest.approx(
            np.linalg.norm(snapshot.swarm.velocities, axis=1).mean(), rel=1e-9, abs=1e-12
        )


def steered(source, rewind_bytes):
    problem = open_problem(None, source)
    run = Run(problem, settings_for(problem, seed=3, max_epochs=60), diagnostics=True, rewind_bytes=rewind_bytes)
    states = []
    while True:
        if run.epoch in (10, 35):
            run.change(w=run.epoch / 50, c1=1.5)
        states.append(state_of(run.snapshot))
        if not run.step():
            return run, states


@pytest.mark.parametrize("source", THREE_PROBLEMS)
@pytest.mark.parametrize("rewind_bytes", [0, 100, 100_000, 10**8])
def test_rewinding_repeats_the_same_future_bit_for_bit(source, rewind_bytes):
    run, states = steered(source, rewind_bytes)
    history = run.history.tobytes()
    for epoch in (59, 0, 35, 11, 10, 60, 9):
        run.seek(epoch)
        assert state_of(run.snapshot) == states[epoch]
    assert run.settings.c1 == 2
    assert list(map(state_of, run)) == states[10:]
    assert run.history.tobytes() == history


@pytest.mark.parametrize("source", THREE_PROBLEMS)
def test_a_change_after_rewinding_branches(source):
    run, states = steered(source, 10**8)
    run.seek(20)
    run.change(c2=0.5)
    assert (run.furthest, len(run.history), list(run.changes)) == (20, 21, [10, 20])
    assert state_of(run.finish()) != states[-1]
    assert state_of(Run(run.problem, run.start_settings, changes=run.changes).finish()) == state_of(run.snapshot)


def test_raising_max_epochs_lets_a_stopped_run_go_on():
    run = start("sphere", max_epochs=5)
    run.finish()
    run.change(max_epochs=9)
    assert state_of(run.finish()) == state_of(start("sphere", max_epochs=9).finish())
    with pytest.raises(InputError, match="population cannot change"):
        run.change(population=3)


def test_history_and_checkpoints_stay_within_their_caps():
    run = start("sphere", max_epochs=3000)
    history, checkpoints = History(run.problem, 20, True, most_rows=300), Checkpoints(200_000)
    while True:
        history.record(run._progress)
        if checkpoints.wants(run.epoch):
            checkpoints.save(run._progress, None)
        assert checkpoints.bytes <= 200_000
        if not run.step():
            break
    assert 150 <= len(history.table()) <= 300
    assert history.table().tobytes() == run.history[::16].tobytes()
    assert 2500 < checkpoints.at_or_before(2999).progress.epoch <= 2999


def test_a_broken_step_leaves_no_trace():
    whole, broken = start("sphere", max_epochs=9), start("sphere", max_epochs=9)
    broken.seek(4)
    broken.problem.costs = lambda _: (_ for _ in ()).throw(KeyboardInterrupt)
    with pytest.raises(KeyboardInterrupt):
        broken.step()
    del broken.problem.costs
    assert state_of(broken.finish()) == state_of(whole.finish())


def test_a_snapshot_is_read_only():
    snapshot = start("sphere", max_epochs=2).finish()
    for array in (
        snapshot.best,
        snapshot.swarm.positions,
        snapshot.swarm.move.terms.vectors["social"],
        snapshot.swarm.network.table,
        *snapshot.trail,
    ):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


def test_the_clock_stands_still_while_paused(monkeypatch):
    ticks = iter([10.0, 11.0, 16.0, 18.0])
    monkeypatch.setattr(clock, "perf_counter", lambda: next(ticks))
    began = clock.now()
    for act in (clock.pause, clock.pause, clock.resume, clock.resume):
        act()
    assert clock.now() - began == pytest.approx(3)


@pytest.mark.parametrize(
    ("chosen", "words"),
    [
        ({"w": math.nan}, "w must be a number from"),
        ({"c1": "2"}, "c1 must be a number"),
        ({"population": 0}, "population must be a whole number from 1"),
        ({"population": 2.5}, "population must be a whole"),
        ({"population": 100_000}, "population times dimensions.*2,000,000"),
        ({"topology": "star"}, "topology must be one of ring, global"),
        ({"wall": "brick"}, "wall must be one of invisible"),
        ({"method": "swap"}, "method must be one of auto, pso"),
        ({"method": "de", "population": 3}, "population must be at least 6"),
        ({"preset": "best"}, "unknown preset 'best'; choose from classic"),
        ({"inertia": 1}, "unknown setting 'inertia'; choose from"),
    ],
)
def test_bad_settings_are_refused_by_name(chosen, words):
    with pytest.raises(InputError, match=words):
        start("sphere", {"dim": 30}, **chosen)


def test_the_classic_defaults():
    classic = settings_for(open_problem("fun", "sphere"))
    assert classic == Settings(w=0.4, c1=2, c2=2, population=20, topology="ring", neighbours=2, wall="invisible")
    assert settings_for(open_problem("cluster", "five")).wall == "damping"


@pytest.mark.parametrize("preset", PRESETS)
def test_presets_solve_the_sphere_and_survive_being_reduced_to_choices(preset):
    run = start("sphere", preset=preset, max_epochs=200)
    assert run.finish().best_cost < 0.01
    assert state_of(start("sphere", **non_default_settings(run.problem, run.settings)).finish()) == state_of(
        run.snapshot
    )
