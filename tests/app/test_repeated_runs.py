"""The card of a hundred runs, the band behind the chart, and the shaded stability map."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from app.jobs import threads, worker_process
from app.model import repeated_runs, success_map
from app.model.commands.playing import Pause
from psocore.experiments.workers import cores
from tests.app.user import LEFT, NO_KEYS, breathe
from tests.helpers import BOOTH_AND_FOLLOWER, start


@pytest.fixture
def card(user):
    user.click(user.page.repeated_runs.fold)
    return user.page.repeated_runs


def single_runs(source="rastrigin", seeds=range(1, 101), **chosen):
    runs = [start(source, seed=seed, **chosen) for seed in seeds]
    return np.array([run.finish() and run.history["best"] for run in runs])


def test_the_card_and_the_band_are_those_of_a_hundred_single_runs(user, card):
    user.set(max_epochs=30)
    bests = single_runs(max_epochs=30)
    assert (card.dots.tally.figure, card.dots.tally.words) == (
        str((bests[:, -1] <= 0.01).sum()),
        "find the optimum in 30 epochs",
    )
    user.tab.overlay_actions["hundred-band"].trigger()
    user.transport.settle()
    (band,) = user.transport.timeline.chart.curves.bands
    assert band.quartiles[:, [0, 50, 100]] == pytest.approx(np.percentile(bests, [25, 50, 75], axis=0)[:, [0, 15, 30]])


@pytest.mark.skipif(cores() < 2, reason="one core gets no further process")
def test_the_worker_process_gives_the_same_answer(user, card):
    on_a_thread = [run.best_cost for run in card.dots.tally.runs]
    worker_process.start()
    user.wait(lambda: worker_process.executor_for(user.model.repeated_runs.wanted))
    for w in (0.5, 0.4):
        user.set(w=w)
        assert ([run.best_cost for run in card.dots.tally.runs] == on_a_thread) == (w == 0.4)


def test_it_follows_a_drag_and_is_never_stale_without_saying_so(user, card):
    before = card.dots.tally.figure
    for value in range(41, 100, 8):
        user.panel.weights._rows["w"].slider.setValue(value)
        assert card.dots.remark == "Updating…"
        breathe(5)
    user.wait()
    assert user.model.repeated_runs.results.experiment.cases[0].settings.w == 0.97
    assert int(card.dots.tally.figure) < 20 < 80 < int(before) and "Updating" not in card.dots.remark


@pytest.mark.parametrize("rule", ["inertia", "falling"])
def test_a_dot_is_watched_and_the_card_opens_as_an_experiment(user, card, rule):
    user.set(rule=rule)
    tally = card.dots.tally
    user.set_speed(1)
    QTest.mouseClick(card.dots, LEFT, NO_KEYS, QPoint(*card.dots.spots()[99].round().astype(int).tolist()))
    user.wait(lambda: user.is_playing and user.snapshot.settings.seed == tally.runs[99].seed)
    user.model.send(Pause())
    user.advance(100 - user.snapshot.epoch)
    user.wait()
    assert user.snapshot.best_cost == tally.runs[99].best_cost
    user.click(card.experiment)
    assert user.workspace.experiments.view.finding.text().startswith(f"Of 100 runs, {tally.figure}% reach the goal")


def test_with_no_optimum_it_shows_the_spread_and_two_runs_get_a_line_each(user, card):
    user.use_formula("x^2 + 3*sin(5y)")
    user.set(max_epochs=5)
    bests = single_runs("x^2 + 3*sin(5y)", max_epochs=5)[:, -1]
    assert float(card.dots.tally.figure.replace("−", "-")) == pytest.approx(np.median(bests), abs=0.006)
    assert len(np.unique(card.dots.spots()[:, 0])) > 5
    user.choose_sample("sphere")
    user.key("Ctrl+B")
    user.set(max_epochs=50)
    assert user.page.picture.headings[1].headline.tally == "100 of 100 runs find the optimum: clearly ahead"


def test_folded_it_costs_nothing_and_slow_runs_or_plug_ins_wait_to_be_asked(user, card, tmp_path, monkeypatch):
    user.click(card.fold)
    user.panel.weights._rows["w"].slider.setValue(70)
    user.wait()
    assert user.model.repeated_runs.results is None and not threads.under_way()
    monkeypatch.setattr(repeated_runs, "SECONDS_UNASKED", 0)
    user.set(max_epochs=3)
    user.click(card.fold)
    assert "slow" in card.dots.remark and not card.dots.tally.runs
    (path := tmp_path / "mine.py").write_text(BOOTH_AND_FOLLOWER)
    user.window.open_named(str(path))
    user.wait(lambda: user.snapshot.problem.name == "booth")
    user.set(max_epochs=3)
    assert "Run all" in card.dots.remark
    user.click(card.finish)
    assert len(card.dots.tally.runs) == 100 and not card.finish.isEnabled()


def test_the_stability_map_is_shaded_with_measured_success(user, monkeypatch):
    monkeypatch.setattr(success_map, "CELLS", (4, 4))
    user.choose_sample("sphere")
    user.set(max_epochs=20)
    user.tab.overlay_actions["success-map"].trigger()
    user.wait()
    rates, bests = (
        user.panel.stability.rates,
        single_runs("sphere", range(1, 21), w=0.4375, c1=2.5625, c2=2.5625, max_epochs=20),
    )
    assert rates[2, 2] == (bests[:, -1] <= 0.01).mean() and rates[2, 1] > 0.9 > 0.1 > rates[3, 3]
    user.set(w=0.6)
    assert user.panel.stability.rates is rates
    user.tab.overlay_actions["success-map"].trigger()
    assert user.panel.stability.rates is None
