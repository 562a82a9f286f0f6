"""A tab's work comes back after a restart or a crash, and nothing on disk can keep the tab from opening."""

import numpy as np
import pytest

from app.model import readout, state_file
from app.model.commands.playing import Play, SetSpeed
from app.model.commands.starting import Open, Restore, ToggleSideBySide, UndoTouches
from app.model.commands.steering import Choose, MakeTouch, Show, ShowOverlay
from psocore import load_plugin, open_problem
from psocore.core.touch import Place, Scatter
from psocore.problems.clusters.touches import AddPoints
from psocore.problems.tours.touches import AddCity
from psocore.support.datafiles import TSP_DATA
from tests.app.model.rig import Rig
from tests.helpers import BOOTH_AND_FOLLOWER, forget_plugins, state_of
from tests.psocore.files.damage import damaged

TOUCHES = {
    "fun": Place(0, [1.0, 2.0]),
    "tsp": AddCity([3.0, 4.0]),
    "cluster": AddPoints([[0.5, 0.25]]),
    "knapsack": Scatter(),
}


def seen(rig):
    controls = rig.model.controls
    swarms = [state_of(snapshot) for snapshot in rig.state.snapshots]
    display = controls.display._replace(made_for=None)
    return swarms, controls._replace(display=display), readout.about_problem(rig.state.problem)


@pytest.mark.parametrize("crashes", [False, True])
@pytest.mark.parametrize("kind", TOUCHES)
def test_every_tab_comes_back_as_it_was(tmp_path, kind, crashes):
    rig = Rig(tmp_path, kind)
    rig.do(ToggleSideBySide(), SetSpeed(15), Show({"selected": 2}), ShowOverlay("diagnostics", True))
    rig.advance(3)
    rig.do(MakeTouch(TOUCHES[kind]), Choose({"max_epochs": 77}), Choose({"population": 9}))
    rig.advance(2)
    rig.pass_time(2) if crashes else rig.quit()
    again = Rig(tmp_path, kind)
    assert seen(again) == seen(rig) and again.model.waiting_for_init == ["population"] and not again.not_restored


def test_an_opened_file_comes_back_after_the_file_has_gone(tmp_path):
    (path := tmp_path / "towns.tsp").write_bytes((TSP_DATA / "cities8.tsp").read_bytes())
    rig = Rig(tmp_path, "tsp")
    rig.open(str(path))
    rig.do(MakeTouch(TOUCHES["tsp"]))
    rig.quit()
    path.unlink()
    again = Rig(tmp_path, "tsp")
    assert seen(again) == seen(rig) and again.state.problem.dimensions == 9
    again.do(UndoTouches())
    assert again.state.problem.dimensions == 8


def test_a_plug_in_is_not_run_unasked_and_its_work_waits(rig, tmp_path):
    (path := tmp_path / "mine.py").write_text(f"{BOOTH_AND_FOLLOWER}\nopen(__file__ + '.ran', 'w').close()\n")
    load_plugin(path)
    rig.do(Open(lambda: open_problem("fun", "booth")), Choose({"rule": "follower"}))
    rig.advance(4)
    rig.quit()
    forget_plugins()
    (sign := tmp_path / "mine.py.ran").unlink()
    Rig(tmp_path).quit()
    again = Rig(tmp_path)
    assert again.state.problem.name == "rastrigin" and again.model.file.plugins_needed == [path] and not sign.exists()
    load_plugin(path)
    again.do(Restore(again.not_restored[0][1]))
    assert seen(again) == seen(rig)


def test_a_run_that_only_plays_on_is_not_saved_again_and_again(rig, monkeypatch):
    saves = []
    monkeypatch.setattr(rig.model.file, "save", saves.append)
    rig.do(Choose({"w": 0.9, "max_epochs": 1000}), Play())
    rig.pass_time(8)
    assert len(saves) == 1 and rig.state.epoch > 20


def test_an_oversized_file_is_set_aside_unread(rig, tmp_path, monkeypatch):
    rig.open("ackley")
    rig.quit()
    text = rig.model.file.path.read_text()
    monkeypatch.setattr(state_file, "MOST_BYTES", 100)
    ((reason, kept),) = (again := Rig(tmp_path)).not_restored
    assert "larger" in reason and kept.read_text() == text and again.state.problem.name == "rastrigin"


def test_work_that_crashed_the_program_while_loading_is_not_tried_again(rig, tmp_path):
    rig.open("ackley")
    rig.quit()
    rig.model.file.load()  # and the program ends before the swarm is placed
    assert "ended while" in Rig(tmp_path).not_restored[0][0] and not Rig(tmp_path).not_restored


@pytest.mark.parametrize("kind", TOUCHES)
def test_a_damaged_file_never_keeps_a_tab_from_opening(tmp_path, kind):
    rig, rng = Rig(tmp_path, kind), np.random.default_rng(1)
    rig.do(MakeTouch(TOUCHES[kind]), Show({"selected": 1}))
    rig.quit()
    first, _, rest = rig.model.file.path.read_text().partition("\n")
    texts = ["", "\0" * 99, *(f"{damaged(first, rng)}\n{rest}" for _ in range(15))]
    for text in (*texts, *(f"{first}\n{damaged(rest, rng)}" for _ in range(15))):
        rig.model.file.path.write_text(text, "utf-8")
        again = Rig(tmp_path, kind)
        again.advance(1)
        assert again.state.problem.kind == kind and again.model.settings(again.state.problem)
