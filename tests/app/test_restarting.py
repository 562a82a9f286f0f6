"""What the window brings back at the next start, and Open recent."""

import shutil

import numpy as np
import pytest
from PySide6.QtCore import QSettings

from app import preferences
from app.model.display import SHOWABLE
from psocore.lessons.lesson import BUILT_IN
from psocore.support.datafiles import CLUSTER_DATA
from tests.app.user import User
from tests.helpers import BOOTH_AND_FOLLOWER, ROOT, forget_plugins, state_of
from tests.release import shipped_files


@pytest.fixture
def start(qtbot):
    """Starts the program, after quitting it if it is running."""
    running = []

    def start():
        if running:
            running.pop().leave()
            forget_plugins()
        running.append(User())
        return running[0]

    yield start
    running.pop().leave()


def recent(user):
    menu = user.window.opener.recent
    menu.fill()
    return {entry.text().split("  ")[0]: entry for entry in menu.actions() if entry.text()}


def test_the_page_its_added_city_and_the_other_tabs_come_back(start):
    user = start()
    user.choose_sample("ackley")
    user.set(c1=1.25, dim=3)
    user.key("Ctrl+D")
    function = state_of(user.snapshot)
    user.key("Ctrl+2")
    user.take_tool("Add")
    user.stroke(user.canvas, user.dots("city").mean(axis=0))
    user.run_to(6)
    tour = state_of(user.snapshot)
    user = start()
    assert (user.workspace.page, state_of(user.snapshot), user.panel.card.about.title) == ("tsp", tour, "15 cities")
    assert user.workspace.problem_tabs["fun"].model.state is None, "a tab is read only when it is first shown"
    user.key("Ctrl+1")
    assert state_of(user.snapshot) == function and user.page.diagnostics.isVisible() and user.message == ""


def test_a_lesson_goes_on_from_its_step_and_the_own_run_waits_behind_it(start):
    user = start()
    user.run_to(4)
    own = state_of(user.snapshot)
    user.window.opener.open(next(BUILT_IN.glob("04-*")))
    user.wait(lambda: user.lesson)
    user.key("PgDown")
    user = start()
    user.wait(lambda: user.lesson)
    assert user.page.lesson.place.text() == "2 of 5"
    user.page.lesson.close_asked.emit()
    user.wait()
    assert state_of(user.snapshot) == own and start().lesson is None


def test_a_plug_in_is_run_again_only_after_a_question(start, tmp_path):
    (path := tmp_path / "mine.py").write_text(BOOTH_AND_FOLLOWER)
    user = start()
    user.window.open_named(str(path))
    user.wait(lambda: user.snapshot.problem.name == "booth")
    user.run_to(3)
    work = state_of(user.snapshot)
    user = start()
    assert user.snapshot.problem.name == "rastrigin" and "needs the plug-in mine.py" in user.message
    user.will_answer("Run the plug-in")
    user.click(user.workspace.banner.offer)
    user.wait(lambda: user.snapshot.epoch == 3)
    assert state_of(user.snapshot) == work and str(path) in user.asked[0] and user.message == ""


def test_a_damaged_file_is_named_and_the_window_opens(start):
    (path := preferences.user_folder("work") / "fun.toml").parent.mkdir()
    path.write_bytes(b"\xff\x00[[[")
    path.with_name("editor.npz").write_bytes(b"PK\x03\x04")
    user = start()
    assert user.snapshot.problem.name == "rastrigin" and "fun-earlier.toml" in user.message
    assert not len(user.workspace.editor.drawing.points)


@pytest.mark.parametrize(
    "damage",
    [
        "text",
        [1],
        10**9,
        {"fun": ["gone", 1]},
        {"fun": [1, "x"], "\0": 3},
        {"settings": {"w": "x"}},
        {"settings": 3},
        {"source": "gone"},
        {"options": [1]},
        {"overlays": [[]]},
    ],
)
def test_damaged_preferences_fall_back_to_defaults(start, damage):
    for key in ("fun", "geometry", "speed", "scheme", "more", "page", "lessons", "recent"):
        preferences.remember(key, damage)
    user = start()
    assert (user.snapshot.problem.name, user.snapshot.settings.w) == ("rastrigin", 0.4)
    for entry in recent(user).values():
        entry.trigger()
        user.wait()
    assert list(recent(user)) == ["Clear this list"]


def test_the_editor_opens_with_the_points_that_it_last_saved(start, tmp_path):
    user = start()
    user.key("Ctrl+4")
    user.workspace.editor.drawing.add("add", points := np.arange(8.0).reshape(4, 2))
    user.will_answer(tmp_path / "mine.csv")
    user.key("Ctrl+S")
    drawing = start().workspace.editor.drawing
    assert np.array_equal(drawing.points, points) and drawing.path == tmp_path / "mine.csv" and not drawing.unsaved


def test_open_recent_opens_a_file_on_the_tab_that_it_was_opened_on(start, tmp_path):
    path = shutil.copy(CLUSTER_DATA / "rings.csv", tmp_path / "R&D.csv")
    user = start()
    user.will_answer(tmp_path / "run.toml")
    user.key("Ctrl+S")
    user.key("Ctrl+2")
    user.otherwise = "Load"
    user.drop(path)
    user.choose_sample("cities8")
    user.key("Ctrl+3")
    user = start()
    user.otherwise = "Load"
    assert list(recent(user)) == ["R&&D.csv", "run.toml", "Clear this list"]
    recent(user)["R&&D.csv"].trigger()
    user.wait(lambda: user.workspace.page == "tsp")
    assert user.snapshot.problem.name == "R&D"
    path.unlink()
    recent(user)["R&&D.csv"].trigger()
    user.wait()
    assert "R&D.csv" in user.message and user.snapshot.problem.name == "R&D"


def test_what_release_f17b998_remembered(start, tmp_path):
    shutil.copytree(ROOT / "tests" / "release" / "inputs" / "remembered-f17b998", tmp_path / "settings")
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    user = start()
    assert (user.workspace.page, user.message) == ("editor", "Recovered 5 unsaved points from the last time.")
    assert user.window.appearance.schemes.checkedAction().text() == "Light" and user.panel.more.isChecked()
    for kind, seed, best, shown, hidden in (
        ("fun", 7, 2.6231347420, {"own-bests", "contours", "diagnostics"}, "trails"),
        ("tsp", 11, 3878.0887528, {"names"}, "links"),
        ("cluster", 13, 363.53460185, set(), "regions"),
    ):
        user.workspace.turn_to(kind)
        user.wait()
        controls = user.model.controls
        assert (controls.choices.seed, controls.speed, user.snapshot.best_cost) == (seed, 40, pytest.approx(best))
        assert shown <= controls.display.overlays and hidden not in controls.display.overlays
    user.workspace.turn_to("knapsack")
    user.wait()
    assert (user.snapshot.problem.name, user.snapshot.settings.population) == ("items10", 15)
    user.key("Ctrl+5")
    assert "ackley" in user.workspace.experiments.designer.toml() and set(shipped_files.SHOWABLE) <= set(SHOWABLE)
