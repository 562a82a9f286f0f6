import time

import pytest

from app.canvas.marks import Arrows
from app.jobs import threads
from app.model.commands.playing import Pause, Seek
from psocore import Run, open_problem, settings_for
from tests.app.user import breathe
from tests.helpers import BOOTH_AND_FOLLOWER, forget_plugins, state_of


@pytest.fixture
def mine(user, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(BOOTH_AND_FOLLOWER)
    user.window.open_named(str(path))
    user.wait(lambda: user.snapshot.problem.name == "booth" and user.view.landscape)
    return path


def save(user, path, old, new):
    """As most editors do: by putting a new file in its place."""
    frame, message, draft = user.state, user.message, path.with_suffix(".tmp")
    draft.write_text(BOOTH_AND_FOLLOWER.replace(old, new))
    draft.replace(path)
    end = time.perf_counter() + 30
    while user.state is frame and user.message == message and not user.workspace.activity.isVisible():
        assert time.perf_counter() < end
        breathe()


def test_keywords_are_sliders_terms_are_arrows_and_it_rewinds(user, mine):
    assert user.snapshot.settings.rule == "follower" and not user.shows_field("c1")
    assert (user.field("w").value, user.field("pull").value) == (0.7, 1.5)
    user.run_to(5)
    user.panel.weights._rows["pull"].slider.setValue(120)
    user.run_to(9)
    end = state_of(user.snapshot)
    assert user.state.plans[0].changes[5]["pull"] == 1.2
    user.key("Ctrl+I")
    assert {arrow.style.colour for arrow in user.marks(Arrows)} == {"inertia", "social"}
    user.model.send(Seek(2))
    user.wait()
    assert user.field("pull").value == 1.5
    user.model.send(Seek(9))
    user.wait()
    assert state_of(user.snapshot) == end


def test_new_plugin_writes_a_template_and_loads_it(user, tmp_path):
    user.will_answer(tmp_path / "fresh.py")
    user.menu("New plug-in…")
    user.run_to(3)
    assert (user.snapshot.problem.name, user.snapshot.settings.rule) == ("my_function", "my_rule")
    assert user.shows_field("herding") and "def my_rule" in (tmp_path / "fresh.py").read_text()


def test_saving_restarts_from_the_same_seed_and_a_mistake_loses_nothing(user, mine):
    user.run_to(6)
    seed, before = user.snapshot.settings.seed, state_of(user.snapshot)
    save(user, mine, "return (x[0]", "return ((x[0]")
    user.wait()
    assert "mine.py, line 6: SyntaxError" in user.message and state_of(user.snapshot) == before
    save(user, mine, "- 7", "- 1")
    user.wait(lambda: not user.model.is_animating)
    problem = open_problem("fun", "booth")
    expected = Run(problem, settings_for(problem, rule="follower", seed=seed, max_epochs=6)).finish()
    assert state_of(user.snapshot) == state_of(expected) != before and user.message == ""


def test_a_keyword_that_was_steered_can_be_renamed(user, mine):
    user.run_to(3)
    user.panel.weights._rows["pull"].slider.setValue(120)
    user.run_to(6)
    save(user, mine, "pull", "tug")
    user.wait(lambda: user.shows_field("tug"))
    assert user.snapshot.settings.tug == 1.5 and not user.shows_field("pull")


def test_a_note_makes_way_for_the_run(user, mine):
    assert user.message.startswith("Loaded the function booth")
    user.key("Space")
    assert not user.message


def test_a_function_that_is_removed_does_not_run_on(user, mine):
    save(user, mine, "@psocore.function", "# ")
    user.wait(lambda: user.snapshot.problem.code is None)
    assert user.snapshot.settings.rule == "follower"


def test_a_variant_races_the_standard_swarm_at_both_weights(user, mine, monkeypatch):
    monkeypatch.setattr("app.model.repeated_runs.RUNS", 5)
    user.panel.weights._rows["pull"].slider.setValue(120)
    user.click(user.page.repeated_runs.fold)
    user.click(user.page.repeated_runs.experiment)
    user.wait(lambda: (results := user.workspace.experiments.view.results) and results.complete)
    cases = user.workspace.experiments.view.results.experiment.cases
    assert [case.label for case in cases] == [
        "inertia, w=0.4, c1=2, c2=2",
        "inertia, w=0.7, c1=2, c2=2",
        "follower, w=0.7, pull=1.2",
    ]


def test_an_exception_on_the_way_pauses_with_its_line(user, mine):
    save(user, mine, "r = rng", "1 / (swarm.epoch - 3); r = rng")
    user.wait()
    user.run_to(9)
    assert "mine.py, line 11: ZeroDivisionError" in user.message and not user.is_playing
    user.key("Ctrl+R")
    assert user.snapshot.epoch == 0


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("\n\n@psocore.function", "\nwhile True: pass\n@psocore.function", 2),
        ('"""A tilted bowl."""', "while True: pass", 5),
        ('"""No memory: inertia and the social pull."""', "while True: pass", 10),
    ],
    ids=["loading", "function", "rule"],
)
def test_cancel_ends_an_endless_loop(user, mine, old, new, line):
    save(user, mine, old, new)
    if line == 10:
        user.wait()
        user.transport.run.click()
    while not user.workspace.activity.cancel.isVisible():
        breathe(10)
    user.click(user.workspace.activity.cancel)
    assert f"mine.py, line {line}: stopped" in user.message and not threads.under_way()
    save(user, mine, "", "")
    user.wait()
    user.model.send(Pause())
    user.run_to(user.snapshot.epoch + 2)
    assert user.snapshot.stop_reason == "epochs"


def test_a_slow_function_gets_a_coarse_map_and_never_runs_on_the_gui_thread(user, mine):
    slow = "import threading, time; assert threading.current_thread() is not threading.main_thread(); time.sleep(0.001)"
    for bounds in ("[(-10, 10)] * 2", "[(-10, 10)]"):
        text = BOOTH_AND_FOLLOWER.replace("[(-10, 10)] * 2", bounds).replace("x[1]", "x[-1]")
        save(user, mine, BOOTH_AND_FOLLOWER, text.replace('"""A tilted bowl."""', slow))
        user.wait()
        user.run_to(user.snapshot.epoch + 2)
        assert user.message == "" and user.snapshot.stop_reason
        assert user.view.sampler.grid.values.size <= 220


def test_a_scenario_and_a_dropped_file_ask_before_running_code(user, mine, tmp_path):
    user.run_to(4)
    saved = state_of(user.snapshot)
    user.will_answer(tmp_path / "run.toml")
    user.key("Ctrl+S")
    user.window.opener.open("sphere")
    user.wait()
    forget_plugins()
    for path in (mine, tmp_path / "run.toml"):
        user.will_answer("Cancel")
        user.drop(path)
        assert "mine.py" in user.asked[-1] and user.snapshot.problem.name == "sphere"
    user.will_answer("Run the plug-in")
    user.drop(tmp_path / "run.toml")
    assert state_of(user.snapshot) == saved and user.message == ""


def test_it_races_the_textbook_rule_in_an_experiment(user, mine):
    user.key("Ctrl+5")
    lab = user.workspace.experiments
    user.pick(lab.designer.axes[0].parameter, "Velocity rule")
    user.type(lab.designer.axes[0].values, "inertia, follower")
    user.type(lab.designer.form.fields["repeats"].widget, "3")
    user.click(lab.run)
    assert [(row.label, row.runs) for row in lab.view.results.rows] == [("inertia", 3), ("follower", 3)]
    assert '"mine.py"' in lab.designer.toml(mine.parent)
